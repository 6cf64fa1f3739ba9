package lra

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// An objective with so many terms is worth optimising at every step of the
// search: its relaxation then says much about each of them.
const longObjective = 8

// objective is a variable that the search tries to push towards a side.
type objective struct {
	x      variable
	side   side
	isSet  bool
	isLong bool
	moves  int64 // of the values, when it was last optimised
}

func (s *simplex) Maximize(sum engine.Sum, within []engine.Constraint, holdIntegers bool) (best num.Delta, outcome engine.Outcome) {
	x, scale := s.variableFor(sum)
	s.objective = objective{x: x, side: upper.flippedIf(scale.Sign() < 0), isSet: true, isLong: len(sum) >= longObjective}
	if s.vars[x].row == inactive {
		s.activate(x)
	}
	defer s.beginTemporaryBounds()()
	for _, r := range within {
		s.constrain(r)
	}
	for x, v := range s.vars {
		if holdIntegers && v.integer && !v.slack {
			s.constrain(engine.Constraint{Sum: s.expansion(variable(x)), Fixed: true})
		}
	}
	before, isBounded := slices.Clone(s.values), s.optimize()
	best = s.evaluate(sum)
	switch {
	case !isBounded:
		outcome = engine.Unbounded
	case s.findFractional():
		outcome = engine.Fractional
	default:
		return best, engine.Integral
	}
	copy(s.values, before)
	return best, outcome
}

// optimize starts from feasible values, and reports false if it finds the objective unbounded.
func (s *simplex) optimize() (isBounded bool) {
	return s.pushTowards(s.objective.x, s.objective.side, noBound)
}

// followObjective makes the search one of branch and bound: it moves feasible
// values to the optimum of the relaxation, so that phases and branches start
// from there. It reports whether it has implied literals.
func (s *simplex) followObjective() (hasImplied bool) {
	o := &s.objective
	if s.vars[o.x].isFree() || o.moves == s.moves && !s.vars[o.x].changed {
		return false
	}
	isBounded := s.optimize()
	o.moves = s.moves
	return isBounded && !s.env.Stopped() && s.fixByReducedCosts()
}

// fixByReducedCosts keeps at its bound each integer that could not take one
// step without pulling the optimal objective past its own bound (Crowder,
// Johnson and Padberg, "Solving Large-Scale Zero-One Linear Programming Problems").
func (s *simplex) fixByReducedCosts() (hasImplied bool) {
	o := &s.objective
	id, required := s.vars[o.x].row, s.vars[o.x].bounds[o.side.opposite()]
	if id == nonbasic || required == noBound || !s.canMove(o.x, o.side) {
		return false
	}
	r, gap := &s.rows[id], s.values[o.x].Sub(s.bounds[required].value).Scale(num.Int(int64(o.side.sign())))
	var why theory.Reason
	for at, e := range r.entries {
		if cost := (num.Delta{Real: r.ratio(at).Abs()}); !s.vars[e.x].integer || s.isFixed(e.x) || cost.Cmp(&gap) <= 0 {
			continue
		}
		var stays theory.Lit
		if o.side.flippedIf(e.coefficient < 0) == lower {
			stays = s.upperAtom(e.x, s.values[e.x])
		} else {
			stays = s.upperAtom(e.x, s.values[e.x].Sub(num.Delta{Real: num.One()})).Not()
		}
		if s.core.Values()[stays] != theory.Unassigned {
			continue
		}
		if !hasImplied { // one reason serves them all
			s.explainRow(r, required)
			why, hasImplied = s.propagator.record(s.conflict), true
		}
		s.Need(stays)
		s.core.Imply(stays, why)
	}
	return hasImplied
}

// constrain puts temporary bounds in force. The present values satisfy them.
func (s *simplex) constrain(r engine.Constraint) {
	x, scale := s.variableFor(r.Sum)
	limit := bound{value: s.evaluate(r.Sum).Sub(r.Slack).Scale(scale.Inv()), x: x}
	first := boundID(len(s.bounds))
	s.bounds = append(s.bounds, limit, limit)
	for _, id := range [...]boundID{first, first + 1} {
		if r.Fixed || id.side() == lower.flippedIf(scale.Sign() < 0) {
			s.tighten(id)
		}
	}
}
