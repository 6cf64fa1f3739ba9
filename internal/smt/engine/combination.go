package engine

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// Combination is the theory of a whole problem. Each engine comes into being
// when it is first asked for.
type Combination interface {
	theory.Theory
	Nodes

	Equality() Equality
	Arithmetic() Arithmetic
	// Interpreter returns the Owner that is to encode a term, or nil.
	Interpreter(x term.ID) Owner
	// Owner returns that of a sort, or nil.
	Owner(sort term.Sort) Owner
	// Definer returns that of a sort, or nil.
	Definer(sort term.Sort) Definer
	// Plugins yields those that have been started.
	Plugins(yield func(Plugin) bool)
	// IsEncoded reports whether an Owner has a term.
	IsEncoded(x term.ID) bool
	// Expect promises, before the arithmetic is first asked for, that its atoms
	// and shared terms fit a shape until the present scope is closed.
	Expect(shape DifferenceShape)
	// NewNode returns a node for a term: a numeral, a leaf, or f(args...). A Boolean
	// application gets a fresh variable; a Boolean leaf is for the caller to bind.
	NewNode(x term.ID, f Symbol, args ...Node) Node
	// Share says that a numeric node equals a form over the arithmetic's variables.
	Share(n Node, form Form)
	// IsShared reports whether n is a numeral, or was given to Share, or is shared by an Owner.
	IsShared(n Node) bool
	// Link ties the atom a = b, of two shared nodes, to their values.
	Link(a, b Node)
	// Model reads the values after a final check that found no fault.
	Model() Model
	// Maximize may follow such a check too, if the arithmetic is a Simplex.
	Maximize(sum Sum) Supremum
}

// Encoding is the Formulas of a Combination, which says when to encode the lemmas.
type Encoding interface {
	Formulas
	// BeginFinalCheck says that the assignment has changed.
	BeginFinalCheck()
	// EncodeLemmas ends a final check. It returns Consistent if there were none.
	EncodeLemmas() theory.Verdict
	Encoder() Encoder
}

// Model gives the values of a consistent state.
type Model interface {
	// Size returns how many elements an uninterpreted sort has, unless it is infinite.
	Size(sort term.Sort) (size int, finite bool)
	// Node returns the value term of a node, or term.None if the run is stopped.
	Node(n Node) term.ID
	Variable(x Variable) num.Rat
}
