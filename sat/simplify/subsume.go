package simplify

import (
	"slices"

	"github.com/sooth-smt/sooth/theory"
)

// maxSubsumptionList is the most clauses with which one clause is compared.
const maxSubsumptionList = 1000

// subsumeQueued lets each new or shortened clause subsume and strengthen others.
func (s *simplifier) subsumeQueued() {
	s.propagate()
	for next := 0; next < len(s.queue) && s.running(); next++ {
		c := s.queue[next]
		if s.headers[c].queued = false; !s.headers[c].removed {
			s.subsumeWith(c)
			s.propagate()
		}
	}
	s.queue = s.queue[:0]
}

func (s *simplifier) occurrences(l theory.Lit) int32 { return s.counts[l] + s.counts[l.Not()] }

func (s *simplifier) subsumeWith(c clauseID) {
	lits, own := s.literals(c), s.headers[c]
	rarest := lits[0]
	for _, l := range lits[1:] {
		if s.occurrences(l) < s.occurrences(rarest) {
			rarest = l
		}
	}
	if s.occurrences(rarest) > maxSubsumptionList {
		return
	}
	s.effort -= len(lits) + int(s.occurrences(rarest))
	candidates := s.visiting[:0]
	for _, l := range [...]theory.Lit{rarest, rarest.Not()} {
		for _, d := range s.live(l) {
			if h := &s.headers[d]; own.signature&^h.signature == 0 && h.size >= own.size && d != c {
				candidates = append(candidates, d)
			}
		}
	}
	s.visiting = candidates
	s.setMarks(lits, true)
	for _, d := range candidates {
		s.compare(lits, d)
	}
	s.setMarks(lits, false)
}

// compare removes d if it has all the marked literals, and strengthens it if it
// has all but one, and that one negated.
func (s *simplifier) compare(marked []theory.Lit, d clauseID) {
	shared, opposed := 0, 0
	var opposite theory.Lit
	s.effort -= len(s.literals(d))
	for _, l := range s.literals(d) {
		if s.marked[l] {
			shared++
		} else if s.marked[l.Not()] {
			opposite = l
			opposed++
		}
	}
	if shared == len(marked) {
		s.remove(d)
	} else if shared == len(marked)-1 && opposed == 1 {
		list := s.lists[opposite]
		s.effort -= len(list) / 8
		list[slices.Index(list, d)] = list[len(list)-1]
		s.lists[opposite] = list[:len(list)-1]
		s.strengthen(d, opposite, marked)
	}
}
