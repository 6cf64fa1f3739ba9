package bitvec

import (
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// divide applies BVUDiv or BVURem.
func (b *Builder) divide(kind term.Kind, x, y term.ID) term.ID {
	t, width := b.terms, b.terms.Width(x)
	either := func(quotient, remainder term.ID) term.ID {
		if kind == term.BVUDiv {
			return quotient
		}
		return remainder
	}
	zero, ones := b.zero(width), t.Word(word.Ones(width))
	switch divisor, isKnown := b.value(y); {
	case y == zero:
		return either(ones, x)
	case isKnown && b.isValue(x):
		return t.Word(foldDivision(kind, t.WordOf(x), divisor))
	case isKnown && divisor.IsOne():
		return either(x, zero)
	case isKnown && b.significantBits(x) < divisor.BitLen():
		return either(zero, x)
	case isKnown && divisor.OnesCount() == 1:
		exponent := divisor.TrailingZeros()
		return either(b.shiftBy(term.BVLShr, x, exponent), b.zeroExtend(b.extract(x, 0, exponent), width))
	case b.IsProving:
	case x == zero:
		return either(b.ite(b.eq(y, zero), ones, zero), zero)
	case x == y:
		return either(b.ite(b.eq(y, zero), ones, t.Word(word.One(width))), zero)
	}
	return b.node(kind, x, y)
}

func foldDivision(kind term.Kind, x, y word.Word) word.Word {
	if kind == term.BVUDiv {
		return x.Div(y)
	}
	return x.Rem(y)
}

// divideSigned divides the magnitudes, as SMT-LIB defines BVSDiv, BVSRem and BVSMod.
func (b *Builder) divideSigned(kind term.Kind, x, y term.ID) term.ID {
	negatedIf := func(condition, x term.ID) term.ID { return b.ite(condition, b.neg(x), x) }
	xSign, ySign := b.sign(x), b.sign(y)
	dividend, divisor, signsDiffer := negatedIf(xSign, x), negatedIf(ySign, y), b.xor(xSign, ySign)
	if kind == term.BVSDiv {
		return negatedIf(signsDiffer, b.divide(term.BVUDiv, dividend, divisor))
	}
	magnitude := b.divide(term.BVURem, dividend, divisor)
	remainder := negatedIf(xSign, magnitude)
	if kind == term.BVSRem {
		return remainder
	}
	isExact := b.eq(magnitude, b.zero(b.terms.Width(x)))
	return b.ite(b.and(signsDiffer, isExact.Not()), b.add(remainder, y), remainder)
}

// quotientTimesDivisor returns the dividend less the remainder, if x is a quotient by y, and
// else None. A signed quotient has lost its shape, so it tries the dividends that may have led to x.
func (b *Builder) quotientTimesDivisor(x, y term.ID) term.ID {
	withBranches := func(x term.ID) []term.ID {
		if args := b.terms.Args(x); b.is(term.Ite, x) {
			return []term.ID{x, args[1], args[2]}
		}
		return []term.ID{x}
	}
	for _, quotient := range withBranches(x) {
		if !b.is(term.BVUDiv, quotient) || b.IsProving || !b.spend() {
			continue
		}
		args := b.terms.Args(quotient)
		if quotient == x && args[1] == y {
			return b.sub(args[0], b.divide(term.BVURem, args[0], y))
		}
		for _, dividend := range withBranches(args[0]) {
			if b.divideSigned(term.BVSDiv, dividend, y) == x {
				return b.sub(dividend, b.divideSigned(term.BVSRem, dividend, y))
			}
		}
	}
	return term.None
}
