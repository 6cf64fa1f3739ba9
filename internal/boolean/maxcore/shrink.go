package maxcore

import (
	"slices"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

const (
	// maxFailedProbes bounds the attempts on one core that end without an answer.
	maxFailedProbes = 10
	// maxShrunkCore bounds the cores that are shrunk, which takes quadratic time.
	maxShrunkCore = 1000
)

// shrink drops the literals that a core does not need, trying light ones
// first: a small, heavy core gives a small counter and a large step.
func (s *search) shrink(lits []theory.Lit) []theory.Lit {
	prober, ok := s.oracle.(Prober)
	if !ok || len(lits) <= 2 || len(lits) > maxShrunkCore {
		return lits
	}
	slices.SortStableFunc(lits, func(a, b theory.Lit) int { return s.goalOf[b].Weight.Cmp(s.goalOf[a].Weight) })
	var needed []theory.Lit
	for failed := 0; len(lits) > 0 && len(needed)+len(lits) > 1 && failed < maxFailedProbes; {
		last := lits[len(lits)-1]
		lits = lits[:len(lits)-1]
		if s.goalOf[last].settled {
			needed = append(needed, last)
			continue
		}
		switch prober.Probe(slices.Concat(needed, lits)) {
		case cnf.Unsatisfiable:
			smaller := slices.Sorted(slices.Values(s.oracle.Core()))
			lits = slices.DeleteFunc(lits, func(l theory.Lit) bool {
				_, kept := slices.BinarySearch(smaller, l)
				return !kept
			})
			continue
		case cnf.Satisfiable:
			s.recordModel()
		default:
			failed++
		}
		needed = append(needed, last)
	}
	return append(needed, lits...)
}
