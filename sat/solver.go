// Package sat is a conflict-driven clause-learning SAT solver that can consult
// a theory. It follows Eén and Sörensson, "An Extensible SAT-solver".
//
// Clauses lie in one flat arena in the order of their making, and the first
// two literals of each are watched. The assignment is a trail, cut into levels.
// Each open scope takes one level; the levels above that base are assumptions,
// then decisions. One loop serves formulas with and without a theory, and the
// strategy says which techniques it uses.
//
// Invariants: every reason of a literal precedes it on the trail; and when
// propagation rests, no clause has both watches false unless a blocker of it is true.
package sat

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// Var is a Boolean variable. Variables are numbered from 0.
type Var = theory.Var

// Lit is a variable or its negation.
type Lit = theory.Lit

const noLit Lit = -1

// Result is the outcome of a search.
type Result = cnf.Status

// The results.
const (
	Unknown       = cnf.Unknown
	Satisfiable   = cnf.Satisfiable
	Unsatisfiable = cnf.Unsatisfiable
)

// assignment says when and why a variable got its value.
type assignment struct {
	level  int32
	reason reason
}

// Solver holds clauses and decides them.
type Solver struct {
	env   *run.Env
	setup *search.Setup

	arena   []Lit
	learned []clauseRef // those of more than two literals, oldest first
	watches [][]watch   // by literal: the clauses to visit when it becomes false
	slab    flat.Slab[watch]

	values      []theory.Truth // by literal
	assignments []assignment   // by variable
	trail       []Lit
	levelStarts []int32
	propagated  int // the trail up to here has been through the watches
	observed    int // and up to here has been reported

	scopes       []scope
	contradicted bool // the clauses of the open scopes have no model
	assumptions  []Lit
	failed       []Lit
	nextFailure  int   // the assumptions before this one have had their turn to fail
	conflict     []Lit // the false clause that propagation last found
	dependencies

	order    varOrder
	phases   []Lit // by variable: the literal that was last true
	analysis analysis
	restarts restartSchedule
	reduceAt int64
	modes    modeSchedule
	targets  phaseTargets
	vivifier
	elimination
	budget  budget
	link    theoryLink
	prover  prover
	sharing sharing
	scratch []Lit
}

// New returns a solver with no variables.
func New() *Solver { return NewIn(run.NewEnv(0), new(search.Setup)) }

// NewIn returns a solver that is part of a larger one, whose counters, random
// source and stop flag it shares.
func NewIn(env *run.Env, setup *search.Setup) *Solver {
	s := &Solver{env: env, setup: setup, order: varOrder{increment: 1}}
	s.reduceAt, s.targets.rephaseAt, s.eliminateAt = s.after(firstReduction), s.after(rephaseConflicts), s.after(firstConflicts)
	return s
}

// after returns the count of conflicts at which a technique is next due. Under
// self-checks that comes early, so that small tests reach it.
func (s *Solver) after(conflicts int64) int64 {
	if run.SelfChecks {
		conflicts = 1 + conflicts/300
	}
	return s.env.Stats.Conflicts + conflicts
}

// NumVars returns the number of variables.
func (s *Solver) NumVars() int { return len(s.assignments) }

// NewVar returns a fresh variable, which lasts as long as the current scope.
func (s *Solver) NewVar() Var {
	v := Var(len(s.assignments))
	if len(s.assignments) == cap(s.assignments) {
		s.reserveVars(max(32, int(v)))
	}
	s.assignments = append(s.assignments, assignment{})
	s.values = append(s.values, theory.Unassigned, theory.Unassigned)
	s.watches = append(s.watches, nil, nil)
	s.phases = append(s.phases, v.Neg())
	s.analysis.marks = append(s.analysis.marks, unmarked)
	s.order.add(v)
	s.env.Stats.Variables++
	return v
}

// reserveVars doubles the tables, where append would copy them many more times.
func (s *Solver) reserveVars(extra int) {
	s.assignments = slices.Grow(s.assignments, extra)
	extra = cap(s.assignments) - len(s.assignments)
	s.values = slices.Grow(s.values, 2*extra)
	s.watches = slices.Grow(s.watches, 2*extra)
	s.phases = slices.Grow(s.phases, extra)
	s.trail = slices.Grow(s.trail, cap(s.assignments)-len(s.trail))
	s.analysis.marks = slices.Grow(s.analysis.marks, extra)
	s.order.reserve(extra)
}

// AddClause requires one of the literals to be true. Their variables must exist.
// During a theory's final check, it keeps the decisions that it can.
func (s *Solver) AddClause(lits ...Lit) {
	if !s.link.isChecking || len(s.rounds) > 0 {
		s.reopen()
	}
	if s.setup.Log != nil {
		s.setup.Log.Given(lits)
	}
	if s.link.isChecking {
		s.link.queue(lits, s.givenMeta())
		return
	}
	s.report(search.Given, s.level(), lits)
	clause, _, satisfied := s.simplified(lits)
	if !satisfied && len(clause) < max(len(lits), 1) {
		s.prove(clause, lits)
	}
	switch {
	case satisfied || s.contradicted:
	case len(clause) == 0:
		s.contradict()
	case len(clause) == 1:
		s.assign(clause[0], noReason)
	default:
		s.env.Stats.Clauses++
		s.store(clause, s.givenMeta())
	}
}

// Solve looks for a model of the clauses in which the assumptions are true. It
// returns Unknown if ctx ends first or the theory gives up.
func (s *Solver) Solve(ctx context.Context, assumptions ...Lit) Result {
	defer s.env.StopOn(ctx)()
	s.keepAssumptions(assumptions)
	s.failed, s.nextFailure, s.extension = s.failed[:0], 0, nil
	s.restarts.begin()
	s.joinPeer()
	s.report(search.Loaded, s.level(), nil)
	s.order.promoteNew()
	conflicts := s.env.Stats.Conflicts
	result := s.searchInRounds(ctx)
	if s.order.searched = 0; s.env.Stats.Conflicts >= conflicts+manyConflicts {
		s.order.searched = s.NumVars()
	}
	if len(s.failed) > 0 && s.setup.OnCore != nil {
		s.backtrack(s.base()) // the next search must not keep the level of a failed assumption
	}
	if s.reportTrail(); result == Unsatisfiable {
		s.report(search.Failed, s.level(), s.failed)
	}
	return result
}

// keepAssumptions undoes the last search, but for the assumptions that this one
// begins with too.
func (s *Solver) keepAssumptions(assumptions []Lit) {
	if slices.ContainsFunc(assumptions, s.isEliminated) {
		s.reopen()
	}
	common := 0
	if s.mayReuseWork() && s.setup.Peer == nil {
		for common < min(len(assumptions), len(s.assumptions)) && assumptions[common] == s.assumptions[common] {
			common++
		}
	}
	s.backtrack(s.base() + common)
	s.assumptions = append(s.assumptions[:0], assumptions...)
}

// reopen readies the solver for a change of the problem.
func (s *Solver) reopen() {
	if s.backtrack(s.base()); len(s.rounds) > 0 {
		s.restoreEliminated()
	}
}

// Value reports whether l is true in the model. It is valid after Satisfiable,
// until the solver is changed.
func (s *Solver) Value(l Lit) bool {
	if int(l.Var()) < len(s.extension) {
		return s.extension[l.Var()] != l.Negated()
	}
	return s.values[l] == theory.True
}

// Failed returns, after Unsatisfiable, assumptions that suffice for it.
func (s *Solver) Failed() []Lit { return slices.Clone(s.failed) }

func (s *Solver) level() int { return len(s.levelStarts) }

// base is the level below which the search never backtracks.
func (s *Solver) base() int { return len(s.scopes) }

func (s *Solver) levelOf(l Lit) int { return int(s.assignments[l.Var()].level) }

func (s *Solver) contradict() { s.contradicted = true }

func (s *Solver) assign(l Lit, why reason) {
	s.values[l], s.values[l.Not()] = theory.True, theory.False
	s.assignments[l.Var()] = assignment{int32(len(s.levelStarts)), why}
	s.trail = append(s.trail, l)
}

func (s *Solver) newLevel() {
	s.levelStarts = append(s.levelStarts, int32(len(s.trail)))
	if s.link.theory != nil {
		s.link.theory.NewLevel()
	}
}

// backtrack undoes the levels above the given one.
func (s *Solver) backtrack(level int) {
	if len(s.levelStarts) > level {
		s.undo(level)
	}
}

func (s *Solver) undo(level int) {
	s.report(search.Undone, level, nil)
	start := int(s.levelStarts[level])
	for _, l := range s.trail[start:] {
		s.values[l], s.values[l.Not()] = theory.Unassigned, theory.Unassigned
		s.phases[l.Var()] = l
		s.order.restore(l.Var())
	}
	s.trail, s.levelStarts = s.trail[:start], s.levelStarts[:level]
	s.propagated = min(s.propagated, start)
	if s.link.theory != nil {
		s.link.told = min(s.link.told, start)
		s.link.theory.Backtrack(level)
	}
}
