// Package search says how a CDCL search is set up: its strategy, who is told of
// its steps, and with whom it shares clauses.
package search

import "github.com/sooth-smt/sooth/theory"

// Setup belongs to whoever starts the searches, and may change between them.
// The zero Setup gives a plain search.
type Setup struct {
	Strategy Strategy
	Trace
	Peer Peer // nil unless clauses are shared
	// OnCore, if set, makes the search pass over an assumption that fails and
	// report each core that the rest run into, before it answers with the last.
	OnCore func(failed []theory.Lit)
}

// Hooks are the parts of a Setup that a command may give to a whole solver.
type Hooks struct {
	Observe func(Event)
	Peer    Peer
}

// A VarSet reports whether it has a variable.
type VarSet func(theory.Var) bool
