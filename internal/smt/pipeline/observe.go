package pipeline

import "github.com/sooth-smt/sooth/internal/base/run"

// beginObserved starts afresh, so that what is shown of one check is complete.
// It returns the function that ends the check.
func (s *Solver) beginObserved() (end func()) {
	s.stages = nil
	s.env.Observe(run.Event{Kind: run.Began})
	return func() {
		if s.stages != nil {
			s.env.Observe(run.Event{Kind: run.Ended, Clause: s.assumed, Meaning: s.stages.encoder.Meanings()})
		}
	}
}
