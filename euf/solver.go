package euf

import (
	"fmt"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// A Solver is the theory of equality for a search of the caller's own, such as
// a sat.Solver, to which it has to be attached. Its terms and atoms last as long
// as the scope in which they were made.
type Solver struct {
	theory.Theory
	core  theory.Core
	graph engine.Equality
	funcs engine.Symbol
}

// A Term is a constant, or a function applied to terms. Terms have no sorts.
type Term struct{ node node }

// New returns a solver with no terms that reports to core.
func New(core theory.Core) *Solver {
	g := NewIn(core, run.EnvOf(core))
	return &Solver{Theory: g, core: core, graph: g, funcs: engine.FirstSymbol}
}

// Const returns a new term about which nothing is known.
func (s *Solver) Const() Term { return Term{s.graph.Leaf()} }

// Func returns a new function, which panics unless it gets so many arguments, at least one.
func (s *Solver) Func(arity int) func(args ...Term) Term {
	f := s.funcs
	s.funcs++
	return func(args ...Term) Term {
		if len(args) != arity || arity == 0 {
			panic(fmt.Sprintf("euf: %d arguments for a function of arity %d", len(args), arity))
		}
		nodes := make([]node, arity)
		for at, arg := range args {
			nodes[at] = arg.node
		}
		return Term{s.graph.Apply(f, nodes...)}
	}
}

// Equal returns the atom a = b.
func (s *Solver) Equal(a, b Term) theory.Lit {
	if a == b {
		truth := s.core.NewVar().Pos()
		s.core.AddLemma(truth)
		return truth
	}
	return engine.Woken(s.core, s.graph.Equal(a.node, b.node))
}

// Same reports whether two terms are equal in the model that the search has just found.
func (s *Solver) Same(a, b Term) bool { return s.graph.Root(a.node) == s.graph.Root(b.node) }
