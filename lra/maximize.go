package lra

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
)

func (s *simplex) Maximize(sum engine.Sum, within []engine.Constraint, holdIntegers bool) (best num.Delta, bounded bool) {
	defer s.beginTemporaryBounds()()
	for _, r := range within {
		s.constrain(r)
	}
	for x, v := range s.vars {
		if holdIntegers && v.integer && !v.slack {
			s.constrain(engine.Constraint{Sum: s.expansion(variable(x)), Fixed: true})
		}
	}
	defer copy(s.values, slices.Clone(s.values))
	for !s.env.Stopped() {
		gradient := s.overNonbasics(sum)
		uphill := func(m engine.Monomial) side { return upper.flippedIf(m.Coefficient.Sign() < 0) }
		at := slices.IndexFunc(gradient, func(m engine.Monomial) bool { return s.canMove(m.Var, uphill(m)) })
		if at < 0 {
			break
		}
		x, d := gradient[at].Var, uphill(gradient[at])
		way := s.ratioTest(x, d)
		if !way.limited {
			return best, false
		}
		step := way.distance.Scale(num.Int(int64(d.sign())))
		s.shift(x, &step)
		if way.blocker.row != nonbasic {
			s.pivot(way.blocker.row, int(way.blocker.at))
		}
	}
	return s.evaluate(sum), true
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
