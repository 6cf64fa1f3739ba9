package semantics

import (
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// Bit operations act on integers as on endless strings in two's complement, so
// they need no width.

// maxRuns is the most runs of ones in a mask that is made linear at once.
const maxRuns = 8

// mask returns x & m: a run of ones is a remainder of a quotient.
func (a *Algebra) mask(x *node, m *big.Int) *node {
	if m.Sign() < 0 {
		return a.Sub(x, a.mask(x, new(big.Int).Not(m)))
	}
	sum, low := a.Int(0), 0
	for high := range m.BitLen() + 1 {
		if m.Bit(high) == 1 {
			continue
		}
		if unit := formula.PowerOfTwo(uint(low)); low < high {
			sum = a.Add(sum, a.Scale(a.Mod(a.Div(x, unit), formula.PowerOfTwo(uint(high-low))), unit))
		}
		low = high + 1
	}
	return sum
}

func runs(m *big.Int) (count int) {
	for i := range m.BitLen() + 1 {
		count += int(m.Bit(i) &^ m.Bit(i+1))
	}
	return count
}

// fromAnd expresses a bit operation by the conjunction of its operands.
func (a *Algebra) fromAnd(op ir.Op, x, y, both *node) *node {
	if op == ir.And {
		return both
	}
	return a.Sub(a.Add(x, y), a.Scale(both, formula.N(int64(op-ir.And))))
}

// disjoint reports whether x has no bit as high as the lowest that y may have.
func disjoint(x, y *node) bool {
	if !x.Range.NotNegative() {
		return false
	}
	step := formula.PowerOfTwo(uint(x.Range.Hi.Size()))
	constant, coefficients, _ := y.Linear()
	return constant.Mod(step).Is(0) && !slices.ContainsFunc(coefficients, func(c number) bool { return !c.Mod(step).Is(0) })
}

// asChoice moves arithmetic into a choice among constants, as in the mask -(x < y).
func (a *Algebra) asChoice(x *node) *node {
	constant, coefficients, atoms := x.Linear()
	if len(atoms) != 1 || !atoms[0].IsChoice() {
		return x
	}
	return a.Lift(atoms[0], func(k *node) *node { return a.Shift(a.Scale(k, coefficients[0]), constant) })
}

// isMasked reports whether x is a choice between zero and an application.
func isMasked(x *node) bool {
	return x.Op == formula.Ite && (x.Args[1].Op == formula.Apply && x.Args[2].Is(0) || x.Args[2].Op == formula.Apply && x.Args[1].Is(0))
}

func (a *Algebra) bitwise(op ir.Op, x, y *node) *node {
	if x, y = a.asChoice(x), a.asChoice(y); x.IsConstant() || x.IsChoice() && !y.IsConstant() {
		x, y = y, x
	}
	bit := formula.Between(formula.N(0), formula.N(1))
	switch {
	case x.IsConstant():
		return a.fromAnd(op, x, y, a.Number(formula.Int, formula.FromInt(new(big.Int).And(x.Value.Int(), y.Value.Int()))))
	case x.Range.Within(bit) && y.Range.Within(bit):
		p, q := a.Truth(x), a.Truth(y)
		return a.Indicator([]*node{a.And(p, q), a.Or(p, q), a.Xor(p, q)}[op-ir.And])
	case y.IsChoice():
		return a.Lift(y, func(y *node) *node { return a.bitwise(op, x, y) })
	case isMasked(x) || isMasked(y):
		if !isMasked(y) {
			x, y = y, x
		}
		return a.Ite(y.Args[0], a.bitwise(op, x, y.Args[1]), a.bitwise(op, x, y.Args[2]))
	case disjoint(x, y) || disjoint(y, x):
		return a.fromAnd(op, x, y, a.Int(0))
	case op == ir.And && y.IsConstant() && runs(y.Value.Int()) <= 1:
		return a.mask(x, y.Value.Int())
	}
	s := a.bitSymbol(op)
	if a.Lazy {
		return a.canonical(a.commutative(s, x, y), booleanRing)
	}
	operands := append(chain(s, x), chain(s, y)...)
	if len(operands) > maxChain {
		return a.commutative(s, x, y)
	}
	slices.SortFunc(operands, youngestFirst)
	neutral := a.Int([]int64{-1, 0, 0}[op-ir.And])
	constant, kept := neutral, operands[:0]
	for _, operand := range operands {
		switch last := len(kept) - 1; {
		case operand.IsConstant():
			constant = a.bitwise(op, constant, operand)
		case last < 0 || kept[last] != operand:
			kept = append(kept, operand)
		case op == ir.Xor:
			kept = kept[:last]
		}
	}
	if constant != neutral || len(kept) == 0 {
		kept = append(kept, constant)
	}
	return a.link(s, kept)
}

func bitName(op ir.Op) string { return []string{"bit.and", "bit.or", "bit.xor"}[op-ir.And] }

func (a *Algebra) bitSymbol(op ir.Op) *formula.Symbol {
	return a.symbol(bitName(op), formula.Int, func(s *formula.Symbol) {
		s.Meaning = map[ir.Op]formula.Meaning{ir.And: formula.BitAnd, ir.Or: formula.BitOr, ir.Xor: formula.BitXor}[op]
		s.Build = func(args ...*node) *node { return a.bitwise(op, args[0], args[1]) }
		s.Bound = func(args []*node) formula.Interval { return bitBound(op, args[0].Range, args[1].Range) }
		s.Axiom = func(app *node) *node {
			if op == ir.And {
				return a.And(a.andAxiom(app), a.expansion(app))
			}
			x, y := app.Args[0], app.Args[1]
			return a.And(a.commutes(app), a.Eq(app, a.fromAnd(op, x, y, a.Apply(a.bitSymbol(ir.And), x, y))), a.expansion(app))
		}
		if op != ir.And {
			return
		}
		s.Refine = func(app *node, args []number) *node {
			x, y := app.Args[0], app.Args[1]
			if y.IsConstant() {
				return a.Eq(app, a.mask(x, y.Value.Int()))
			}
			return a.at(app, args, a.bitwise(op, a.Number(formula.Int, args[0]), a.Number(formula.Int, args[1])))
		}
	})
}

func bitBound(op ir.Op, x, y formula.Interval) formula.Interval {
	if y.NotNegative() && (!x.NotNegative() || y.Hi.Cmp(x.Hi) < 0) {
		x, y = y, x
	}
	if op == ir.And && x.NotNegative() {
		return formula.Between(formula.N(0), x.Hi)
	}
	both := x.Join(y)
	if !both.Bounded {
		return both
	}
	if both.NotNegative() {
		return formula.Between(formula.N(0), formula.PowerOfTwo(uint(both.Hi.Size())).Sub(formula.N(1)))
	}
	limit := formula.PowerOfTwo(uint(max(both.Hi.Size(), both.Lo.Add(formula.N(1)).Size())))
	return formula.Between(limit.Neg(), limit.Sub(formula.N(1)))
}

func (a *Algebra) andAxiom(app *node) *node {
	x, y, zero := app.Args[0], app.Args[1], a.Int(0)
	if y.IsConstant() && runs(y.Value.Int()) <= maxRuns {
		return a.And(a.commutes(app), a.Eq(app, a.mask(x, y.Value.Int())))
	}
	facts := []*node{
		a.commutes(app), a.Implies(a.Eq(x, y), a.Eq(app, x)),
		a.Eq(a.Lt(app, zero), a.And(a.Lt(x, zero), a.Lt(y, zero))),
		a.Implies(a.Lt(app, zero), a.Lt(a.Add(x, y), app)),
	}
	for range 2 {
		facts = append(facts, a.Implies(a.Or(a.Le(zero, x), a.Lt(y, zero)), a.Le(app, x)),
			a.Implies(a.Eq(y, a.Int(-1)), a.Eq(app, x)))
		x, y = y, x
	}
	return a.And(facts...)
}

// shiftCount brings a count within range, where the shift is defined.
func shiftCount(count number) uint {
	n, _ := count.Int64()
	return uint(max(0, min(n, formula.MaxShift)))
}

func (a *Algebra) powerOfTwo(count *node) *node {
	if count.IsConstant() {
		return a.Number(formula.Int, formula.PowerOfTwo(shiftCount(count.Value)))
	}
	return a.Apply(a.symbol("pow2", formula.Int, func(s *formula.Symbol) {
		s.Meaning, s.Range = formula.Power, formula.Between(formula.N(1), formula.PowerOfTwo(formula.MaxShift))
		s.Build, s.Refine = func(args ...*node) *node { return a.powerOfTwo(args[0]) }, a.byEvaluation
	}), count)
}

func (a *Algebra) shiftRight(x, count *node) *node {
	if count.IsConstant() {
		return a.Div(x, formula.PowerOfTwo(shiftCount(count.Value)))
	}
	return a.Apply(a.symbol("shr", formula.Int, func(s *formula.Symbol) {
		s.Build, s.Refine = func(args ...*node) *node { return a.shiftRight(args[0], args[1]) }, a.byOperand
		s.Meaning = formula.ShiftRight
		s.Bound = func(args []*node) formula.Interval { return args[0].Range.Join(a.Int(0).Range) }
	}), x, count)
}
