package lra

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
)

// certifySplit reports the sum that is left of a basic variable when a share of each
// entry of its row is taken away.
func (s *simplex) certifySplit(x variable, share func(r *row, at int) num.Rat) {
	certifier, wanted := s.core.(engine.Certifier)
	if !wanted {
		return
	}
	r := &s.rows[s.vars[x].row]
	sum := append(engine.Sum(nil), s.expansion(x)...)
	for at, e := range r.entries {
		k := share(r, at).Neg()
		for _, m := range s.expansion(e.x) {
			sum = append(sum, engine.Monomial{Coefficient: m.Coefficient.Mul(k), Var: m.Var})
		}
	}
	sum = num.Collect(sum)
	certifier.Certify(engine.Certificate{Rule: engine.BySplit, Sum: sum, Value: s.evaluate(sum).Real})
}

// certifyIndivisible reports the split behind a failed GCD test: the bounds in the
// conflict fix the rest of the row between two of its possible values.
func (s *simplex) certifyIndivisible(x variable) {
	s.certifySplit(x, func(r *row, at int) num.Rat {
		if s.fixesRemainder(r, r.entries[at]) {
			return num.Rat{}
		}
		return r.ratio(at)
	})
}

// certifyCut reports the split behind a Gomory cut: it takes away the whole part of
// each rate, rounded as in cutWeight.
func (s *simplex) certifyCut(x variable, excess num.Rat) {
	s.certifySplit(x, func(r *row, at int) num.Rat {
		y, rate := r.entries[at].x, r.ratio(at)
		switch {
		case s.vars[y].integer && rate.IsInt() && s.values[y].IsInt():
			return rate
		case !s.vars[y].integer || s.isFixed(y):
			return num.Rat{}
		}
		inward := num.Int(int64(-upper.flippedIf(s.canMove(y, upper)).sign()))
		if rate = rate.Mul(inward); fractionOf(rate).Cmp(num.One().Sub(excess)) > 0 {
			return rate.Ceil().Mul(inward)
		}
		return rate.Floor().Mul(inward)
	})
}

// certifyLatticeSplit reports the split on a sum of variables less a sum of a
// lattice's coordinates, which the asserted equations fix.
func (s *simplex) certifyLatticeSplit(l *lattice, whole, fixed engine.Sum) {
	certifier, wanted := s.core.(engine.Certifier)
	if !wanted {
		return
	}
	for _, m := range fixed {
		whole = engine.AddScaled(nil, whole, m.Coefficient.Neg(), l.meaning(m.Var))
	}
	certifier.Certify(engine.Certificate{Rule: engine.BySplit, Sum: whole, Value: s.evaluate(whole).Real})
}
