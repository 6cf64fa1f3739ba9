package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	engine "github.com/sooth-smt/sooth/internal/run"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/maxsat"
	"github.com/sooth-smt/sooth/theory"
)

// optimize answers as the MaxSAT Evaluation asks, which ends a run by SIGTERM.
func (c *solveCommand) optimize(ctx context.Context, env *engine.Env, p cnfProblem) (err error) {
	if c.Algorithm != automatic || c.Proof != "" {
		return wrongCall("sooth", errors.New(`--algorithm and --proof need CNF with a "p cnf" header, but this is WCNF`))
	}
	var result maxsat.Result
	c.limitedInMemory(ctx, func(ctx context.Context) {
		ctx, stop := signal.NotifyContext(ctx, syscall.SIGTERM)
		defer stop()
		result, err = maxsat.SolveIn(ctx, env, p.Formula, p.Weights, func(cost uint64) {
			if showsProgress() {
				fmt.Fprint(os.Stderr, eraseLine)
			}
			fmt.Println("o", cost)
		})
	})
	if err != nil {
		return err
	}
	if c.Stats {
		printSearchStats(env)
	}
	out, status := bufio.NewWriter(os.Stdout), statusOfAnswer(ctx, result.Status)
	if result.Optimal {
		fmt.Fprintln(out, "s OPTIMUM FOUND")
		status = statusOptimum
	} else {
		fmt.Fprintln(out, "s", result.Status)
	}
	if result.Status == cnf.Satisfiable {
		printBits(out, p, result.Model)
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return status
}

// printBits writes a digit for each variable. The caller's Flush has any error.
func printBits(out *bufio.Writer, p cnfProblem, model cnf.Model) {
	_, _ = out.WriteString("v ")
	var next theory.Var
	for l := range p.literals(model) {
		for next++; next <= l.Var(); next++ {
			_ = out.WriteByte('0')
		}
		_ = out.WriteByte('1' - byte(l&1))
	}
	_ = out.WriteByte('\n')
}
