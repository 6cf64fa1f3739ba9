// Package bitvec gives bit-vector terms their normal forms, at the level of words.
//
// A normal term is a leaf (App, Select, IntToBV), a constant, or one of Extract,
// Concat, SignExtend, BVNot, BVAnd, BVOr, BVXor, BVAdd, BVMul, BVUDiv, BVURem, a
// shift and Ite. An atom is Eq, BVULt or BVSLt. The arguments of commutative
// operators are sorted, after a constant if there is one. A product with a
// constant has just one other argument. Operations on single bits become formulas.
//
// Every rule is an equivalence. Those that look into subterms draw on a fixed
// budget for each term that is built, which bounds both the time and the depth
// of recursion. What is left to single bits, the circuit folds.
package bitvec

import (
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const stepsPerTerm = 256

// Connectives makes formulas in normal form.
type Connectives interface {
	// Branch returns the formula that is then if the condition holds, and otherwise if not.
	Branch(condition, then, otherwise term.ID) term.ID
	Or(disjuncts ...term.ID) term.ID
}

// A Builder makes normal terms from normal terms.
type Builder struct {
	IsProving bool
	terms     *term.Table
	logic     Connectives
	steps     int       // that are left
	sums      *sumIndex // nil unless they are being shared
}

// NewBuilder returns a builder of terms in a table.
func NewBuilder(terms *term.Table, logic Connectives) *Builder {
	return &Builder{terms: terms, logic: logic}
}

// spend takes a step from the budget, and reports whether there was one.
func (b *Builder) spend() bool {
	b.steps--
	return b.steps >= 0
}

// Apply returns the normal form of x's operator over normal arguments. The
// result must be a bit-vector or a formula, and the arguments bit-vectors.
func (b *Builder) Apply(x term.ID, args []term.ID) term.ID {
	b.steps = stepsPerTerm
	switch kind, width := b.terms.Kind(x), b.terms.Width(x); kind {
	case term.Extract:
		return b.extract(args[0], b.terms.LowestBit(x), width)
	case term.ZeroExtend:
		return b.zeroExtend(args[0], width)
	case term.SignExtend:
		return b.signExtend(args[0], width)
	case term.Concat:
		return b.concat(args...)
	case term.BVNot:
		return b.not(args[0])
	case term.BVNeg:
		return b.binary(term.BVSub, b.zero(width), args[0])
	case term.BVNegO:
		return b.eq(args[0], b.leastSigned(b.terms.Width(args[0])))
	default:
		if b.IsProving && (kind == term.BVAdd || kind == term.BVMul) && !b.IsByCases(args) {
			return b.polynomial(kind, args)
		}
		result := args[0]
		for _, arg := range args[1:] {
			b.steps = stepsPerTerm
			result = b.binary(kind, result, arg)
		}
		return result
	}
}

// Eq returns x = y.
func (b *Builder) Eq(x, y term.ID) term.ID {
	if b.IsProving {
		if c, isSimpler := b.Cancel(x, y); isSimpler {
			x, y = c.Left, c.Right
		}
	}
	b.steps = stepsPerTerm
	return b.eq(x, y)
}

// Ite returns then if the condition holds, and otherwise if not.
func (b *Builder) Ite(condition, then, otherwise term.ID) term.ID {
	return b.ite(condition, then, otherwise)
}

// Bit returns the formula that says that a bit of x is set.
func (b *Builder) Bit(x term.ID, at int) term.ID {
	b.steps = stepsPerTerm
	return b.bit(x, at)
}

// Resize cuts x to a width, or extends it with zeros.
func (b *Builder) Resize(x term.ID, width int) term.ID {
	b.steps = stepsPerTerm
	return b.zeroExtend(b.extract(x, 0, min(width, b.terms.Width(x))), width)
}

func (b *Builder) binary(kind term.Kind, x, y term.ID) term.ID {
	if result := b.byCases(kind, x, y); result != term.None {
		return result
	}
	switch kind {
	case term.BVAnd, term.BVOr, term.BVXor:
		return b.bitwise(kind, x, y)
	case term.BVAdd:
		return b.add(x, y)
	case term.BVSub:
		return b.sub(x, y)
	case term.BVMul:
		return b.mul(x, y)
	case term.BVUDiv, term.BVURem:
		return b.divide(kind, x, y)
	case term.BVSDiv, term.BVSRem, term.BVSMod:
		return b.divideSigned(kind, x, y)
	case term.BVShl, term.BVLShr, term.BVAShr:
		return b.shift(kind, x, y)
	case term.BVULt:
		return b.below(x, y)
	case term.BVULe:
		return b.below(y, x).Not()
	case term.BVUGt:
		return b.below(y, x)
	case term.BVUGe:
		return b.below(x, y).Not()
	case term.BVSLt:
		return b.less(x, y)
	case term.BVSLe:
		return b.less(y, x).Not()
	case term.BVSGt:
		return b.less(y, x)
	case term.BVSGe:
		return b.less(x, y).Not()
	default:
		return b.overflows(kind, x, y)
	}
}

func (b *Builder) is(kind term.Kind, x term.ID) bool { return b.terms.Kind(x) == kind }

func (b *Builder) isValue(x term.ID) bool { return b.is(term.BitVec, x) }

// value returns the value of x, and whether it is a constant.
func (b *Builder) value(x term.ID) (value word.Word, ok bool) {
	if !b.isValue(x) {
		return value, false
	}
	return b.terms.WordOf(x), true
}

func (b *Builder) zero(width int) term.ID { return b.terms.Word(word.Zero(width)) }

func (b *Builder) leastSigned(width int) term.ID { return b.terms.Word(word.One(width).Shl(width - 1)) }

// node returns a term of the sort of its first argument, as it is.
func (b *Builder) node(kind term.Kind, args ...term.ID) term.ID {
	return b.terms.Make(kind, b.terms.Sort(args[0]), args...)
}

func (b *Builder) and(p, q term.ID) term.ID { return b.logic.Or(p.Not(), q.Not()).Not() }

func (b *Builder) xor(p, q term.ID) term.ID { return b.logic.Branch(p, q.Not(), q) }

func truth(holds bool) term.ID { return term.True.NotIf(!holds) }
