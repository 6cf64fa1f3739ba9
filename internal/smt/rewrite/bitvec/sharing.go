package bitvec

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const longestComparison = 512 // inner sums that are taken apart

// sumIndex finds sums that are equal, however they are nested. A fingerprint is
// the value of a sum where each leaf has a random value.
type sumIndex struct {
	fingerprints map[term.ID]uint64
	first        map[sumKey]term.ID
}

type sumKey struct {
	sort        term.Sort
	fingerprint uint64
}

// ShareSums has the builder return one term for equal sums, until the result is
// called. Meanwhile every term that it builds must stay normal.
func (b *Builder) ShareSums() (stop func()) {
	b.sums = &sumIndex{}
	return func() { b.sums = nil }
}

// firstEqualSum takes a BVAdd. A sum in which a bound variable cancels must not leave its quantifier.
func (b *Builder) firstEqualSum(x term.ID) term.ID {
	if b.sums == nil || b.terms.HasVariable(x) {
		return x
	}
	if b.sums.first == nil {
		*b.sums = sumIndex{map[term.ID]uint64{}, map[sumKey]term.ID{}}
	}
	key := sumKey{b.terms.Sort(x), b.fingerprint(x)}
	switch first, isTaken := b.sums.first[key]; {
	case !isTaken:
		b.sums.first[key] = x
	case first == x || b.cancels(x, first):
		return first
	}
	b.sums.fingerprints[x] = key.fingerprint
	return x
}

func (b *Builder) fingerprint(x term.ID) (fingerprint uint64) {
	s, bits := b.newSum(x), min(64, b.terms.Width(x))
	b.addSummands(s, monomial{s.one(), x})
	fingerprint, _ = s.constant.Extract(0, bits).Uint64()
	for _, m := range s.monomials {
		value, isSum := b.sums.fingerprints[m.x]
		if !isSum {
			value = flat.Scramble(flat.Mix(1, uint64(m.x)))
		}
		coefficient, _ := m.coefficient.Extract(0, bits).Uint64()
		fingerprint += coefficient * value
	}
	return fingerprint << (64 - bits) >> (64 - bits)
}

// addSummands adds a multiple of a BVAdd, and opens nothing below it.
func (b *Builder) addSummands(s *sum, whole monomial) {
	for _, arg := range b.terms.Args(whole.x) {
		if m, isMultiple := b.multipleOf(arg); isMultiple {
			s.monomials = append(s.monomials, monomial{whole.coefficient.Mul(m.coefficient), m.x})
		} else if b.isValue(arg) {
			s.constant = s.constant.Add(whole.coefficient.Mul(b.terms.WordOf(arg)))
		} else {
			s.monomials = append(s.monomials, monomial{whole.coefficient, arg})
		}
	}
}

// cancels opens the newest sum in x - y until nothing is left, so it opens none twice.
func (b *Builder) cancels(x, y term.ID) bool {
	s := b.newSum(x)
	s.monomials = []monomial{{s.one(), x}, {s.one().Neg(), y}}
	for range longestComparison {
		if s.collect(); len(s.monomials) == 0 {
			return s.constant.IsZero()
		}
		newest := flat.Pop(&s.monomials)
		if !b.is(term.BVAdd, newest.x) {
			return false
		}
		b.addSummands(s, newest)
	}
	return false
}
