// Package lra decides linear arithmetic over the reals and the integers with
// the simplex method of Dutertre and de Moura, "A Fast Linear-Arithmetic Solver
// for DPLL(T)".
//
// Each sum that an atom mentions is named by a slack variable, so that an atom
// is a bound on one variable; a strict bound is moved by an infinitesimal. The
// tableau gives each basic variable as an integer combination of nonbasic ones
// over one denominator. A slack without bounds may be inactive: it then has
// neither row nor value, until its definition is needed again.
//
// Invariants: the values satisfy every row and every definition of an active
// slack; and each active variable that violates a bound is in the queue of violations.
package lra

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

type variable = engine.Variable

// varState is the state of a variable of the problem, or of a slack.
type varState struct {
	bounds  [2]boundID // by side
	row     rowID
	integer bool
	slack   bool
	queued  bool // among the violations
	changed bool // its bounds await propagation
}

type simplex struct {
	core theory.Core
	env  *run.Env

	vars   []varState
	values []num.Delta
	tableau
	slacks slackTable
	atomTable

	tightenings []tightening
	levels      []levelMark
	scopes      []scopeMark
	violations  violationQueue
	conflict    []theory.Lit
	propagator  propagator
	integers    integerSearch
	objective   objective
	moves       int64        // counts the changes of the values
	guides      []theory.Lit // by Boolean variable: the atom whose phase it takes, or noGuide
}

type levelMark struct{ tightenings, reasons, backlog int32 }

type scopeMark struct{ vars, bounds int }

// NewIn returns the simplex of a larger solver, whose counters and stop flag it shares.
func NewIn(core theory.Core, env *run.Env) engine.Simplex { return &simplex{core: core, env: env} }

func (s *simplex) NewVariable(integer bool) variable {
	x := variable(len(s.vars))
	s.vars = flat.Push(s.vars, varState{bounds: [2]boundID{noBound, noBound}, row: nonbasic, integer: integer})
	s.values = flat.Push(s.values, num.Delta{})
	s.columns = flat.Push(s.columns, nil)
	s.sourceAt = flat.Push(s.sourceAt, 0)
	s.slacks.definitions = flat.Push(s.slacks.definitions, nil)
	s.slacks.users = flat.Push(s.slacks.users, nil)
	s.atoms = flat.Push(s.atoms, nil)
	return x
}

func (s *simplex) Value(x variable) num.Delta { return s.values[x] }

func (s *simplex) evaluate(sum engine.Sum) (value num.Delta) {
	for _, m := range sum {
		value.AddScaled(m.Coefficient, &s.values[m.Var])
	}
	return value
}

func (s *simplex) Propagate(assigned []theory.Lit) bool {
	if !s.assertAll(s.backlog.Pending()) || !s.assertAll(assigned) {
		return false
	}
	s.backlog.Advance(len(s.backlog.Pending()))
	if !s.check() {
		return false
	}
	if o := &s.objective; o.isSet && (o.isLong || s.vars[o.x].changed) {
		s.followObjective()
	}
	s.propagateBounds()
	return true
}

// check restores feasibility, or reports why it cannot. It may be stopped.
func (s *simplex) check() bool {
	if s.repair() {
		return true
	}
	s.core.Conflict(s.conflict)
	return false
}

func (s *simplex) FinalCheck() theory.Verdict {
	if !s.check() {
		return theory.Continue
	}
	if s.env.Stopped() {
		return theory.GiveUp
	}
	if run.SelfChecks {
		s.checkInvariants()
	}
	if s.objective.isSet && s.findFractional() && s.followObjective() {
		return theory.Continue
	}
	return s.checkIntegers()
}

func (s *simplex) NewLevel() {
	s.levels = append(s.levels, levelMark{int32(len(s.tightenings)), int32(len(s.propagator.reasons)), s.backlog.Mark()})
}

// Backtrack keeps the values. Going back to earlier ones would leave nonbasic
// variables off their bounds, where denominators compound.
func (s *simplex) Backtrack(level int) {
	mark := s.levels[level]
	s.levels = s.levels[:level]
	s.loosen(int(mark.tightenings))
	s.propagator.reasons = s.propagator.reasons[:mark.reasons]
	s.forgetChanges()
	s.backlog.Backtrack(mark.backlog, s.core.Values())
}

func (s *simplex) PushScope() { s.scopes = append(s.scopes, scopeMark{len(s.vars), len(s.bounds)}) }

func (s *simplex) PopScope() {
	mark := flat.Pop(&s.scopes)
	s.dropAtoms(mark.bounds)
	s.integers, s.objective = integerSearch{}, objective{}
	for x := variable(len(s.vars) - 1); int(x) >= mark.vars; x-- {
		if s.vars[x].slack {
			s.dropSlack(x)
		}
	}
	s.violations.dropFrom(variable(mark.vars))
	n := mark.vars
	s.vars, s.values, s.columns, s.sourceAt, s.atoms = s.vars[:n], s.values[:n], s.columns[:n], s.sourceAt[:n], s.atoms[:n]
	s.slacks.definitions, s.slacks.users = s.slacks.definitions[:n], s.slacks.users[:n]
}

func (s *simplex) Infinitesimal() num.Rat {
	delta := num.One()
	// For low <= high to survive, δ must not make up the gap in their real parts.
	keepOrder := func(low, high *num.Delta) {
		if excess := low.Eps.Sub(high.Eps); excess.Sign() > 0 {
			if limit := high.Real.Sub(low.Real).Div(excess); limit.Cmp(delta) < 0 {
				delta = limit
			}
		}
	}
	for x, v := range s.vars {
		if id := v.bounds[lower]; id != noBound {
			keepOrder(&s.bounds[id].value, &s.values[x])
		}
		if id := v.bounds[upper]; id != noBound {
			keepOrder(&s.values[x], &s.bounds[id].value)
		}
	}
	return delta
}
