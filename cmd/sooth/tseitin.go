package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/dimacs"
	"github.com/sooth-smt/sooth/smtlib"
	"github.com/sooth-smt/sooth/theory"
)

type fromCommand struct{ fileArgument }

// An abstraction collects the clauses of a check, and stops it before it searches.
type abstraction struct {
	clauses cnf.Formula
	atoms   strings.Builder
	loaded  bool
	done    bool
	stop    context.CancelFunc
}

func (a *abstraction) observe(e search.Event) {
	switch {
	case a.done:
	case e.Kind == search.Given && !a.loaded:
		a.clauses.Add(e.Clause...)
	case e.Kind == search.Loaded:
		a.loaded = true
		a.stop()
	case e.Kind == search.Ended:
		a.done = true
		for _, assumption := range e.Clause {
			a.clauses.Add(assumption)
		}
		// A quoted symbol may have a line break, which would end the comment.
		oneLine := strings.NewReplacer("\n", " ", "\r", " ")
		for v := range theory.Var(a.clauses.Vars()) {
			fmt.Fprintf(&a.atoms, "c %s %s\n", v.Pos(), oneLine.Replace(e.Meaning(v.Pos())))
		}
	}
}

// Run takes the assertions at the first check, or at the end if there is none.
func (c *fromCommand) Run(ctx context.Context) error {
	in, closeInput, err := openSource(c.Args.File)
	if err != nil {
		return err
	}
	defer closeInput()
	if in.isDIMACS {
		return fmt.Errorf("%s is DIMACS already, not an SMT-LIB script", in.name)
	}
	observed, stop := context.WithCancel(ctx)
	defer stop()
	a, replies := abstraction{stop: stop}, new(errorReplies)
	interpreter := newObservedInterpreter(replies, smtlib.Options{}, a.observe)
	err = interpreter.Run(observed, in.name, in.text)
	if err == nil && !a.done {
		interpreter.Solver().Instrument(search.Hooks{Observe: a.observe})
		_, err = interpreter.Solver().Check(observed)
	}
	switch {
	case replies.seen:
		return cli.Failed
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case !a.done:
		return fmt.Errorf("%s: %w", in.name, errors.Join(errors.New("no clauses were made"), err))
	}
	if _, err := fmt.Print(a.atoms.String()); err != nil {
		return err
	}
	return dimacs.Write(os.Stdout, &a.clauses)
}

// errorReplies passes a script's errors to standard error, and drops its other replies.
type errorReplies struct{ seen bool }

func (r *errorReplies) Write(reply []byte) (int, error) {
	if !strings.HasPrefix(string(reply), "(error") {
		return len(reply), nil
	}
	r.seen = true
	return os.Stderr.Write(reply)
}
