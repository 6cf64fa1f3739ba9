package pipeline

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/internal/theories/localsearch"
)

// localSearch is tried on bit-vectors alone, and only when most of the problem
// is new: it then costs a fraction of what loading did.
type localSearch struct {
	searched   int          // the conjuncts that there were at the last attempt
	localModel model.Source // if it answered the last check
}

func (s *stages) searchLocally(ctx context.Context) (isSatisfied bool) {
	s.localModel = nil
	if s.features != term.HasSymbol|term.HasBitVector || s.setup.Observe != nil || len(s.conjuncts) <= 2*s.searched {
		return false
	}
	defer s.env.StopOn(ctx)()
	s.searched, s.localModel = len(s.conjuncts), localsearch.Solve(s.terms, s.env, slices.Concat(s.conjuncts, s.assumed))
	return s.localModel != nil
}

// groundModel follows a search that has found one.
func (s *stages) groundModel() model.Source {
	if s.localModel != nil {
		return extendedModel{s.localModel, s.rewriters}
	}
	return extendedModel{s.encoder.Model(), s.rewriters}
}
