package search

import (
	"github.com/sooth-smt/sooth/theory"
)

// EventKind is a kind of step of the search.
type EventKind uint8

// The kinds of event. Those up to TheoryPropagated put Lit on the trail at Level.
const (
	Decided EventKind = iota
	Assumed
	Asserted         // a unit clause
	Propagated       // by Clause, which starts with Lit
	TheoryPropagated // the same, where Clause is the theory's explanation
	Given            // Clause is part of the problem
	Conflicted       // Clause is false
	TheoryConflicted // Clause is false, and valid in the theory
	Learned          // Clause
	LemmaAdded       // Clause, by the theory
	Forgot           // Clause
	Undone           // the levels above Level
	Restarted        // any levels that are undone follow
	Failed           // Clause has the assumptions that are to blame
	ToArithmetic     // the E-graph has found the equality Lit, and passes it on
	ToEGraph         // the arithmetic has
	Split            // neither implies the equality Lit, and their models disagree on it
	Began            // a check of a script
	Loaded           // all its clauses
	Ended            // the check, whose assumptions are Clause
)

// Event is a step of the search. Its slice is valid while it is observed.
type Event struct {
	Kind   EventKind
	Lit    theory.Lit
	Level  int
	Clause []theory.Lit
	// Meaning, for Ended, writes the term for which a literal stands.
	Meaning func(theory.Lit) string
}
