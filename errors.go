package sooth

import (
	"errors"
	"fmt"
)

// The kinds of error, to be tested with [errors.Is]. What is beyond the solver
// or its limits gives [errors.ErrUnsupported].
var (
	// ErrSort reports an argument of the wrong sort, or a wrong number of them.
	ErrSort = errors.New("sort mismatch")
	// ErrForeign reports a term, sort or function that the solver did not make.
	ErrForeign = errors.New("not made by this solver")
	// ErrStale reports a model of an earlier state of the solver, or a term,
	// sort or function freed by [Solver.Discard].
	ErrStale = errors.New("no longer valid")
	// ErrNoScope reports a pop with no matching push.
	ErrNoScope = errors.New("no scope is open")
	// ErrNoModel reports that the solver's present state was not found Sat.
	ErrNoModel = errors.New("model is not available")
	// ErrNoCore reports that the solver's present state was not found Unsat.
	ErrNoCore = errors.New("unsat core is not available")
	// ErrNoProof reports that there is no answer of Unsat to prove.
	ErrNoProof = errors.New("proof is not available")
	// ErrNoInterpolant reports that the parts to be interpolated were not found Unsat.
	ErrNoInterpolant = errors.New("interpolant is not available")
	// ErrMemoryLimit reports that a check passed [Options.MemoryLimit].
	ErrMemoryLimit = errors.New("memory limit reached")
	// ErrIncomplete reports that a check gave up, or that an assertion was refused.
	ErrIncomplete = errors.New("incomplete")
	// ErrInternal reports a fault in the solver, such as a model that fails
	// [Options.CheckModels].
	ErrInternal = errors.New("internal error")
)

func sortErrorf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrSort, fmt.Sprintf(format, args...))
}

func unsupported(what string) error {
	return fmt.Errorf("%w: %s", errors.ErrUnsupported, what)
}
