package bitvec

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A longer concatenation stays whole inside another, or a chain would grow quadratically.
const longestMergedConcat = 128

// extract returns so many bits of x from a position on.
func (b *Builder) extract(x term.ID, from, width int) term.ID {
	switch kind, args := b.terms.Kind(x), b.terms.Args(x); {
	case width == b.terms.Width(x):
		return x
	case kind == term.BitVec:
		return b.terms.Word(b.terms.WordOf(x).Extract(from, width))
	case kind == term.Extract:
		return b.terms.Extract(args[0], b.terms.LowestBit(x)+from, width)
	case kind == term.Concat && b.spend():
		return b.extractParts(args, from, width)
	case kind == term.SignExtend && b.spend():
		from = min(from, b.terms.Width(args[0])-1)
		return b.signExtend(b.extract(args[0], from, min(width, b.terms.Width(args[0])-from)), width)
	case kind == term.BVNot && b.spend():
		return b.not(b.extract(args[0], from, width))
	case b.isChoice(x):
		return b.mapBranches(x, func(value term.ID) term.ID { return b.extract(value, from, width) })
	}
	return b.terms.Extract(x, from, width)
}

func (b *Builder) extractParts(parts []term.ID, from, width int) term.ID {
	var taken []term.ID
	for at := len(parts) - 1; width > 0; at-- {
		size := b.terms.Width(parts[at])
		if from >= size {
			from -= size
			continue
		}
		size = min(size-from, width)
		taken, from, width = append(taken, b.extract(parts[at], from, size)), 0, width-size
	}
	slices.Reverse(taken)
	return b.concat(taken...)
}

func (b *Builder) bit(x term.ID, at int) term.ID {
	c, _ := b.choiceOf(b.extract(x, at, 1))
	return c.selects(b.terms.Word(word.One(1)))
}

// sign returns the formula that says that x is negative.
func (b *Builder) sign(x term.ID) term.ID {
	if b.significantBits(x) < b.terms.Width(x) {
		return term.False
	}
	return b.bit(x, b.terms.Width(x)-1)
}

// concat takes the most significant part first.
func (b *Builder) concat(parts ...term.ID) term.ID {
	if len(parts) == 1 {
		return parts[0]
	}
	merged, width := make([]term.ID, 0, 2*len(parts)), 0
	for at, part := range parts {
		width += b.terms.Width(part)
		inner := b.terms.Args(part)
		if !b.is(term.Concat, part) || len(inner) > longestMergedConcat {
			inner = parts[at : at+1]
		}
		merged = append(b.appendPart(merged, inner[0]), inner[1:]...)
	}
	switch {
	case len(merged) == 1:
		return merged[0]
	case len(merged) == 2 && b.isValue(merged[0]) && b.isChoice(merged[1]):
		high := b.terms.WordOf(merged[0])
		return b.mapBranches(merged[1], func(low term.ID) term.ID { return b.terms.Word(high.Concat(b.terms.WordOf(low))) })
	}
	return b.terms.Make(term.Concat, b.terms.BitVecSort(width), merged...)
}

// Constants are joined up to this width. Joining a million bits one by one would take a minute.
const widestJoinedConstant = 1 << 12

// appendPart joins a part to the last, if they are constants or neighbouring slices of one term.
func (b *Builder) appendPart(parts []term.ID, low term.ID) []term.ID {
	if len(parts) == 0 {
		return append(parts, low)
	}
	t, high := b.terms, &parts[len(parts)-1]
	switch {
	case b.isValue(*high) && b.isValue(low) && (t.Width(*high) <= widestJoinedConstant || b.spend()):
		*high = t.Word(t.WordOf(*high).Concat(t.WordOf(low)))
	case b.is(term.Extract, *high) && b.is(term.Extract, low) && t.Args(*high)[0] == t.Args(low)[0] && t.LowestBit(*high) == t.LowestBit(low)+t.Width(low):
		whole, width := t.Args(low)[0], t.Width(*high)+t.Width(low)
		if *high = whole; width < t.Width(whole) {
			*high = t.Extract(whole, t.LowestBit(low), width)
		}
	default:
		return append(parts, low)
	}
	return parts
}

// partsOf lists the parts of a concatenation, or else the term itself.
func (b *Builder) partsOf(x term.ID) []term.ID {
	if b.is(term.Concat, x) {
		return b.terms.Args(x)
	}
	return []term.ID{x}
}

// zeroExtend returns x at a width that is no less than its own.
func (b *Builder) zeroExtend(x term.ID, width int) term.ID {
	if width == b.terms.Width(x) {
		return x
	}
	return b.concat(b.zero(width-b.terms.Width(x)), x)
}

// signExtend is like zeroExtend.
func (b *Builder) signExtend(x term.ID, width int) term.ID {
	switch {
	case width == b.terms.Width(x):
		return x
	case b.isValue(x):
		return b.terms.Word(b.terms.WordOf(x).SignExtend(width))
	case b.isChoice(x):
		return b.mapBranches(x, func(value term.ID) term.ID { return b.signExtend(value, width) })
	case b.significantBits(x) < b.terms.Width(x):
		return b.zeroExtend(x, width)
	case b.is(term.SignExtend, x):
		x = b.terms.Args(x)[0]
	}
	return b.terms.Make(term.SignExtend, b.terms.BitVecSort(width), x)
}

func (b *Builder) shift(kind term.Kind, x, distance term.ID) term.ID {
	if value, ok := b.value(distance); ok {
		return b.shiftBy(kind, x, value.AtMost(b.terms.Width(x)))
	}
	if value, ok := b.value(x); ok && (value.IsZero() || kind == term.BVAShr && value.IsOnes()) {
		return x
	}
	switch {
	case kind == term.BVLShr && x == distance:
		return b.zero(b.terms.Width(x))
	case kind == term.BVAShr && b.significantBits(x) < b.terms.Width(x):
		kind = term.BVLShr
	}
	return b.node(kind, x, distance)
}

// shiftBy takes a distance of at most the width.
func (b *Builder) shiftBy(kind term.Kind, x term.ID, distance int) term.ID {
	switch width := b.terms.Width(x); {
	case distance == 0:
		return x
	case kind == term.BVAShr:
		distance = min(distance, width-1)
		return b.signExtend(b.extract(x, distance, width-distance), width)
	case distance == width:
		return b.zero(width)
	case kind == term.BVShl:
		return b.concat(b.extract(x, 0, width-distance), b.zero(distance))
	default:
		return b.zeroExtend(b.extract(x, distance, width-distance), width)
	}
}
