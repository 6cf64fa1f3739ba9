package semantics

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// A product of sums is multiplied out only up to these sizes.
const (
	maxMonomials   = 64
	maxProductBits = 256
	maxDegree      = 16
)

// maxChain bounds the operands of an associative symbol that are put in order.
const maxChain = 48

const quotientName = "quotient"

func (a *Algebra) onIntegers(op ir.Op, k ir.Kind, x, y *node) (value, defined *node) {
	defined = a.True
	switch op {
	case ir.Neg:
		value = a.Neg(x)
	case ir.Add:
		value = a.Add(x, y)
	case ir.Sub:
		value = a.Sub(x, y)
	case ir.Mul:
		if m := formula.PowerOfTwo(k.Bits()); !k.IsSigned() && !a.Lazy {
			x, y = a.Residue(x, m), a.Residue(y, m)
		}
		value = a.Mul(x, y)
	case ir.Complement:
		return a.Sub(a.Number(formula.Int, a.ranges[k].Lo.Add(a.ranges[k].Hi)), x), defined
	case ir.Div, ir.Rem:
		return a.divide(op, k, x, y)
	case ir.And, ir.Or, ir.Xor:
		return a.bitwise(op, x, y), defined
	default:
		defined = a.In(y, formula.Between(formula.N(0), formula.N(int64(k.Bits()-1))))
		if op == ir.Shr {
			return a.shiftRight(x, y), defined
		}
		if value = a.Mul(x, a.powerOfTwo(y)); k.IsSigned() {
			defined = a.And(defined, a.Le(a.Int(0), x))
		}
	}
	if k.IsSigned() {
		value = a.canonical(value, exactRing)
		return value, a.And(defined, a.In(value, a.ranges[k]))
	}
	return a.wrap(k, a.canonical(value, k.Bits())), defined
}

func (a *Algebra) wrap(k ir.Kind, x *node) *node {
	least := a.ranges[k].Lo
	if k.IsSigned() && x.Range.Within(a.ranges[k]) {
		return x
	}
	return a.Shift(a.Mod(a.Shift(x, least.Neg()), formula.PowerOfTwo(k.Bits())), least)
}

func (a *Algebra) divide(op ir.Op, k ir.Kind, x, y *node) (value, defined *node) {
	defined = a.Not(a.Eq(y, a.Int(0)))
	if k.IsSigned() {
		defined = a.And(defined, a.Not(a.And(a.Eq(y, a.Int(-1)), a.Eq(x, a.Number(formula.Int, a.ranges[k].Lo)))))
	}
	if !k.IsSigned() && y.IsConstant() && y.Value.Sign() > 0 {
		if op == ir.Rem {
			return a.Mod(x, y.Value), defined
		}
		return a.Div(x, y.Value), defined
	}
	if value = a.quotient(x, y); op == ir.Rem {
		value = a.Sub(x, a.Mul(y, value))
	}
	return value, defined
}

// truncate returns x / m, rounded toward zero, for a positive integer m.
func (a *Algebra) truncate(x *node, m number) *node {
	return a.Ite(a.Le(a.Number(x.Sort, formula.N(0)), x), a.Div(x, m), a.Neg(a.Div(a.Neg(x), m)))
}

// quotient is C's division, and 0 for a divisor of 0.
func (a *Algebra) quotient(x, y *node) *node {
	switch {
	case y.Is(0) || x.Is(0):
		return a.Int(0)
	case y.IsConstant():
		return a.Scale(a.truncate(x, y.Value.Abs()), formula.N(int64(y.Value.Sign())))
	case y.IsChoice():
		return a.Lift(y, func(y *node) *node { return a.quotient(x, y) })
	}
	return a.Apply(a.symbol(quotientName, formula.Int, func(s *formula.Symbol) {
		s.Build, s.Refine = func(args ...*node) *node { return a.quotient(args[0], args[1]) }, a.byOperand
		s.Meaning, s.Bound = formula.Quotient, quotientBound
		s.Axiom = func(q *node) *node {
			x, y, zero := q.Args[0], q.Args[1], a.Int(0)
			r := a.Sub(x, a.Mul(y, q))
			return a.And(a.Le(a.Abs(q), a.Abs(x)), a.Implies(a.Lt(a.Abs(x), a.Abs(y)), a.Eq(q, zero)),
				a.Or(a.Eq(y, zero), a.Lt(a.Abs(r), a.Abs(y))),
				a.Ite(a.Le(zero, x), a.Le(zero, r), a.Le(r, zero)))
		}
	}), x, y)
}

func quotientBound(args []*node) formula.Interval {
	r := args[0].Range.Join(formula.Between(formula.N(0), formula.N(0)))
	if args[1].Range.NotNegative() {
		return r
	}
	return r.Join(r.Scale(formula.N(-1)))
}

// chain returns the operands of nested applications of an associative symbol.
func chain(s *formula.Symbol, x *node) (operands []*node) {
	for ; x.Op == formula.Apply && x.Symbol == s && len(operands) < maxChain; x = x.Args[1] {
		operands = append(operands, x.Args[0])
	}
	return append(operands, x)
}

// link is the inverse of chain.
func (a *Algebra) link(s *formula.Symbol, operands []*node) *node {
	x := operands[len(operands)-1]
	for _, operand := range slices.Backward(operands[:len(operands)-1]) {
		x = a.Apply(s, operand, x)
	}
	return x
}

// youngestFirst orders a chain so that adding a new operand keeps the rest of it.
func youngestFirst(x, y *node) int { return formula.ByID(y, x) }

// Mul returns x * y as a sum of monomials, in which the factors are sorted.
func (a *Algebra) Mul(x, y *node) *node {
	sort := max(x.Sort, y.Sort)
	if y.IsConstant() || y.IsChoice() && !x.IsConstant() {
		x, y = y, x
	}
	if x.IsConstant() || x.IsChoice() {
		return a.Lift(x, func(k *node) *node { return a.Combine(sort, formula.N(0), []number{k.Value}, []*node{y}) })
	}
	c, cs, xs := x.Linear()
	d, ds, ys := y.Linear()
	if a.Lazy {
		return a.commutative(a.product(sort), x, y)
	}
	degree := func(atoms []*node) int { return len(a.factors(atoms[len(atoms)-1])) }
	if len(xs)*len(ys) > maxMonomials || degree(xs)+degree(ys) > maxDegree || cs[0].Size()+ds[0].Size() > maxProductBits {
		return a.monomial(x, y)
	}
	coefficients, terms := []number{d, c}, []*node{x, y}
	for i := range xs {
		for j := range ys {
			coefficients, terms = append(coefficients, cs[i].Mul(ds[j])), append(terms, a.monomial(xs[i], ys[j]))
		}
	}
	return a.Combine(sort, c.Mul(d).Neg(), coefficients, terms)
}

func (a *Algebra) product(sort formula.Sort) *formula.Symbol {
	name := "mul"
	if sort == formula.Real {
		name = "real.mul"
	}
	return a.symbol(name, sort, func(s *formula.Symbol) {
		s.Build = func(args ...*node) *node {
			return a.Combine(sort, formula.N(0), []number{formula.N(1)}, []*node{a.Mul(args[0], args[1])})
		}
		s.Axiom, s.Refine, s.Mixed = a.productAxiom, a.byOperand, sort == formula.Real
		s.Meaning, s.Relate = formula.Product, a.neighbours
		s.Bound = func(args []*node) formula.Interval {
			x, y := args[0].Range, args[1].Range
			if !y.Bounded {
				return y
			}
			return x.Scale(y.Lo).Join(x.Scale(y.Hi))
		}
	})
}

// monomial multiplies two atoms.
func (a *Algebra) monomial(x, y *node) *node {
	factors := append(a.factors(x), a.factors(y)...)
	if len(factors) > maxDegree {
		return a.commutative(a.product(max(x.Sort, y.Sort)), x, y)
	}
	if reduced := a.cancel(factors); reduced != nil {
		return reduced
	}
	return a.multiply(factors)
}

// commutative applies a symbol to two arguments, whichever way round they come.
func (a *Algebra) commutative(s *formula.Symbol, x, y *node) *node {
	if x.ID < y.ID {
		x, y = y, x
	}
	return a.Apply(s, x, y)
}

func (a *Algebra) factors(x *node) (factors []*node) {
	for _, factor := range chain(a.product(formula.Real), x) {
		factors = append(factors, chain(a.product(formula.Int), factor)...)
	}
	slices.SortFunc(factors, youngestFirst)
	return factors
}

// multiply is the inverse of factors. The Int factors form a product of their own.
func (a *Algebra) multiply(factors []*node) *node {
	var ints, reals []*node
	for _, factor := range slices.SortedFunc(slices.Values(factors), youngestFirst) {
		if factor.Sort == formula.Int {
			ints = append(ints, factor)
		} else {
			reals = append(reals, factor)
		}
	}
	if len(ints) > 0 {
		reals = append(reals, a.link(a.product(formula.Int), ints))
	}
	if len(reals) == 0 {
		return a.Int(1)
	}
	return a.link(a.product(formula.Real), reals)
}

// neighbours relates two products whose factors are close: (x+d)(y+e) = xy + ex + dy + de.
func (a *Algebra) neighbours(products [2]*node, args [2][]number) *node {
	d, e := args[1][0].Sub(args[0][0]), args[1][1].Sub(args[0][1])
	if d.Size() > 1 || e.Size() > 1 {
		return a.True
	}
	p, q := products[0], products[1]
	x, y := p.Args[0], p.Args[1]
	return a.Implies(a.And(a.Eq(q.Args[0], a.Shift(x, d)), a.Eq(q.Args[1], a.Shift(y, e))),
		a.Eq(q, a.Combine(p.Sort, d.Mul(e), []number{formula.N(1), e, d}, []*node{p, x, y})))
}

func (a *Algebra) productAxiom(p *node) *node {
	x, y := p.Args[0], p.Args[1]
	zero, one := a.Int(0), a.Int(1)
	positive := func(x *node) *node { return a.Lt(zero, x) }
	vanishes := a.Or(a.Eq(x, zero), a.Eq(y, zero))
	return a.And(a.commutes(p), a.Eq(a.Eq(p, zero), vanishes),
		a.Or(vanishes, a.Eq(positive(p), a.Eq(positive(x), positive(y)))),
		a.Implies(a.Eq(x, one), a.Eq(p, y)), a.Implies(a.Eq(y, one), a.Eq(p, x)))
}
