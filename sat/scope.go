package sat

import "slices"

// scope records the solver as it was when a scope was opened.
type scope struct {
	firstClause  clauseRef
	vars         int
	contradicted bool
}

func (s *Solver) scopeStart() clauseRef {
	if len(s.scopes) == 0 {
		return 0
	}
	return s.scopes[len(s.scopes)-1].firstClause
}

// Push opens a scope.
func (s *Solver) Push() {
	s.reopen()
	// What follows from the outer scopes belongs on their level.
	for !s.contradicted && !s.propagate() {
		s.resolveConflict()
	}
	s.proveFacts()
	s.scopes = append(s.scopes, scope{clauseRef(len(s.arena)), len(s.assignments), s.contradicted})
	if s.link.theory != nil {
		s.link.theory.PushScope()
	}
	s.newLevel()
}

// Pop closes the innermost scope, and forgets the variables made in it and the
// clauses that depend on it. It does nothing if no scope is open.
func (s *Solver) Pop() {
	if len(s.scopes) == 0 {
		return
	}
	s.reopen()
	closed := s.scopes[len(s.scopes)-1]
	s.collectIndependent(closed)
	s.scopes = s.scopes[:len(s.scopes)-1]
	s.backtrack(s.base())
	s.contradicted = closed.contradicted
	s.prover.facts, s.lowered = min(s.prover.facts, len(s.trail)), min(s.lowered, len(s.trail))
	s.dropClausesFrom(closed.firstClause, closed.vars)

	s.order.truncate(closed.vars)
	s.assignments, s.phases = s.assignments[:closed.vars], s.phases[:closed.vars]
	s.values, s.watches = s.values[:2*closed.vars], s.watches[:2*closed.vars]
	s.analysis.marks = s.analysis.marks[:closed.vars]
	if s.link.theory != nil {
		s.link.clear()
		s.link.theory.PopScope()
	}
	s.binaryDepths = s.binaryDepths[:min(len(s.binaryDepths), closed.vars)]
	s.targets.truncate(closed.vars)
	s.addIndependent()
}

// dropClausesFrom truncates the arena, and sweeps once each watch list that
// loses an entry and outlives the scope.
func (s *Solver) dropClausesFrom(first clauseRef, vars int) {
	a := &s.analysis
	isDropped := func(w watch) bool { return w.clause() >= first }
	for c := first; int(c) < len(s.arena); c = s.next(c) {
		for _, l := range s.literals(c)[:2] {
			if v := l.Var(); int(v) < vars && a.marks[v] == unmarked {
				a.marks[v] = markImplied
				a.marked = append(a.marked, v)
				if int(v) < len(s.binaryDepths) {
					s.binaryDepths[v] = min(s.binaryDepths[v], int32(s.base()))
				}
				s.watches[l] = slices.DeleteFunc(s.watches[l], isDropped)
				s.watches[l.Not()] = slices.DeleteFunc(s.watches[l.Not()], isDropped)
			}
		}
	}
	a.clearMarks()
	s.arena = s.arena[:first]
	kept, _ := slices.BinarySearch(s.learned, first)
	s.learned = s.learned[:kept]
}
