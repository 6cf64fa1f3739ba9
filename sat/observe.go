package sat

import (
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/theory"
)

// report tells an observer of an event. Assignments are not reported as they
// are made, which would slow propagation, but just before the next event.
func (s *Solver) report(kind run.EventKind, level int, clause []Lit) {
	if s.env.Observe != nil {
		s.reportEvent(kind, level, clause)
	}
}

func (s *Solver) reportEvent(kind run.EventKind, level int, clause []Lit) {
	s.reportTrail()
	s.env.Observe(run.Event{Kind: kind, Level: level, Clause: clause})
	if kind == run.Undone {
		s.observed = int(s.levelStarts[level])
	}
}

func (s *Solver) reportTrail() {
	if s.env.Observe != nil {
		s.reportAssignments()
	}
}

func (s *Solver) reportAssignments() {
	for ; s.observed < len(s.trail); s.observed++ {
		l := s.trail[s.observed]
		event := run.Event{Kind: run.Propagated, Lit: l, Level: s.levelOf(l), Clause: s.reasonClause(l)}
		switch why := s.assignments[l.Var()].reason; {
		case why&reasonTag == byTheory:
			event.Kind, event.Clause = run.TheoryPropagated, s.explain(l, theory.Reason(why>>reasonBits))
		case why != noReason:
		case event.Level <= s.base():
			event.Kind = run.Asserted
		case event.Level <= s.assumptionLevel():
			event.Kind = run.Assumed
		default:
			event.Kind = run.Decided
		}
		s.env.Observe(event)
	}
}

func (s *Solver) reportConflict() {
	if s.link.conflicting {
		s.report(run.TheoryConflicted, s.level(), s.conflict)
	} else {
		s.report(run.Conflicted, s.level(), s.conflict)
	}
}
