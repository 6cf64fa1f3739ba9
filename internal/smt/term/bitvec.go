package term

import (
	"math/bits"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/word"
)

// BitVecSort returns the sort of bit-vectors of a positive width.
func (t *Table) BitVecSort(width int) Sort {
	s, ok := t.bitVecSorts[width]
	if ok {
		return s
	}
	if t.bitVecSorts == nil {
		t.bitVecSorts = map[int]Sort{}
	}
	s = t.addSort(sortInfo{
		kind: BitVecKind, cardinality: Finite, features: HasBitVector,
		leastSize: 1 << min(width, bits.Len(countless)-1), width: int32(width),
	})
	t.bitVecSorts[width] = s
	return s
}

// HasBitVecSort reports whether the table has a sort of bit-vectors.
func (t *Table) HasBitVecSort() bool { return len(t.bitVecSorts) > 0 }

// IsBitVec reports whether s is a sort of bit-vectors.
func (t *Table) IsBitVec(s Sort) bool { return t.SortKind(s) == BitVecKind }

// SortWidth returns the width of a sort of bit-vectors, and 0 for any other.
func (t *Table) SortWidth(s Sort) int { return int(t.sorts[s].width) }

// Width returns the width of a bit-vector, and 0 for any other term.
func (t *Table) Width(x ID) int { return t.SortWidth(t.Sort(x)) }

// UnpaddedWidth is the width of x without the zeros that it is written with.
func (t *Table) UnpaddedWidth(x ID) int {
	top := x
	if t.Kind(x) == Concat {
		top = t.Args(x)[0]
	}
	if t.Kind(top) != BitVec {
		return t.Width(x)
	}
	return t.Width(x) - t.Width(top) + t.WordOf(top).BitLen()
}

// Word returns a bit-vector constant.
func (t *Table) Word(value word.Word) ID {
	hash, mask := uint32(flat.Mix(value.Hash(), 0)>>32), uint32(len(t.slots)-1)
	at := hash & mask
	for ; t.slots[at].index != 0; at = (at + 1) & mask {
		x := ID(t.slots[at].index << 1)
		if t.slots[at].hash == hash && t.Kind(x) == BitVec && t.Width(x) == value.Width() && t.WordOf(x).Equal(value) {
			return x
		}
	}
	t.words = flat.Push(t.words, value)
	return t.insert(at, hash, BitVec, t.BitVecSort(value.Width()), int32(len(t.words)-1), nil)
}

// WordOf returns the value of a BitVec.
func (t *Table) WordOf(x ID) word.Word { return t.words[t.nodes[x>>1].payload] }

// Extract returns so many bits of x from a position on.
func (t *Table) Extract(x ID, from, width int) ID {
	return t.intern(Extract, t.BitVecSort(width), int32(from), []ID{x}, nil)
}

// LowestBit returns the position from which an Extract takes its bits.
func (t *Table) LowestBit(x ID) int { return int(t.nodes[x>>1].payload) }

// Indices returns the numbers that SMT-LIB writes with the operator of x.
func (t *Table) Indices(x ID) []int {
	switch t.Kind(x) {
	case Extract:
		return []int{t.LowestBit(x) + t.Width(x) - 1, t.LowestBit(x)}
	case ZeroExtend, SignExtend, IntToBV:
		return []int{t.Width(x) - t.Width(t.Args(x)[0])}
	default:
		return nil
	}
}
