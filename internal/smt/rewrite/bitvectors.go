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

// Branch is the ite of formulas.
func (b *Builder) Branch(condition, then, otherwise term.ID) term.ID {
	return b.ite(condition, then, otherwise)
}

func (b *Builder) applyBitVector(x term.ID, args []term.ID) term.ID {
	switch b.terms.Kind(x) {
	case term.IntToBV:
		return b.intToBits(args[0], b.terms.Width(x))
	case term.UBVToInt:
		return b.bitsToInt(args[0], false)
	case term.SBVToInt:
		return b.bitsToInt(args[0], true)
	default:
		return b.words.Apply(x, args)
	}
}

func powerOfTwo(exponent int) num.Rat {
	return num.FromBigInt(new(big.Int).Lsh(big.NewInt(1), uint(exponent)))
}

// A wider bit-vector is left to no theory as an integer: the weights of its bits would fill the memory.
const widestInteger = 1 << 14

// bitsToInt returns the value of a bit-vector, as a weighted sum of its bits.
func (b *Builder) bitsToInt(x term.ID, isSigned bool) term.ID {
	var p polynomial
	width, zero, one := b.terms.Width(x), b.terms.Number(num.Rat{}, term.Int), b.terms.Number(num.One(), term.Int)
	addBit := func(weight num.Rat, x term.ID, at int) { p.add(b.terms, weight, b.ite(b.words.Bit(x, at), one, zero)) }
	if isSigned {
		addBit(powerOfTwo(width).Neg(), x, width-1)
	}
	for parts, position := []term.ID{x}, 0; len(parts) > 0 && !b.env.Stopped(); {
		part := flat.Pop(&parts)
		switch size, args := b.terms.Width(part), b.terms.Args(part); {
		case b.terms.Kind(part) == term.Concat:
			parts = append(parts, args...)
			continue
		case b.terms.Kind(part) == term.BitVec:
			p.add(b.terms, powerOfTwo(position), b.terms.Number(num.FromBigInt(b.terms.WordOf(part).Big()), term.Int))
		case b.terms.Kind(part) == term.IntToBV:
			p.add(b.terms, powerOfTwo(position), b.remainder(args[0], powerOfTwo(size)))
		case width > widestInteger:
			p.add(b.terms, powerOfTwo(position), b.terms.Make(term.UBVToInt, term.Int, part))
		default:
			for at := range size {
				addBit(powerOfTwo(position+at), part, at)
			}
		}
		position += b.terms.Width(part)
	}
	return b.linear(&p, term.Int)
}

// intToBits adds as bit-vectors what is a weighted sum of conditions, such as
// the value of a bit-vector.
func (b *Builder) intToBits(x term.ID, width int) term.ID {
	var p polynomial
	p.add(b.terms, num.One(), x)
	isNumber := func(x term.ID) bool { return b.terms.Kind(x) == term.Number }
	isOpen := func(m monomial) bool {
		args := b.terms.Args(m.Var)
		return b.terms.Kind(m.Var) != term.Ite || !isNumber(args[1]) || !isNumber(args[2])
	}
	sort := b.terms.BitVecSort(width)
	if slices.ContainsFunc(p.monomials, isOpen) {
		return b.terms.Make(term.IntToBV, sort, x)
	}
	bits := func(n num.Rat) term.ID { return b.terms.Word(word.FromBig(width, n.BigNum(new(big.Int)))) }
	summands := []term.ID{bits(p.constant)}
	for _, m := range p.monomials {
		args := b.terms.Args(m.Var)
		summands = append(summands, b.ite(args[0], bits(m.Coefficient.Mul(b.terms.Value(args[1]))), bits(m.Coefficient.Mul(b.terms.Value(args[2])))))
	}
	return b.words.Apply(b.terms.Make(term.BVAdd, sort, summands...), summands)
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
