package rewrite

import (
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// This file joins the rules of package bitvec to the others.

// The weights of more parts of a concatenation would fill the memory.
const mostConvertedParts = 1 << 10

// Branch is the ite of formulas.
func (b *Builder) Branch(condition, then, otherwise term.ID) term.ID {
	return b.ite(condition, then, otherwise)
}

func (b *Builder) applyBitVector(x term.ID, args []term.ID) term.ID {
	kind, isOfValue := b.terms.Kind(x), b.terms.Kind(args[0]) == term.Number || b.terms.Kind(args[0]) == term.BitVec
	switch {
	case b.isElementary, b.isProving && (kind == term.IntToBV || kind == term.UBVToInt) && !isOfValue:
		return b.terms.WithArgs(x, args)
	case kind == term.IntToBV:
		return b.intToBits(args[0], b.terms.Width(x))
	case kind == term.UBVToInt || kind == term.SBVToInt:
		return b.bitsToInt(args[0], kind == term.SBVToInt)
	default:
		return b.words.Apply(x, args)
	}
}

// bitsToInt returns the value of a bit-vector, as a weighted sum of those of its parts.
func (b *Builder) bitsToInt(x term.ID, isSigned bool) term.ID {
	var p polynomial
	number := func(x term.ID) term.ID { return b.terms.Number(num.FromBigInt(b.terms.WordOf(x).Big()), term.Int) }
	indicator := func(x term.ID, at int) term.ID {
		return b.ite(b.words.Bit(x, at), b.terms.Number(num.One(), term.Int), b.terms.Number(num.Rat{}, term.Int))
	}
	if width := b.terms.Width(x); isSigned {
		p.add(b.terms, num.PowerOfTwo(width).Neg(), indicator(x, width-1))
	}
	for parts, position := []term.ID{x}, 0; len(parts) > 0 && !b.env.Stopped(); {
		var value term.ID
		part := flat.Pop(&parts)
		switch kind, args := b.terms.Kind(part), b.terms.Args(part); {
		case kind == term.Concat && len(args) <= mostConvertedParts:
			parts = append(parts, args...)
			continue
		case kind == term.BitVec:
			value = number(part)
		case kind == term.IntToBV:
			value = b.remainder(args[0], num.PowerOfTwo(b.terms.Width(part)))
		case kind == term.Ite && b.terms.Kind(args[1]) == term.BitVec && b.terms.Kind(args[2]) == term.BitVec:
			value = b.ite(args[0], number(args[1]), number(args[2]))
		case b.terms.Width(part) == 1:
			value = indicator(part, 0)
		default:
			value = b.terms.Make(term.UBVToInt, term.Int, part)
		}
		p.add(b.terms, num.PowerOfTwo(position), value)
		position += b.terms.Width(part)
	}
	return b.linear(&p, term.Int)
}

// intToBits adds as bit-vectors what is a weighted sum of conditions and of the
// values of bit-vectors.
func (b *Builder) intToBits(x term.ID, width int) term.ID {
	var p polynomial
	p.add(b.terms, num.One(), x)
	isNumber := func(x term.ID) bool { return b.terms.Kind(x) == term.Number }
	isOpen := func(m monomial) bool {
		kind, args := b.terms.Kind(m.Var), b.terms.Args(m.Var)
		return kind != term.UBVToInt && (kind != term.Ite || !isNumber(args[1]) || !isNumber(args[2]))
	}
	sort := b.terms.BitVecSort(width)
	if slices.ContainsFunc(p.monomials, isOpen) {
		return b.terms.Make(term.IntToBV, sort, x)
	}
	bits := func(n num.Rat) term.ID { return b.terms.Word(word.FromBig(width, n.BigNum(new(big.Int)))) }
	apply := func(kind term.Kind, args ...term.ID) term.ID {
		return b.words.Apply(b.terms.Make(kind, sort, args...), args)
	}
	summands := []term.ID{bits(p.constant)}
	for _, m := range p.monomials {
		if args := b.terms.Args(m.Var); b.terms.Kind(m.Var) == term.UBVToInt {
			summands = append(summands, apply(term.BVMul, bits(m.Coefficient), b.words.Resize(args[0], width)))
		} else {
			summands = append(summands, b.ite(args[0], bits(m.Coefficient.Mul(b.terms.Value(args[1]))), bits(m.Coefficient.Mul(b.terms.Value(args[2])))))
		}
	}
	return apply(term.BVAdd, summands...)
}

// proposeBits looks for a definition in an equation between bit-vectors, or in its negation.
func (r *Rewriter) proposeBits(x, y term.ID, areEqual bool) {
	if !areEqual {
		if r.terms.Width(x) > 1 {
			return
		}
		y = r.terms.Make(term.BVNot, r.terms.Sort(y), y)
	}
	if first, second := max(x, y), min(x, y); !r.define(first, second) && !r.define(second, first) {
		if constant, definition := r.words.Isolate(x, y, r.isEliminable); constant != term.None {
			r.define(constant, definition)
		}
	}
}
