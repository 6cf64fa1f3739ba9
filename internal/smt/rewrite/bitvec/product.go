package bitvec

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const longestExpansion = 128 // monomials

// mul takes the coefficients out of the factors. It does not distribute, which would take more multipliers.
func (b *Builder) mul(x, y term.ID) term.ID {
	for _, factors := range [...][2]term.ID{{x, y}, {y, x}} {
		if product := b.quotientTimesDivisor(factors[0], factors[1]); product != term.None {
			return product
		}
	}
	s := b.newSum(x)
	coefficient, rest := s.one(), term.None
	for _, factor := range [...]term.ID{x, y} {
		if m, ok := b.multipleOf(factor); ok {
			coefficient, factor = coefficient.Mul(m.coefficient), m.x
		}
		switch value, ok := b.value(factor); {
		case ok:
			coefficient = coefficient.Mul(value)
		case rest == term.None:
			rest = factor
		default:
			rest = b.product(rest, factor)
		}
	}
	if rest == term.None {
		return b.terms.Word(coefficient)
	}
	b.addTo(s, coefficient, rest)
	return b.total(s)
}

// product multiplies terms that are not constants.
func (b *Builder) product(x, y term.ID) term.ID {
	factors := slices.Concat(b.operandsOf(term.BVMul, x), b.operandsOf(term.BVMul, y))
	if slices.ContainsFunc(factors, b.isValue) {
		factors = []term.ID{x, y}
	}
	slices.Sort(factors)
	return b.node(term.BVMul, factors...)
}

// expand adds k·x to a sum, multiplied out as far as the budget goes. The result
// serves to compare polynomials, and would be a poor circuit.
func (b *Builder) expand(s *sum, k word.Word, x term.ID) {
	args := b.terms.Args(x)
	m, isMultiple := b.multipleOf(x)
	switch {
	case b.isValue(x):
		s.constant = s.constant.Add(k.Mul(b.terms.WordOf(x)))
	case isMultiple && b.spend():
		b.expand(s, k.Mul(m.coefficient), m.x)
	case b.is(term.BVNot, x) && b.spend():
		s.constant = s.constant.Sub(k)
		b.expand(s, k.Neg(), args[0])
	case b.is(term.BVAdd, x) && b.spend():
		for _, arg := range args {
			b.expand(s, k, arg)
		}
	case b.is(term.BVMul, x) && b.spend() && b.expandProduct(s, k, args):
	case b.is(term.BVShl, x) && !b.IsProving && args[0] != b.terms.Word(s.one()) && b.spend() &&
		b.expandProduct(s, k, []term.ID{args[0], b.node(term.BVShl, b.terms.Word(s.one()), args[1])}):
	default:
		s.monomials = append(s.monomials, monomial{k, x})
	}
}

// expandProduct leaves the sum alone, and reports false, if it would grow long.
func (b *Builder) expandProduct(s *sum, k word.Word, factors []term.ID) bool {
	p := &sum{constant: k}
	for _, factor := range factors {
		q := b.newSum(factor)
		b.expand(q, q.one(), factor)
		if q.collect(); (len(p.monomials)+1)*(len(q.monomials)+1) > longestExpansion {
			return false
		}
		p = b.distribute(p, q)
	}
	s.constant, s.monomials = s.constant.Add(p.constant), append(s.monomials, p.monomials...)
	return true
}

func (b *Builder) distribute(p, q *sum) *sum {
	result := &sum{constant: p.constant.Mul(q.constant)}
	for _, n := range q.monomials {
		result.monomials = append(result.monomials, monomial{p.constant.Mul(n.coefficient), n.x})
	}
	for _, m := range p.monomials {
		result.monomials = append(result.monomials, monomial{m.coefficient.Mul(q.constant), m.x})
		for _, n := range q.monomials {
			result.monomials = append(result.monomials, monomial{m.coefficient.Mul(n.coefficient), b.product(m.x, n.x)})
		}
	}
	result.collect()
	return result
}

// overflows applies a predicate of two arguments that says so.
func (b *Builder) overflows(kind term.Kind, x, y term.ID) term.ID {
	switch width := b.terms.Width(x); kind {
	case term.BVUAddO:
		return b.below(b.not(x), y)
	case term.BVUSubO:
		return b.below(x, y)
	case term.BVSAddO:
		return b.and(b.xor(b.sign(x), b.sign(y)).Not(), b.xor(b.sign(x), b.sign(b.add(x, y))))
	case term.BVSSubO:
		return b.and(b.xor(b.sign(x), b.sign(y)), b.xor(b.sign(x), b.sign(b.sub(x, y))))
	case term.BVUMulO:
		if b.significantBits(x)+b.significantBits(y) <= width {
			return term.False
		}
		exact := b.mul(b.zeroExtend(x, 2*width), b.zeroExtend(y, 2*width))
		return b.eq(b.extract(exact, width, width), b.zero(width)).Not()
	case term.BVSMulO:
		exact := b.mul(b.signExtend(x, 2*width), b.signExtend(y, 2*width))
		return b.eq(exact, b.signExtend(b.extract(exact, 0, width), 2*width)).Not()
	case term.BVSDivO:
		return b.and(b.eq(x, b.leastSigned(width)), b.eq(y, b.terms.Word(word.Ones(width))))
	default:
		panic("bitvec: no rule for the operator " + kind.String())
	}
}
