package smtlib

import (
	"context"
	"strings"

	"github.com/sooth-smt/sooth"
)

// addToProof refutes the check that has just answered unsat. A failure ends the run.
func (in *Interpreter) addToProof() {
	if in.options.Proof != nil && in.writeErr == nil {
		in.writeErr = in.options.Proof.Add(in.ctx, in.solver, in.checks)
	}
}

// getProof replies with a string, which needs no escapes: a proof has no quotes.
func (in *Interpreter) getProof() {
	in.close()
	if !in.solver.Options.Proofs {
		in.failAt(in.command, "%w: :produce-proofs is false", sooth.ErrNoProof)
	}
	in.require(sooth.Unsat, sooth.ErrNoProof)
	var text strings.Builder
	var err error
	proof := sooth.NewProof(&text)
	in.search(in.settings.timeout, func(ctx context.Context) { err = proof.Add(ctx, in.solver, in.last.number) })
	in.check(in.command, err)
	in.check(in.command, proof.Close())
	in.reply(`"` + strings.TrimSuffix(text.String(), "\n") + `"`)
}
