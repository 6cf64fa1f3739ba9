package sooth

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/heap"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/pipeline"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A Result is the answer of a check.
type Result uint8

// The results.
const (
	Unknown Result = iota
	Sat
	Unsat
)

// String returns "sat", "unsat" or "unknown".
func (r Result) String() string {
	switch r {
	case Sat:
		return "sat"
	case Unsat:
		return "unsat"
	default:
		return "unknown"
	}
}

// Check decides whether the assertions and the assumptions, which are any
// formulas, can all be true. After Sat there is a [Solver.Model], and after
// Unsat a [Solver.Core]. After Unknown there may be a [Solver.Candidate].
//
// The error is nil exactly when the result is not Unknown. It is the cause of
// ctx's end, an assumption's mistake, or one of [ErrMemoryLimit],
// [ErrIncomplete] and [ErrInternal]. After all but the last, the solver
// remains usable.
func (s *Solver) Check(ctx context.Context, assumptions ...Term) (Result, error) {
	s.forget()
	assumed, err := s.assumed(assumptions)
	if err != nil {
		return Unknown, err
	}
	ctx, finish, err := s.limited(ctx)
	if err != nil {
		return Unknown, err
	}
	defer finish()
	return s.conclude(ctx, assumed)
}

// assumed returns the engine's assumptions: the named assertions, then the user's.
func (s *Solver) assumed(assumptions []Term) ([]term.ID, error) {
	ids := make([]term.ID, 0, len(s.named)+len(assumptions))
	for _, named := range s.named {
		ids = append(ids, s.assertions[named.position])
	}
	for _, assumption := range assumptions {
		if err := s.acceptFormula(assumption, "an assumption"); err != nil {
			return nil, err
		}
		ids = append(ids, assumption.id)
	}
	if s.Options.Proofs {
		s.onceAssumed = append(s.onceAssumed, ids[len(s.named):]...)
	}
	return ids, nil
}

// conclude searches, and keeps the model or the core.
func (s *Solver) conclude(ctx context.Context, assumed []term.ID) (Result, error) {
	result, err := s.search(ctx, assumed)
	switch result {
	case Unsat:
		s.core = &coreState{assumed: assumed, isLogged: s.isLogging() && !s.probing}
	case Sat:
		if err := s.obstacleToSat(assumed); err != nil {
			s.candidate = &Model{assignment: &assignment{solver: s}}
			return Unknown, err
		}
		s.model = &Model{assignment: &assignment{solver: s}}
		if s.Options.CheckModels {
			if err := s.model.WithContext(ctx).verify(assumed); err != nil {
				s.model = nil
				return Unknown, err
			}
		}
	case Unknown:
		if errors.As(err, new(search.Incomplete)) {
			s.candidate = &Model{assignment: &assignment{solver: s}}
		}
	}
	return result, err
}

// obstacleToSat says why the engine's model may not be one of the user's formulas.
func (s *Solver) obstacleToSat(assumed []term.ID) error {
	if s.refusal == nil && s.terms.Seen()&term.HasOpaque != 0 &&
		(slices.ContainsFunc(s.assertions, s.isOpaque) || slices.ContainsFunc(assumed, s.isOpaque)) {
		return fmt.Errorf("%w: %w", ErrIncomplete, errOpaque)
	}
	return s.refusal
}

// search runs the engine until ctx ends.
func (s *Solver) search(ctx context.Context, assumed []term.ID) (Result, error) {
	s.model, s.candidate = nil, nil
	if ctx.Err() != nil {
		return Unknown, context.Cause(ctx)
	}
	if s.seed != s.Options.Seed {
		s.seed = s.Options.Seed
		s.env.Reseed(s.seed)
	}
	s.engine.OnlyMatch(s.Options.PatternsOnly)
	answer := pipeline.Unknown
	s.drive(func() {
		linear := s.allLinear(assumed)
		s.engine.Configure(s.isLogging(), s.hooks)
		answer = s.engine.Check(ctx, s.Options.Threads, linear)
	})
	switch {
	case s.broken != nil:
		return Unknown, s.broken
	case answer == pipeline.Sat:
		return Sat, nil
	case answer == pipeline.Unsat:
		return Unsat, nil
	case ctx.Err() != nil:
		return Unknown, context.Cause(ctx)
	case s.engine.Doubt() != "":
		return Unknown, fmt.Errorf("%w: %w", ErrIncomplete, s.engine.Doubt())
	}
	return Unknown, fmt.Errorf("%w: the search gave up", ErrIncomplete)
}

// limited returns a context that also ends at the memory limit. One watch
// spans a whole call, since its checks may each be too short to be seen.
func (s *Solver) limited(ctx context.Context) (limited context.Context, finish func(), err error) {
	if ctx == nil {
		return nil, nil, unsupported("a nil context")
	}
	limited, finish = heap.WatchCause(ctx, s.Options.MemoryLimit, ErrMemoryLimit)
	return limited, finish, nil
}
