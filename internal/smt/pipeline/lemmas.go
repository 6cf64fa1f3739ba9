package pipeline

import (
	"github.com/sooth-smt/sooth/internal/smt/encode"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// lemmaStage takes the lemmas that theories give as terms during the search.
// With it the stages are an engine.Encoding.
type lemmaStage struct {
	waiting       []lemma
	instances     []term.ID // that wait too, in normal form
	preferred     []term.ID
	lemmas        []term.ID         // conjuncts that the encoder has asserted
	lemmaRewriter *rewrite.Rewriter // nil until needed
	lemmaErr      error             // why the search was given up
	relevancy     *encode.Relevancy // nil until needed
	hasRelevancy  bool              // for this final check
}

type lemma struct {
	formula term.ID
	why     engine.Certificate
}

func (s *stages) AddLemma(formula term.ID, why engine.Certificate) {
	s.waiting = append(s.waiting, lemma{formula, why})
}

func (s *stages) AddInstance(formula term.ID, why engine.Certificate) term.ID {
	normal := s.normalLemma(lemma{formula, why})
	if normal != term.True {
		s.instances = append(s.instances, normal)
	}
	return normal
}

func (s *stages) normalLemma(l lemma) term.ID {
	normal := s.Normal(l.formula)
	if s.lemmaErr != nil {
		return term.True
	}
	if s.log != nil {
		s.log.TermLemma(s.lemmaRewriter, l.formula, l.why)
	}
	return normal
}

// Normal leaves a term as it is once the run is stopped. The search then gives up.
func (s *stages) Normal(x term.ID) term.ID {
	if s.lemmaRewriter == nil {
		s.lemmaRewriter = rewrite.NewForLemmas(s.builder, s.encoder.Has)
	}
	if s.lemmaErr == nil {
		if normal := s.lemmaRewriter.Term(x); normal != term.None {
			return normal
		}
		s.lemmaErr = errStopped
	}
	return x
}

func (s *stages) Encoder() engine.Encoder                    { return s.encoder.ForOwners() }
func (s *stages) NodeOf(x term.ID) engine.Node               { return s.encoder.NodeOf(x) }
func (s *stages) Prefer(formula term.ID)                     { s.preferred = append(s.preferred, formula) }
func (s *stages) Truth(formula term.ID) theory.Truth         { return s.encoder.Truth(formula) }
func (s *stages) Form(x term.ID) (form engine.Form, ok bool) { return s.encoder.Form(x) }
func (s *stages) Relevant() []term.ID                        { return s.currentRelevancy().Terms() }
func (s *stages) Rely(instance term.ID)                      { s.currentRelevancy().Add(instance) }

// IsRelevant is always true where variables are eliminated, since their values are not at hand.
func (s *stages) IsRelevant(x term.ID) bool {
	return s.setup.Strategy.Eliminate || s.currentRelevancy().Has(x)
}

func (s *stages) BeginFinalCheck() { s.hasRelevancy = false }

func (s *stages) currentRelevancy() *encode.Relevancy {
	if s.hasRelevancy {
		return s.relevancy
	}
	if s.hasRelevancy = true; s.relevancy == nil {
		s.relevancy = s.encoder.NewRelevancy()
	}
	s.relevancy.Clear()
	for _, formulas := range [...][]term.ID{s.assumed, s.conjuncts, s.lemmas} {
		s.relevancy.Add(formulas...)
	}
	return s.relevancy
}

func (s *stages) hasWaitingLemmas() bool { return len(s.waiting)+len(s.instances) > 0 }

func (s *stages) EncodeLemmas() theory.Verdict {
	verdict := theory.Consistent
	for s.lemmaErr == nil && s.hasWaitingLemmas() { // the terms of lemmas may call for more
		verdict, s.lemmaErr = theory.Continue, s.encodeWaiting()
	}
	if s.lemmaErr != nil {
		return theory.GiveUp
	}
	for _, formula := range s.preferred {
		if l, isEncoded := s.encoder.Literal(formula); isEncoded && s.Truth(formula) == theory.Unassigned {
			s.core.Core().Prefer(l)
		}
	}
	s.preferred = s.preferred[:0]
	return verdict
}

func (s *stages) encodeWaiting() error {
	if s.setup.Strategy.Eliminate {
		s.core.Core().Restart() // which brings back the variables that a lemma may need
	}
	normal := make([]term.ID, len(s.waiting))
	for at, l := range s.waiting {
		normal[at] = s.normalLemma(l)
	}
	if s.lemmaErr != nil {
		return s.lemmaErr
	}
	conjuncts := rewrite.Conjuncts(s.terms, normal)
	s.lemmas = append(s.lemmas, conjuncts...)
	if len(s.instances) > 0 {
		conjuncts = append(conjuncts, rewrite.Conjuncts(s.terms, s.instances)...)
	}
	s.waiting, s.instances = s.waiting[:0], s.instances[:0]
	if err := s.admit(conjuncts); err != nil {
		return err
	}
	if !s.encoder.AssertLemmas(conjuncts) {
		return errStopped
	}
	s.reach = s.terms.Mark()
	return nil
}
