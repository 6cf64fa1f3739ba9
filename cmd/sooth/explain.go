package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/sooth-smt/sooth"
	show "github.com/sooth-smt/sooth/cmd/internal/explain"
	"github.com/sooth-smt/sooth/internal/base/cli"
	engine "github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/syntax/competition"
	"github.com/sooth-smt/sooth/sat/classic"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/smtlib"
)

func init() {
	subcommands = append(subcommands, subcommand{"explain", `Show a run step by step, as text or as a picture

Prints the transition rules that the solver applies to a CNF file or an SMT-LIB script. With --dot it prints a graph for Graphviz instead: the implication graph of a conflict for cdcl, the search tree for dpll, and the proof for the methods that use resolution.`, new(explainCommand)})
}

type explainCommand struct {
	Algorithm algorithm `long:"algorithm" value-name:"NAME" default:"cdcl" description:"For CNF: cdcl, dpll, davis-putnam, bucket or resolution"`
	Branching branching `long:"branching" value-name:"RULE" description:"For dpll: mom, dlis or dlcs"`
	Dot       bool      `long:"dot" description:"Print a graph; render it with dot -Tsvg"`
	Conflict  uint32    `long:"conflict" value-name:"N" default:"1" description:"The conflict whose implication graph is drawn"`
	Steps     uint32    `long:"steps" value-name:"N" default:"10000" description:"Stop after this many steps"`
	Seed      uint64    `long:"seed" value-name:"N" description:"Seed the random choices"`
	limits

	Args struct {
		File string `positional-arg-name:"FILE"`
	} `positional-args:"yes" required:"yes"`
}

// A recording is a run that can be shown.
type recording interface {
	WriteTable(w io.Writer) error
	WriteGraph(w io.Writer) error
}

var errTooManySteps = errors.New("too many steps")

func (c *explainCommand) Run(ctx context.Context) error {
	if c.Algorithm < cdcl || c.Algorithm > resolution {
		return wrongCall("sooth explain", fmt.Errorf("found the algorithm %s, expected cdcl, dpll, davis-putnam, bucket or resolution", c.Algorithm))
	}
	if c.Conflict == 0 {
		return wrongCall("sooth explain", errors.New("conflicts are counted from 1"))
	}
	in, closeInput, err := openSource(c.Args.File)
	if err != nil {
		return err
	}
	defer closeInput()
	whole := ctx
	ctx, cancel := context.WithCancelCause(whole)
	defer cancel(nil)
	limit := show.Limit{Steps: int(c.Steps), Stop: func() { cancel(errTooManySteps) }}
	if in.isDIMACS {
		err = c.explainFormula(ctx, in.source, limit)
	} else {
		err = c.explainScript(ctx, in.source, limit)
	}
	if errors.Is(context.Cause(ctx), errTooManySteps) {
		fmt.Fprintf(os.Stderr, "sooth explain: stopped after %d steps; --steps allows more\n", c.Steps)
	}
	return cmp.Or(err, context.Cause(whole))
}

func (c *explainCommand) explainFormula(ctx context.Context, in source, limit show.Limit) error {
	problem, err := readCNF(ctx, in)
	if err != nil {
		return err
	}
	p, env, m := competition.Compacted(problem), engine.NewEnv(c.Seed), method{algorithm: c.Algorithm}
	tree := &show.DPLL{Notation: p.InFile, Limit: limit}
	var record recording
	switch c.Algorithm {
	case cdcl:
		steps := &show.Search{Notation: p.InFile, Limit: limit, Drawn: int(c.Conflict)}
		steps.Stop = func() { env.Stop(); limit.Stop() } // at once, so that the answer is reproducible
		record, m.trace.Observe = steps, steps.Observe
	case dpll:
		record, m.dpll = tree, classic.DPLLOptions{Branching: classic.Branching(c.Branching), Observe: tree.Observe}
	default:
		proof := &show.Resolution{Notation: p.InFile, Limit: limit}
		record, m.resolution.Observe = proof, proof.Observe
	}
	result := m.solve(ctx, env, p.Formula)
	tree.Satisfied = result.Status == cnf.Satisfiable && ctx.Err() == nil
	if c.Dot {
		return record.WriteGraph(os.Stdout)
	}
	if err := record.WriteTable(os.Stdout); err != nil {
		return err
	}
	if err := printAnswer(ctx, os.Stdout, p, result); !errors.As(err, new(cli.Status)) {
		return err
	}
	return nil
}

func (c *explainCommand) explainScript(ctx context.Context, in source, limit show.Limit) error {
	if c.Algorithm != cdcl {
		return wrongCall("sooth explain", fmt.Errorf("%s is an SMT-LIB script, but --algorithm is for DIMACS CNF", in.name))
	}
	script := &show.Script{Search: show.Search{Limit: limit, Drawn: int(c.Conflict)}}
	replies := os.Stderr
	if !c.Dot {
		script.Out, replies = os.Stdout, os.Stdout
	}
	interpreter := newObservedInterpreter(replies, smtlib.Options{Solver: sooth.Options{Seed: c.Seed}, Stderr: os.Stderr}, script.Observe)
	err := interpreter.Run(ctx, in.name, in.text)
	switch {
	case errors.As(err, new(*smtlib.Error)):
		return cli.Failed
	case err != nil && !errors.Is(err, errTooManySteps):
		return fmt.Errorf("%s: %w", in.name, err)
	case c.Dot:
		return script.WriteGraph(os.Stdout)
	}
	return script.Err()
}

func newObservedInterpreter(out io.Writer, options smtlib.Options, observe func(search.Event)) (interpreter *smtlib.Interpreter) {
	options.Supervise = func(ctx context.Context, check func(context.Context)) {
		interpreter.Solver().Instrument(search.Hooks{Observe: observe}) // here, since a script can reset the solver
		check(ctx)
	}
	return smtlib.NewInterpreter(out, options)
}
