// Package oracle is the one place where formulas go to the solver.
//
// A query is tried at growing cost: first only the nodes nearest to its goal,
// with those beyond as unknowns; then all of it; then with the axioms of its
// functions; then with lemmas against each model that contradicts a function's
// true meaning. Each stage is an abstraction of the next, so unsat is final.
package oracle

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/equiv/internal/formula"
)

// An Oracle decides formulas of one builder.
type Oracle struct {
	*formula.Builder
	// Record, if not nil, is shown the solver after each check.
	Record func(purpose string, solver *sooth.Solver, result sooth.Result)
	// Proofs makes the solvers keep what a proof needs.
	Proofs bool
	// BitVectors gives the solver bit-vectors in place of integers. There must be no reals.
	BitVectors bool
}

// Unrecorded returns a like oracle for the queries that are no part of a proof.
func (o *Oracle) Unrecorded() *Oracle { return &Oracle{Builder: o.Builder, BitVectors: o.BitVectors} }

// A Query asks whether a goal can be true along with some assumptions.
type Query struct {
	Purpose     string
	Goal        *node
	Assumptions []*node
	// Refinements is how many models may be refuted by lemmas.
	Refinements int
	// Accept, if not nil, is shown each model first, and may declare it good enough.
	Accept func(*Model) bool
}

// A Model is an answer to a query. It may be wrong about the uninterpreted functions.
type Model struct {
	translation *translation
	model       *sooth.Model
}

// Applications lists the unknowns and function applications of the query.
func (m *Model) Applications() []*node { return slices.Clip(m.translation.applications) }

// Holds evaluates a formula.
func (m *Model) Holds(p *node) bool {
	holds, _ := m.model.Bool(m.translation.term(p))
	return holds
}

// Value evaluates a number.
func (m *Model) Value(n *node) formula.Number {
	if m.translation.residues != nil && n.Range.Bounded {
		value, err := m.wordValue(n)
		if err != nil {
			return formula.N(0)
		}
		return formula.FromInt(value)
	}
	value, err := m.model.Rat(m.translation.term(n))
	if err != nil {
		return formula.N(0)
	}
	return formula.FromRat(value)
}

// The numbers of nodes that the first stages look at.
var horizons = [...]int{150, 3000}

// Solve answers a query, with a model if it is Sat.
func (o *Oracle) Solve(ctx context.Context, q Query) (sooth.Result, *Model) {
	if q.Goal == o.False {
		q.Assumptions = nil
	}
	for _, horizon := range horizons {
		visible, assumptions, partial := neighbourhood(q, horizon)
		if !partial {
			break
		}
		s := o.newSession(q.Purpose, visible)
		s.assert(append(assumptions, q.Goal)...)
		if s.check(ctx) == sooth.Unsat {
			return sooth.Unsat, nil
		}
	}
	s := o.newSession(q.Purpose, nil)
	s.assert(q.Goal)
	s.assert(q.Assumptions...)
	return s.refine(ctx, q)
}

// Glance reports whether a goal is false for a reason among the few nodes nearest to it.
func (o *Oracle) Glance(ctx context.Context, purpose string, goal *node) bool {
	for _, horizon := range [...]int{12, 60} {
		visible, _, _ := neighbourhood(Query{Goal: goal}, horizon)
		s := o.newSession(purpose, visible)
		if s.assert(goal); s.check(ctx) == sooth.Unsat || s.explain(ctx) && s.check(ctx) == sooth.Unsat {
			return true
		}
	}
	return false
}

// neighbourhood returns up to limit nodes that are nearest to the goal, and the
// assumptions that speak only of them.
func neighbourhood(q Query, limit int) (visible map[*node]bool, assumptions []*node, partial bool) {
	visible = map[*node]bool{}
	known := map[*node]bool{q.Goal: true}
	queue := []*node{q.Goal}
	for ; len(queue) > 0 && len(visible) < limit; queue = queue[1:] {
		n := queue[0]
		visible[n] = true
		for _, arg := range n.Args {
			if !known[arg] {
				known[arg], queue = true, append(queue, arg)
			}
		}
	}
	covered := map[*node]bool{}
	var covers func(*node) bool
	covers = func(n *node) bool {
		result, seen := covered[n]
		if !seen {
			result = known[n] || n.Op != formula.Apply && !slices.ContainsFunc(n.Args, func(arg *node) bool { return !covers(arg) })
			covered[n] = result
		}
		return result
	}
	var show func(*node)
	show = func(n *node) {
		if !known[n] && !visible[n] {
			visible[n] = true
			for _, arg := range n.Args {
				show(arg)
			}
		}
	}
	for _, p := range q.Assumptions {
		if len(visible) < 3*limit && covers(p) {
			show(p)
			assumptions = append(assumptions, p)
		}
	}
	return visible, assumptions, len(queue) > 0 || len(q.Assumptions)-len(assumptions) > limit/8
}

// A session is a solver with the formulas given to it.
type session struct {
	*translation
	oracle    *Oracle
	purpose   string
	asserted  map[*node]bool
	explained int // so many applications have their axioms
}

func (o *Oracle) newSession(purpose string, visible map[*node]bool) *session {
	t := &translation{Solver: sooth.New(), builder: o.Builder, terms: map[*node]sooth.Term{}, funcs: map[signature]sooth.Func{}, visible: visible}
	if o.BitVectors {
		t.residues, t.integer = map[residue]sooth.Term{}, &formula.Symbol{Name: "integer"}
	}
	t.Options.Proofs = o.Proofs
	return &session{translation: t, oracle: o, purpose: purpose, asserted: map[*node]bool{o.True: true}}
}

// assert adds formulas, and reports whether any was new. One that the solver
// refuses keeps it from answering sat, and cannot make it answer unsat.
func (s *session) assert(ps ...*node) (added bool) {
	for _, p := range ps {
		if !s.asserted[p] {
			s.asserted[p], added = true, true
			s.facts = append(s.facts, s.term(p))
		}
	}
	for _, fact := range s.facts {
		_ = s.Assert(fact)
	}
	s.facts = s.facts[:0]
	return added
}

func (s *session) check(ctx context.Context) sooth.Result {
	result, _ := s.Check(ctx)
	if s.oracle.Record != nil {
		s.oracle.Record(s.purpose, s.Solver, result)
	}
	return result
}

// maxExplained is the most applications whose axioms are worth their cost.
const maxExplained = 2000

// explain asserts the axioms of the applications, and of those that axioms bring in.
func (s *session) explain(ctx context.Context) (added bool) {
	for range 3 {
		pending := s.applications[s.explained:]
		s.explained = len(s.applications)
		for _, app := range pending {
			if app.Symbol.Axiom != nil && s.explained <= maxExplained && ctx.Err() == nil {
				added = s.assert(app.Symbol.Axiom(app)) || added
			}
		}
	}
	return added
}

func (s *session) refine(ctx context.Context, q Query) (sooth.Result, *Model) {
	for round := 0; ; round++ {
		if result := s.check(ctx); result != sooth.Sat {
			return result, nil
		}
		model, err := s.Model()
		if err != nil {
			return sooth.Unknown, nil
		}
		m := &Model{s.translation, model}
		if q.Accept != nil && q.Accept(m) {
			return sooth.Sat, m
		}
		if round == 0 && s.explain(ctx) {
			continue
		}
		if round > q.Refinements || len(s.applications) > 2*maxExplained || ctx.Err() != nil {
			return sooth.Sat, m
		}
		refined := s.assert(append(m.contradicted(), s.extensionality(m)...)...)
		if !s.explain(ctx) && !refined {
			return sooth.Sat, m
		}
	}
}

// maxRelated is how many earlier applications of its symbol each is related to.
const maxRelated = 8

// contradicted returns true facts that are false in the model.
func (m *Model) contradicted() (lemmas []*node) {
	values, earlier := map[*node][]formula.Number{}, map[*formula.Symbol][]*node{}
	for _, app := range m.Applications() {
		s := app.Symbol
		if s.Refine == nil {
			continue
		}
		for _, arg := range app.Args {
			values[app] = append(values[app], m.Value(arg))
		}
		lemmas = append(lemmas, s.Refine(app, values[app]))
		for _, other := range earlier[s] {
			lemmas = append(lemmas, s.Relate([2]*node{other, app}, [2][]formula.Number{values[other], values[app]}))
		}
		if s.Relate != nil && len(earlier[s]) < maxRelated {
			earlier[s] = append(earlier[s], app)
		}
	}
	return slices.DeleteFunc(lemmas, m.Holds)
}

// maxExtended is how many pairs of rows are related in one round.
const maxExtended = 2

// extensionality returns new lemmas for the oldest applications that a model tells apart by their rows alone.
func (s *session) extensionality(m *Model) (lemmas []*node) {
	type key struct {
		symbol *formula.Symbol
		others string
	}
	latest := map[key]*node{}
	for _, app := range slices.SortedFunc(slices.Values(m.Applications()), formula.ByID) {
		f, k := app.Symbol, key{symbol: app.Symbol}
		if f.Extensional == nil || len(lemmas) == maxExtended {
			continue
		}
		for _, arg := range slices.Delete(slices.Clone(app.Args), f.Row, f.Row+1) {
			k.others += m.Value(arg).String() + " "
		}
		if other := latest[k]; other != nil && m.Value(other).Cmp(m.Value(app)) != 0 {
			if lemma := f.Extensional(other.Args[f.Row], app.Args[f.Row]); !s.asserted[lemma] {
				lemmas = append(lemmas, lemma)
			}
		}
		latest[k] = app
	}
	return lemmas
}
