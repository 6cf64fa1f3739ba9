package pipeline

import "github.com/sooth-smt/sooth/internal/base/search"

// beginObserved starts afresh, so that what is shown of one check is complete.
// It returns the function that ends the check.
func (s *Solver) beginObserved() (end func()) {
	s.stages, s.shown = nil, nil
	s.setup.Observe(search.Event{Kind: search.Began})
	return func() {
		if s.shown != nil {
			s.setup.Observe(search.Event{Kind: search.Ended, Clause: s.assumed, Meaning: s.shown.encoder.Meanings()})
		}
	}
}
