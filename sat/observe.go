package sat

import (
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/theory"
)

// report tells an observer of an event. Assignments are not reported as they
// are made, which would slow propagation, but just before the next event.
func (s *Solver) report(kind search.EventKind, level int, clause []Lit) {
	if s.setup.Observe != nil {
		s.reportEvent(kind, level, clause)
	}
}

func (s *Solver) reportEvent(kind search.EventKind, level int, clause []Lit) {
	s.reportTrail()
	s.setup.Observe(search.Event{Kind: kind, Level: level, Clause: clause})
	if kind == search.Undone {
		s.observed = int(s.levelStarts[level])
	}
}

func (s *Solver) reportTrail() {
	if s.setup.Observe != nil {
		s.reportAssignments()
	}
}

func (s *Solver) reportAssignments() {
	for ; s.observed < len(s.trail); s.observed++ {
		l := s.trail[s.observed]
		event := search.Event{Kind: search.Propagated, Lit: l, Level: s.levelOf(l), Clause: s.reasonClause(l)}
		switch why := s.assignments[l.Var()].reason; {
		case why&reasonTag == byTheory:
			event.Kind, event.Clause = search.TheoryPropagated, s.explain(l, theory.Reason(why>>reasonBits))
		case why != noReason:
		case event.Level <= s.base():
			event.Kind = search.Asserted
		case event.Level <= s.assumptionLevel():
			event.Kind = search.Assumed
		default:
			event.Kind = search.Decided
		}
		s.setup.Observe(event)
	}
}

func (s *Solver) reportConflict() {
	if s.link.conflicting {
		s.report(search.TheoryConflicted, s.level(), s.conflict)
	} else {
		s.report(search.Conflicted, s.level(), s.conflict)
	}
}
