package task

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/internal/base/heap"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/syntax/competition"
	"github.com/sooth-smt/sooth/internal/syntax/input"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/maxsat"
	"github.com/sooth-smt/sooth/smtlib"
)

// An execution is a task under way.
type execution struct {
	Task
	stdout, stderr bytes.Buffer
	status         cli.Status
	splitter       *splitter  // nil for a whole file
	answer         cnf.Status // for the cube
}

// Execute does a task. It touches no file, whatever a script asks. The result
// is worthless if ctx has ended.
func (t Task) Execute(ctx context.Context) Result {
	e := &execution{Task: t}
	if t.Cube != nil {
		// The whole file has the time limit of the job.
		e.Settings.Timeout = 0
		e.splitter = newSplitter(t)
	}
	if err := e.solve(ctx); err != nil {
		fmt.Fprintln(&e.stderr, "sooth:", err)
		e.status, e.answer = cli.Failed, cnf.Unknown
	}
	result := Result{Outcome: Final, Stdout: e.stdout.Bytes(), Stderr: e.stderr.String(), Status: e.status}
	if t.Cube == nil {
		return result
	}
	switch undecided := e.splitter.finish(); e.answer {
	case cnf.Unknown:
		return undecided
	case cnf.Unsatisfiable:
		result.Outcome = Refuted
	case cnf.Satisfiable:
	}
	return result
}

func (e *execution) solve(ctx context.Context) error {
	decoded, err := input.Decode(bytes.NewReader(e.File.Data))
	text, isDIMACS := io.Reader(nil), false
	if err == nil {
		text, isDIMACS, err = competition.Sniff(e.File.Name, decoded)
	}
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", e.File.Name, err)
	case isDIMACS:
		return e.solveDIMACS(ctx, text)
	case e.Cube != nil && e.Cube.Splits == 0 && !isSplittable(e.File):
		return nil
	}
	return e.solveScript(ctx, text)
}

func (e *execution) solveScript(ctx context.Context, text io.Reader) error {
	var interpreter *smtlib.Interpreter
	options := smtlib.Options{
		Solver:  sooth.Options{Seed: e.Settings.Seed, MemoryLimit: e.Settings.Memory},
		Timeout: e.Settings.Timeout,
		Stderr:  &e.stderr,
	}
	options.Supervise = func(ctx context.Context, check func(context.Context)) {
		solver := interpreter.Solver()
		solver.Options.CheckModels = true // here, since a script can turn it off
		if e.Cube == nil {
			check(ctx)
			return
		}
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		e.splitter.stop, e.splitter.imposes = stop, true
		solver.Instrument(search.Hooks{Peer: e.splitter})
		check(ctx)
		if _, err := solver.Model(); err == nil {
			e.answer = cnf.Satisfiable
		} else if _, err := solver.Core(); err == nil {
			e.answer = cnf.Unsatisfiable
		}
	}
	interpreter = smtlib.NewInterpreter(&e.stdout, options)
	err := interpreter.Run(ctx, e.File.Name, text)
	if errors.As(err, new(*smtlib.Error)) {
		e.status = cli.Failed
	} else if err != nil {
		return fmt.Errorf("%s: %w", e.File.Name, err)
	}
	return nil
}

// isSplittable reports whether a script checks once, and prints after that
// nothing that depends on how unsat was found.
func isSplittable(file File) bool {
	text, err := input.Decode(bytes.NewReader(file.Data))
	if err != nil {
		return false
	}
	names, checks := scan.NewNames(), 0
	for scanner := scan.New(text, names); scanner.Next() != scan.End; scanner.SkipTo(0) {
		if scanner.Kind != scan.Open || scanner.Next() != scan.Symbol {
			return false
		}
		switch command := names.Text(scanner.Name); command {
		case "check-sat", "check-sat-assuming":
			checks++
		case "assert", "push", "pop", "echo", "exit", "get-info", "get-model", "get-value", "get-assignment":
		default:
			if verb, _, _ := strings.Cut(command, "-"); verb != "set" && verb != "declare" && verb != "define" {
				return false
			}
		}
	}
	return checks == 1
}

func (e *execution) solveDIMACS(ctx context.Context, text io.Reader) error {
	problem, err := competition.Read(e.File.Name, text, &e.stderr)
	if err != nil || problem.Weighted && e.Cube != nil {
		return err
	}
	p, env := competition.Compacted(problem), run.NewEnv(e.Settings.Seed)
	ctx, stop := heap.Watch(ctx, e.Settings.Memory)
	defer stop()
	if e.Settings.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, e.Settings.Timeout)
		defer cancel()
	}
	if p.Weighted {
		return e.optimize(ctx, env, p)
	}
	var setup search.Setup
	if e.Cube != nil {
		for _, l := range e.Cube.Literals {
			p.Formula.Add(l)
		}
		e.splitter.stop, setup.Peer = stop, e.splitter
	}
	result := sat.SolveFormulaIn(ctx, env, setup, p.Formula)
	if result.Status == cnf.Satisfiable && !result.Model.Satisfies(p.Formula) {
		return errors.New("internal error: the model falsifies a clause")
	}
	e.answer, e.status = result.Status, competition.StatusOf(result.Status)
	return p.WriteAnswer(&e.stdout, result)
}

func (e *execution) optimize(ctx context.Context, env *run.Env, p competition.Problem) error {
	result, err := maxsat.SolveIn(ctx, env, p.Formula, p.Weights, func(cost uint64) { fmt.Fprintln(&e.stdout, "o", cost) })
	if err != nil {
		return err
	}
	if e.status = competition.StatusOf(result.Status); result.Optimal {
		e.status = cli.Optimum
	}
	return p.WriteOptimum(&e.stdout, result)
}
