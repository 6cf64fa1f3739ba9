// Package datatypes decides algebraic datatypes, after Barrett, Shikanian and
// Tinelli, "An Abstract Decision Procedure for a Theory of Inductive Data Types".
//
// Constructors and selectors are functions of the E-graph, and a tester is an
// equation between the tag of a term and a constant. Each constructed term is
// equated with its tag and its fields as it is made, so congruence alone finds
// clashes and injectivity. A selector on the wrong constructor stays uninterpreted.
//
// Invariant, after a final check that adds nothing: no class is a part of itself,
// and a class has a constructed term unless nothing looks into it, and its sort
// has values of any height or is an enumeration with a constructor to spare.
package datatypes

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// So many constructors are spelled out in one step. Of more, the search first chooses one.
const mostEagerCases = 4

type node = engine.Node

type solver struct {
	engine.Lazy
	engine.Host
	graph engine.Equality

	members     []node // of all datatypes
	constructed []node
	inspected   []node // the arguments of selectors and tags
	scopes      []scopeMark

	classes   []class // by root, in this check
	height    int32   // the greatest of a class
	hasNested bool
	values    *valuation // nil until needed
}

type scopeMark struct{ members, constructed, inspected int }

type class struct {
	constructed node
	height      int32     // of its constructors; 0 before the search for cycles, and onPath during it
	spare       term.Func // of an enumeration: a constructor that no other class has
	isSplit     bool
}

// New returns a solver for the datatypes among the nodes of a host.
func New(host engine.Host) engine.Plugin { return &solver{Host: host, graph: host.Graph()} }

func (s *solver) Register(n node) {
	x := s.Nodes.TermOf(n)
	if s.Terms.IsDatatype(s.Terms.Sort(x)) {
		s.members = append(s.members, n)
	}
	switch _, args := s.graph.Application(n); {
	case s.Terms.Kind(x) == term.Construct:
		s.constructed = append(s.constructed, n)
	case s.Terms.Kind(x) == term.App && len(args) > 0 && s.Terms.Signature(s.Terms.Func(x)).Role != term.Uninterpreted:
		s.inspected = append(s.inspected, args[0])
	}
}

func (s *solver) Define(n node) {
	t, x := s.Terms, s.Nodes.TermOf(n)
	d := t.Datatype(t.Sort(x))
	if t.Kind(x) != term.Construct || d.IsEnumeration {
		return
	}
	encoder, position := s.Encoder(), t.Signature(t.Func(x)).Constructor
	if len(d.Constructors) > 1 {
		encoder.Equate(t.Apply(d.Tag, x), t.Element(position, t.Signature(d.Tag).Range))
	}
	for at, selector := range d.Constructors[position].Selectors {
		encoder.Equate(t.Apply(selector, x), t.Args(x)[at])
	}
}

func (s *solver) PushScope() {
	s.scopes = append(s.scopes, scopeMark{len(s.members), len(s.constructed), len(s.inspected)})
}

func (s *solver) PopScope() {
	mark := flat.Pop(&s.scopes)
	s.members, s.constructed, s.inspected = s.members[:mark.members], s.constructed[:mark.constructed], s.inspected[:mark.inspected]
}

func (s *solver) classOf(n node) *class { return &s.classes[s.graph.Root(n)] }

func (s *solver) FinalCheck() theory.Verdict {
	s.classes, s.values, s.hasNested = flat.Extend(s.classes, s.graph.Len(), class{}), nil, false
	for _, n := range s.members {
		s.classes[n] = class{constructed: engine.NoNode}
	}
	for _, n := range slices.Backward(s.constructed) {
		s.classOf(n).constructed = n
	}
	if !s.checkAcyclicity() {
		return theory.Continue
	}
	lemmas := s.Env.Stats.DatatypeLemmas
	for _, n := range s.inspected {
		s.split(n)
	}
	spares := spares{}
	for _, n := range s.members {
		d := s.Terms.Datatype(s.Nodes.SortOf(n))
		if s.hasNested = s.hasNested || d.IsNested; !d.IsUnbounded && (!d.IsEnumeration || !s.takeSpare(n, spares)) {
			s.split(n)
		}
	}
	switch {
	case s.Env.Stopped():
		return theory.GiveUp
	case s.Env.Stats.DatatypeLemmas > lemmas:
		return theory.Continue
	}
	return theory.Consistent
}

func (s *solver) CheckValues(engine.Valuation) theory.Verdict { return theory.Consistent }

func (s *solver) BeginCheck() {}

func (s *solver) Deepen() bool { return false }

// Doubt is for cycles through arrays, which are not sought.
func (s *solver) Doubt() search.Incomplete {
	if s.hasNested {
		return search.IncompleteDatatypes
	}
	return ""
}

// spares has for each enumeration the constructors that have not been looked at in this check.
type spares map[*term.Datatype][]term.Constructor

// takeSpare gives a class a constructor that has no node, if one is left. A split
// would make an atom for each constructor.
func (s *solver) takeSpare(n node, left spares) (isSettled bool) {
	c, d := s.classOf(n), s.Terms.Datatype(s.Nodes.SortOf(n))
	if _, isBegun := left[d]; !isBegun {
		left[d] = d.Constructors
	}
	for ; c.constructed == engine.NoNode && c.spare == 0 && len(left[d]) > 0; left[d] = left[d][1:] {
		if f := left[d][0].Func; s.Formulas.NodeOf(s.Terms.Apply(f)) == engine.NoNode {
			c.spare = f
		}
	}
	return c.spare != 0
}

// split has the search give a class a constructor.
func (s *solver) split(n node) {
	c := s.classOf(n)
	if c.constructed != engine.NoNode || c.isSplit || s.Env.Stopped() {
		return
	}
	c.isSplit = true
	t, x := s.Terms, s.Nodes.TermOf(n)
	d := t.Datatype(t.Sort(x))
	tests := make([]term.ID, len(d.Constructors))
	for at, constructor := range d.Constructors {
		tests[at] = t.Apply(constructor.Tester, x)
	}
	if s.addLemma(tests...); d.IsEnumeration && len(tests) > 1 { // whose testers are equations
		return
	}
	for at, constructor := range d.Constructors {
		if len(tests) > mostEagerCases && s.Formulas.Truth(s.Formulas.Normal(tests[at])) != theory.True {
			continue
		}
		fields := make([]term.ID, len(constructor.Selectors))
		for field, selector := range constructor.Selectors {
			fields[field] = t.Apply(selector, x)
		}
		s.addLemma(tests[at].Not(), t.Eq(x, t.Apply(constructor.Func, fields...)))
	}
}

func (s *solver) addLemma(clause ...term.ID) {
	s.Env.Stats.DatatypeLemmas++
	s.Formulas.AddLemma(s.Terms.Or(clause...), engine.Certificate{Rule: engine.ByDatatypes})
}
