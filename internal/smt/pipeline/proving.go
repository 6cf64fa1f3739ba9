package pipeline

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/proof"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// SetProving says whether checks are to keep what a Refutation needs.
func (s *Solver) SetProving(isProving bool) {
	if s.env.Proving != isProving {
		s.env.Proving, s.env.Log, s.env.Proof, s.stages = isProving, nil, nil, nil
	}
}

func (s *stages) startLog() {
	if s.env.Proving {
		s.log = proof.NewLog(s.terms, s.rewriters[0], s.theories)
		s.env.Log, s.env.Proof = s.log, s.log
	}
}

// Refutation may follow an Unsat answer that was given while proving, under
// the same assumptions.
func (s *Solver) Refutation(assumptions []term.ID) proof.Refutation {
	r := proof.Refutation{Log: s.stages.log, Vars: s.stages.core.NumVars(), Rewriters: s.stages.rewriters}
	failed := s.stages.core.Failed()
	for _, position := range s.Core() {
		r.Failed = append(r.Failed, proof.Assumption{Formula: assumptions[position], Lit: s.assumed[position]})
	}
	if at := slices.IndexFunc(r.Failed, func(a proof.Assumption) bool { return a.Lit == failed[0] }); at > 0 {
		r.Failed[0], r.Failed[at] = r.Failed[at], r.Failed[0]
	}
	return r
}
