package sat

import (
	"cmp"
	"math"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/theory"
)

const (
	firstReduction  = 1000
	reductionGrowth = 25 // times the root of the conflicts so far
	coreGlue        = 2  // kept for good
	tierGlue        = 6  // kept through one idle period
)

// reduce forgets most of the idle learned clauses, the worst by glue first
// (Audemard and Simon, "Predicting Learnt Clauses Quality").
func (s *Solver) reduce() {
	conflicts := s.env.Stats.Conflicts
	s.reduceAt = conflicts + max(firstReduction, int64(reductionGrowth*math.Sqrt(float64(conflicts))))

	idle := make([]clauseRef, 0, len(s.learned))
	for _, c := range s.learned {
		switch meta := s.meta(c); {
		case meta&metaUsed != 0 && meta.glue() <= tierGlue:
			s.setMeta(c, meta&^metaUsed|metaSpared)
		case meta&(metaUsed|metaSpared) != 0:
			s.setMeta(c, meta&^(metaUsed|metaSpared))
		case meta.glue() > coreGlue && !s.isReason(c):
			idle = append(idle, c)
		}
	}
	slices.SortFunc(idle, func(a, b clauseRef) int {
		return cmp.Or(s.meta(b).glue()-s.meta(a).glue(), len(s.literals(b))-len(s.literals(a)), cmp.Compare(a, b))
	})
	for _, c := range idle[:len(idle)*3/4] {
		s.forget(c)
	}
	s.forgetSatisfied()
	s.compact()
}

func (s *Solver) isReason(c clauseRef) bool {
	first := s.literals(c)[0]
	return s.values[first] == theory.True && s.assignments[first.Var()].reason == clauseReason(c)
}

func (s *Solver) forget(c clauseRef) {
	if s.meta(c)&metaDeleted != 0 {
		return
	}
	s.setMeta(c, s.meta(c)|metaDeleted)
	s.report(search.Forgot, s.level(), s.literals(c))
	if s.setup.Proof != nil && (s.meta(c)&metaLearned != 0 || !s.prover.keepsGiven) {
		s.proveFacts()
		s.setup.Proof.Delete(s.literals(c))
	}
}

// forgetSatisfied drops the innermost scope's clauses that are true at the base level.
func (s *Solver) forgetSatisfied() {
	isFact := func(l Lit) bool { return s.values[l] == theory.True && s.levelOf(l) <= s.base() }
	for c := s.scopeStart(); int(c) < len(s.arena); c = s.next(c) {
		if lits := s.literals(c); (isFact(lits[0]) || isFact(lits[1])) && !s.isReason(c) {
			s.forget(c)
		}
	}
}

// compact closes the gaps in the arena, keeping its order, and watches the
// clauses anew: the binary ones first, so that they propagate first.
func (s *Solver) compact() {
	s.learned = s.learned[:0]
	end, nextScope := clauseRef(0), 0
	moveScopes := func(upTo clauseRef) {
		for ; nextScope < len(s.scopes) && s.scopes[nextScope].firstClause <= upTo; nextScope++ {
			s.scopes[nextScope].firstClause = end
		}
	}
	for c := clauseRef(0); int(c) < len(s.arena); {
		moveScopes(c)
		after := s.next(c)
		if meta, lits := s.meta(c), s.literals(c); meta&metaDeleted == 0 {
			if s.isReason(c) {
				s.assignments[lits[0].Var()].reason = clauseReason(end)
			}
			if meta&metaLearned != 0 && len(lits) > 2 {
				s.learned = append(s.learned, end)
			}
			end += clauseRef(copy(s.arena[end:], s.arena[c:after]))
		}
		c = after
	}
	moveScopes(math.MaxUint32)
	s.arena = s.arena[:end]

	for l := range s.watches {
		s.watches[l] = s.watches[l][:0]
	}
	for _, binary := range [...]bool{true, false} {
		for c := clauseRef(0); c < end; c = s.next(c) {
			if lits := s.literals(c); binary == (len(lits) == 2) {
				s.watchClause(c, lits)
			}
		}
	}
}
