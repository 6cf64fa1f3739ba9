package semantics

import (
	"encoding/binary"
	"maps"
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/internal/base/flat"
)

// A lazy algebra multiplies nothing out, so one polynomial has many forms. To
// find an earlier form of a new one, each is evaluated at a pseudo-random point
// (Schwartz, 1980). A match is then proved by opening the difference, youngest
// part first, until it cancels. That is quick if the two differ only near the top.

const (
	prime        = 1<<31 - 1
	maxOpenings  = 24
	maxOpenTerms = 64
	maxRivals    = 6
)

// The rings other than the integers modulo 2 to the 32 or 64, which go by that number.
const (
	exactRing   = 0
	booleanRing = 1 // each bit by itself: xor adds, and multiplies
)

type ring struct {
	*Algebra
	bits   uint
	values map[*node]uint64
	forms  map[uint64][]*node
}

// A monomial is a multiple of a product, whose factors are youngest first.
type monomial struct {
	coefficient number
	factors     []*node
}

// canonical returns the first form that was seen of x, as a polynomial in a ring.
func (a *Algebra) canonical(x *node, bits uint) *node {
	if !a.Lazy || x.IsConstant() {
		return x
	}
	r := a.rings[bits]
	if r == nil {
		r = &ring{a, bits, map[*node]uint64{}, map[uint64][]*node{}}
		a.rings[bits] = r
	}
	key := r.evaluate(x)
	rivals := r.forms[key]
	if slices.Contains(rivals, x) {
		return x
	}
	for _, y := range rivals[max(0, len(rivals)-maxRivals):] {
		if x.Sort == y.Sort && r.equal(x, y) {
			return y
		}
	}
	r.forms[key] = append(rivals, x)
	return x
}

// open returns x as a polynomial in its arguments, or nil if it is none.
func (r *ring) open(x *node) (terms []monomial) {
	one := formula.N(1)
	is := func(name string) bool { return x.Op == formula.Apply && x.Symbol == r.symbols[name] }
	switch {
	case r.bits != booleanRing:
	case is(bitName(ir.And)):
		return []monomial{{one, x.Args}}
	case is(bitName(ir.Xor)):
		return []monomial{{one, x.Args[:1]}, {one, x.Args[1:]}}
	case is(bitName(ir.Or)):
		return []monomial{{one, x.Args[:1]}, {one, x.Args[1:]}, {one, x.Args}}
	default:
		return nil
	}
	switch {
	case x.Op == formula.Sum:
		terms = append(make([]monomial, 0, len(x.Args)+1), monomial{x.Value, nil})
		for i, c := range x.Coefficients {
			terms = append(terms, monomial{c, x.Args[i : i+1]})
		}
		return terms
	case r.isWrap(x), x.Op == formula.Apply && x.Symbol == r.product(x.Sort):
		return []monomial{{one, x.Args}}
	}
	return nil
}

// isWrap reports whether x is a remainder that the ring does not see.
func (r *ring) isWrap(x *node) bool {
	return x.Op == formula.Mod && r.bits > booleanRing && r.vanishes(x.Value)
}

func (r *ring) vanishes(n number) bool {
	return n.Is(0) || r.bits != exactRing && n.Mod(formula.PowerOfTwo(r.bits)).Is(0)
}

// residue maps a coefficient to the field of the evaluation. Those that wrap are taken nearest to zero.
func (r *ring) residue(n number) uint64 {
	if r.bits != exactRing && n.Size() >= int(r.bits) {
		half := formula.PowerOfTwo(r.bits - 1)
		n = n.Add(half).Mod(formula.PowerOfTwo(r.bits)).Sub(half)
	}
	if !n.IsInt() {
		inverse := new(big.Int)
		inverse.ModInverse(n.Rat().Denom(), big.NewInt(prime))
		n = formula.FromInt(inverse.Mul(inverse, n.Rat().Num()))
	}
	small, _ := n.Mod(formula.N(prime)).Int64()
	return uint64(small)
}

func (r *ring) evaluate(x *node) uint64 {
	value, known := r.values[x]
	if known {
		return value
	}
	terms := r.open(x)
	if terms == nil {
		if value = flat.Scramble(uint64(x.ID)); r.bits != booleanRing {
			value %= prime
		}
	}
	for _, term := range terms {
		if r.bits == booleanRing {
			value ^= r.evaluate(term.factors[0]) & r.evaluate(term.factors[len(term.factors)-1])
			continue
		}
		product := r.residue(term.coefficient)
		for _, factor := range term.factors {
			product = product * r.evaluate(factor) % prime
		}
		value = (value + product) % prime
	}
	r.values[x] = value
	return value
}

// A polynomial holds monomials by the IDs of their factors.
type polynomial map[string]monomial

func (r *ring) add(p polynomial, m monomial) {
	for i, factor := range m.factors {
		if r.isWrap(factor) {
			m.factors[i] = factor.Args[0]
		}
	}
	if slices.SortFunc(m.factors, youngestFirst); r.bits == booleanRing {
		m.factors = slices.Compact(m.factors)
	}
	key := make([]byte, 0, 32)
	for _, factor := range m.factors {
		key = binary.LittleEndian.AppendUint32(key, uint32(factor.ID))
	}
	if m.coefficient = m.coefficient.Add(p[string(key)].coefficient); r.vanishes(m.coefficient) {
		delete(p, string(key))
	} else {
		p[string(key)] = m
	}
}

func (r *ring) equal(x, y *node) bool {
	difference := polynomial{}
	r.add(difference, monomial{formula.N(1), []*node{x}})
	r.add(difference, monomial{formula.N(-1), []*node{y}})
	for n := 0; n < maxOpenings && len(difference) > 0 && len(difference) < maxOpenTerms; n++ {
		var youngest *node
		var terms []monomial
		for _, m := range difference {
			for _, factor := range m.factors {
				if youngest != nil && factor.ID <= youngest.ID {
					break
				}
				if opened := r.open(factor); opened != nil {
					youngest, terms = factor, opened
				}
			}
		}
		var holders []monomial
		maps.DeleteFunc(difference, func(_ string, m monomial) bool {
			holds := slices.Contains(m.factors, youngest)
			if holds {
				holders = append(holders, m)
			}
			return holds
		})
		if len(difference) == 0 && len(holders) > 1 { // a factor of all is dropped, not opened
			terms = []monomial{{formula.N(1), nil}}
		}
		for _, m := range holders {
			i := slices.Index(m.factors, youngest)
			for _, term := range terms {
				r.add(difference, monomial{m.coefficient.Mul(term.coefficient), slices.Concat(m.factors[:i], m.factors[i+1:], term.factors)})
			}
		}
	}
	return len(difference) == 0
}
