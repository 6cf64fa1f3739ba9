package sat

import (
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/theory"
)

func (s *Solver) search() Result {
	for !s.contradicted {
		if !s.propagate() {
			s.resolveConflict()
			continue
		}
		switch {
		case s.env.Stopped() || s.env.OutOfConflicts():
			return Unknown
		case len(s.trade.inbox) > 0:
			s.importClause(s.trade.inbox.Pop())
		case s.restarts.due(s.env.Strategy.Restarts):
			s.restart()
		case s.env.Stats.Conflicts >= s.reduceAt:
			s.reduce()
		case s.level() < s.assumptionLevel():
			if !s.assume(s.assumptions[s.level()-s.base()]) {
				return Unsatisfiable
			}
		case s.hasUndecided():
			s.decide()
		default:
			s.reportTrail()
			switch s.finalCheck() {
			case theory.Consistent:
				return Satisfiable
			case theory.GiveUp:
				return Unknown
			case theory.Continue:
			}
		}
	}
	return Unsatisfiable
}

// assumptionLevel is the level at which all assumptions have been made.
func (s *Solver) assumptionLevel() int { return s.base() + len(s.assumptions) }

func (s *Solver) assume(l Lit) bool {
	if s.values[l] == theory.False {
		s.proveFacts()
		s.analyzeFailure(l)
		s.proveFailure()
		return false
	}
	s.newLevel()
	if s.values[l] == theory.Unassigned {
		s.assign(l, noReason)
	}
	return true
}

func (s *Solver) decide() {
	l := s.takePreferred()
	if l == noLit {
		l = s.phase(s.pickVar())
	}
	s.env.Stats.Decisions++
	s.newLevel()
	s.assign(l, noReason)
}

func (s *Solver) pickVar() Var {
	if picks := s.env.Strategy.RandomPicks; picks > 0 && s.env.Intn(1000) < picks {
		if v := Var(s.env.Intn(len(s.assignments))); s.values[v.Pos()] == theory.Unassigned && s.order.position[v] >= 0 {
			return v
		}
	}
	v := s.order.top()
	s.order.remove(v)
	return v
}

// hasUndecided leaves the best unassigned variable on top of the heap, if there is one.
func (s *Solver) hasUndecided() bool {
	if len(s.trail) == len(s.assignments) {
		return false
	}
	for len(s.order.heap) > 0 && s.values[s.order.top().Pos()] != theory.Unassigned {
		s.order.remove(s.order.top())
	}
	return len(s.order.heap) > 0
}

// resolveConflict learns from the false clause in s.conflict and backjumps.
func (s *Solver) resolveConflict() {
	s.env.Stats.Conflicts++
	s.reportConflict()
	s.proveFacts()
	// A theory may notice a conflict some levels late.
	level := 0
	for _, l := range s.conflict {
		level = max(level, s.levelOf(l))
	}
	if level <= s.base() {
		s.link.conflicting = false
		s.prove(nil, s.conflict)
		s.contradict()
		return
	}
	s.backtrack(level)
	s.cacheTheoryConflict()

	clause := s.analyze()
	glue := s.glue(clause)
	s.restarts.onConflict(glue)
	s.order.decay()
	s.prove(clause, s.conflict)
	s.report(run.Learned, level, clause)
	if s.trade.partner != nil {
		s.tradeLearned(clause, glue)
	}
	if len(clause) == 1 {
		s.backtrack(s.base())
		s.assign(clause[0], noReason)
		return
	}
	s.raiseLatest(clause[1:])
	s.backtrack(s.levelOf(clause[1]))
	s.assign(clause[0], s.store(clause, learnedMeta(glue)))
}

// raiseLatest moves the literal of the highest level to the front.
func (s *Solver) raiseLatest(lits []Lit) {
	best := 0
	for at, l := range lits {
		if s.levelOf(l) > s.levelOf(lits[best]) {
			best = at
		}
	}
	lits[0], lits[best] = lits[best], lits[0]
}
