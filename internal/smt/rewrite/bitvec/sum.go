package bitvec

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A longer sum stays whole inside another, where its adders can be shared.
const longestMergedSum = 8

// A sum is a constant plus some monomials, modulo 2^width.
type sum struct {
	constant  word.Word
	monomials []monomial
}

type monomial struct {
	coefficient word.Word
	x           term.ID
}

func (b *Builder) newSum(like term.ID) *sum { return &sum{constant: word.Zero(b.terms.Width(like))} }

func (s *sum) one() word.Word { return word.One(s.constant.Width()) }

// collect sorts the monomials, and joins those of one term.
func (s *sum) collect() {
	slices.SortFunc(s.monomials, func(p, q monomial) int { return cmp.Compare(p.x, q.x) })
	kept := s.monomials[:0]
	for _, m := range s.monomials {
		if last := len(kept) - 1; last >= 0 && kept[last].x == m.x {
			m.coefficient, kept = m.coefficient.Add(kept[last].coefficient), kept[:last]
		}
		if !m.coefficient.IsZero() {
			kept = append(kept, m)
		}
	}
	s.monomials = kept
}

// commonTwos returns the power of two that divides every coefficient.
func (s *sum) commonTwos() int {
	twos := s.constant.Width()
	for _, m := range s.monomials {
		twos = min(twos, m.coefficient.TrailingZeros())
	}
	return twos
}

func isUnit(k word.Word) bool { return k.IsOne() || k.IsOnes() }

// multipleOf recognises a term that is another times a constant, or shifted left by one.
func (b *Builder) multipleOf(x term.ID) (m monomial, ok bool) {
	t, args := b.terms, b.terms.Args(x)
	switch {
	case len(args) != 2:
	case b.is(term.BVMul, x) && b.isValue(args[0]):
		return monomial{t.WordOf(args[0]), args[1]}, true
	case b.is(term.Concat, x) && b.is(term.Extract, args[0]) && b.isValue(args[1]) && t.WordOf(args[1]).IsZero():
		if whole := t.Args(args[0])[0]; t.LowestBit(args[0]) == 0 && t.Sort(whole) == t.Sort(x) {
			return monomial{word.One(t.Width(x)).Shl(t.Width(args[1])), whole}, true
		}
	}
	return m, false
}

// addTo adds k·x to a sum. It takes x apart as far as that costs no more adders.
func (b *Builder) addTo(s *sum, k word.Word, x term.ID) {
	args := b.terms.Args(x)
	m, isMultiple := b.multipleOf(x)
	switch {
	case b.isValue(x):
		s.constant = s.constant.Add(k.Mul(b.terms.WordOf(x)))
	case isMultiple && b.spend():
		b.addTo(s, k.Mul(m.coefficient), m.x)
	case b.is(term.BVNot, x) && b.spend():
		s.constant = s.constant.Sub(k)
		b.addTo(s, k.Neg(), args[0])
	case b.is(term.BVAdd, x) && (len(args) == 2 && b.isValue(args[0]) || len(args) <= longestMergedSum && isUnit(k)) && b.spend():
		for _, arg := range args {
			b.addTo(s, k, arg)
		}
	default:
		s.monomials = append(s.monomials, monomial{k, x})
	}
}

// total returns the term of a sum.
func (b *Builder) total(s *sum) term.ID {
	if s.collect(); len(s.monomials) == 1 && !b.IsProving {
		switch m := s.monomials[0]; {
		case s.constant.IsZero() && m.coefficient.OnesCount() == 1:
			return b.shiftBy(term.BVShl, m.x, m.coefficient.TrailingZeros())
		case s.constant.IsOnes() && m.coefficient.IsOnes():
			return b.not(m.x)
		}
	}
	args := make([]term.ID, 0, len(s.monomials)+1)
	if !s.constant.IsZero() || len(s.monomials) == 0 {
		args = append(args, b.terms.Word(s.constant))
	}
	for _, m := range s.monomials {
		if !m.coefficient.IsOne() {
			m.x = b.node(term.BVMul, b.terms.Word(m.coefficient), m.x)
		}
		args = append(args, m.x)
	}
	if len(args) == 1 {
		return args[0]
	}
	return b.firstEqualSum(b.node(term.BVAdd, args...))
}

func (b *Builder) add(x, y term.ID) term.ID {
	s := b.newSum(x)
	b.addTo(s, s.one(), x)
	b.addTo(s, s.one(), y)
	return b.total(s)
}

// difference returns x - y, not yet collected.
func (b *Builder) difference(x, y term.ID) *sum {
	s := b.newSum(x)
	b.addTo(s, s.one(), x)
	b.addTo(s, s.one().Neg(), y)
	return s
}

func (b *Builder) sub(x, y term.ID) term.ID { return b.total(b.difference(x, y)) }

func (b *Builder) neg(x term.ID) term.ID { return b.sub(b.zero(b.terms.Width(x)), x) }

// Differ reports whether two terms evidently do: they are one term with different offsets.
func (b *Builder) Differ(x, y term.ID) bool {
	if b.isValue(x) && b.isValue(y) {
		return x != y
	}
	return x != y && slices.Equal(b.summandsOf(x), b.summandsOf(y))
}

// summandsOf lists the arguments of a sum but its constant, or else the term itself.
func (b *Builder) summandsOf(x term.ID) []term.ID {
	switch args := b.terms.Args(x); {
	case !b.is(term.BVAdd, x):
		return []term.ID{x}
	case b.isValue(args[0]):
		return args[1:]
	default:
		return args
	}
}

// Isolate solves x = y for a free constant that is added or subtracted in it.
// The terms need not be normal. It returns None if there is no such constant.
func (b *Builder) Isolate(x, y term.ID, isFree func(term.ID) bool) (constant, definition term.ID) {
	b.steps = stepsPerTerm
	s := b.difference(x, y)
	s.collect()
	for at, m := range slices.Backward(s.monomials) {
		if !isUnit(m.coefficient) || !isFree(m.x) {
			continue
		}
		scale := m.coefficient.Neg()
		summands := []term.ID{b.terms.Word(s.constant.Mul(scale))}
		for _, other := range slices.Delete(s.monomials, at, at+1) {
			summands = append(summands, b.node(term.BVMul, b.terms.Word(other.coefficient.Mul(scale)), other.x))
		}
		return m.x, b.node(term.BVAdd, summands...)
	}
	return term.None, term.None
}
