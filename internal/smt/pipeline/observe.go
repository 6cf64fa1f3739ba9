package pipeline

import (
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// checkObserved starts afresh, so that what is shown of one check is complete.
// The assertions are kept close to how they were written: no constant is
// eliminated and no symmetry broken.
func (s *Solver) checkObserved(assumptions []term.ID) Answer {
	s.stages, s.isIncremental = nil, true
	s.env.Observe(run.Event{Kind: run.Began})
	answer := s.check(assumptions)
	if s.stages != nil {
		s.env.Observe(run.Event{Kind: run.Ended, Clause: s.assumed, Meaning: s.stages.encoder.Glossary()})
	}
	return answer
}
