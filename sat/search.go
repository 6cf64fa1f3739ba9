package sat

import (
	"context"

	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/theory"
)

const unlimited = 1 << 60

// budget has the counts at which a search pauses.
type budget struct{ conflicts, propagations int64 }

func (s *Solver) isOverBudget() bool {
	return s.env.Stats.Conflicts >= s.budget.conflicts || s.env.Stats.Propagations >= s.budget.propagations
}

func (s *Solver) isOutOfConflicts() bool {
	return s.setup.Strategy.IsOutOfConflicts(s.env.Stats.Conflicts)
}

// cdcl is the search loop. It answers Unknown after so many more conflicts or propagations.
func (s *Solver) cdcl(ctx context.Context, conflicts, propagations int64) Result {
	stats, strategy := &s.env.Stats, &s.setup.Strategy
	s.budget = budget{stats.Conflicts + conflicts, stats.Propagations + propagations}
	if !strategy.Modes || stats.Conflicts < strategy.ModesFrom {
		s.modes = modeSchedule{} // an earlier search may have had another strategy
	}
	for !s.contradicted {
		if !s.propagate() {
			if s.modes.stable {
				s.noteTrail()
			}
			s.resolveConflict()
			continue
		}
		switch undecided := s.hasUndecided(); {
		case s.env.Stopped() || s.isOutOfConflicts() || undecided && s.isOverBudget():
			return Unknown
		case len(s.sharing.inbox) > 0:
			s.importClause(s.sharing.inbox.Pop())
		case s.restartIsDue():
			s.restart()
		case stats.Conflicts >= s.reduceAt:
			if s.reduce(); strategy.Vivify && undecided {
				s.vivify()
			}
		case strategy.Modes && stats.Conflicts >= max(s.modes.switchAt, strategy.ModesFrom):
			s.switchMode()
		case s.modes.stable && undecided && stats.Conflicts >= s.targets.rephaseAt:
			s.rephase(ctx)
		case s.level() < s.assumptionLevel():
			if !s.assume(s.assumptions[s.level()-s.base()]) {
				return Unsatisfiable
			}
		case len(s.failed) > 0:
			return Unsatisfiable
		case undecided:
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

// assume reports false if the search is to end because l is false.
func (s *Solver) assume(l Lit) bool {
	if position := s.level() - s.base(); s.values[l] == theory.False && position >= s.nextFailure {
		s.proveFacts()
		s.analyzeFailure(l)
		if s.proveFailure(); s.setup.OnCore == nil {
			return false
		}
		s.setup.OnCore(s.failed)
		s.nextFailure = position + 1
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
	if picks := s.setup.Strategy.RandomPicks; picks > 0 && s.env.Intn(1000) < picks {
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
	s.lowerFacts()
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
	s.report(search.Learned, level, clause)
	if s.sharing.peer != nil {
		s.shareLearned(clause, glue)
	}
	if len(clause) == 1 {
		s.assignFact(clause[0], s.analysis.depth)
		return
	}
	s.raiseLatest(clause[1:])
	s.backtrack(s.levelOf(clause[1]))
	s.assign(clause[0], s.store(clause, learnedMeta(glue)|depthMeta(s.analysis.depth)))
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
