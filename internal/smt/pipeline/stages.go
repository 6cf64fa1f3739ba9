package pipeline

import (
	"cmp"
	"errors"
	"slices"

	"github.com/sooth-smt/sooth/combine"
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/proof"
	"github.com/sooth-smt/sooth/internal/smt/encode"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/theory"
)

const rewritingRounds = 4

// After either error the stages are of no further use.
var (
	errStopped = errors.New("the run was stopped")
	errMisfit  = errors.New("the arithmetic engine cannot take the formulas")
)

// stages are the engines that assertions pass through.
type stages struct {
	terms      *term.Table
	env        *run.Env
	setup      *search.Setup
	builder    *rewrite.Builder
	rewriters  []*rewrite.Rewriter // each works on the results of the one before
	keeps      func(term.ID) bool  // may be nil
	arithmetic arithmeticChoice
	encoder    *encode.Encoder
	core       *sat.Solver
	theories   engine.Combination
	log        *proof.Log // nil unless proving

	conjuncts []term.ID // that the encoder has asserted
	assumed   []term.ID // the normal forms of the last assumptions
	joined    term.Set  // assumptions whose equalities have been learned
	features  term.Features
	reach     term.Mark // the assertions refer to no later term
	scopes    []stagesMark
	refuted   refutedQuery
	lemmaStage
	refinement
	symmetry
	localSearch
	retirement
}

type stagesMark struct {
	rewriters, conjuncts, lemmas int
	lemmaRewriter                *rewrite.Rewriter
	features                     term.Features
	reach                        term.Mark
}

func newStages(owner *Solver) *stages {
	terms, env, setup, isProving := owner.terms, owner.env, &owner.setup, owner.isProving
	s := &stages{terms: terms, env: env, setup: setup, builder: rewrite.NewBuilder(terms, env), core: sat.NewIn(env, setup)}
	s.nesting, s.keeps = owner.nesting, owner.keeps
	s.rewriters = []*rewrite.Rewriter{rewrite.NewKeeping(s.builder, s.keeps)}
	if setup.Observe != nil { // who is shown the constants as they were written
		s.rewriters[0] = rewrite.NewKeeping(s.builder, func(term.ID) bool { return true })
	}
	if isProving {
		s.builder.Prove(owner.isElementary)
		s.log = proof.NewLog(terms, s.rewriters[0])
		setup.Log, setup.Proof = s.log, s.log
	}
	s.theories = combine.New(s.core.Core(), env, &setup.Trace, terms, s, owner.plugins)
	s.core.Attach(s.theories)
	s.encoder = encode.New(terms, env, &setup.Trace, s.builder, s.core, s.theories)
	s.arithmetic = arithmeticChoice{theories: s.theories, counter: encode.NewDifferenceCounter(terms)}
	s.propagationsBefore = env.Stats.Propagations
	return s
}

func (s *stages) isEmpty() bool { return len(s.scopes) == 0 && s.reach == term.Mark{} }

// push opens a scope, with which the terms from a mark on may be freed.
func (s *stages) push(terms term.Mark) {
	s.scopes = append(s.scopes, stagesMark{len(s.rewriters), len(s.conjuncts), len(s.lemmas), s.lemmaRewriter, s.features, s.reach})
	for _, rewriter := range s.rewriters {
		rewriter.Push(terms)
	}
	if s.lemmaRewriter != nil {
		s.lemmaRewriter.Push(terms)
	}
	s.joined.Push()
	s.arithmetic.push()
	s.encoder.Push(terms)
	if s.log != nil {
		s.log.Push(terms, s.core.NumVars())
	}
}

func (s *stages) pop() {
	s.restoreSymmetries()
	mark := flat.Pop(&s.scopes)
	s.rewriters, s.conjuncts = slices.Delete(s.rewriters, mark.rewriters, len(s.rewriters)), s.conjuncts[:mark.conjuncts]
	s.features, s.reach, s.examined = mark.features, mark.reach, min(s.examined, mark.conjuncts)
	for _, rewriter := range s.rewriters {
		rewriter.Pop()
	}
	if s.lemmas, s.lemmaRewriter = s.lemmas[:mark.lemmas], mark.lemmaRewriter; s.lemmaRewriter != nil {
		s.lemmaRewriter.Pop()
	}
	s.joined.Pop()
	s.arithmetic.pop()
	s.encoder.Pop()
	if s.log != nil {
		s.log.Pop()
	}
}

func (s *stages) assert(formulas []term.ID) error {
	conjuncts, ok := s.preprocess(formulas)
	if !ok {
		return errStopped
	}
	s.countRetired(conjuncts)
	if err := s.admit(conjuncts); err != nil {
		return err
	}
	s.conjuncts = append(s.conjuncts, conjuncts...)
	if !s.encoder.Assert(conjuncts) {
		return errStopped
	}
	s.reach = s.terms.Mark()
	return nil
}

// preprocess returns conjuncts that are equivalent to the formulas, given the
// definitions of the eliminated constants. An observer is shown the assertions
// close to how they were written.
func (s *stages) preprocess(formulas []term.ID) (conjuncts []term.ID, ok bool) {
	if conjuncts, ok = s.rewrite(s.rewriters[0], formulas); !ok || s.setup.Observe != nil {
		return conjuncts, ok
	}
	rewritten := len(conjuncts)
	if s.log != nil {
		conjuncts = append(conjuncts, s.log.Join(conjuncts)...)
	} else {
		conjuncts = s.builder.SumCaseDefinitions(append(conjuncts, s.builder.LearnEqualities(conjuncts)...))
		conjuncts = s.builder.EncodeAllDifferent(conjuncts)
	}
	// A new rewriter costs as much as the table is long, which only a large batch repays.
	isLarge, round := len(conjuncts) >= len(s.conjuncts), 1
	for ; ok && round < rewritingRounds; round++ {
		if round == len(s.rewriters) {
			if !isLarge || !s.builder.HasDefinitions(conjuncts, s.mustKeep) {
				break
			}
			s.rewriters = append(s.rewriters, rewrite.NewKeeping(s.builder, s.mustKeep))
		}
		conjuncts, ok = s.rewrite(s.rewriters[round], conjuncts)
	}
	if round == 1 && (len(conjuncts) > rewritten || slices.Contains(conjuncts, term.True)) {
		conjuncts = rewrite.Conjuncts(s.terms, conjuncts)
	}
	return conjuncts, ok
}

func (s *stages) mustKeep(constant term.ID) bool {
	return s.encoder.Knows(constant) || s.keeps != nil && s.keeps(constant)
}

func (s *stages) rewrite(rewriter *rewrite.Rewriter, formulas []term.ID) ([]term.ID, bool) {
	if s.log != nil {
		s.log.Rewrite(rewriter, formulas)
	}
	return rewriter.Assertions(formulas)
}

// normal returns the normal form of a term, or term.None if the run was stopped.
func (s *stages) normal(x term.ID) term.ID {
	if s.lemmaErr != nil {
		return term.None
	}
	for at := 0; at < len(s.rewriters) && x != term.None; at++ {
		x = s.rewriters[at].Term(x)
	}
	return x
}

// admit readies the theories for formulas in normal form.
func (s *stages) admit(formulas []term.ID) error {
	before := s.features
	for _, formula := range formulas {
		s.features |= s.terms.Features(formula)
	}
	if !s.arithmetic.admit(formulas, before, s.features) {
		return errMisfit
	}
	return nil
}

// literals encodes the assumptions of a check.
func (s *stages) literals(formulas []term.ID) ([]theory.Lit, error) {
	if s.assumed = s.assumed[:0]; len(formulas) == 0 {
		return nil, nil
	}
	var lemmas []term.ID
	for _, formula := range formulas {
		normal := s.normal(formula)
		if normal == term.None {
			return nil, errStopped
		}
		if s.assumed = append(s.assumed, normal); s.terms.Kind(normal) == term.Or && s.setup.Observe == nil && s.joined.Add(normal) {
			lemmas = s.appendEqualityLemmas(lemmas, normal)
		}
	}
	if err := cmp.Or(s.admit(s.assumed), s.admit(lemmas)); err != nil {
		return nil, err
	}
	lits, ok := s.encoder.Literals(s.assumed)
	if !ok || len(lemmas) > 0 && !s.encoder.Assert(rewrite.Conjuncts(s.terms, lemmas)) {
		return nil, errStopped
	}
	s.reach = s.terms.Mark()
	return lits, nil
}

// appendEqualityLemmas is equality learning for a formula that may be false.
func (s *stages) appendEqualityLemmas(lemmas []term.ID, formula term.ID) []term.ID {
	parts := []term.ID{formula}
	if formula.Negated() {
		parts = rewrite.Conjuncts(s.terms, parts)
	}
	for _, part := range parts {
		for _, sides := range s.builder.ImpliedEqualities(part) {
			lemma := s.builder.Or(part.Not(), s.builder.Eq(sides[0], sides[1]))
			if lemmas = append(lemmas, lemma); s.log != nil {
				s.log.JoinLemma(lemma, part, sides)
			}
		}
	}
	return lemmas
}

// extendedModel adds the eliminated constants to a model of what was encoded.
type extendedModel struct {
	model.Source
	rewriters []*rewrite.Rewriter
}

func (m extendedModel) Constant(x term.ID) term.ID {
	for _, rewriter := range m.rewriters {
		if definition := rewriter.Definition(x); definition != term.None {
			return definition
		}
	}
	return m.Source.Constant(x)
}
