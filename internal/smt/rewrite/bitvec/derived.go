package bitvec

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// IsDerived reports whether a proof knows an operator only by its Definition.
func IsDerived(kind term.Kind) bool {
	switch kind {
	case term.ZeroExtend, term.SBVToInt, term.BVNeg, term.BVSub, term.BVSDiv, term.BVSRem, term.BVSMod,
		term.BVULe, term.BVUGt, term.BVUGe, term.BVSLe, term.BVSGt, term.BVSGe,
		term.BVNegO, term.BVUAddO, term.BVSAddO, term.BVUSubO, term.BVSSubO, term.BVUMulO, term.BVSMulO, term.BVSDivO:
		return true
	default:
		return false
	}
}

// Definition spells out the operator at the top of x, exactly as docs/proof-format.md does. It rewrites nothing.
func Definition(t *term.Table, x term.ID) term.ID {
	kind, args, b := t.Kind(x), t.Args(x), &Builder{terms: t}
	p, q, width := args[0], args[len(args)-1], t.Width(args[0])
	compare := func(kind term.Kind, x, y term.ID) term.ID { return t.Make(kind, term.Bool, x, y) }
	switch kind {
	case term.ZeroExtend:
		return b.padded(p, t.Width(x))
	case term.SBVToInt:
		weight := t.Make(term.Ite, term.Int, b.topBit(p), t.Number(num.PowerOfTwo(width).Neg(), term.Int), t.Number(num.Rat{}, term.Int))
		return t.Make(term.Add, term.Int, t.Make(term.UBVToInt, term.Int, p), weight)
	case term.BVNeg:
		return b.node(term.BVMul, t.Word(word.Ones(width)), p)
	case term.BVSub:
		for _, arg := range args[1:] {
			p = b.node(term.BVAdd, p, b.node(term.BVNeg, arg))
		}
		return p
	case term.BVSDiv, term.BVSRem, term.BVSMod:
		return b.signedDivision(kind, p, q)
	case term.BVULe:
		return compare(term.BVULt, q, p).Not()
	case term.BVUGt:
		return compare(term.BVULt, q, p)
	case term.BVUGe:
		return compare(term.BVULt, p, q).Not()
	case term.BVSLe:
		return compare(term.BVSLt, q, p).Not()
	case term.BVSGt:
		return compare(term.BVSLt, q, p)
	case term.BVSGe:
		return compare(term.BVSLt, p, q).Not()
	default:
		return b.overflow(kind, p, q)
	}
}

func (b *Builder) padded(x term.ID, width int) term.ID {
	if width == b.terms.Width(x) {
		return x
	}
	return b.terms.Make(term.Concat, b.terms.BitVecSort(width), b.zero(width-b.terms.Width(x)), x)
}

func (b *Builder) topBit(x term.ID) term.ID {
	return b.terms.Eq(b.terms.Extract(x, b.terms.Width(x)-1, 1), b.terms.Word(word.One(1)))
}

func (b *Builder) signsAgree(x, y term.ID) term.ID { return b.terms.Eq(b.topBit(x), b.topBit(y)) }

func (b *Builder) signedDivision(kind term.Kind, x, y term.ID) term.ID {
	t := b.terms
	negatedIf := func(condition, x term.ID) term.ID {
		return t.Make(term.Ite, t.Sort(x), condition, b.node(term.BVNeg, x), x)
	}
	dividend, divisor := negatedIf(b.topBit(x), x), negatedIf(b.topBit(y), y)
	if kind == term.BVSDiv {
		return negatedIf(b.signsAgree(x, y).Not(), b.node(term.BVUDiv, dividend, divisor))
	}
	magnitude := b.node(term.BVURem, dividend, divisor)
	remainder := negatedIf(b.topBit(x), magnitude)
	if kind == term.BVSRem {
		return remainder
	}
	isOff := t.And(b.signsAgree(x, y).Not(), t.Eq(magnitude, b.zero(t.Width(x))).Not())
	return t.Make(term.Ite, t.Sort(x), isOff, b.node(term.BVAdd, remainder, y), remainder)
}

func (b *Builder) overflow(kind term.Kind, x, y term.ID) term.ID {
	t, width := b.terms, b.terms.Width(x)
	extended := func(x term.ID) term.ID { return t.Make(term.SignExtend, t.BitVecSort(2*width), x) }
	switch kind {
	case term.BVNegO:
		return t.Eq(x, b.leastSigned(width))
	case term.BVUAddO:
		return t.Make(term.BVULt, term.Bool, b.node(term.BVNot, x), y)
	case term.BVUSubO:
		return t.Make(term.BVULt, term.Bool, x, y)
	case term.BVSAddO:
		return t.And(b.signsAgree(x, y), b.signsAgree(x, b.node(term.BVAdd, x, y)).Not())
	case term.BVSSubO:
		return t.And(b.signsAgree(x, y).Not(), b.signsAgree(x, b.node(term.BVSub, x, y)).Not())
	case term.BVUMulO:
		return t.Eq(t.Extract(b.node(term.BVMul, b.padded(x, 2*width), b.padded(y, 2*width)), width, width), b.zero(width)).Not()
	case term.BVSMulO:
		exact := b.node(term.BVMul, extended(x), extended(y))
		return t.Eq(exact, extended(t.Extract(exact, 0, width))).Not()
	default:
		return t.And(t.Eq(x, b.leastSigned(width)), t.Eq(y, t.Word(word.Ones(width))))
	}
}
