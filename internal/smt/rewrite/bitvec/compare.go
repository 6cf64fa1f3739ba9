package bitvec

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// equation returns the atom x = y as it is.
func (b *Builder) equation(x, y term.ID) term.ID {
	return b.terms.Make(term.Eq, term.Bool, min(x, y), max(x, y))
}

func (b *Builder) eq(x, y term.ID) term.ID {
	if b.isValue(x) {
		x, y = y, x
	}
	switch {
	case x == y || b.isValue(x):
		return truth(x == y)
	case b.terms.Width(x) == 1:
		return b.xor(b.bit(x, 0), b.bit(y, 0)).Not()
	case b.isValue(y) && b.terms.WordOf(y).BitLen() > b.significantBits(x):
		return term.False
	case !b.spend():
		return b.equation(x, y)
	}
	for _, rule := range [...]func(*Builder, term.ID, term.ID) term.ID{(*Builder).eqOfIte, (*Builder).eqOfSums, (*Builder).eqOfSlices, (*Builder).eqOfXor} {
		if formula := rule(b, x, y); formula != term.None {
			return formula
		}
	}
	return b.equation(x, y)
}

// The rules of eq return None unless they apply. If one side is a constant, it is y.

// eqOfIte compares each branch, if that settles one of them.
func (b *Builder) eqOfIte(x, y term.ID) term.ID {
	for _, sides := range [...][2]term.ID{{x, y}, {y, x}} {
		ite, other := sides[0], sides[1]
		settles := func(branch term.ID) bool {
			return branch == other || b.isValue(branch) && (b.isValue(other) || b.isChoice(other))
		}
		if b.is(term.Ite, ite) && slices.ContainsFunc(b.terms.Args(ite)[1:], settles) {
			return b.mapBranches(ite, func(branch term.ID) term.ID { return b.eq(branch, other) })
		}
	}
	return term.None
}

func (b *Builder) isArithmetic(x term.ID) bool {
	return b.is(term.BVAdd, x) || b.is(term.BVMul, x) || b.is(term.BVNot, x) || b.is(term.BVShl, x)
}

// eqOfSums cancels what the sides have in common.
func (b *Builder) eqOfSums(x, y term.ID) term.ID {
	if !b.isArithmetic(x) && !b.isArithmetic(y) || b.IsProving {
		return term.None
	}
	s := b.difference(x, y)
	count := len(s.monomials)
	s.collect()
	if formula := b.isZero(s, x, y); formula != term.None {
		return formula
	}
	if expanded := b.expandedDifference(x, y); expanded != nil {
		if formula := b.isZero(expanded, x, y); formula != term.None {
			return formula
		}
	}
	if len(s.monomials) == count {
		return term.None
	}
	return b.eq(b.sidesOf(s))
}

// expandedDifference returns x - y multiplied out, or nil if that leaves a product.
func (b *Builder) expandedDifference(x, y term.ID) *sum {
	s := b.newSum(x)
	b.expand(s, s.one(), x)
	b.expand(s, s.one().Neg(), y)
	if s.collect(); slices.ContainsFunc(s.monomials, func(m monomial) bool { return b.is(term.BVMul, m.x) }) {
		return nil
	}
	return s
}

// sidesOf returns two terms whose difference is a sum, with nothing subtracted in either.
func (b *Builder) sidesOf(s *sum) (x, y term.ID) {
	left, right := &sum{constant: word.Zero(s.constant.Width())}, &sum{constant: s.constant.Neg()}
	for _, m := range s.monomials {
		if m.coefficient.IsNegative() {
			right.monomials = append(right.monomials, monomial{m.coefficient.Neg(), m.x})
		} else {
			left.monomials = append(left.monomials, m)
		}
	}
	return b.total(left), b.total(right)
}

// Finding the inverse of a wider constant would take long.
const widestInverse = 1 << 12

// isZero solves a collected sum, if that gives something simpler than x = y.
func (b *Builder) isZero(s *sum, x, y term.ID) term.ID {
	width, twos := s.constant.Width(), s.commonTwos()
	switch m := s.monomials; {
	case s.constant.TrailingZeros() < twos:
		return term.False
	case len(m) == 0:
		return term.True
	case len(m) == 1 && m[0].x != x && width <= widestInverse:
		width -= twos
		solution := s.constant.Neg().Extract(twos, width).Mul(m[0].coefficient.Extract(twos, width).Inverse())
		return b.eq(b.extract(m[0].x, 0, width), b.terms.Word(solution))
	case len(m) == 2 && (m[0].x != min(x, y) || m[1].x != max(x, y)) && s.constant.IsZero() && m[0].coefficient.Equal(m[1].coefficient.Neg()):
		return b.eq(b.extract(m[0].x, 0, width-twos), b.extract(m[1].x, 0, width-twos))
	}
	return term.None
}

// eqOfSlices compares concatenations and extensions part by part.
func (b *Builder) eqOfSlices(x, y term.ID) term.ID {
	t := b.terms
	if b.is(term.SignExtend, x) {
		switch inner := t.Args(x)[0]; {
		case b.isValue(y):
			low := b.extract(y, 0, t.Width(inner))
			return b.and(truth(b.signExtend(low, t.Width(y)) == y), b.eq(inner, low))
		case b.is(term.SignExtend, y) && t.Sort(t.Args(y)[0]) == t.Sort(inner):
			return b.eq(inner, t.Args(y)[0])
		}
	}
	if !b.is(term.Concat, x) || !b.is(term.Concat, y) && !b.isValue(y) || len(t.Args(x))+len(t.Args(y)) > mostSlicedParts {
		return term.None
	}
	var ends []int
	for _, side := range [...]term.ID{x, y} {
		end := 0
		for _, part := range slices.Backward(b.partsOf(side)) {
			end += t.Width(part)
			ends = append(ends, end)
		}
	}
	slices.Sort(ends)
	var differences []term.ID
	from := 0
	for _, end := range slices.Compact(ends) {
		differences, from = append(differences, b.eq(b.extract(x, from, end-from), b.extract(y, from, end-from)).Not()), end
	}
	return b.logic.Or(differences...).Not()
}

// eqOfXor moves a constant out of an exclusive or, and reads one that is zero as an equation.
func (b *Builder) eqOfXor(x, y term.ID) term.ID {
	switch args := b.terms.Args(x); {
	case !b.is(term.BVXor, x) || len(args) != 2 || !b.isValue(y):
	case b.isValue(args[0]):
		return b.eq(args[1], b.bitwise(term.BVXor, args[0], y))
	case b.terms.WordOf(y).IsZero():
		return b.eq(args[0], args[1])
	}
	return term.None
}

// below returns x < y, without sign.
func (b *Builder) below(x, y term.ID) term.ID {
	width := b.terms.Width(x)
	low, isLowKnown := b.value(x)
	high, isHighKnown := b.value(y)
	switch {
	case isLowKnown && isHighKnown:
		return truth(low.Cmp(high) < 0)
	case x == y, isHighKnown && high.IsZero(), isLowKnown && low.Add(word.One(width)).BitLen() > b.significantBits(y), isLowKnown && low.IsOnes():
		return term.False
	case isHighKnown && high.BitLen() > b.significantBits(x):
		return term.True
	case isHighKnown && high.IsOne():
		return b.eq(x, b.zero(width))
	case isLowKnown && low.IsZero(), isHighKnown && high.IsOnes():
		return b.eq(x, y).Not()
	case b.is(term.BVURem, x) && b.terms.Args(x)[1] == y && !b.IsProving:
		return b.eq(y, b.zero(width)).Not()
	case b.is(term.BVURem, y) && b.terms.Args(y)[0] == x && !b.IsProving:
		return term.False
	case b.isSuccessor(y) && !isLowKnown && b.spend(): // which spares the search a walk along the carries
		last := b.terms.Args(y)[1]
		return b.and(b.below(last, x).Not(), b.eq(last, b.terms.Word(word.Ones(width))).Not())
	}
	if narrow := max(b.terms.UnpaddedWidth(x), b.terms.UnpaddedWidth(y), 1); narrow < width && b.spend() {
		return b.binary(term.BVULt, b.extract(x, 0, narrow), b.extract(y, 0, narrow))
	}
	return b.terms.Make(term.BVULt, term.Bool, x, y)
}

// isSuccessor reports that x is one more than its second argument.
func (b *Builder) isSuccessor(x term.ID) bool {
	args := b.terms.Args(x)
	return b.is(term.BVAdd, x) && len(args) == 2 && b.isValue(args[0]) && b.terms.WordOf(args[0]).IsOne()
}

// less returns x < y, in two's complement.
func (b *Builder) less(x, y term.ID) term.ID {
	t, width := b.terms, b.terms.Width(x)
	knownSign := func(x term.ID) term.ID {
		if b.isValue(x) || b.significantBits(x) < width {
			return b.sign(x)
		}
		return term.None
	}
	switch xSign, ySign := knownSign(x), knownSign(y); {
	case x == y || y == b.leastSigned(width):
		return term.False
	case xSign != term.None && xSign == ySign:
		return b.below(x, y)
	case xSign != term.None && ySign != term.None:
		return xSign
	case b.isValue(y) && t.WordOf(y).IsZero():
		return b.sign(x)
	case b.isValue(x) && t.WordOf(x).IsOnes():
		return b.sign(y).Not()
	}
	return t.Make(term.BVSLt, term.Bool, x, y)
}
