package sooth

import (
	"fmt"
	"math/big"

	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const maxWidth = 1 << 20

func checkWidth(width int) error {
	switch {
	case width < 1:
		return sortErrorf("the width of a bit-vector is %d, expected at least 1", width)
	case width > maxWidth:
		return unsupported(fmt.Sprintf("a bit-vector wider than the limit of %d bits", maxWidth))
	}
	return nil
}

// BitVecSort returns the sort of bit-vectors of a width from 1 to 2²⁰. Their
// operators, such as [OpBVAdd], are given to [Solver.Apply].
func (s *Solver) BitVecSort(width int) Sort {
	if err := checkWidth(width); err != nil {
		return invalidSort(err)
	}
	s.init()
	return s.sort(s.terms.BitVecSort(width))
}

// BitVec returns the width of a sort of bit-vectors, and whether s is one.
func (s Sort) BitVec() (width int, ok bool) {
	if s.isDeclared() {
		width = s.region.solver.terms.SortWidth(s.id)
	}
	return width, width > 0
}

// BitVec returns the bit-vector whose value is value modulo 2^width.
func (s *Solver) BitVec(value uint64, width int) Term {
	if err := s.BitVecSort(width).Err(); err != nil {
		return invalid(err)
	}
	return s.term(s.terms.Word(word.New(width, value)))
}

// BigBitVec is [Solver.BitVec] for a value of any size and sign. It keeps no
// reference to value.
func (s *Solver) BigBitVec(value *big.Int, width int) Term {
	if value == nil {
		return invalid(sortErrorf("a nil *big.Int is not a number"))
	}
	if err := s.BitVecSort(width).Err(); err != nil {
		return invalid(err)
	}
	return s.term(s.terms.Word(word.FromBig(width, value)))
}

// BitVec returns the value of t without sign, and whether its operator is [OpBitVec].
func (t Term) BitVec() (value *big.Int, ok bool) {
	if t.Op() != OpBitVec {
		return nil, false
	}
	return t.region.solver.terms.WordOf(t.id).Big(), true
}

// Indices returns the numbers with which t was made by [Solver.Extract],
// [Solver.ZeroExtend], [Solver.SignExtend] or [Solver.IntToBV], and otherwise none.
func (t Term) Indices() []int {
	if t.Err() != nil {
		return nil
	}
	return t.region.solver.terms.Indices(t.id)
}

// Extract returns the bits of x from high down to low. Bit 0 is the least significant.
func (s *Solver) Extract(high, low int, x Term) Term {
	if err := s.checkOperand(term.Extract, x); err != nil {
		return invalid(err)
	}
	if low < 0 || high < low || high >= s.terms.Width(x.id) {
		return invalid(sortErrorf("%v has no bits from %d down to %d", x.Sort(), high, low))
	}
	return s.term(s.terms.Extract(x.id, low, high-low+1))
}

// ZeroExtend returns x with so many zeros above its bits.
func (s *Solver) ZeroExtend(count int, x Term) Term { return s.widen(term.ZeroExtend, count, x) }

// SignExtend returns x with so many copies of its most significant bit above its bits.
func (s *Solver) SignExtend(count int, x Term) Term { return s.widen(term.SignExtend, count, x) }

// IntToBV returns the bit-vector whose value is the Int x modulo 2^width.
func (s *Solver) IntToBV(width int, x Term) Term { return s.widen(term.IntToBV, width, x) }

// widen returns a bit-vector with so many bits more than x has. An Int has none.
func (s *Solver) widen(kind term.Kind, count int, x Term) Term {
	if err := s.checkOperand(kind, x); err != nil {
		return invalid(err)
	}
	if count < 0 {
		return invalid(sortErrorf("the index of %v is %d, expected at least 0", kind, count))
	}
	sort := s.BitVecSort(s.terms.Width(x.id) + min(count, maxWidth+1))
	if err := sort.Err(); err != nil {
		return invalid(err)
	}
	return s.term(s.terms.Make(kind, sort.id, x.id))
}

func (s *Solver) checkOperand(kind term.Kind, x Term) error {
	ids, bad := s.operands([]Term{x})
	if ids == nil {
		return bad.Err()
	}
	return s.checkOperands(kind, ids)
}

func (s *Solver) checkBitVectors(op operator.Kind, ids []term.ID) error {
	first, isMixed := s.terms.Sort(ids[0]), op.Info().Domain == operator.AnyWidths
	for i, id := range ids {
		switch sort := s.terms.Sort(id); {
		case sort != first && !isMixed:
			return s.argumentError(op.String(), ids, i, s.sort(first).String())
		case !s.terms.IsBitVec(sort):
			return s.argumentError(op.String(), ids, i, "a bit-vector")
		}
	}
	if isMixed {
		return checkWidth(s.totalWidth(ids))
	}
	return nil
}

// totalWidth stops counting once it is past the limit.
func (s *Solver) totalWidth(ids []term.ID) (width int) {
	for _, id := range ids {
		width = min(width+s.terms.Width(id), maxWidth+1)
	}
	return width
}
