package sat

const (
	// modeConflicts, times the square of its number, is the length of a period.
	modeConflicts = 1000
	// The conflicts between restarts are stableRestartUnit times a term of Luby's
	// sequence, or in the focused mode at least leastFocusedInterval.
	stableRestartUnit    = 512
	leastFocusedInterval = 20
)

// modeSchedule alternates two kinds of search (Oh, "Between SAT and UNSAT").
// The focused mode restarts often, which suits refutations. The stable mode
// seldom restarts and steers towards the longest trail it has seen.
type modeSchedule struct {
	stable   bool
	switches int64
	switchAt int64 // in conflicts
	restarts int   // in this stable period
}

func (s *Solver) restartIsDue() bool {
	switch r := &s.restarts; {
	case s.modes.stable:
		return r.conflicts >= stableRestartUnit*luby(s.modes.restarts+1)
	case s.setup.Strategy.Modes && s.modes.switches > 0:
		return r.conflicts >= leastFocusedInterval && r.fastGlue > glueMargin*r.slowGlue
	default:
		return r.due(s.setup.Strategy.Restarts)
	}
}

func (s *Solver) switchMode() {
	m := &s.modes
	m.stable, m.restarts = m.switches%2 == 0, 0
	period := m.switches/2 + 1
	m.switchAt = s.after(modeConflicts * period * period)
	if s.setup.Strategy.Reorder && m.stable && m.switches > 0 {
		s.backtrack(s.base())
		s.order.sortByAge()
	}
	m.switches++
	s.targets.forget()
}
