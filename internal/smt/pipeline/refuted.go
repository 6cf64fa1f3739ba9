package pipeline

import (
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	largestQuery   = 32 // subterms, counted as a tree
	fewestToRetain = 3  // conflicts that the refutation took
)

// A refutedQuery is a formula that the first scopes of the stack rule out. If it
// is small and took some search, the next check asserts its negation. A bounded
// model checker then finds the property of the last step among the facts, where
// it would else prove it again for every later step.
type refutedQuery struct {
	formula term.ID
	scopes  int
	isSet   bool
}

// noteRefutation follows an unsat answer that took so many conflicts. The query
// is the one assumption, or else the one assertion of the innermost scope.
func (s *Solver) noteRefutation(conflicts int64) {
	if s.setup.IsTraced() || s.setup.Peer != nil || s.stages.isBroken || conflicts < fewestToRetain && !run.SelfChecks {
		return
	}
	query, features := refutedQuery{scopes: len(s.scopes), isSet: true}, s.stages.features
	switch inner := s.stages.scopes; {
	case len(s.assumptions) == 1:
		query.formula = s.assumptions[0]
	case len(s.assumptions) == 0 && len(inner) > 0 && len(s.assertions) == s.scopes[len(s.scopes)-1].assertions+1:
		query.formula, features = s.assertions[len(s.assertions)-1], inner[len(inner)-1].features
		query.scopes--
	default:
		return
	}
	if s.terms.Features(query.formula)&^features == 0 && isSmall(s.terms, query.formula) {
		s.stages.refuted = query
	}
}

func isSmall(terms *term.Table, x term.ID) bool {
	subterms := []term.ID{x}
	for at := 0; at < len(subterms); at++ {
		args := terms.Args(subterms[at])
		if len(subterms)+len(args) > largestQuery {
			return false
		}
		subterms = append(subterms, args...)
	}
	return true
}

// assertRefuted comes before anything new is loaded.
func (s *Solver) assertRefuted() error {
	query := s.stages.refuted
	if s.stages.refuted.isSet = false; !query.isSet || query.scopes != s.opened {
		return nil
	}
	s.stages.restoreSymmetries()
	return s.stages.assert([]term.ID{query.formula.Not()})
}
