package sooth

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// An Objective is a goal for [Solver.Optimize]. The zero Objective is that of
// [Prefer] with no arguments.
type Objective struct {
	term      Term
	direction int // 1 to maximise the term, -1 to minimise it, 0 for softs
	softs     []Soft
}

// A Soft is a formula that may be false, at a cost.
type Soft struct {
	Formula Term
	// Weight is the cost; nil stands for 1.
	Weight *big.Rat
}

// Maximize returns the objective of making an Int or Real term greatest, or a
// bit-vector without sign.
func Maximize(t Term) Objective { return Objective{term: t, direction: 1} }

// Minimize returns the objective of making an Int or Real term least, or a
// bit-vector without sign.
func Minimize(t Term) Objective { return Objective{term: t, direction: -1} }

// Prefer returns the objective of making the total weight of the false
// formulas least.
func Prefer(softs ...Soft) Objective { return Objective{softs: slices.Clone(softs)} }

// An Optimum is how good an objective can get.
type Optimum struct {
	// Value is the tightest bound on the objective, or nil if it is unbounded.
	Value *big.Rat
	// Attained tells whether some model has that value. If not, models come as
	// close as one likes, as they do for the greatest Real x with x < 3.
	Attained bool
}

// Optimize is like [Solver.Check], and after Sat gives the optimum of each
// objective. They rank lexicographically: each is optimised over the models
// that attain the optima before it. An optimum that is not attained restricts
// nothing. [Solver.Model] attains all the others.
func (s *Solver) Optimize(ctx context.Context, objectives []Objective, assumptions ...Term) (Result, []Optimum, error) {
	s.forget()
	assumed, err := s.assumed(assumptions)
	for i := 0; err == nil && i < len(objectives); i++ {
		err = s.acceptObjective(objectives[i])
	}
	if err != nil {
		return Unknown, nil, err
	}
	ctx, finish, err := s.limited(ctx)
	if err != nil {
		return Unknown, nil, err
	}
	defer finish()
	if slices.ContainsFunc(objectives, func(o Objective) bool { return o.direction != 0 }) {
		s.engine.ExpectObjectives()
	}
	s.beginProbe()
	if result, err := s.conclude(ctx, assumed); result != Sat {
		return result, nil, err
	}
	o := &optimizer{solver: s, ctx: ctx, assumed: assumed}
	optima := make([]Optimum, len(objectives))
	for i, objective := range objectives {
		optima[i] = o.optimize(objective)
		if o.needModel(); o.err != nil {
			s.forget()
			return Unknown, nil, o.err
		}
	}
	return Sat, optima, nil
}

// Err returns why [Solver.Optimize] would refuse the objective, or nil.
func (o Objective) Err() error {
	first := o.term
	if o.direction == 0 {
		if len(o.softs) == 0 {
			return nil
		}
		first = o.softs[0].Formula
	}
	if err := first.Err(); err != nil {
		return err
	}
	return first.region.solver.acceptObjective(o)
}

func (s *Solver) acceptObjective(o Objective) error {
	for _, soft := range o.softs {
		if err := s.acceptFormula(soft.Formula, "a soft assertion"); err != nil {
			return err
		}
		if s.isOpaque(soft.Formula.id) {
			return errOpaque
		}
	}
	if o.direction == 0 {
		return nil
	}
	if err := s.acceptTerm(o.term); err != nil {
		return err
	}
	if s.isOpaque(o.term.id) {
		return errOpaque
	}
	if sort := s.terms.Sort(o.term.id); !sort.IsNumeric() && !s.terms.IsBitVec(sort) {
		return sortErrorf("the objective is %v, expected Int, Real or a bit-vector", o.term.Sort())
	}
	return nil
}

// An optimizer works in a probe whose constraints are known to be satisfiable.
// Once err is set, every check fails at once.
type optimizer struct {
	solver  *Solver
	ctx     context.Context
	assumed []term.ID
	err     error
}

func (o *optimizer) optimize(objective Objective) Optimum {
	switch {
	case objective.direction == 0:
		return o.satisfy(objective.softs)
	case o.solver.terms.Width(objective.term.id) > 0:
		return o.optimizeBits(objective.term, objective.direction > 0)
	case objective.direction > 0:
		return o.maximize(objective.term)
	}
	optimum := o.maximize(o.solver.Neg(objective.term))
	if optimum.Value != nil {
		optimum.Value.Neg(optimum.Value)
	}
	return optimum
}

// feasible reports whether it found a model under some further assumptions.
func (o *optimizer) feasible(further ...term.ID) bool {
	if o.err != nil {
		return false
	}
	var result Result
	result, o.err = o.solver.conclude(o.ctx, slices.Concat(o.assumed, further))
	o.solver.core = nil
	return result == Sat
}

func (o *optimizer) needModel() {
	if o.solver.model == nil && !o.feasible() && o.err == nil {
		o.err = fmt.Errorf("%w: an optimum has no model", ErrInternal)
	}
}

// require adds a constraint to the probe.
func (o *optimizer) require(formula term.ID) {
	s := o.solver
	s.model = nil
	s.drive(func() { s.engine.Assert(s.linear(formula)) })
}

// With products or quantifiers the better models may never end, so a search stops after so many.
const mostBlindSteps = 500

// maximize follows Sebastiani and Tomasi, "Optimization Modulo Theories with
// Linear Rational Costs". It improves each model as far as its Boolean
// assignment, its integers and the other theories allow, and then asks for a
// strictly better one. That could be a crawl, so it also bisects the gap up to
// the optimum of the assignment's real relaxation.
func (o *optimizer) maximize(t Term) Optimum {
	s := o.solver
	bound := func(op Op, value num.Rat) term.ID {
		if t.Sort() == IntSort() {
			return s.Apply(op, t, s.number(value.Ceil(), term.Int)).id
		}
		return s.Apply(op, t, s.number(value, term.Real)).id
	}
	best := o.value(t)
	var tooHigh *num.Rat // the least value known to be out of reach
	for steps := 0; o.feasible(bound(OpGt, best)); steps++ {
		if steps == mostBlindSteps && s.terms.Seen()&(term.HasNonlinear|term.HasQuantifier) != 0 {
			o.err = fmt.Errorf("%w: the objective has no end of better values", ErrIncomplete)
			break
		}
		for bisect := true; ; bisect = false {
			local := o.improve(t)
			if local.Unbounded {
				return Optimum{}
			}
			ceiling := local.Estimate
			if best = local.Reached; tooHigh != nil && tooHigh.Cmp(ceiling) < 0 {
				ceiling = *tooHigh
			}
			if !bisect || ceiling.Cmp(best) <= 0 {
				break
			}
			if middle := best.Add(ceiling).Mul(num.Frac(1, 2)); !o.feasible(bound(OpGe, middle)) {
				tooHigh = &middle
				break
			}
		}
	}
	reached := bound(OpGe, best)
	attained := o.feasible(reached)
	if attained {
		o.require(reached)
	}
	return Optimum{best.BigRat(), attained}
}

// value returns the value of t in the present model.
func (o *optimizer) value(t Term) num.Rat {
	if o.err != nil {
		return num.Rat{}
	}
	value := o.solver.model.WithContext(o.ctx).Eval(t)
	if o.err = value.Err(); o.err != nil {
		return num.Rat{}
	}
	return o.solver.terms.Value(value.id)
}

// improve returns how far t can rise from the present model.
func (o *optimizer) improve(t Term) (local engine.Supremum) {
	s := o.solver
	start := o.value(t)
	if s.model = nil; o.err == nil {
		s.drive(func() { local = s.engine.Maximize(o.ctx, s.linear(t.id), start) })
	}
	return local
}

// optimizeBits settles the bits of t from the most significant down (Nadel and
// Ryvchin, "Bit-Vector Optimization"). It asks for a run of good bits at a
// time, which doubles while the answer is yes, and halves while it is no.
func (o *optimizer) optimizeBits(t Term, isMaximum bool) Optimum {
	s, width, flaws := o.solver, o.solver.terms.Width(t.id), t
	if isMaximum {
		flaws = s.Apply(OpBVNot, t)
	}
	best := o.word(flaws)
	for open, run := width, 1; open > 0 && o.err == nil; {
		if open = best.Extract(0, open).BitLen(); open == 0 {
			break
		}
		run = min(run, open)
		from := open - run
		wanted := best.Extract(open, width-open).Concat(word.Zero(run))
		switch {
		case o.feasible(s.Eq(s.Extract(width-1, from, flaws), s.term(s.terms.Word(wanted))).id):
			best, open, run = o.word(flaws), from, 2*run
		case run > 1:
			run /= 2
		default:
			open--
		}
	}
	if isMaximum {
		best = best.Not()
	}
	o.require(s.Eq(t, s.term(s.terms.Word(best))).id)
	return Optimum{new(big.Rat).SetInt(best.Big()), true}
}

// word returns the value of a bit-vector in a model of the probe.
func (o *optimizer) word(t Term) word.Word {
	s := o.solver
	if o.needModel(); o.err == nil {
		value := s.model.WithContext(o.ctx).Eval(t)
		if o.err = value.Err(); o.err == nil {
			return s.terms.WordOf(value.id)
		}
	}
	return word.Zero(s.terms.Width(t.id))
}
