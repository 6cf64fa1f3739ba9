package pipeline

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/proof"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Refutation may follow an Unsat answer that was given while proving, under
// the same assumptions.
func (s *Solver) Refutation(assumptions []term.ID) proof.Refutation {
	r := proof.Refutation{Log: s.stages.log, Theories: s.stages.theories, Vars: s.stages.core.NumVars(), Rewriters: s.stages.rewriters, Refuter: refuteSchema}
	r.Conjuncts, r.Confinements = s.stages.conjuncts, s.stages.confinements
	failed := s.stages.core.Failed()
	for _, position := range s.Core() {
		r.Failed = append(r.Failed, proof.Assumption{Formula: assumptions[position], Lit: s.assumed[position], Position: position})
	}
	if at := slices.IndexFunc(r.Failed, func(a proof.Assumption) bool { return a.Lit == failed[0] }); at > 0 {
		r.Failed[0], r.Failed[at] = r.Failed[at], r.Failed[0]
	}
	return r
}

func refuteSchema(ctx context.Context, terms *term.Table, assumptions []term.ID) (r proof.Refutation, isRefuted bool) {
	s := New(terms, run.NewEnv(0))
	s.isProving, s.isElementary = true, true
	if s.Check(ctx, 1, assumptions) != Unsat {
		return r, false
	}
	return s.Refutation(assumptions), true
}
