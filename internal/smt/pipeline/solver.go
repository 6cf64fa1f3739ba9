// Package pipeline takes assertions through rewriting and abstraction to the
// search, and keeps those stages in step with the assertion stack.
//
// Most scripts check once, so the first check treats the whole stack as one
// formula and may use techniques that bar later changes. If more follows, the
// stages are built anew, once, in a form that follows the stack.
package pipeline

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/theory"
)

// Answer is the outcome of a check.
type Answer uint8

// The answers. Unknown means that the run was stopped, or else that the
// engines are incomplete for the problem.
const (
	Unknown Answer = iota
	Sat
	Unsat
)

const deepestFirstCheck = 3

// Solver decides a stack of assertions.
type Solver struct {
	terms      *term.Table
	env        *run.Env
	assertions []term.ID
	scopes     []int // the number of assertions when each was opened

	stages        *stages // nil until needed
	loaded        int     // the assertions that the stages have
	floor         int     // the depth at which they were built
	isIncremental bool    // the time for a first check of its own kind is past
	assumed       []theory.Lit
	winner        *helper // if it answered the last check
}

// New returns a solver with no assertions.
func New(terms *term.Table, env *run.Env) *Solver { return &Solver{terms: terms, env: env} }

// Assert adds a well-sorted Boolean term. The work is left to the next Check or Push.
func (s *Solver) Assert(formula term.ID) { s.assertions = flat.Push(s.assertions, formula) }

// Push opens a scope.
func (s *Solver) Push() {
	// Each pop below the depth of a first check means building anew.
	s.isIncremental = s.isIncremental || len(s.scopes) >= deepestFirstCheck
	// The outer assertions are rewritten now, since the terms made in a scope may be freed with it.
	if s.isIncremental && s.load() {
		// Nothing can cancel a push, so the theories do only what is quick.
		s.env.Stop()
		s.stages.push()
		s.env.Resume()
	}
	s.scopes = append(s.scopes, len(s.assertions))
}

// Pop closes the innermost scope. Afterwards the solver refers to no term made
// since the matching Push, so the table may be truncated to that point.
func (s *Solver) Pop() {
	s.assertions = s.assertions[:flat.Pop(&s.scopes)]
	if s.stages != nil && len(s.scopes) >= s.floor {
		s.stages.pop()
		s.loaded = len(s.assertions)
	} else {
		s.stages = nil
	}
}

// load brings incremental stages up to date, or drops them if the run is stopped.
func (s *Solver) load() bool {
	if s.stages == nil || s.stages.final {
		s.stages, s.loaded, s.floor = newStages(s.terms, s.env), 0, len(s.scopes)
	}
	if s.loaded < len(s.assertions) && !s.stages.assert(s.assertions[s.loaded:]) {
		s.stages = nil
		return false
	}
	s.loaded = len(s.assertions)
	return true
}

// Check decides the assertions together with the assumptions, which are any
// Boolean terms. It returns Unknown soon after the Env is stopped, and remains
// usable.
func (s *Solver) Check(assumptions []term.ID) Answer {
	if s.env.Observe != nil {
		return s.checkObserved(assumptions)
	}
	return s.check(assumptions)
}

func (s *Solver) check(assumptions []term.ID) Answer {
	if !s.prepare(assumptions) {
		s.stages = nil
		return Unknown
	}
	s.env.Strategy = s.stages.strategy()
	return s.search(context.Background())
}

func (s *Solver) search(ctx context.Context) Answer {
	switch s.stages.core.Solve(ctx, s.assumed...) {
	case sat.Unsatisfiable:
		return Unsat
	case sat.Satisfiable:
		if s.stages.encoder.IsExact() {
			return Sat
		}
	case sat.Unknown:
	}
	return Unknown
}

func (s *Solver) prepare(assumptions []term.ID) (ready bool) {
	first := !s.isIncremental
	s.isIncremental, s.assumed = true, nil
	if first && len(assumptions) == 0 {
		s.stages, s.floor = newStages(s.terms, s.env), len(s.scopes)
		return s.stages.assertFinally(s.assertions)
	}
	if ready = s.load(); ready && len(assumptions) > 0 {
		s.assumed, ready = s.stages.literals(assumptions)
	}
	return ready
}

// Core returns, after Unsat, the positions of assumptions that suffice for it,
// in increasing order.
func (s *Solver) Core() (positions []int) {
	if s.winner != nil {
		return s.winner.Core()
	}
	failed := s.stages.core.Failed()
	slices.Sort(failed)
	taken := make([]bool, len(failed))
	for position, l := range s.assumed {
		if at, found := slices.BinarySearch(failed, l); found && !taken[at] {
			taken[at], positions = true, append(positions, position)
		}
	}
	return positions
}

// Model returns the assignment after Sat. It is valid until the next Assert,
// Push, Pop or Check.
func (s *Solver) Model() model.Source {
	if s.winner != nil {
		return s.winner.modelIn(s.terms)
	}
	return extendedModel{s.stages.encoder.Model(), s.stages.rewriters}
}
