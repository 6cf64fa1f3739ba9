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

func (s *stages) Encoder() engine.Encoder { return s.encoder.ForOwners() }

func (s *stages) IsRelevant(x term.ID) bool {
	if s.setup.Strategy.Eliminate {
		return true // the values of eliminated variables are not at hand
	}
	if s.relevancy == nil {
		s.relevancy = s.encoder.NewRelevancy()
	}
	if !s.hasRelevancy {
		s.hasRelevancy = true
		s.relevancy.Clear()
		for _, formulas := range [...][]term.ID{s.assumed, s.conjuncts, s.lemmas} {
			s.relevancy.Add(formulas)
		}
	}
	return s.relevancy.Has(x)
}

func (s *stages) EncodeLemmas() theory.Verdict {
	if s.hasRelevancy = false; len(s.waiting) == 0 {
		return theory.Consistent
	}
	for len(s.waiting) > 0 { // the terms of lemmas may call for more
		if s.lemmaErr = s.encodeWaiting(); s.lemmaErr != nil {
			return theory.GiveUp
		}
	}
	return theory.Continue
}

func (s *stages) encodeWaiting() error {
	if s.lemmaRewriter == nil {
		s.lemmaRewriter = rewrite.NewForLemmas(s.builder, s.encoder.Has)
	}
	if s.setup.Strategy.Eliminate {
		s.core.Core().Restart() // which brings back the variables that a lemma may need
	}
	normal := make([]term.ID, len(s.waiting))
	for at, l := range s.waiting {
		if normal[at] = s.lemmaRewriter.Term(l.formula); normal[at] == term.None {
			return errStopped
		}
		if s.log != nil {
			s.log.TermLemma(s.lemmaRewriter, l.formula, l.why)
		}
	}
	s.waiting = s.waiting[:0]
	conjuncts := rewrite.Conjuncts(s.terms, normal)
	if err := s.admit(conjuncts); err != nil {
		return err
	}
	if s.lemmas = append(s.lemmas, conjuncts...); !s.encoder.AssertLemmas(conjuncts) {
		return errStopped
	}
	s.reach = s.terms.Mark()
	return nil
}
