package smtlib

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/sooth-smt/sooth"
)

// addToProof refutes the check that has just answered unsat. If that has no
// proof it is reported and left out. Any other failure ends the run.
func (in *Interpreter) addToProof() {
	if in.options.Proof == nil || in.writeErr != nil {
		return
	}
	if err := in.prove(in.ctx, in.options.Proof); isRefusal(err) {
		in.report(in.errorAt(in.command, err))
	} else {
		in.writeErr = err
	}
}

// prove adds the last check to a proof, unless the checker would read the script otherwise.
func (in *Interpreter) prove(ctx context.Context, proof *sooth.Proof) error {
	obstacle := cmp.Or(in.barsProofs, in.last.unprovable)
	if in.scanner.Escaped {
		obstacle = "an escape in a quoted symbol"
	}
	switch {
	case in.last.front.isComplete:
		return fmt.Errorf("%w: %w", sooth.ErrNoProof, errEndOfFront)
	case obstacle != "":
		return fmt.Errorf("%w: %w: a proof for %s", sooth.ErrNoProof, errors.ErrUnsupported, obstacle)
	}
	return proof.Add(ctx, in.solver, in.last.number)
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
	in.search(in.timeout, func(ctx context.Context) { err = in.prove(ctx, proof) })
	in.check(in.command, err)
	in.check(in.command, proof.Close())
	in.reply(`"` + strings.TrimSuffix(text.String(), "\n") + `"`)
}
