package bitvec

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// While proving, each step is either an identity of polynomials or a law that
// bit-blasting can show without a multiplier or a divider below its top. This file
// keeps the two apart, and lets package proof retrace the first kind.

// IsByCases reports that a sum or a product of these arguments is no such identity.
func (b *Builder) IsByCases(args []term.ID) bool {
	isOpen := func(x term.ID) bool { return !b.isValue(x) && !b.isChoice(x) && b.terms.Width(x) > 1 }
	return len(args) == 2 && !slices.ContainsFunc(args, isOpen)
}

// polynomial applies BVAdd or BVMul by the laws of rings alone.
func (b *Builder) polynomial(kind term.Kind, args []term.ID) term.ID {
	result := args[0]
	for _, arg := range args[1:] {
		if b.steps = stepsPerTerm; kind == term.BVAdd {
			result = b.add(result, arg)
		} else {
			result = b.mul(result, arg)
		}
	}
	return result
}

// A Cancellation is an equation whose sides differ by a multiple of the
// difference of another's. The multiplier is odd, unless the sides are different constants.
type Cancellation struct {
	Left, Right term.ID
	Multiplier  word.Word
	IsExpanded  bool // that shows only once products are multiplied out
}

// Cancel is the part of eqOfSums that holds in any ring. Its result depends on nothing but x and y.
func (b *Builder) Cancel(x, y term.ID) (c Cancellation, isSimpler bool) {
	if !b.isArithmetic(x) && !b.isArithmetic(y) {
		return c, false
	}
	sums := b.sums
	defer func() { b.sums = sums }()
	b.sums, b.steps = nil, stepsPerTerm
	s := b.difference(x, y)
	count := len(s.monomials)
	s.collect()
	if c, isSimpler = b.solved(s, x, y); isSimpler {
		return c, true
	}
	if expanded := b.expandedDifference(x, y); expanded != nil {
		if c, c.IsExpanded = b.solved(expanded, x, y); c.IsExpanded {
			return c, true
		}
	}
	if len(s.monomials) == count {
		return c, false
	}
	left, right := b.sidesOf(s)
	return Cancellation{Left: left, Right: right, Multiplier: s.one()}, true
}

// solved is like isZero.
func (b *Builder) solved(s *sum, x, y term.ID) (c Cancellation, isSimpler bool) {
	width, twos := s.constant.Width(), s.commonTwos()
	switch m := s.monomials; {
	case s.constant.TrailingZeros() < twos || len(m) == 0:
		k := s.one().Shl(width - twos)
		return Cancellation{Left: b.terms.Word(s.constant.Mul(k)), Right: b.zero(width), Multiplier: k}, true
	case twos > 0 || width > widestInverse && !isUnit(m[0].coefficient):
	case len(m) == 1 && m[0].x != x && m[0].x != y:
		k := m[0].coefficient.Inverse()
		return Cancellation{Left: m[0].x, Right: b.terms.Word(s.constant.Neg().Mul(k)), Multiplier: k}, true
	case len(m) == 2 && (m[0].x != min(x, y) || m[1].x != max(x, y)) && s.constant.IsZero() && m[0].coefficient.Equal(m[1].coefficient.Neg()):
		return Cancellation{Left: m[0].x, Right: m[1].x, Multiplier: m[0].coefficient.Inverse()}, true
	}
	return c, false
}

// Coefficient returns that in x - y of a constant that Isolate has found there.
func (b *Builder) Coefficient(x, y, constant term.ID) word.Word {
	b.steps = stepsPerTerm
	s := b.difference(x, y)
	s.collect()
	return s.monomials[slices.IndexFunc(s.monomials, func(m monomial) bool { return m.x == constant })].coefficient
}
