package sooth

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A Core is a choice of named assertions and assumptions that, with the
// unnamed assertions, cannot all be true. Both lists are in the order given.
type Core struct {
	Names       []string
	Assumptions []Term
}

type coreState struct {
	assumed   []term.ID
	positions []int // in assumed, once the engine was asked
	known     bool
	isLogged  bool // the engine still has the refutation
}

// Core explains the last check, if it answered Unsat and the stack has not
// changed since. The core need not be minimal.
func (s *Solver) Core() (Core, error) {
	c := s.core
	if c == nil {
		return Core{}, ErrNoCore
	}
	if !c.known {
		c.positions, c.known = s.engineCore(), true
	}
	if s.broken != nil {
		return Core{}, s.broken
	}
	var core Core
	for _, i := range c.positions {
		if i < len(s.named) {
			core.Names = append(core.Names, s.named[i].name)
		} else {
			core.Assumptions = append(core.Assumptions, s.term(c.assumed[i]))
		}
	}
	return core, nil
}

func (s *Solver) engineCore() (positions []int) {
	s.drive(func() { positions = slices.Clone(s.engine.Core()) })
	return positions
}

// MinimalCore is like [Solver.Core], but no member of the core can be left
// out. That takes up to one check for each member. If one of those answers
// Unknown, its error is returned, and Core gives the smallest core so far.
func (s *Solver) MinimalCore(ctx context.Context) (Core, error) {
	if _, err := s.Core(); err != nil {
		return Core{}, err
	}
	ctx, finish, err := s.limited(ctx)
	if err != nil {
		return Core{}, err
	}
	defer finish()
	c := s.core
	var doubt error
	// The members before needed belong to every core within the present one.
	for needed := 0; needed < len(c.positions); {
		rest := slices.Delete(slices.Clone(c.positions), needed, needed+1)
		c.isLogged = false
		result, err := s.search(ctx, pick(c.assumed, rest))
		switch {
		case result == Unsat:
			c.positions = pick(rest, s.engineCore())
		case result == Sat || errors.Is(err, ErrIncomplete):
			needed, doubt = needed+1, cmp.Or(doubt, err)
		default:
			return Core{}, err
		}
	}
	if doubt != nil {
		return Core{}, doubt
	}
	return s.Core()
}

func pick[T any](from []T, positions []int) []T {
	picked := make([]T, len(positions))
	for i, position := range positions {
		picked[i] = from[position]
	}
	return picked
}
