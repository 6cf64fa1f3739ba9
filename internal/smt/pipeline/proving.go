package pipeline

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/proof"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Refutation may follow an Unsat answer that was given while proving, under
// the same assumptions.
func (s *Solver) Refutation(assumptions []term.ID) proof.Refutation {
	r := proof.Refutation{Log: s.stages.log, Theories: s.stages.theories, Vars: s.stages.core.NumVars(), Rewriters: s.stages.rewriters}
	failed := s.stages.core.Failed()
	for _, position := range s.Core() {
		r.Failed = append(r.Failed, proof.Assumption{Formula: assumptions[position], Lit: s.assumed[position]})
	}
	if at := slices.IndexFunc(r.Failed, func(a proof.Assumption) bool { return a.Lit == failed[0] }); at > 0 {
		r.Failed[0], r.Failed[at] = r.Failed[at], r.Failed[0]
	}
	return r
}
