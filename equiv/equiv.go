// Package equiv decides whether two C programs do the same.
//
// [Compare] answers [Equivalent] only with a proof, and [Different] only after
// it has run both programs on an input. Inputs on which either program has
// undefined behaviour, or does not end, are outside the claim. Undefined behaviour
// that only the new program has is searched for, and is proved absent only under
// [Options.Strict]. A [Report] lists what it assumes, and docs/equiv.md describes the language.
package equiv

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/lower"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/prove"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A Source is a C file. Its name serves for messages, and tells the folder in which its headers are looked for first.
type Source struct {
	Name, Text string
}

// Options tune a comparison. The zero value gives the defaults. Two can be compared with ==.
type Options struct {
	// Function is the one to compare. By default it is each function and global that
	// another file can see, and each static function that is not just called.
	Function string
	// Reals reads floating types as real numbers.
	Reals bool
	// Queries keeps the solver's queries in the report.
	Queries bool
	// Proofs is like Queries, and adds a proof to each that a verdict rests on.
	Proofs bool
	// Strict assumes only that the old version is defined and ends: not that functions
	// are pure, that pointers do not overlap, or an order of evaluation.
	Strict bool
	// Assume, if not nil, narrows the inputs that are compared.
	Assume *Assumptions
	// Before and After, if not nil, tell how each version is compiled.
	Before, After *Build
}

// Assumptions state what the callers of the old version guarantee.
type Assumptions struct {
	// Predicates are in ACSL. Each is a precondition of those functions that have
	// all of its names as parameters or globals.
	Predicates []string
}

func (a *Assumptions) predicates() []string {
	if a == nil {
		return nil
	}
	return a.Predicates
}

// A Build tells how a file is compiled.
type Build struct {
	// Flags are a C compiler's. Those that are read are -I, -iquote, -isystem,
	// -idirafter, -D, -U, -include, -nostdinc and -fwrapv.
	Flags []string
	// Dir is the folder that their paths are relative to.
	Dir string
	// ReadFile, if not nil, reads the headers that are not the system's. It may be called by two goroutines at once.
	ReadFile func(name string) ([]byte, error)
}

// ErrNoFunction is wrapped by the error for a file that lacks [Options.Function].
var ErrNoFunction = errors.New("defines no function")

// An Error is a fault in a source file.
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
	programs, err := read(ctx, [2]Source{before, after}, options)
	switch {
	case errors.Is(err, ctx.Err()) && err != nil:
		return &Report{Verdict: Unknown, Functions: []Function{}, Assumptions: []string{}, Notes: []string{"the time ran out while the files were read"}}, nil
	case err != nil:
		return nil, exported(err)
	}
	pair.Link(programs, options.Strict)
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
	meaning := pair.Options{Reals: options.Reals, Strict: options.Strict, Compared: map[string]bool{}}
	for _, name := range names {
		meaning.Compared[name] = true
	}
	if err := checkAssumptions(programs[pair.Old], names, options.Assume.predicates()); err != nil {
		return nil, exported(err)
	}
	lemmas := proveLemmas(ctx, programs, names, meaning, keep)
	var jobs []job
	for _, name := range names {
		if i := slices.IndexFunc(lemmas, func(j job) bool { return j.funcs[pair.Old].Name == name }); i >= 0 && lemmas[i].isProved() {
			jobs = append(jobs, lemmas[i])
		} else {
			jobs = append(jobs, newJob(programs, name, meaning, keep))
		}
	}
	if fault := commonFault(jobs); fault != nil {
		return nil, exported(fault)
	}
	if options.Function == "" {
		jobs = append(jobs, compareInterfaces(programs, meaning)...)
	}
	if err := work(ctx, jobs); err != nil {
		return nil, exported(err)
	}
	return newReport(ctx, programs, jobs, lemmas, options), nil
}

// read lowers both files at once. The parser cannot be stopped, so it is left behind if ctx ends.
func read(ctx context.Context, sources [2]Source, options Options) (programs [2]*ir.Program, err error) {
	type outcome struct {
		program *ir.Program
		err     error
	}
	var outcomes [2]chan outcome
	for side, build := range []*Build{options.Before, options.After} {
		how := lower.Options{Strict: options.Strict}
		if build != nil {
			if how.Config, err = syntax.Configure(build.Dir, build.Flags); err != nil {
				return programs, err
			}
			how.ReadFile = build.ReadFile
		}
		if side == pair.Old {
			how.Assume = options.Assume.predicates()
		}
		outcomes[side] = make(chan outcome, 1)
		go func() {
			program, err := lower.Read(sources[side].Name, sources[side].Text, how)
			outcomes[side] <- outcome{program, err}
		}()
	}
	// A fault in a file is worth a moment's wait, even if there is no time for a verdict.
	grace, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, cancel) })()
	for side := range outcomes {
		select {
		case o := <-outcomes[side]:
			if programs[side] = o.program; o.err != nil {
				return programs, o.err
			}
		case <-grace.Done():
			return programs, ctx.Err()
		}
	}
	return programs, nil
}

// work always gives the next turn to the function that has had the least time, so
// that a hard one does not use up that of the rest. One that was edited gets more.
func work(ctx context.Context, jobs []job) error {
	const editedShare = 4
	spent := make([]time.Duration, len(jobs))
	for ctx.Err() == nil {
		next := -1
		for i, j := range jobs {
			if j.prover != nil && !j.prover.Done() && (next < 0 || spent[i] < spent[next] || spent[i] == spent[next] && j.prover.Size < jobs[next].prover.Size) {
				next = i
			}
		}
		if next < 0 {
			break
		}
		j, start := jobs[next], time.Now()
		if j.prover.Step(ctx); j.prover.Err != nil {
			return j.prover.Err
		}
		if j.funcs[pair.Old].Edited {
			spent[next] += time.Since(start) / editedShare
		} else {
			spent[next] += time.Since(start)
		}
	}
	return nil
}
