package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sooth-smt/sooth/internal/cli"
	"github.com/sooth-smt/sooth/internal/lrat"
)

func init() {
	subcommands = append(subcommands, subcommand{"verify", `Check a proof that a problem is unsatisfiable

For DIMACS CNF the proof is LRAT text, from any solver. Prints "verified" and exits with 0, or says why not and exits with 1.`, new(verifyCommand)})
}

type verifyCommand struct {
	Args struct {
		Problem string `positional-arg-name:"PROBLEM"`
		Proof   string `positional-arg-name:"PROOF"`
	} `positional-args:"yes" required:"yes"`
}

func (c *verifyCommand) Run(ctx context.Context) error {
	problem, closeProblem, err := openSource(c.Args.Problem)
	if err != nil {
		return err
	}
	defer closeProblem()
	proof, closeProof, err := openInput(c.Args.Proof)
	if err != nil {
		return err
	}
	defer closeProof()
	if !problem.isDIMACS {
		return fmt.Errorf("%s is not DIMACS CNF", problem.name)
	}
	return c.verifyLRAT(ctx, problem.source, proof)
}

func (c *verifyCommand) verifyLRAT(ctx context.Context, in source, proof io.Reader) error {
	problem, err := readCNF(in)
	if err != nil {
		return err
	}
	err = lrat.Check(ctx, problem.Formula, proof)
	if rejection := new(lrat.Rejection); errors.As(err, &rejection) {
		fmt.Printf("rejected: %s:%d: %s\n", c.Args.Proof, rejection.Line, rejection.Reason)
		return cli.Failed
	} else if err != nil {
		return fmt.Errorf("%s: %w", c.Args.Proof, err)
	}
	_, err = fmt.Println("verified")
	return err
}
