// Package engine states what the theory solvers offer to the code that fills
// and combines them. It keeps that machinery out of their exported names.
package engine

import (
	"iter"

	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// Node is a term of an E-graph. Nodes are numbered in the order of their making.
type Node int32

// The Boolean constants, and the absence of a node.
const (
	TrueNode  Node = 0
	FalseNode Node = 1
	NoNode    Node = -1
)

// Symbol is the function of an application. Declared ones start at FirstSymbol.
type Symbol int32

// The built-in symbols.
const (
	LeafSymbol Symbol = iota
	EqualSymbol
	SelectSymbol
	StoreSymbol
	ConstArraySymbol
	ProductSymbol
	DivSymbol // by a term that is not a number, as are the next two
	IntDivSymbol
	ModSymbol
	ToIntSymbol // of a bit-vector
	FirstSymbol
)

// IsNonlinear reports whether f is a product or a division.
func (f Symbol) IsNonlinear() bool { return ProductSymbol <= f && f <= ModSymbol }

// SymbolOf returns the function of the E-graph that a normal term applies, if any.
func SymbolOf(terms *term.Table, x term.ID) Symbol {
	args := terms.Args(x)
	if x.Negated() || len(args) == 0 {
		return LeafSymbol
	}
	switch terms.Kind(x) {
	case term.App, term.Construct:
		return FirstSymbol + Symbol(terms.Func(x))
	case term.Select:
		return SelectSymbol
	case term.Store:
		return StoreSymbol
	case term.ConstArray:
		return ConstArraySymbol
	case term.Mul:
		return ProductSymbol
	case term.Div:
		return DivSymbol
	case term.Mod:
		return ModSymbol
	case term.UBVToInt:
		return ToIntSymbol
	case term.IntDiv:
		if terms.Kind(args[1]) != term.Number {
			return IntDivSymbol
		}
	default:
	}
	return LeafSymbol
}

// Pair is two nodes.
type Pair struct{ A, B Node }

// Equality decides equalities between applications of uninterpreted functions.
// Every change lasts as long as the current scope, and may be made at any time
// unless it says otherwise.
type Equality interface {
	Theory

	// Leaf returns a new node about which nothing is known.
	Leaf() Node
	// Constant returns a new node that differs from all other constants.
	Constant() Node
	// Apply returns a new node for f(args...).
	Apply(f Symbol, args ...Node) Node
	// Equal returns the atom a = b, for different nodes. The search need not
	// decide it until it is woken.
	Equal(a, b Node) theory.Lit
	// Bind makes a Boolean node true exactly when l is.
	Bind(n Node, l theory.Lit)
	// Lit returns the literal that a Boolean node is bound to.
	Lit(n Node) theory.Lit
	// MergeIf makes two nodes equal whenever l is true.
	MergeIf(l theory.Lit, a, b Node)
	// DistinctIf makes the nodes differ, given a literal that is true for
	// good, while no decision is in force. It reports false if it has no room
	// for another such constraint.
	DistinctIf(l theory.Lit, nodes []Node) bool

	// Share marks a node as known to another theory.
	Share(n Node)
	IsShared(n Node) bool
	// TakeSharedEqualities returns equalities found since the last call. With
	// the earlier ones they connect the shared nodes of each class.
	TakeSharedEqualities() []Pair
	// SharedMember returns a shared node in the class of n, or NoNode.
	SharedMember(n Node) Node

	// Len returns the number of nodes.
	Len() int
	// Root returns the representative of n's class.
	Root(n Node) Node
	// Application returns the symbol and arguments of a node.
	Application(n Node) (Symbol, []Node)
	// Applications returns the nodes with a symbol, oldest first.
	Applications(f Symbol) []Node
	// Find returns an application of f to nodes in the classes of some roots, or NoNode.
	Find(f Symbol, roots ...Node) Node
	// AreApart reports that two classes are known to differ.
	AreApart(a, b Node) bool
	// Apart yields sets of nodes that are asserted to differ from each other.
	Apart() iter.Seq[[]Node]
	// Because appends true literals that imply all the equalities, which must hold.
	Because(equalities []Pair, out []theory.Lit) []theory.Lit
}
