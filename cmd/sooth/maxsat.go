package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/sooth-smt/sooth/internal/base/cli"
	engine "github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/syntax/competition"
	"github.com/sooth-smt/sooth/sat/maxsat"
)

// optimize answers as the MaxSAT Evaluation asks, which ends a run by SIGTERM.
func (c *solveCommand) optimize(ctx context.Context, env *engine.Env, p competition.Problem) (err error) {
	if c.Algorithm != automatic || c.Proof != "" {
		return wrongCall("sooth", errors.New(`--algorithm and --proof need CNF with a "p cnf" header, but this is WCNF`))
	}
	var result maxsat.Result
	c.supervise(ctx, func(ctx context.Context) {
		ctx, stop := signal.NotifyContext(ctx, syscall.SIGTERM)
		defer stop()
		result, err = maxsat.SolveIn(ctx, env, p.Formula, p.Weights, func(cost uint64) {
			if showsProgress() {
				fmt.Fprint(os.Stderr, eraseLine)
			}
			fmt.Fprintln(c.stdout, "o", cost)
		})
	})
	if err != nil {
		return err
	}
	if c.Stats {
		c.printSearchStats(env)
	}
	if err := p.WriteOptimum(c.stdout, result); err != nil {
		return err
	}
	if result.Optimal {
		return cli.Optimum
	}
	return statusOfAnswer(ctx, result.Status)
}
