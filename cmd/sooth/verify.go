package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/internal/check/lrat"
	"github.com/sooth-smt/sooth/internal/check/verify"
)

func init() {
	subcommands = append(subcommands, subcommand{"verify", `Check a proof that a problem is unsatisfiable

For an SMT-LIB script the proof is one that --proof or (get-proof) wrote. For DIMACS CNF the proof is LRAT text, from any solver. Prints "verified" and exits with 0, or says why not and exits with 1.`, new(verifyCommand)})
}

type verifyCommand struct {
	limits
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
		return c.verifyScript(ctx, problem.source, proof)
	}
	return c.verifyLRAT(ctx, problem.source, proof)
}

func (c *verifyCommand) verifyScript(ctx context.Context, in source, proof io.Reader) error {
	result, err := verify.Check(ctx, in.text, proof)
	reportOmissions(in.name, result.Omitted)
	if rejection := new(verify.Rejection); errors.As(err, &rejection) {
		fmt.Printf("rejected: %s:%d: %s\n", c.Args.Proof, rejection.Line, rejection.Reason)
		return cli.Failed
	} else if err != nil {
		return err
	}
	text := "verified"
	if len(result.Refuted) < result.Checks {
		text += fmt.Sprintf("\nunsat: check %s of %d", strings.Trim(fmt.Sprint(result.Refuted), "[]"), result.Checks)
	}
	_, err = fmt.Println(text)
	return err
}

// reportOmissions writes to standard error, since programs read the verdict.
func reportOmissions(name string, omitted verify.Omissions) {
	for _, o := range omitted.First {
		fmt.Fprintf(os.Stderr, "sooth: %s:%d:%d: passed over: %s\n", name, o.Line, o.Column, o.Reason)
	}
	if rest := omitted.Count - len(omitted.First); rest > 0 {
		fmt.Fprintf(os.Stderr, "sooth: %s: passed over %d more\n", name, rest)
	}
}

func (c *verifyCommand) verifyLRAT(ctx context.Context, in source, proof io.Reader) error {
	problem, err := readCNF(ctx, in)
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
