// Package pipeline takes assertions through rewriting and abstraction to the
// search, and keeps those stages in step with the assertion stack.
//
// Assert and Push only take note. A check then loads what is new, scope by
// scope, so all work is done where it can be stopped. Every check passes
// through the same stages. What only adds consequences always runs; symmetry
// breaking, which merely keeps satisfiability, has a scope of its own that the
// next change closes; and when an engine that was chosen for the assertions so
// far cannot take the next ones, the stages are built anew.
//
// Invariant: the stages have the first assertions of the stack, and a scope for
// each of its first scopes that was not flattened.
package pipeline

import (
	"context"
	"errors"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/engine"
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

// Solver decides a stack of assertions.
type Solver struct {
	terms        *term.Table
	env          *run.Env
	setup        search.Setup
	plugins      []engine.PluginSpec
	isProving    bool
	isElementary bool // it proves a schema for another
	hooks        search.Hooks
	onlyMatches  bool
	nesting      int                         // how many solvers wait for this one
	keeps        func(constant term.ID) bool // may be nil
	conflicts    int64                       // that a check may take; 0 is no limit
	assertions   []term.ID
	scopes       []scope

	stages *stages // nil until needed
	shown  *stages // to an observer, who may stop the search and so have them dropped
	loading
	assumptions []term.ID // of the last check
	assumed     []theory.Lit
	cores       [][]theory.Lit // that it has collected
	winner      *helper        // if it answered the last check
}

type scope struct {
	assertions int       // how many there were when it was opened
	terms      term.Mark // the stages' outer scopes refer to no later term
}

// New returns a solver with no assertions.
func New(terms *term.Table, env *run.Env) *Solver {
	return &Solver{terms: terms, env: env, plugins: plugins()}
}

// Configure says whether checks are to keep what a Refutation needs, and who
// takes part in them.
func (s *Solver) Configure(isProving bool, hooks search.Hooks) {
	if s.isProving != isProving || (s.hooks.Observe == nil) != (hooks.Observe == nil) {
		s.stages, s.setup = nil, search.Setup{}
	}
	s.isProving, s.hooks, s.setup.Observe = isProving, hooks, hooks.Observe
}

// OnlyMatch says whether E-matching is to be the one source of instances.
func (s *Solver) OnlyMatch(onlyMatches bool) { s.onlyMatches = onlyMatches }

// Keep says, before the first check, which constants are not to be eliminated.
func (s *Solver) Keep(keeps func(constant term.ID) bool) { s.keeps = keeps }

// LimitConflicts makes each check answer Unknown after so many, or with 0 lifts the limit.
func (s *Solver) LimitConflicts(conflicts int64) { s.conflicts = conflicts }

// Assert adds a well-sorted Boolean term.
func (s *Solver) Assert(formula term.ID) { s.assertions = flat.Push(s.assertions, formula) }

// Push opens a scope.
func (s *Solver) Push() { s.scopes = append(s.scopes, scope{len(s.assertions), s.terms.Mark()}) }

// Pop closes the innermost scope, and returns a point to which the table may be
// truncated. That is where the scope began, unless outer assertions were first
// rewritten inside it, or the next check is to learn from its query.
func (s *Solver) Pop() term.Mark {
	closed := flat.Pop(&s.scopes)
	s.assertions = s.assertions[:closed.assertions]
	switch depth := len(s.scopes); {
	case s.stages == nil || depth >= s.opened:
	case s.stages.lemmaErr != nil:
		s.stages = nil
	case depth < s.flattened:
		s.stages, s.keepsScopes = nil, true
	default:
		s.stages.pop()
		s.loaded, s.opened = len(s.assertions), depth
		refuted := &s.stages.refuted
		refuted.isSet = refuted.isSet && refuted.scopes <= depth
	}
	if s.stages != nil && s.stages.refuted.isSet {
		return s.terms.Mark()
	}
	return closed.terms
}

// Check decides the assertions together with the assumptions, which are any
// Boolean terms, on so many threads. It returns Unknown soon after ctx ends,
// and remains usable. A search that is proved or observed runs alone.
func (s *Solver) Check(ctx context.Context, threads int, assumptions []term.ID) Answer {
	if s.winner = nil; s.stages != nil {
		s.stages.doubt = ""
	}
	if s.setup.Observe != nil {
		defer s.beginObserved()()
	}
	var helpers *team
	switch s.setup.Peer = nil; {
	case s.isProving || s.setup.Observe != nil:
	case s.hooks.Peer != nil:
		s.setup.Peer = s.hooks.Peer
	case threads > 1:
		helpers = s.newTeam(threads)
	}
	switch {
	case !s.prepare(ctx, assumptions):
		return Unknown
	case helpers != nil:
		return helpers.race(ctx)
	}
	conflicts := s.env.Stats.Conflicts
	answer := s.solve(ctx)
	if answer == Unsat && s.stages != nil {
		s.noteRefutation(s.env.Stats.Conflicts - conflicts)
	}
	return answer
}

func (s *Solver) solve(ctx context.Context) Answer {
	if s.setup.Observe != nil {
		s.shown = s.stages
	}
	if s.stages.beginCheck(); s.stages.searchLocally(ctx) {
		return Sat
	}
	s.cores = nil
	result := s.solveBreakingSymmetries(ctx)
	for result == sat.Satisfiable && s.stages.refine(ctx, s.onlyMatches) {
		result = s.stages.core.Solve(ctx, s.assumed...)
	}
	if s.stages != nil && s.stages.lemmaErr != nil {
		isMisfit := errors.Is(s.stages.lemmaErr, errMisfit)
		if s.stages, s.needSimplex = nil, s.needSimplex || isMisfit; isMisfit && s.prepare(ctx, s.assumptions) {
			return s.solve(ctx)
		}
	}
	switch {
	case result == sat.Unsatisfiable:
		return Unsat
	case result == sat.Satisfiable && s.stages != nil && s.stages.doubt == "":
		return Sat
	}
	return Unknown
}

// Doubt names the theory that kept the last check from answering Sat, if it ended
// with an assignment in which no theory found a fault.
func (s *Solver) Doubt() search.Incomplete {
	if s.stages == nil {
		return ""
	}
	return s.stages.doubt
}

// Model returns the assignment after Sat, or after a doubt. It is valid until
// the next Assert, Push, Pop or Check.
func (s *Solver) Model() model.Source {
	if s.winner != nil {
		return s.winner.modelIn(s.terms)
	}
	return s.stages.model()
}
