// Package quantifiers refutes quantified formulas by their instances.
//
// A closed quantifier is an atom to the search. If the assertions rely on it being
// false it gets Skolem constants. If they rely on it being true it is instantiated
// where its triggers match relevant terms modulo the E-graph (de Moura and
// Bjørner, "Efficient E-matching for SMT Solvers"), and after that where it is
// false in the model (Ge and de Moura, "Complete Instantiation for Quantified
// Formulas in Satisfiability Modulo Theories").
//
// An instance stays among the clauses for the rest of its scope, but is relied on
// only while its quantifier and the terms that it matched are. Each relevant term
// has a generation: 0 in the assertions, and else that of the instance that made
// it relevant. The cost of a match is above the generations of its terms, and is
// the generation of its instance. A limit on costs ends matching loops.
//
// Invariant: after a check that adds nothing there is doubt, unless the assertions
// rely on no quantifier being true.
package quantifiers

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// The limit on costs rises in steps to the usual one, and beyond that only while
// each step makes few instances, as when a recursive function is evaluated.
const (
	firstLimit, limitStep = 4, 2
	usualLimit            = 20
	highestLimit          = 100
	fewInstances          = 2000
	mostInstances         = 200_000 // in one check
)

type node = engine.Node

// A quantifier is a closed Forall with what is known of it.
type quantifier struct {
	term.Quantifier
	formula  term.ID // True for an axiom of arrays
	position int32

	isCompiled  bool
	body        program
	triggers    []*trigger
	isRecursive bool // it is a recursive definition, which only calls unfold
	baseCases   []term.ID
	equivalent  step // that is simpler to instantiate, or nil

	hasSkolems, isReplaced bool  // in an open scope
	lastRound              int32 // in which it was matched
	made                   int   // instances, in this check
}

type solver struct {
	engine.Lazy
	engine.Host
	graph engine.Equality
	walk  term.Walk

	quantifiers []*quantifier
	scopes      []scopeMark
	instanceStore
	database
	matcher
	arrayAxioms
	derivation

	active      []*quantifier // relied on to be true, and not replaced
	completion  *completion
	nextChecked int // where among the active the next refinement begins
	effort
}

// effort is that of one check.
type effort struct {
	limit      int32 // on costs
	isHeldBack bool  // a match has passed the limit
	isInDoubt  bool
	// The instances: all, those under the lower limits, and those before the first refinement.
	made, madeEarlier, madeByMatching int
	modelTerms                        int // that checking models has made
}

type scopeMark struct{ quantifiers, instances, terms, arraySorts int }

// New returns a solver for the quantifiers among the nodes of a host.
func New(host engine.Host) engine.Plugin {
	return &solver{Host: host, graph: host.Graph(), effort: effort{limit: firstLimit}, instanceStore: instanceStore{byClasses: map[uint64]int32{}}}
}

func (s *solver) Register(n node) {
	if x := s.Nodes.TermOf(n); s.Terms.Kind(x) == term.Forall && !x.Negated() {
		s.add(s.Terms.Quantifier(x), x)
	}
}

func (s *solver) add(q term.Quantifier, formula term.ID) {
	s.quantifiers = append(s.quantifiers, &quantifier{Quantifier: q, formula: formula, position: int32(len(s.quantifiers))})
}

func (s *solver) PushScope() {
	s.scopes = append(s.scopes, scopeMark{len(s.quantifiers), len(s.instances), len(s.terms), len(s.arraySorts)})
}

func (s *solver) PopScope() {
	mark := flat.Pop(&s.scopes)
	for _, i := range s.instances[mark.instances:] {
		i.of.hasSkolems = i.of.hasSkolems && i.kind != skolemisation
		i.of.isReplaced = i.of.isReplaced && i.kind != replacement
	}
	s.quantifiers = slices.Delete(s.quantifiers, mark.quantifiers, len(s.quantifiers))
	s.instances, s.terms, s.arraySorts = s.instances[:mark.instances], s.terms[:mark.terms], s.arraySorts[:mark.arraySorts]
}

func (s *solver) Value(node, engine.Model) (value term.ID, isOwn bool) { return term.None, false }

// IsClosed lets a variable range over the classes alone.
func (s *solver) IsClosed(term.Sort) bool { return len(s.quantifiers) > 0 }

func (s *solver) BeginCheck() {
	s.effort, s.active = effort{limit: firstLimit}, nil
	for _, q := range s.quantifiers {
		q.made = 0
	}
	s.round++ // no quantifier was matched in the last
}

func (s *solver) Doubt() search.Incomplete {
	if s.isInDoubt {
		return search.IncompleteQuantifiers
	}
	return ""
}

func (s *solver) Deepen() bool {
	if !s.isHeldBack || s.made >= mostInstances || s.limit >= highestLimit || s.limit >= usualLimit && s.made-s.madeEarlier >= fewInstances {
		return false
	}
	s.limit, s.madeEarlier = s.limit+max(limitStep, s.limit/4), s.made
	return true
}

// CheckValues leaves it to the lemmas that wait to make the search go on. Matching
// gets more thorough, and more costly, until it finds something.
func (s *solver) CheckValues(values engine.Valuation) theory.Verdict {
	s.values, s.isHeldBack = values, false
	before := len(s.instances)
	s.beginRelying()
	for mode := changedRows; mode <= equalValues && !s.Env.Stopped(); {
		s.relyOnInstances()
		if s.activate(); len(s.active) == 0 || s.made >= mostInstances {
			break
		}
		hasRevived := s.matchAll(mode)
		if s.instantiateMatches(); len(s.instances) > before {
			break
		}
		if !hasRevived {
			mode = max(mode, s.thoroughness) + 1
		}
	}
	if s.Env.Stopped() {
		return theory.GiveUp
	}
	return theory.Consistent
}

// activate finds the quantifiers to be matched, and sees to the other relevant ones.
func (s *solver) activate() {
	s.active, s.isInDoubt = s.active[:0], false
	for at := 0; at < len(s.quantifiers) && !s.Env.Stopped(); at++ {
		q := s.quantifiers[at]
		switch {
		case q.formula != term.True && !s.Formulas.IsRelevant(q.formula):
		case s.Formulas.Truth(q.formula) == theory.False:
			s.skolemise(q)
		default:
			s.isInDoubt = s.isInDoubt || q.formula != term.True
			if s.compile(q); q.equivalent != nil {
				s.replace(q)
			} else {
				s.active = append(s.active, q)
				s.addArrayAxioms(q)
			}
		}
	}
}

func (s *solver) compile(q *quantifier) {
	if !q.isCompiled {
		q.isCompiled, q.body = true, s.compileBody(q.Quantifier)
		q.triggers, q.equivalent = s.plan(q)
		s.examineDefinition(q)
	}
}

func (s *solver) skolemise(q *quantifier) {
	if !q.hasSkolems {
		q.hasSkolems = true
		why := engine.Certificate{Rule: engine.BySkolemisation, Terms: s.Terms.FreshConstants(q.Variables)}
		counterexample := s.Terms.Instance(&s.walk, q.Body, q.Variables, why.Terms)
		s.record(instance{of: q, kind: skolemisation}, s.Terms.Or(q.formula, counterexample.Not()), why)
	}
}

func (s *solver) replace(q *quantifier) {
	if !q.isReplaced {
		q.isReplaced, s.derivation = true, derivation{}
		lemma := s.Terms.Or(q.formula.Not(), q.equivalent(s, q.Quantifier))
		s.record(instance{of: q, kind: replacement}, lemma, engine.Certificate{Rule: engine.ByGeneralisation, Generalisations: s.closed})
	}
}
