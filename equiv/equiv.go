// Package equiv decides whether two C programs do the same.
//
// [Compare] answers [Equivalent] only with a proof, and [Different] only after
// it has run both programs on an input. Inputs on which either program has
// undefined behaviour, or does not end, are outside the claim; a [Report] lists
// all that it assumes. The page docs/equiv.md describes the language.
package equiv

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/lower"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/prove"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A Source is a C file. The name serves only for messages.
type Source struct {
	Name, Text string
}

// Options tune a comparison. The zero value gives the defaults.
type Options struct {
	// Function is the one to compare. By default it is each that both files
	// define and no other function calls.
	Function string
	// Reals reads floating types as real numbers.
	Reals bool
	// Queries keeps the solver's queries in the report.
	Queries bool
	// Proofs is like Queries, and adds a proof to each that a verdict rests on.
	Proofs bool
}

// An Error is a fault in a source file, or a construct that is not supported.
type Error struct {
	File         string
	Line, Column int
	Message      string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
}

func exported(err error) error {
	var fault *syntax.Error
	if errors.As(err, &fault) {
		return &Error{fault.Pos.Filename, fault.Pos.Line, fault.Pos.Column, fault.Message}
	}
	return err
}

// Compare compares two versions of a program. What is not decided when ctx ends
// is [Unknown]; without a deadline, it may run for ever.
func Compare(ctx context.Context, before, after Source, options Options) (*Report, error) {
	var programs [2]*ir.Program
	var errs [2]error
	var readers sync.WaitGroup
	for side, source := range []Source{before, after} {
		readers.Go(func() { programs[side], errs[side] = lower.Read(source.Name, source.Text) })
	}
	readers.Wait()
	for _, err := range errs {
		if err != nil {
			return nil, exported(err)
		}
	}
	names, err := chooseFunctions(programs, [2]string{before.Name, after.Name}, options.Function)
	if err != nil {
		return nil, err
	}
	keep := prove.Nothing
	if options.Proofs {
		keep = prove.Proofs
	} else if options.Queries {
		keep = prove.Scripts
	}
	jobs := make([]job, len(names))
	for i, name := range names {
		jobs[i].funcs = [2]*ir.Func{programs[pair.Old].Func(name), programs[pair.New].Func(name)}
		if pair.Matches(jobs[i].funcs[pair.Old], jobs[i].funcs[pair.New]) {
			jobs[i].pair = pair.Make(programs, jobs[i].funcs, options.Reals)
			jobs[i].prover = prove.New(jobs[i].pair, keep)
		}
	}
	if err := work(ctx, jobs); err != nil {
		return nil, exported(err)
	}
	return newReport(ctx, programs, jobs, options), nil
}

// A job is a function to compare. It has no pair or prover if its types differ.
type job struct {
	funcs  [2]*ir.Func
	pair   *pair.Pair
	prover *prove.Prover
}

// work takes the functions in turns, so that a hard one does not use up the time of the rest.
func work(ctx context.Context, jobs []job) error {
	for busy := true; busy && ctx.Err() == nil; {
		busy = false
		for _, j := range jobs {
			if j.prover == nil || j.prover.Done() {
				continue
			}
			if j.prover.Round(ctx); j.prover.Err != nil {
				return j.prover.Err
			}
			busy = true
		}
	}
	return nil
}

func chooseFunctions(programs [2]*ir.Program, files [2]string, wanted string) ([]string, error) {
	if wanted != "" {
		for side, program := range programs {
			if program.Func(wanted) == nil {
				return nil, fmt.Errorf("%s defines no function %s", files[side], wanted)
			}
		}
		return []string{wanted}, nil
	}
	var common []string
	calls := map[[2]string]bool{}
	for _, f := range programs[pair.Old].Funcs {
		g := programs[pair.New].Func(f.Name)
		if g == nil || f != programs[pair.Old].Func(f.Name) {
			continue
		}
		common = append(common, f.Name)
		for _, callee := range slices.Concat(f.Footprint().Funcs, g.Footprint().Funcs) {
			calls[[2]string{f.Name, callee.Name}] = true
		}
	}
	if common == nil {
		return nil, fmt.Errorf("%s and %s define no function of the same name", files[pair.Old], files[pair.New])
	}
	// Functions that call each other are all compared, unless a third calls them.
	return slices.DeleteFunc(slices.Clone(common), func(name string) bool {
		return slices.ContainsFunc(common, func(caller string) bool { return calls[[2]string{caller, name}] && !calls[[2]string{name, caller}] })
	}), nil
}
