package pipeline

import (
	"cmp"
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// undecidable has the features of the theories that may end a search in doubt for lack of a budget.
const undecidable = term.HasQuantifier | term.HasNonlinear

// A quantifier is checked in a model by a nested solver, which may need another.
const (
	deepestNesting      = 3
	conflictsWhenNested = 2000
)

// mostRefinements is by the depth of nesting.
var mostRefinements = [deepestNesting + 1]int{100, 12, 4, 2}

// refinement is what follows a search in which no theory found a fault. If one is in
// doubt, the answer is Sat only if the evaluator finds the assertions true.
type refinement struct {
	nesting        int
	refinements    int // in this check
	doubt          search.Incomplete
	isEvaluated    bool         // the evaluator has settled a doubt
	ground, source model.Source // nil until needed; the second extends the first to quantifiers
}

func (s *stages) beginCheck() {
	s.refinement = refinement{nesting: s.nesting}
	for partial := range s.partials {
		partial.BeginCheck()
	}
}

func (s *stages) partials(yield func(engine.Partial) bool) {
	for plugin := range s.theories.Plugins {
		if partial, isPartial := plugin.(engine.Partial); isPartial && !yield(partial) {
			return
		}
	}
}

// deepen raises all budgets together, since each theory may wait for the lemmas of another.
func (s *stages) deepen() (isDeeper bool) {
	for partial := range s.partials {
		isDeeper = s.nesting == 0 && partial.Deepen() || isDeeper
	}
	return isDeeper
}

// instantiator is nil if there has been no quantifier.
func (s *stages) instantiator() engine.Instantiator {
	for plugin := range s.theories.Plugins {
		if found, ok := plugin.(engine.Instantiator); ok {
			return found
		}
	}
	return nil
}

// refine reports whether the search is to go on.
func (s *stages) refine(ctx context.Context, onlyMatches bool) bool {
	var doubt search.Incomplete
	for partial := range s.partials {
		doubt = cmp.Or(doubt, partial.Doubt())
	}
	if doubt == "" {
		return false
	}
	defer s.env.StopOn(ctx)()
	isQuantified := doubt == search.IncompleteQuantifiers
	if !isQuantified || !onlyMatches && s.refinements < mostRefinements[s.nesting] {
		s.refinements++
		e := model.NewEvaluator(s.terms, s.model(), s.env.Stopped)
		isFalse := func(formula term.ID) bool { return e.Eval(formula) != term.True }
		if !isQuantified || s.instantiator().Refine(e) == theory.Consistent {
			if s.isEvaluated = !slices.ContainsFunc(s.conjuncts, isFalse) && !slices.ContainsFunc(s.assumed, isFalse); s.isEvaluated {
				return false
			}
		}
	}
	s.source = nil
	if !s.deepen() && !s.hasWaitingLemmas() {
		s.doubt = doubt
		return false
	}
	s.ground = nil
	s.core.Core().Restart()
	return s.EncodeLemmas() != theory.GiveUp
}

func (s *stages) Decide(formula term.ID) (isSatisfiable theory.Truth, m model.Source) {
	if s.nesting == deepestNesting {
		return theory.Unassigned, nil
	}
	nested := New(s.terms, s.env)
	nested.nesting = s.nesting + 1
	nested.Assert(formula)
	switch nested.Check(context.Background(), 1, nil) { // it shares the stop flag
	case Sat:
		return theory.True, nested.Model()
	case Unsat:
		return theory.False, nil
	default:
		return theory.Unassigned, nil
	}
}

// model follows a search in which no theory found a fault.
func (s *stages) model() model.Source {
	if s.source != nil {
		return s.source
	}
	if s.ground == nil {
		s.ground = s.groundModel()
	}
	switch s.source = s.ground; {
	case s.terms.Seen()&term.HasQuantifier == 0:
	case s.features&term.HasQuantifier == 0 || s.instantiator() == nil || s.doubt != "":
		s.source = candidateModel{s.source, s}
	default:
		s.source = quantifiedModel{s.instantiator().Complete(s.source), s}
	}
	return s.source
}

// knownForm returns the normal form of a formula if the search has that, and else the formula.
func (s *stages) knownForm(formula term.ID) term.ID {
	if s.Truth(formula) != theory.Unassigned {
		return formula
	}
	normal := s.normal(formula)
	if normal == term.None {
		s.lemmaErr = errStopped // the rewriters are of no further use
	} else if s.Truth(normal) != theory.Unassigned || !s.terms.HasVariable(normal) {
		return normal
	}
	return formula
}

// quantifiedModel spares a second check of each quantifier as it was written.
type quantifiedModel struct {
	model.Quantified
	stages *stages
}

func (m quantifiedModel) Truth(forall term.ID, e *model.Evaluator) term.ID {
	if known := m.stages.knownForm(forall); known != forall {
		return known
	}
	return m.Quantified.Truth(forall, e)
}

// candidateModel gives each quantifier the value that rewriting has found, or that the search has assumed.
type candidateModel struct {
	model.Source
	stages *stages
}

func (candidateModel) Otherwise(term.Func) term.ID { return term.None }

func (candidateModel) Spell(term.Func, *model.Evaluator) term.ID { return term.None }

func (candidateModel) Macro(term.Func) (definition term.Quantifier, ok bool) {
	return definition, false
}

func (m candidateModel) Truth(forall term.ID, _ *model.Evaluator) term.ID {
	if known := m.stages.knownForm(forall); known != forall {
		return known
	}
	if truth := m.stages.Truth(forall); truth != theory.Unassigned {
		return term.True.NotIf(truth == theory.False)
	}
	return term.None
}
