package sat

import (
	"slices"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// load replaces all clauses by those of f, in which none may repeat a variable.
func (s *Solver) load(f *cnf.Formula) {
	s.formula, s.learned, s.propagated = f, s.learned[:0], 0
	s.arena = slices.Grow(s.arena[:0], (f.Size()+headerSize*f.Len())*5/4)
	s.reserveWatches(f)
	for at := range s.scopes {
		s.scopes[at].firstClause = 0
	}
	for _, binary := range [...]bool{true, false} {
		for _, clause := range f.All() {
			if len(clause) >= 2 && binary == (len(clause) == 2) {
				s.store(clause, s.givenMeta())
			} else if len(clause) < 2 && binary {
				s.addFact(clause)
			}
		}
	}
}

// reserveWatches cuts all watch lists from one allocation.
func (s *Solver) reserveWatches(f *cnf.Formula) {
	const spare = 3
	counts := make([]int32, len(s.watches))
	for _, clause := range f.All() {
		if len(clause) >= 2 {
			counts[clause[0]]++
			counts[clause[1]]++
		}
	}
	slab := make([]watch, 5*f.Len()/2+spare*len(counts))
	for l, count := range counts {
		room := count + count/4 + spare
		s.watches[l], slab = slab[:0:room], slab[room:]
	}
}

// addFact takes, at the base level, a unit or empty clause that the proof already has.
func (s *Solver) addFact(clause []Lit) {
	if len(clause) == 0 || s.values[clause[0]] == theory.False {
		s.conflict = append(s.conflict[:0], clause...)
		s.prove(nil, s.conflict)
		s.contradict()
	} else if s.values[clause[0]] == theory.Unassigned {
		s.assign(clause[0], noReason)
	}
}

// settle returns to the base level and makes its literals independent of their
// reasons, so that any clause may go. It reports false at a contradiction.
func (s *Solver) settle() bool {
	s.backtrack(s.base())
	if !s.contradicted && !s.propagateUnits() {
		s.resolveConflict()
	}
	s.proveFacts()
	s.lowerFacts()
	for _, l := range s.trail {
		s.assignments[l.Var()].reason = noReason
	}
	return !s.contradicted
}
