package simplify

import (
	"slices"

	"github.com/sooth-smt/sooth/theory"
)

func (s *simplifier) literals(c clauseID) []theory.Lit {
	h := &s.headers[c]
	return s.arena[h.start:][:h.size]
}

func signature(lits []theory.Lit) (bits uint32) {
	for _, l := range lits {
		bits |= 1 << (l.Var() & 31)
	}
	return bits
}

// live returns the clauses that contain l.
func (s *simplifier) live(l theory.Lit) []clauseID {
	if len(s.lists[l]) != int(s.counts[l]) {
		s.lists[l] = slices.DeleteFunc(s.lists[l], func(c clauseID) bool { return s.headers[c].removed })
	}
	return s.lists[l]
}

func (s *simplifier) setMarks(lits []theory.Lit, marked bool) {
	for _, l := range lits {
		s.marked[l] = marked
	}
}

// add takes a clause that the proof already has.
func (s *simplifier) add(lits []theory.Lit) {
	if len(lits) < 2 {
		s.addFact(lits)
		return
	}
	c := clauseID(len(s.headers))
	s.headers = append(s.headers, header{start: int32(len(s.arena)), size: int32(len(lits)), signature: signature(lits)})
	s.arena = append(s.arena, lits...)
	for _, l := range lits {
		s.lists[l] = append(s.lists[l], c)
		s.counts[l]++
		s.touched[l.Var()] = true
	}
	s.enqueue(c)
}

// addFact takes a unit or empty clause.
func (s *simplifier) addFact(lits []theory.Lit) {
	if len(lits) == 0 || s.values[lits[0]] == theory.False {
		s.refuted = true
		s.derive(nil, lits, nil)
	} else if l := lits[0]; s.values[l] == theory.Unassigned {
		s.values[l], s.values[l.Not()] = theory.True, theory.False
		s.units = append(s.units, l)
	}
}

func (s *simplifier) derive(lits, first, second []theory.Lit) {
	if proof := s.proof; proof != nil {
		proof.Premise(first)
		if second != nil {
			proof.Premise(second)
		}
		proof.Derive(lits)
	}
}

func (s *simplifier) enqueue(c clauseID) {
	if h := &s.headers[c]; !h.queued {
		h.queued = true
		s.queue = append(s.queue, c)
	}
}

func (s *simplifier) remove(c clauseID) {
	s.headers[c].removed = true
	for _, l := range s.literals(c) {
		s.counts[l]--
		s.touched[l.Var()] = true
	}
	if s.proof != nil {
		s.proof.Delete(s.literals(c))
	}
}

// strengthen drops a literal from a clause, by resolution with another. The
// caller takes the clause out of the literal's list.
func (s *simplifier) strengthen(c clauseID, dropped theory.Lit, other []theory.Lit) {
	lits := s.literals(c)
	last := len(lits) - 1
	s.effort -= last
	lits[slices.Index(lits, dropped)], lits[last] = lits[last], dropped
	s.derive(lits[:last], other, lits)
	if s.proof != nil {
		s.proof.Delete(lits)
	}
	s.counts[dropped]--
	s.touched[dropped.Var()] = true
	s.headers[c].size--
	s.headers[c].signature = signature(lits[:last])
	if last == 1 {
		s.remove(c)
		s.addFact(lits[:1])
	} else {
		s.enqueue(c)
	}
}

// propagate clears the clauses of the variables that have a value. It counts
// false literals first, so that a long clause is rewritten only once.
func (s *simplifier) propagate() {
	dirty := s.visiting[:0]
	for ; s.propagated < len(s.units) && !s.refuted; s.propagated++ {
		l := s.units[s.propagated]
		for _, c := range s.live(l) {
			s.remove(c)
		}
		for _, c := range s.live(l.Not()) {
			h := &s.headers[c]
			if h.falsified++; h.falsified == 1 {
				dirty = append(dirty, c)
			}
			if h.falsified == h.size-1 {
				fact := s.notFalse(c)
				s.derive(fact, s.literals(c), nil)
				s.addFact(fact)
			}
		}
		s.lists[l], s.lists[l.Not()] = nil, nil
	}
	for _, c := range dirty {
		if !s.headers[c].removed && !s.refuted {
			s.dropFalse(c)
		}
	}
	s.visiting = dirty
}

// notFalse returns scratch space.
func (s *simplifier) notFalse(c clauseID) []theory.Lit {
	s.effort -= len(s.literals(c))
	s.scratch = append(s.scratch[:0], s.literals(c)...)
	return slices.DeleteFunc(s.scratch, func(l theory.Lit) bool { return s.values[l] == theory.False })
}

func (s *simplifier) dropFalse(c clauseID) {
	lits, rest := s.literals(c), s.notFalse(c)
	s.derive(rest, lits, nil)
	if s.proof != nil {
		s.proof.Delete(lits)
	}
	for _, l := range lits {
		if s.touched[l.Var()] = true; s.values[l] == theory.False {
			s.counts[l]--
		}
	}
	h := &s.headers[c]
	h.size, h.falsified, h.signature = int32(copy(lits, rest)), 0, signature(rest)
	s.enqueue(c)
}
