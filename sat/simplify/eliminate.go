package simplify

import (
	"slices"

	"github.com/sooth-smt/sooth/theory"
)

const (
	maxResolventSize  = 20
	maxAntecedentSize = 100
	// maxPairs bounds the pairs of clauses that are resolved for one variable.
	maxPairs = 4000
)

// resolvent has its literals in the pool, up to end.
type resolvent struct {
	end                int
	positive, negative clauseID
}

// eliminateTouched tries the variables whose clauses have changed, the cheapest
// first, and reports whether there were any.
func (s *simplifier) eliminateTouched() bool {
	var schedule []uint64 // the cost above the variable
	for v := range theory.Var(len(s.touched)) {
		if isFrozen := int(v) < len(s.frozen) && s.frozen[v]; s.touched[v] && !isFrozen && s.pairs(v) <= maxPairs {
			schedule = append(schedule, uint64(s.pairs(v))<<32|uint64(v))
		}
	}
	s.effort -= len(s.touched) / 8
	slices.Sort(schedule)
	for _, entry := range schedule {
		v := theory.Var(uint32(entry))
		if s.running() && s.occurrences(v.Pos()) > 0 && s.pairs(v) <= maxPairs && s.findResolvents(v) {
			s.eliminate(v)
			s.subsumeQueued()
		}
		s.touched[v] = false
	}
	return len(schedule) > 0
}

// pairs is 0 for a pure literal, whose clauses thus go without replacement.
func (s *simplifier) pairs(v theory.Var) int64 {
	return int64(s.counts[v.Pos()]) * int64(s.counts[v.Neg()])
}

// findResolvents reports whether the resolvents on v are few and short enough.
// If some clauses define v, only those need be resolved with the others.
func (s *simplifier) findResolvents(v theory.Var) bool {
	positive, negative := s.live(v.Pos()), s.live(v.Neg())
	s.resolvents, s.pool = s.resolvents[:0], s.pool[:0]
	if s.pairs(v) == 0 {
		return true
	}
	isLong := func(c clauseID) bool { return s.headers[c].size > maxAntecedentSize }
	if slices.ContainsFunc(positive, isLong) || slices.ContainsFunc(negative, isLong) {
		return false
	}
	defined := s.findDefinition(v)
	defer s.clearDefinition(v)
	limit := len(positive) + len(negative)
	for _, p := range positive {
		lits := s.literals(p)
		s.setMarks(lits, true)
		fits := true
		for _, n := range negative {
			if !defined || s.headers[p].defining != s.headers[n].defining {
				if fits = s.resolve(p, n, v) <= maxResolventSize && len(s.resolvents) <= limit; !fits {
					break
				}
			}
		}
		s.setMarks(lits, false)
		if !fits {
			return false
		}
	}
	return true
}

// resolve records the resolvent of the marked clause p with n, and returns its
// size. It ignores a tautology.
func (s *simplifier) resolve(p, n clauseID, pivot theory.Var) int {
	start, pool := len(s.pool), s.pool
	s.effort -= len(s.literals(n))
	for _, l := range s.literals(n) {
		switch {
		case l.Var() == pivot:
		case s.marked[l.Not()]:
			return 0
		case !s.marked[l]:
			pool = append(pool, l)
		}
	}
	for _, l := range s.literals(p) {
		if l.Var() != pivot {
			pool = append(pool, l)
		}
	}
	s.pool, s.resolvents = pool, append(s.resolvents, resolvent{len(pool), p, n})
	return len(pool) - start
}

func (s *simplifier) eliminate(v theory.Var) {
	start := 0
	for _, r := range s.resolvents {
		lits := s.pool[start:r.end]
		s.derive(lits, s.literals(r.positive), s.literals(r.negative))
		s.add(lits)
		start = r.end
	}
	// A model takes the commoner literal, unless a clause needs the rarer.
	rarer := v.Pos()
	if s.counts[rarer] > s.counts[rarer.Not()] {
		rarer = rarer.Not()
	}
	for _, c := range s.lists[rarer] {
		s.scratch = append(s.scratch[:0], s.literals(c)...)
		s.scratch[slices.Index(s.scratch, rarer)], s.scratch[0] = s.scratch[0], rarer
		s.result.removed.Add(s.scratch...)
		s.remove(c)
	}
	s.result.removed.Add(rarer.Not())
	for _, c := range s.lists[rarer.Not()] {
		s.remove(c)
	}
	s.lists[v.Pos()], s.lists[v.Neg()] = nil, nil
	s.result.eliminated[v] = true
	s.env.Stats.Eliminated++
}
