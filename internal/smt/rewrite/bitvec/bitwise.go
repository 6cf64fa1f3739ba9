package bitvec

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	mostMergedOperands = 8 // of an associative operator inside another
	mostRuns           = 5 // of equal bits, in a mask that is turned into slices
	mostSlicedParts    = 64
)

func (b *Builder) not(x term.ID) term.ID {
	switch {
	case b.isValue(x):
		return b.terms.Word(b.terms.WordOf(x).Not())
	case b.is(term.BVNot, x):
		return b.terms.Args(x)[0]
	case b.isChoice(x):
		return b.mapBranches(x, b.not)
	case b.terms.Width(x) == 1:
		c, _ := b.choiceOf(x)
		return b.ite(c.condition, c.otherwise, c.then)
	}
	return b.node(term.BVNot, x)
}

func foldBitwise(kind term.Kind, x, y word.Word) word.Word {
	switch kind {
	case term.BVAnd:
		return x.And(y)
	case term.BVOr:
		return x.Or(y)
	default:
		return x.Xor(y)
	}
}

// bitwise applies BVAnd, BVOr or BVXor.
func (b *Builder) bitwise(kind term.Kind, x, y term.ID) term.ID {
	if b.isValue(y) {
		x, y = y, x
	}
	mask, isMasked := b.value(x)
	switch {
	case b.isValue(y):
		return b.terms.Word(foldBitwise(kind, mask, b.terms.WordOf(y)))
	case isMasked && (mask.IsZero() || mask.IsOnes()):
		return b.uniformly(kind, x, y)
	case kind == term.BVXor && b.is(term.BVNot, x) && b.spend():
		return b.not(b.bitwise(kind, b.not(x), y))
	case kind == term.BVXor && b.is(term.BVNot, y) && b.spend():
		return b.not(b.bitwise(kind, x, b.not(y)))
	}
	if result := b.bySlices(kind, x, y); result != term.None {
		return result
	}
	return b.mergeOperands(kind, slices.Concat(b.operandsOf(kind, x), b.operandsOf(kind, y)))
}

// uniformly applies an operator to a constant whose bits are all alike, and to x.
func (b *Builder) uniformly(kind term.Kind, constant, x term.ID) term.ID {
	switch isNeutral := b.terms.WordOf(constant).IsZero() != (kind == term.BVAnd); {
	case isNeutral:
		return x
	case kind == term.BVXor:
		return b.not(x)
	}
	return constant
}

// operandsOf lists the arguments of a short application of an associative operator, or else the term itself.
func (b *Builder) operandsOf(kind term.Kind, x term.ID) []term.ID {
	if args := b.terms.Args(x); b.is(kind, x) && len(args) <= mostMergedOperands {
		return args
	}
	return []term.ID{x}
}

// mergeOperands folds the constants among the operands, and their repeats and complements.
func (b *Builder) mergeOperands(kind term.Kind, operands []term.ID) term.ID {
	neutral := word.Zero(b.terms.Width(operands[0]))
	if kind == term.BVAnd {
		neutral = neutral.Not()
	}
	slices.Sort(operands)
	constant, kept := neutral, operands[:0]
	for _, x := range operands {
		switch isRepeat := len(kept) > 0 && kept[len(kept)-1] == x; {
		case b.isValue(x):
			constant = foldBitwise(kind, constant, b.terms.WordOf(x))
		case isRepeat && kind == term.BVXor:
			kept = kept[:len(kept)-1]
		case kind != term.BVXor && b.is(term.BVNot, x) && slices.Contains(kept, b.not(x)):
			constant = neutral.Not()
		case !isRepeat:
			kept = append(kept, x)
		}
	}
	switch {
	case len(kept) == 0 || kind != term.BVXor && constant.Equal(neutral.Not()):
		return b.terms.Word(constant)
	case !constant.Equal(neutral):
		kept = slices.Insert(kept, 0, b.terms.Word(constant))
	case len(kept) == 1:
		return kept[0]
	}
	return b.node(kind, kept...)
}

// A run is a stretch of a term, which may be all zeros or all ones.
type run struct {
	end       int // the position above it
	isUniform bool
}

// runsOf cuts a term at its parts and at the edges of its masks, from the low
// end. It returns none if they would be many.
func (b *Builder) runsOf(x term.ID) (runs []run) {
	parts, from := b.partsOf(x), 0
	if len(parts) > mostSlicedParts {
		return nil
	}
	for _, part := range slices.Backward(parts) {
		width := b.terms.Width(part)
		if value, ok := b.value(part); ok {
			edges := value.Xor(value.Shl(1)).Extract(1, width-1)
			if edges.OnesCount() >= mostRuns {
				return nil
			}
			for ; !edges.IsZero(); edges = edges.And(edges.Sub(word.One(width - 1))) {
				runs = append(runs, run{from + edges.TrailingZeros() + 1, true})
			}
		}
		from += width
		runs = append(runs, run{from, b.isValue(part)})
	}
	return runs
}

// bySlices applies an operator slice by slice, if that leaves at most one of
// them to be computed. So masks become extracts, and words that are assembled
// with shifts become concatenations. Otherwise it returns None.
func (b *Builder) bySlices(kind term.Kind, x, y term.ID) term.ID {
	if !b.is(term.Concat, y) && !b.is(term.Concat, x) && (!b.isValue(x) || kind == term.BVXor) || !b.spend() {
		return term.None
	}
	p, q := b.runsOf(x), b.runsOf(y)
	var ends []int
	computed := 0
	for len(p) > 0 && len(q) > 0 {
		end := min(p[0].end, q[0].end)
		if ends = append(ends, end); !p[0].isUniform && !q[0].isUniform {
			computed++
		}
		if p[0].end == end {
			p = p[1:]
		}
		if q[0].end == end {
			q = q[1:]
		}
	}
	if len(ends) < 2 || computed > 1 {
		return term.None
	}
	parts, from := make([]term.ID, len(ends)), 0
	for at, end := range ends {
		parts[len(ends)-1-at], from = b.binary(kind, b.extract(x, from, end-from), b.extract(y, from, end-from)), end
	}
	return b.concat(parts...)
}
