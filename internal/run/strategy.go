package run

import "github.com/sooth-smt/sooth/theory"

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
	// RandomPicks is how many decisions in a thousand ignore activity.
	RandomPicks int
	// Shuffle makes a search with a Partner try the variables in a random order at first.
	Shuffle bool
	// CacheLimit is the length of the longest theory conflict or explanation
	// that is kept as a clause.
	CacheLimit int
	// ConflictLimit, if set, is the count of conflicts at which to give up.
	ConflictLimit int64
}

// ClauseLog follows the clauses of a search. Each learned clause follows from
// the earlier ones by unit propagation. The slices are valid during the call.
type ClauseLog interface {
	// Given reports a clause of the problem.
	Given(lits []theory.Lit)
	// TheoryLemma reports a clause that is valid in the theory: a conflict,
	// an explanation or a lemma.
	TheoryLemma(lits []theory.Lit)
	Learned(lits []theory.Lit)
	Forgotten(lits []theory.Lit)
}
