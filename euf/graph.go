// Package euf decides equality with uninterpreted functions by congruence
// closure, after Nieuwenhuis and Oliveras, "Proof-Producing Congruence
// Closure", and Detlefs, Nelson and Saxe, "Simplify".
//
// Each node knows the root of its class, and the members of a class form a
// ring. An equality atom is a node too, with a symmetric function; assigning
// a Boolean node merges it with true or false. A table maps signatures, a
// function with the roots of its arguments, to applications.
//
// Invariants, once no merge is pending: an application is either in the table
// under its present signature, or redundant, and then in the class of one that
// is; and the proof forest spans each class with one edge for each merge.
package euf

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

type (
	node = engine.Node
	pair = engine.Pair
)

const (
	noNode            = engine.NoNode
	noLit  theory.Lit = -1
)

// shape is what never changes about a node.
type shape struct {
	symbol       engine.Symbol
	first, arity int32
	lit          theory.Lit // of a Boolean node
	shared       bool
}

// class is the state of a node's class. Only next holds for nodes other than roots.
type class struct {
	next     node
	weight   int32 // members and their uses: the cost of absorbing the class
	constant node
	shared   node
	apart    apartness
}

// use is an occurrence of a node as an argument.
type use struct {
	parent node
	other  node // the other side if the parent is an equality, else noNode
}

type graph struct {
	core   theory.Core
	env    *run.Env
	values []theory.Truth

	shapes    []shape
	args      []node
	roots     []node
	classes   []class
	uses      [][]use
	useSlab   flat.Slab[use]
	redundant []bool
	edges     []edge

	signatures signatureTable
	atoms      signatureTable // equalities, by their own arguments
	triggers   triggerTable
	distincts  []distinctSet
	bySymbol   symbolIndex

	pending          []merge
	clash            merge // a merge that an assertion outside Propagate refused
	sharedEqualities []pair
	history
	explainer explainer
	ackermann ackermann
}

// NewIn returns the E-graph of a larger solver, whose counters it shares.
func NewIn(core theory.Core, env *run.Env) engine.Equality {
	g := &graph{core: core, env: env}
	g.Constant()
	g.Constant()
	return g
}

func (g *graph) Len() int { return len(g.shapes) }

func (g *graph) Root(n node) node { return g.roots[n] }

func (g *graph) argsOf(n node) []node {
	s := &g.shapes[n]
	return g.args[s.first : s.first+s.arity]
}

func (g *graph) Application(n node) (engine.Symbol, []node) { return g.shapes[n].symbol, g.argsOf(n) }

func (g *graph) newNode(f engine.Symbol, args []node) node {
	n := node(len(g.shapes))
	g.shapes = flat.Push(g.shapes, shape{symbol: f, first: int32(len(g.args)), arity: int32(len(args)), lit: noLit})
	g.roots = flat.Push(g.roots, n)
	g.classes = flat.Push(g.classes, class{next: n, weight: 1, constant: noNode, shared: noNode})
	g.uses = flat.Push(g.uses, nil)
	g.redundant = flat.Push(g.redundant, false)
	g.edges = flat.Push(g.edges, edge{to: noNode})
	for at, arg := range args {
		other := noNode
		if f == engine.EqualSymbol {
			other = args[1-at]
		}
		g.args = flat.Push(g.args, arg)
		g.uses[arg] = g.useSlab.Append(g.uses[arg], use{n, other})
		g.classes[g.roots[arg]].weight++
	}
	return n
}

func (g *graph) Leaf() node { return g.newNode(engine.LeafSymbol, nil) }

func (g *graph) Constant() node {
	n := g.Leaf()
	g.classes[n].constant, g.classes[n].apart = n, constantsApart
	return n
}

func (g *graph) Apply(f engine.Symbol, args ...node) node {
	n := g.newNode(f, args)
	g.enter(n)
	return n
}

func (g *graph) Equal(a, b node) theory.Lit {
	key := equalitySignature(a, b)
	if atom := g.atoms.findOrInsert(key, node(len(g.shapes))); atom != noNode {
		return g.shapes[atom].lit
	}
	atom := g.newNode(engine.EqualSymbol, []node{key.first, key.second})
	l := g.core.NewLazyVar().Pos()
	g.shapes[atom].lit = l
	g.triggers.bindAtom(l.Var(), atom)
	g.enter(atom)
	return l
}

func (g *graph) Bind(n node, l theory.Lit) {
	g.shapes[n].lit = l
	g.MergeIf(l, n, engine.TrueNode)
	g.MergeIf(l.Not(), n, engine.FalseNode)
}

func (g *graph) Lit(n node) theory.Lit { return g.shapes[n].lit }

func (g *graph) MergeIf(l theory.Lit, a, b node) {
	g.triggers.add(l, pair{A: a, B: b})
	switch {
	case g.core.Values()[l] != theory.True:
	case g.isDeciding():
		g.backlog.Add(l)
	default:
		g.enqueue(a, b, asserted(l))
	}
}

func (g *graph) Share(n node) {
	if g.shapes[n].shared {
		return
	}
	g.shapes[n].shared = true
	g.sharings = append(g.sharings, sharing{shared: n})
	g.enterSharings()
}

// enterSharings tells the classes of the shared nodes that they do not know yet.
func (g *graph) enterSharings() {
	for ; g.sharingsEntered < len(g.sharings); g.sharingsEntered++ {
		s := &g.sharings[g.sharingsEntered]
		s.root = g.roots[s.shared]
		if c := &g.classes[s.root]; c.shared == noNode {
			c.shared = s.shared
		} else {
			g.sharedEqualities = append(g.sharedEqualities, pair{A: c.shared, B: s.shared})
		}
	}
}

func (g *graph) IsShared(n node) bool { return g.shapes[n].shared }

func (g *graph) SharedMember(n node) node { return g.classes[g.roots[n]].shared }

func (g *graph) TakeSharedEqualities() []pair {
	found := g.sharedEqualities
	g.sharedEqualities = found[:0]
	return found
}

func (g *graph) Propagate(assigned []theory.Lit) bool {
	g.addAckermannLemmas()
	g.values = g.core.Values()
	if g.clash.a != g.clash.b {
		g.reportDistinctClash()
		return false
	}
	g.enterSharings()
	g.reenterLateNodes()
	for _, l := range g.backlog.Pending() {
		g.fire(l)
	}
	g.backlog.Advance(len(g.backlog.Pending()))
	if !g.close() {
		return false
	}
	for _, l := range assigned {
		if g.fire(l); len(g.pending) > 0 && !g.close() {
			return false
		}
	}
	return true
}

func (g *graph) FinalCheck() theory.Verdict { return theory.Consistent }

// Phase leaves the choice to the core: an implied atom is never undecided.
func (g *graph) Phase(theory.Var) theory.Truth { return theory.Unassigned }
