package bitvec

import (
	"math/bits"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

const termsPerRange = 16 // that are looked at

// significantBits returns an n such that x is always below 2ⁿ.
func (b *Builder) significantBits(x term.ID) int {
	budget := termsPerRange
	return b.boundBits(x, &budget)
}

func (b *Builder) boundBits(x term.ID, budget *int) (count int) {
	kind, args, width := b.terms.Kind(x), b.terms.Args(x), b.terms.Width(x)
	if kind == term.BitVec || kind == term.Concat {
		return b.terms.UnpaddedWidth(x)
	}
	if *budget -= len(args); *budget < 0 || b.IsProving && (kind == term.BVMul || kind == term.BVUDiv || kind == term.BVURem) {
		return width
	}
	greatest := func(args []term.ID) (most int) {
		for at := 0; at < len(args) && most < width; at++ {
			most = max(most, b.boundBits(args[at], budget))
		}
		return most
	}
	switch count = width; kind {
	case term.Ite:
		count = greatest(args[1:])
	case term.BVOr, term.BVXor:
		count = greatest(args)
	case term.BVAdd:
		count = greatest(args) + bits.Len(uint(len(args)-1))
	case term.BVAnd:
		for _, arg := range args {
			count = min(count, b.boundBits(arg, budget))
		}
	case term.BVMul:
		count = 0
		for _, arg := range args {
			count += b.boundBits(arg, budget)
		}
	case term.BVLShr:
		count = b.boundBits(args[0], budget)
	case term.BVURem:
		count = b.boundBits(args[0], budget)
		if divisor, ok := b.value(args[1]); ok && !divisor.IsZero() {
			count = min(count, divisor.BitLen())
		}
	case term.BVUDiv:
		if divisor, ok := b.value(args[1]); ok && !divisor.IsZero() {
			count = max(0, b.boundBits(args[0], budget)-divisor.BitLen()+1)
		}
	default:
	}
	return min(count, width)
}
