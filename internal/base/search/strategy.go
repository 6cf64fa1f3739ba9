package search

// RestartPolicy says when the search starts over.
type RestartPolicy uint8

// The restart policies.
const (
	// RestartOnGlue restarts when recent clauses are worse than the average.
	RestartOnGlue RestartPolicy = iota
	// RestartLuby follows Luby's sequence.
	RestartLuby
	// RestartGeometric waits half as long again each time.
	RestartGeometric
)

// Strategy holds the settings of the search that suit one kind of problem.
// None of them bears on the answer.
type Strategy struct {
	Restarts RestartPolicy
	// Modes alternates a focused mode, which restarts on glue, with a stable one
	// that follows target phases. It overrides Restarts.
	Modes bool
	// ModesFrom is the count of conflicts up to which Restarts still applies.
	ModesFrom int64
	// Reorder begins each later stable mode with the oldest variables. In a circuit
	// those are near the inputs, which activity alone may never return to.
	Reorder bool
	// Vivify shortens learned clauses by propagation.
	Vivify bool
	// Eliminate resolves away, in a long search, the variables that no theory
	// and no assumption mentions.
	Eliminate bool
	// RandomPicks is how many decisions in a thousand ignore activity.
	RandomPicks int
	// Shuffle makes a search with a Peer try the variables in a random order at first.
	Shuffle bool
	// CacheLimit is the length of the longest theory conflict or explanation
	// that is kept as a clause.
	CacheLimit int
	// ConflictLimit, if set, is the count of conflicts at which to give up.
	ConflictLimit int64
}

// Propositional returns the strategy with the techniques that suit pure clauses.
func (s Strategy) Propositional() Strategy {
	s.Modes, s.Vivify, s.Eliminate = true, true, true
	return s
}

// IsOutOfConflicts reports whether a count of conflicts has reached the limit.
func (s *Strategy) IsOutOfConflicts(count int64) bool {
	return s.ConflictLimit > 0 && count >= s.ConflictLimit
}
