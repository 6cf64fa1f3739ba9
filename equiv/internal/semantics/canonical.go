package semantics

import (
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
)

// Large sums and products are not multiplied out, so one polynomial may have
// several forms. To find an earlier form of a new one, each is evaluated at a
// pseudo-random point (Schwartz, 1980). A match is then proved by opening the
// difference, youngest part first, until it cancels.

const (
	prime       = 1<<31 - 1
	maxOpenings = 40
	maxRivals   = 4
)

// A ring is the integers or the reals, or the integers modulo a power of two.
type ring struct {
	*Algebra
	wraps   bool
	modulus number // of the evaluation
	values  map[*node]number
	forms   map[int64][]*node
}

// canonical returns the first form that was seen of the polynomial x. If bits is
// not zero, the two are equal modulo 2 to the bits.
func (a *Algebra) canonical(x *node, bits uint) *node {
	if x.IsConstant() {
		return x
	}
	r := a.rings[bits]
	if r == nil {
		r = &ring{a, bits > 0, formula.N(prime), map[*node]number{}, map[int64][]*node{}}
		if a.rings[bits] = r; r.wraps {
			r.modulus = formula.PowerOfTwo(bits)
		}
	}
	key, _ := r.evaluate(x).Mod(formula.PowerOfTwo(62)).Int64()
	rivals := r.forms[key]
	for _, y := range rivals[max(0, len(rivals)-maxRivals):] {
		if x == y || x.Sort == y.Sort && r.equal(x, y) {
			return y
		}
	}
	r.forms[key] = append(rivals, x)
	return x
}

func (r *ring) reduce(n number) number {
	if n.IsInt() {
		return n.Mod(r.modulus)
	}
	inverse := new(big.Int)
	inverse.ModInverse(n.Rat().Denom(), r.modulus.Int())
	return formula.FromInt(inverse.Mul(inverse, n.Rat().Num())).Mod(r.modulus)
}

// inside returns what a sum or a transparent remainder consists of, and nil for any other node.
func (r *ring) inside(x *node) *node {
	switch {
	case x.Op == formula.Sum:
		return x
	case x.Op == formula.Mod && r.wraps && x.Value.Mod(r.modulus).Is(0):
		return x.Args[0]
	}
	return nil
}

func (r *ring) evaluate(x *node) number {
	value, known := r.values[x]
	switch inside := r.inside(x); {
	case known:
		return value
	case inside != nil:
		constant, coefficients, atoms := inside.Linear()
		value = r.reduce(constant)
		for i, atom := range atoms {
			value = r.reduce(value.Add(r.reduce(coefficients[i]).Mul(r.evaluate(atom))))
		}
	case x.Op == formula.Apply && x.Symbol == r.product(x.Sort):
		value = r.reduce(r.evaluate(x.Args[0]).Mul(r.evaluate(x.Args[1])))
	default:
		hash := uint64(x.ID+1) * 0x9e3779b97f4a7c15
		value = formula.N(int64((hash^hash>>31)*0xbf58476d1ce4e5b9>>34 | 1))
	}
	r.values[x] = value
	return value
}

func (r *ring) equal(x, y *node) bool {
	difference := map[*node]number{}
	add := func(k number, monomial *node) {
		if k = k.Add(difference[monomial]); k.Is(0) || r.wraps && r.reduce(k).Is(0) {
			delete(difference, monomial)
		} else {
			difference[monomial] = k
		}
	}
	add(formula.N(1), x)
	add(formula.N(-1), y)
	for range maxOpenings {
		var monomial, youngest *node
		for m := range difference {
			for _, factor := range r.factors(m) {
				if factor.Op == formula.Apply && factor.Symbol.Name == inverseName {
					return false // it may be of a zero on another path, and must not stray from there
				}
				if r.inside(factor) != nil && (youngest == nil || factor.ID > youngest.ID || factor == youngest && m.ID > monomial.ID) {
					monomial, youngest = m, factor
				}
			}
		}
		if youngest == nil || len(difference) > 200 {
			break
		}
		k, rest := difference[monomial], r.factors(monomial)
		delete(difference, monomial)
		i := slices.Index(rest, youngest)
		rest = slices.Clip(slices.Delete(rest, i, i+1))
		constant, coefficients, atoms := r.inside(youngest).Linear()
		if !constant.Is(0) {
			add(k.Mul(constant), r.multiply(rest))
		}
		for i, atom := range atoms {
			add(k.Mul(coefficients[i]), r.multiply(append(rest, r.factors(atom)...)))
		}
	}
	return len(difference) == 0
}
