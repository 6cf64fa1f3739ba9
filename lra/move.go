package lra

import (
	"math"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// overNonbasics rewrites a sum in terms of the nonbasic variables.
func (s *simplex) overNonbasics(sum engine.Sum) engine.Sum {
	var terms engine.Sum
	for _, m := range sum {
		id := s.vars[m.Var].row
		if id == nonbasic {
			terms = append(terms, m)
			continue
		}
		for at, e := range s.rows[id].entries {
			terms = append(terms, engine.Monomial{Coefficient: m.Coefficient.Mul(s.rows[id].ratio(at)), Var: e.x})
		}
	}
	return num.Collect(terms)
}

// BeginPerturbing makes the fixed variables nonbasic where it can. As basic ones
// they would pin every variable of their rows.
func (s *simplex) BeginPerturbing() {
	for id := range s.rows {
		r := &s.rows[id]
		if len(r.entries) == 0 || !s.isFixed(r.basic) || s.env.Stopped() {
			continue
		}
		best, bestCost := -1, math.MaxInt
		for at, e := range r.entries {
			if cost := len(s.columns[e.x]); cost < bestCost && !s.isFixed(e.x) {
				best, bestCost = at, cost
			}
		}
		if best >= 0 {
			s.pivot(rowID(id), best)
		}
	}
}

func (s *simplex) Forces(sum engine.Sum, out []theory.Lit) ([]theory.Lit, bool) {
	for _, m := range s.overNonbasics(sum) {
		if !s.isFixed(m.Var) {
			return out, false
		}
		out = s.appendBounds(out, m.Var)
	}
	return out, true
}

func (s *simplex) Perturb(sum engine.Sum) bool {
	nonbasics := s.overNonbasics(sum)
	start := s.env.Intn(len(nonbasics) + 1)
	for at := range nonbasics {
		if x := nonbasics[(start+at)%len(nonbasics)].Var; !s.isFixed(x) && s.moveRandomly(x, 16*len(s.vars)) {
			return true
		}
	}
	return false
}

// stride returns a step for a nonbasic variable whose multiples keep all
// integers whole, or zero if any step does.
func (s *simplex) stride(x variable) (step num.Rat) {
	include := func(unit num.Rat) {
		if step.IsZero() {
			step = unit
		} else {
			step = step.Mul(unit).Div(num.GCD(step, unit))
		}
	}
	if s.vars[x].integer {
		include(num.One())
	}
	for _, c := range s.columns[x] {
		if r := &s.rows[c.row]; s.vars[r.basic].integer {
			include(r.ratio(int(c.at)).Inv().Abs())
		}
	}
	return step
}

// moveRandomly moves a nonbasic variable at random, by at most so many strides, if it has room.
func (s *simplex) moveRandomly(x variable, strides int) bool {
	step := s.stride(x)
	first := side(s.env.Intn(2))
	for _, d := range [...]side{first, first.opposite()} {
		way, count := s.ratioTest(x, d), strides
		amount := num.Delta{Real: step}
		switch {
		case step.IsZero() && !way.limited:
			amount.Real = num.One()
		case step.IsZero():
			amount = way.distance.Scale(num.Frac(1, int64(count)))
		case way.limited:
			room := way.distance.Scale(step.Inv())
			if fit, small := room.Floor().Int64(); small {
				count = int(min(int64(count), fit))
			}
		}
		if count > 0 && !amount.IsZero() {
			amount = amount.Scale(num.Int(int64(d.sign() * (1 + s.env.Intn(count)))))
			s.shift(x, &amount)
			return true
		}
	}
	return false
}
