package difftest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/check/verify"
	"github.com/sooth-smt/sooth/internal/testing/randsmt"
	"github.com/sooth-smt/sooth/smtlib"
)

// confirmProof verifies the proof of the check that has just answered unsat.
func (s *session) confirmProof(ctx context.Context) error {
	if !*proofs {
		return nil
	}
	var problem, proof bytes.Buffer
	err := s.solver.WriteProof(ctx, &problem, &proof)
	if err == nil {
		_, err = verify.Check(context.Background(), &problem, &proof)
	}
	switch {
	case err == nil:
		s.tally.proved++
	case s.mayGiveUp && errors.Is(err, sooth.ErrIncomplete): // when the check was run again
		s.tally.unknown++
		return nil
	case !errors.Is(err, errUndecided):
		err = fmt.Errorf("%w: %w", errWrongProof, err)
	}
	return err
}

// TestScriptProofs runs each session again as text, with one proof for all its checks.
func TestScriptProofs(t *testing.T) {
	eachProblem(t, randsmt.Families(), func(g *randsmt.Generator, tr trial) *session {
		tr.z3, tr.asText = nil, true
		s := tr.newSession()
		g.Session(s.run)
		s.finish()
		return s
	})
}

// confirmScript verifies that the proof of the whole script refutes just its unsat checks.
func (s *session) confirmScript() error {
	var replies, text bytes.Buffer
	script, proof := s.script.String(), sooth.NewProof(&text)
	err := smtlib.NewInterpreter(&replies, smtlib.Options{Proof: proof, Timeout: s.limit}).Run(context.Background(), "script", strings.NewReader(script))
	var unsat []int
	for at, reply := range strings.Fields(replies.String()) {
		if reply == "unsat" {
			unsat = append(unsat, at+1)
		}
	}
	var result verify.Result
	if err == nil && len(unsat) > 0 {
		if err = proof.Close(); err == nil {
			result, err = verify.Check(context.Background(), strings.NewReader(script), &text)
		}
	}
	if err == nil && !slices.Equal(result.Refuted, unsat) {
		err = fmt.Errorf("it refutes the checks %v, expected %v", result.Refuted, unsat)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", errWrongProof, err)
	}
	s.tally.proved += int64(len(unsat))
	return nil
}
