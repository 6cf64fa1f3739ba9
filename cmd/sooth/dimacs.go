package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	engine "github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/proof/clausal"
	"github.com/sooth-smt/sooth/internal/syntax/competition"
	"github.com/sooth-smt/sooth/internal/syntax/input"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/dimacs"
)

func readDIMACS(ctx context.Context, in source) (*dimacs.Problem, error) {
	return competition.Read(in.name, input.Stoppable(ctx, in.text), os.Stderr)
}

func (c *solveCommand) solveDIMACS(ctx context.Context, in source) error {
	ctx, cancel := limits{c.Timeout, c.Memory}.bound(ctx)
	defer cancel()
	problem, err := readDIMACS(ctx, in)
	if err != nil && errors.Is(err, context.Cause(ctx)) {
		return printAnswer(ctx, c.stdout, competition.Problem{}, cnf.Result{})
	} else if err != nil {
		return err
	}
	p, env := competition.Compacted(problem), engine.NewEnv(c.Seed)
	if p.Weighted {
		return c.optimize(ctx, env, p)
	}
	var result cnf.Result
	solve := func(ctx context.Context, proof search.ClausalProof) cnf.Result {
		m := c.method()
		m.trace.Proof = proof
		c.supervise(ctx, func(ctx context.Context) { result = m.solve(ctx, env, p.Formula) })
		return result
	}
	if c.Proof == "" {
		solve(ctx, nil)
	} else if err := c.prove(ctx, p, solve); err != nil {
		return err
	}
	if result.Status == cnf.Satisfiable && !result.Model.Satisfies(p.Formula) {
		return errors.New("internal error: the model falsifies a clause")
	}
	if c.Stats && c.Algorithm <= cdcl {
		c.printSearchStats(env)
	} else if c.Stats {
		c.printStats(func(yield func(string, int64) bool) { yield(c.Algorithm.unit(), result.Steps) }, nil)
	}
	return printAnswer(ctx, c.stdout, p, result)
}

// prove runs a search with its proof going to the file of --proof.
func (c *solveCommand) prove(ctx context.Context, p competition.Problem, solve func(context.Context, search.ClausalProof) cnf.Result) error {
	if c.Algorithm > cdcl {
		return wrongCall("sooth", fmt.Errorf("--proof needs the algorithm auto or cdcl, not %s", c.Algorithm))
	}
	file, err := createWhole(c.Proof, c.Args.Files...)
	if err != nil {
		return err
	}
	defer file.discard()
	format := clausal.LRAT
	if strings.HasSuffix(strings.ToLower(c.Proof), ".drat") {
		format = clausal.DRAT
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	proof := clausal.NewWriter(file, format, p.Formula)
	proof.Original, proof.OnError = p.Original, cancel
	result := solve(ctx, proof)
	if err := proof.Flush(); err != nil || result.Status != cnf.Unsatisfiable {
		return err
	}
	return file.commit()
}

func (c *solveCommand) printSearchStats(env *engine.Env) {
	c.printStats(func(yield func(string, int64) bool) {
		for name, count := range env.Stats.All() {
			if count != 0 && !yield(name, count) {
				return
			}
		}
	}, nil)
}

// printAnswer returns the exit status that goes with the answer.
func printAnswer(ctx context.Context, out io.Writer, p competition.Problem, result cnf.Result) error {
	if err := p.WriteAnswer(out, result); err != nil {
		return err
	}
	return statusOfAnswer(ctx, result.Status)
}

func statusOfAnswer(ctx context.Context, status cnf.Status) error {
	if status == cnf.Unknown && errors.Is(context.Cause(ctx), errInterrupted) {
		return errInterrupted
	}
	return competition.StatusOf(status)
}

// readCNF is readDIMACS where weights make no sense.
func readCNF(ctx context.Context, in source) (*dimacs.Problem, error) {
	problem, err := readDIMACS(ctx, in)
	if err == nil && problem.Weighted {
		return nil, fmt.Errorf(`%s: found WCNF, expected CNF with a "p cnf" header`, in.name)
	}
	return problem, err
}
