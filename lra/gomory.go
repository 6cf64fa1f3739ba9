package lra

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

const longestCutBits = 8

// addGomoryCut adds the mixed-integer cut of the row of a fractional variable,
// guarded by the bounds at which the row's variables sit (Dutertre and de
// Moura, "Integrating Simplex with DPLL(T)"). It declines a cut with long
// coefficients, which would slow every later pivot.
func (s *simplex) addGomoryCut(x variable) bool {
	id := s.vars[x].row
	if id == nonbasic || s.values[x].Real.IsInt() {
		return false
	}
	r := &s.rows[id]
	excess := fractionOf(s.values[x].Real)
	var cut engine.Sum
	var lemma []theory.Lit
	limit := num.One()
	for at, e := range r.entries {
		rate, integer := r.ratio(at), s.vars[e.x].integer
		if integer && rate.IsInt() && s.values[e.x].IsInt() {
			continue
		}
		if s.isFixed(e.x) {
			lemma = s.appendBounds(lemma, e.x)
			continue
		}
		d := upper.flippedIf(s.canMove(e.x, upper))
		if s.canMove(e.x, d) {
			return false
		}
		b := &s.bounds[s.vars[e.x].bounds[d]]
		lemma = append(lemma, b.lit)
		// The distance from the bound is inward·(x - bound), and never negative.
		inward := num.Int(int64(-d.sign()))
		weight := cutWeight(rate.Mul(inward), excess, integer).Mul(inward)
		limit = limit.Add(weight.Mul(b.value.Real))
		for _, m := range s.expansion(e.x) {
			cut = append(cut, engine.Monomial{Coefficient: m.Coefficient.Mul(weight), Var: m.Var})
		}
	}
	if cut = num.Collect(cut); len(cut) == 0 || normalBits(cut) > longestCutBits {
		return false
	}
	s.env.Stats.Cuts++
	for at, l := range lemma {
		lemma[at] = l.Not()
	}
	lemma = append(lemma, s.AtLeast(cut, limit))
	s.certifyCut(x, excess)
	s.Need(lemma[len(lemma)-1])
	s.core.Learn(lemma...)
	return true
}

func fractionOf(a num.Rat) num.Rat { return a.Sub(a.Floor()) }

// cutWeight is the share, of the way to the next integer below or above, that
// the basic variable covers for each unit of a distance.
func cutWeight(rate, excess num.Rat, integer bool) num.Rat {
	shortfall := num.One().Sub(excess)
	if integer {
		if rate = fractionOf(rate); rate.Cmp(shortfall) > 0 {
			rate = rate.Sub(num.One())
		}
	}
	if rate.Sign() > 0 {
		return rate.Div(shortfall)
	}
	return rate.Neg().Div(excess)
}

// normalBits returns the length of a sum's longest coefficient, once all are coprime integers.
func normalBits(sum engine.Sum) (longest int) {
	var common num.Rat
	for _, m := range sum {
		common = num.GCD(common, m.Coefficient)
	}
	for _, m := range sum {
		longest = max(longest, m.Coefficient.Div(common).BitLen())
	}
	return longest
}
