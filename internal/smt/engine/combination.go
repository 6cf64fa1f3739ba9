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
	// Expect promises, before the arithmetic is first asked for, that its atoms
	// and shared terms fit a shape until the present scope is closed.
	Expect(shape DifferenceShape)
	// Number returns a new node for a numeral.
	Number(value num.Rat, sort term.Sort) Node
	// Share says that a numeric node equals a form over the arithmetic's variables.
	Share(n Node, form Form)
	// IsShared reports whether n is a numeral, or was given to Share.
	IsShared(n Node) bool
	// Link ties the atom a = b, of two shared nodes, to their order.
	Link(a, b Node)
	// Model reads the values after a final check that found no fault.
	Model() Model
	// Maximize may follow such a check too, if the arithmetic is a Simplex.
	Maximize(sum Sum) Supremum
}

// Nodes makes sorted nodes of the E-graph. A Boolean application gets a fresh
// variable; a Boolean leaf is for the caller to bind.
type Nodes interface {
	Leaf(sort term.Sort) Node
	Apply(f Symbol, sort term.Sort, args ...Node) Node
	SortOf(n Node) term.Sort
}

// Model gives the values of a consistent state.
type Model interface {
	// Size returns how many elements an uninterpreted sort has, unless it is infinite.
	Size(sort term.Sort) (size int, finite bool)
	// Node returns the value term of a node, or term.None if the run is stopped.
	Node(n Node) term.ID
	Variable(x Variable) num.Rat
}

// Valuation says which classes of the E-graph are to get the same value,
// although they are not known to be equal.
type Valuation interface {
	// Representative returns the same node for all nodes of the same value.
	Representative(n Node) Node
	// AddCarePair reports two nodes of the same value that the search must either
	// merge or set apart.
	AddCarePair(a, b Node)
}

// Arrays decides select, store and constant arrays over an E-graph.
type Arrays interface {
	// Register takes note of a new application that involves an array.
	Register(n Node)
	PushScope()
	PopScope()
	// ClosedSorts returns, after a Check that found no fault, the uninterpreted
	// sorts that may have no element but those of the classes.
	ClosedSorts() []term.Sort
	// Check adds lemmas against what the present classes violate. If it has
	// only disputes to report, it returns Consistent.
	Check(values Valuation) theory.Verdict
	// Value returns the value term of an array, after a Check that found no fault.
	Value(n Node, model Model) term.ID
}
