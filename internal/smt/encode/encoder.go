// Package encode abstracts formulas in normal form to clauses over the atoms of
// the theories, by Tseitin's method.
//
// A term may have a literal, a node of the E-graph and an arithmetic variable;
// it gets each when first needed, and is shared once it has the last two. Each
// is made at once and defined later from an agenda, so that no depth of nesting
// takes stack. Invariant: between calls the agenda is empty.
package encode

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/theory"
)

// An Encoder fills a core and its theory.
type Encoder struct {
	terms      *term.Table
	env        *run.Env
	builder    *rewrite.Builder
	core       *sat.Solver
	theories   engine.Combination
	recorder   Recorder // nil unless a proof is wanted
	isObserved bool     // every atom is then to have a literal

	literals  term.Map[theory.Lit]
	nodes     [2]term.Map[engine.Node] // of terms, and of negated ones
	variables term.Map[engine.Variable]
	required  term.Set
	equations term.Set // equalities that the arithmetic has
	numbered  term.Set // distincts that are not expanded into pairs
	uses      term.Uses
	scoped
	scopes []scopeMark

	agenda     []task
	equalities []engine.Pair // new atoms of the E-graph whose sides may be shared
	clause     []theory.Lit
	sum        engine.Sum
	sums       flat.Slab[engine.Monomial]
	nested     []term.ID
	stack      []term.ID
	args       []engine.Node
}

// scoped is what a pop restores.
type scoped struct {
	// truth is a literal that the scope asserts, or noLit until one is needed. The
	// E-graph cites it for what it was told outright, so that a learned clause
	// shows which scopes it depends on.
	truth        theory.Lit
	hasFunctions bool      // numeric equalities then go to the E-graph
	quotients    []term.ID // by numbers, that have been defined
}

const noLit theory.Lit = -1

type scopeMark struct {
	terms int
	scoped
}

// task is a term whose literal, node or variable has yet to be defined.
type task struct {
	x    term.ID
	role role
}

type role uint8

const (
	asLiteral role = iota
	asNode
	asVariable
	asRequirement
	asOwnedNode
)

// New returns an encoder for an empty core that consults the theories.
func New(terms *term.Table, env *run.Env, trace *search.Trace, builder *rewrite.Builder, core *sat.Solver, theories engine.Combination) *Encoder {
	e := &Encoder{terms: terms, env: env, builder: builder, core: core, theories: theories, scoped: scoped{truth: core.NewVar().Pos()}}
	e.recorder, _ = trace.Log.(Recorder)
	e.isObserved = trace.Observe != nil
	core.AddClause(e.truth)
	e.literals.Set(term.True, e.truth)
	e.nodes[0].Set(term.True, engine.TrueNode)
	e.nodes[1].Set(term.True, engine.FalseNode)
	return e
}

// Push opens a scope, in the core too. The terms from a mark on may be freed with it.
func (e *Encoder) Push(terms term.Mark) {
	e.core.Push()
	e.scopes, e.truth = append(e.scopes, scopeMark{terms.Nodes, e.scoped}), noLit
	e.literals.Push()
	e.nodes[0].Push()
	e.nodes[1].Push()
	e.variables.Push()
	e.equations.Push()
	e.numbered.Push()
	e.required.Push()
}

// Pop forgets what was encoded in the innermost scope, in the core too.
func (e *Encoder) Pop() {
	e.core.Pop()
	mark := flat.Pop(&e.scopes)
	e.uses.Truncate(mark.terms)
	e.scoped = mark.scoped
	e.literals.Pop()
	e.nodes[0].Pop()
	e.nodes[1].Pop()
	e.variables.Pop()
	e.equations.Pop()
	e.numbered.Pop()
	e.required.Pop()
}

func (e *Encoder) scopeTruth() theory.Lit {
	if e.truth == noLit {
		if e.truth = e.core.NewVar().Pos(); e.recorder != nil {
			e.recorder.Literal(term.True, e.truth)
		}
		e.core.AddClause(e.truth)
	}
	return e.truth
}

// Knows reports whether x may occur in what has been encoded.
func (e *Encoder) Knows(x term.ID) bool { return e.uses.Of(x) > 0 }

// Has reports whether x has a literal, a node, a variable or an encoding by its theory.
func (e *Encoder) Has(x term.ID) bool {
	return e.literals.Get(x) >= 0 || e.NodeOf(x.Positive()) != engine.NoNode || e.NodeOf(x|1) != engine.NoNode || e.variables.Get(x) >= 0 ||
		e.theories.IsEncoded(x)
}

// Assert adds conjuncts in normal form. It reports false if the run was
// stopped; the encoder is then of no further use.
func (e *Encoder) Assert(conjuncts []term.ID) bool {
	e.core.Core().Restart()
	return e.assertAll(conjuncts, e.assert)
}

// AssertLemmas is Assert during a final check. The search keeps its place.
func (e *Encoder) AssertLemmas(conjuncts []term.ID) bool {
	return e.assertAll(conjuncts, e.assertClause)
}

func (e *Encoder) assertAll(conjuncts []term.ID, assert func(term.ID)) bool {
	e.prepare(conjuncts)
	for _, formula := range conjuncts {
		if e.recorder != nil {
			e.recorder.Asserting(formula)
		}
		if assert(formula); !e.work() {
			return false
		}
	}
	e.linkEqualities()
	return !e.env.Stopped()
}

// Literals returns a literal for each formula in normal form. It fails as Assert does.
func (e *Encoder) Literals(formulas []term.ID) ([]theory.Lit, bool) {
	// The search keeps its place if there is nothing to add.
	if slices.ContainsFunc(formulas, e.lacksEncoding) {
		e.core.Core().Restart()
		e.prepare(formulas)
	}
	lits := make([]theory.Lit, len(formulas))
	for at, formula := range formulas {
		lits[at] = e.literal(formula)
		e.require(formula)
	}
	if !e.work() {
		return nil, false
	}
	e.linkEqualities()
	return lits, !e.env.Stopped()
}

func (e *Encoder) lacksEncoding(formula term.ID) bool {
	return e.literals.Get(formula) < 0 || e.hasNumbers(formula) && !e.required.Has(formula)
}

func (e *Encoder) prepare(formulas []term.ID) {
	e.literals.Reserve(e.terms.Len())
	for _, formula := range formulas {
		e.uses.Count(e.terms, formula)
		e.hasFunctions = e.hasFunctions || e.terms.Features(formula)&(term.HasFunction|term.HasArray) != 0
	}
}

func (e *Encoder) schedule(x term.ID, as role) { e.agenda = append(e.agenda, task{x, as}) }

func (e *Encoder) work() bool {
	for len(e.agenda) > 0 && !e.env.Stopped() {
		next := flat.Pop(&e.agenda)
		if e.recorder != nil {
			e.recorder.Defining(next.x.Positive())
		}
		switch next.role {
		case asLiteral:
			e.defineLiteral(next.x)
		case asNode:
			e.defineNode(next.x)
		case asVariable:
			e.defineVariable(next.x)
		case asRequirement:
			e.passRequirement(next.x)
		case asOwnedNode:
			e.theories.Definer(e.terms.Sort(next.x)).Define(e.NodeOf(next.x))
		}
	}
	return !e.env.Stopped()
}

// linkEqualities lets the other theories decide, as the search goes, the
// equalities between terms that they know.
func (e *Encoder) linkEqualities() {
	for _, sides := range e.equalities {
		if !e.env.Stopped() && e.theories.IsShared(sides.A) && e.theories.IsShared(sides.B) {
			e.theories.Link(sides.A, sides.B)
		}
	}
	e.equalities = e.equalities[:0]
}
