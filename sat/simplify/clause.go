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
	if proof := s.env.Proof; proof != nil {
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
	if s.env.Proof != nil {
		s.env.Proof.Delete(s.literals(c))
	}
}

// strengthen drops a literal from a clause, by resolution with another. The
// caller takes the clause out of the literal's list.
func (s *simplifier) strengthen(c clauseID, dropped theory.Lit, other []theory.Lit) {
	lits := s.literals(c)
	last := len(lits) - 1
	lits[slices.Index(lits, dropped)], lits[last] = lits[last], dropped
	s.derive(lits[:last], other, lits)
	if s.env.Proof != nil {
		s.env.Proof.Delete(lits)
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

// propagate clears the clauses of the variables that have a value.
func (s *simplifier) propagate() {
	for ; s.propagated < len(s.units) && !s.refuted; s.propagated++ {
		unit := s.units[s.propagated:][:1]
		l := unit[0]
		for _, c := range s.live(l) {
			s.remove(c)
		}
		for _, c := range s.live(l.Not()) {
			s.strengthen(c, l.Not(), unit)
		}
		s.lists[l], s.lists[l.Not()] = nil, nil
	}
}
