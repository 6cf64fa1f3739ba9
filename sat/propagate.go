package sat

import "github.com/sooth-smt/sooth/theory"

// propagateUnits assigns what the clauses force. If it meets a false clause it
// leaves that in s.conflict and returns false.
func (s *Solver) propagateUnits() bool {
	start := s.propagated
	consistent := true
	for consistent && s.propagated < len(s.trail) {
		s.propagated++
		consistent = s.visitWatches(s.trail[s.propagated-1].Not())
	}
	s.env.Stats.Propagations += int64(s.propagated - start)
	return consistent
}

// visitWatches mends the clauses that watch a literal that has become false.
func (s *Solver) visitWatches(falsified Lit) bool {
	values, list := s.values, s.watches[falsified]
	kept := 0
	for at, w := range list {
		list[kept] = w
		kept++
		value := values[w.blocker]
		if value == theory.True {
			continue
		}
		if w.isBinary() {
			if value == theory.False {
				return s.stopAtConflict(falsified, kept, at)
			}
			s.assign(w.blocker, binaryReason(falsified))
			continue
		}

		clause := s.arena[w.clause():]
		lits := clause[headerSize:][:clause[sizeWord]]
		other := lits[0] ^ lits[1] ^ falsified
		value = values[other]
		if value == theory.True {
			list[kept-1].blocker = other
			continue
		}
		lits[0], lits[1] = other, falsified
		if found := findWatch(values, lits, int(clause[resumeWord])); found != 0 {
			clause[resumeWord] = Lit(found)
			lits[1], lits[found] = lits[found], falsified
			s.addWatch(lits[1], watch{other, w.tagged})
			kept--
			continue
		}
		if value == theory.False {
			return s.stopAtConflict(falsified, kept, at)
		}
		s.assign(other, clauseReason(w.clause()))
	}
	s.watches[falsified] = s.watches[falsified][:kept]
	return true
}

// findWatch returns the position of an unwatched literal that is not false, or
// 0. It goes round from where it last stopped, which keeps long clauses linear
// (Gent, "Optimal Implementation of Watched Literals").
func findWatch(values []theory.Truth, lits []Lit, resume int) int {
	for at := resume; at < len(lits); at++ {
		if values[lits[at]] != theory.False {
			return at
		}
	}
	for at := 2; at < resume; at++ {
		if values[lits[at]] != theory.False {
			return at
		}
	}
	return 0
}

// stopAtConflict closes the gap in a watch list whose entry at was found false.
func (s *Solver) stopAtConflict(falsified Lit, kept, at int) bool {
	list := s.watches[falsified]
	c := list[kept-1].clause()
	s.watches[falsified] = list[:kept+copy(list[kept:], list[at+1:])]
	s.setMeta(c, s.meta(c)|metaUsed)
	s.conflict, s.conflictDepth = append(s.conflict[:0], s.literals(c)...), s.meta(c).depth()
	return false
}
