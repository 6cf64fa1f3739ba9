package sat

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
)

// dependencies lets a pop keep what was learned without the help of its scope.
// The depth of a clause or a fact is the innermost scope that its derivation
// used, where 0 is outside all. A clause has its depth in its header, and a
// fact has it as its level, which may thus be below its place on the trail.
type dependencies struct {
	conflictDepth int32
	// binaryDepths bounds, by variable, the depths of its binary clauses, which
	// a reason does not point to.
	binaryDepths []int32
	lowered      int   // the facts up to here have their depths
	independent  []Lit // clauses that outlive a pop, as in the arena
}

// mayReuseWork reports whether learned clauses may outlive a pop, and assumptions
// a search. A proof, an observer or a theory of the user's rules that out.
func (s *Solver) mayReuseWork() bool {
	return !s.setup.IsTraced() && (s.link.theory == nil || s.link.own != nil)
}

func (s *Solver) noteBinaryDepth(lits []Lit, depth int32) {
	s.binaryDepths = flat.Extend(s.binaryDepths, int(max(lits[0], lits[1]).Var())+1, 0)
	for _, l := range lits {
		s.binaryDepths[l.Var()] = max(s.binaryDepths[l.Var()], depth)
	}
}

func (s *Solver) binaryDepth(v, w Var) int32 {
	if int(max(v, w)) >= len(s.binaryDepths) {
		return 0
	}
	return min(s.binaryDepths[v], s.binaryDepths[w])
}

func (s *Solver) useBinary(v, w Var) { s.analysis.depth = max(s.analysis.depth, s.binaryDepth(v, w)) }

// reasonDepth is that of the clause that forced a variable.
func (s *Solver) reasonDepth(v Var) int32 {
	why := s.assignments[v].reason
	if why&reasonTag == byClause {
		return s.meta(clauseRef(why >> reasonBits)).depth()
	}
	return s.binaryDepth(v, Lit(why>>reasonBits).Var())
}

// assignFact makes a literal true for as long as the scope of some depth lasts.
func (s *Solver) assignFact(l Lit, depth int32) {
	s.backtrack(s.base())
	s.assign(l, noReason)
	if s.mayReuseWork() {
		s.assignments[l.Var()].level = min(depth, int32(s.base()))
	}
}

// lowerFacts gives the facts that clauses have forced their depths.
func (s *Solver) lowerFacts() {
	if len(s.scopes) == 0 || !s.mayReuseWork() {
		return
	}
	for ; s.lowered < len(s.trail) && s.levelOf(s.trail[s.lowered]) <= s.base(); s.lowered++ {
		l := s.trail[s.lowered]
		fact, clause := &s.assignments[l.Var()], s.reasonClause(l)
		if clause == nil || fact.level == 0 {
			continue
		}
		depth := s.reasonDepth(l.Var())
		for _, other := range clause[1:] {
			depth = max(depth, s.assignments[other.Var()].level)
		}
		fact.level = min(fact.level, depth)
	}
}

// collectIndependent sets aside the facts and learned clauses that can outlive
// the innermost scope.
func (s *Solver) collectIndependent(closing scope) {
	if s.independent = s.independent[:0]; !s.mayReuseWork() {
		return
	}
	base := int32(s.base())
	isNew := func(l Lit) bool { return int(l.Var()) >= closing.vars }
	for _, l := range s.trail[s.levelStarts[base-1]:] {
		if depth := s.assignments[l.Var()].level; depth < base && !isNew(l) {
			s.independent = append(s.independent, 1, Lit(learnedMeta(1)|depthMeta(depth)), 0, l)
		}
	}
	for c := closing.firstClause; int(c) < len(s.arena); c = s.next(c) {
		if meta := s.meta(c); meta&(metaLearned|metaDeleted) == metaLearned && meta.depth() < base && !slices.ContainsFunc(s.literals(c), isNew) {
			s.independent = append(s.independent, s.arena[c:s.next(c)]...)
		}
	}
}

func (s *Solver) addIndependent() {
	for lits, meta := range clausesOf(s.independent) {
		if !s.contradicted && !s.addDuringSearch(lits, meta) {
			s.contradict()
		}
	}
}
