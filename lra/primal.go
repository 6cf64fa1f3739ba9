package lra

import "github.com/sooth-smt/sooth/internal/base/num"

// degeneratePivots in a row hand the choice of pivots to Bland's rule.
const degeneratePivots = 100

// pushTowards is the primal simplex method, with Dantzig's rule. It moves x
// towards a side and breaks no bound that holds, until x is stuck or has reached
// a bound that it violated, if one is given. It reports false if x has no limit.
func (s *simplex) pushTowards(x variable, d side, violated boundID) (isLimited bool) {
	for degenerate := 0; !s.env.Stopped() && (violated == noBound || s.violation(x) == violated); {
		entering, way, at := x, d, -1
		if id := s.vars[x].row; id != nonbasic {
			if at = s.selectImproving(&s.rows[id], d, degenerate >= degeneratePivots); at < 0 {
				break
			}
			e := s.rows[id].entries[at]
			entering, way = e.x, d.flippedIf(e.coefficient < 0)
		}
		if !s.canMove(x, d) || !s.canMove(entering, way) {
			break
		}
		step, sign := s.ratioTest(entering, way), num.Int(int64(way.sign()))
		if violated != noBound {
			id := s.vars[x].row
			needed := s.bounds[violated].value.Sub(s.values[x]).Scale(s.rows[id].ratio(at).Inv().Mul(sign))
			if !step.limited || needed.Cmp(&step.distance) <= 0 {
				step = longestStep{needed, true, cell{id, int32(at)}}
			}
		}
		if !step.limited {
			return false
		}
		if degenerate++; !step.distance.IsZero() {
			amount := step.distance.Scale(sign)
			s.shift(entering, &amount)
			degenerate = 0
		}
		if step.blocker.row != nonbasic {
			s.pivot(step.blocker.row, int(step.blocker.at))
		}
	}
	return true
}

// selectImproving is like selectEntering, but prefers the steepest variable, or else the lowest.
func (s *simplex) selectImproving(r *row, direction side, isBland bool) int {
	best, steepest := -1, uint64(0)
	for at, e := range r.entries {
		slope := absolute(e.coefficient)
		if isBland {
			slope = uint64(len(s.vars)) - uint64(e.x)
		}
		if slope > steepest && s.canMove(e.x, direction.flippedIf(e.coefficient < 0)) {
			best, steepest = at, slope
		}
	}
	return best
}

// A longestStep is how far a nonbasic variable can move one way and break no bound that holds.
type longestStep struct {
	distance num.Delta
	limited  bool
	blocker  cell // the row that sets the limit, or nonbasic for the variable's own bound
}

// ratioTest finds the longest step. Ties go to the lowest variable, as Bland's rule asks.
func (s *simplex) ratioTest(x variable, d side) longestStep {
	var best longestStep
	var bestVar variable
	consider := func(y variable, rate num.Rat, blocker cell) {
		id := s.vars[y].bounds[d.flippedIf(rate.Sign() < 0)]
		if id == noBound {
			return
		}
		distance := s.bounds[id].value.Sub(s.values[y]).Scale(rate.Inv().Mul(num.Int(int64(d.sign()))))
		if distance.Cmp(&num.Delta{}) < 0 {
			return
		}
		if order := distance.Cmp(&best.distance); !best.limited || order < 0 || order == 0 && y < bestVar {
			best, bestVar = longestStep{distance, true, blocker}, y
		}
	}
	consider(x, num.One(), cell{row: nonbasic})
	for _, c := range s.columns[x] {
		r := &s.rows[c.row]
		consider(r.basic, r.ratio(int(c.at)), c)
	}
	return best
}
