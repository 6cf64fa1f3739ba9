package lra

import (
	"math"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
)

const (
	idleLimit = 4 // updates of a row without bounds before it becomes inactive
	// After so many pivots a repair takes primal steps where a pivot would break a bound.
	shortRepair = 30
	// After so many, and one for each row, it takes no others.
	longRepair = 1000
)

// repair pivots until every bound holds or the run is stopped. It fails with
// the bounds of a row that cannot be mended in s.conflict. One pivot mends a
// row and may break others, which is quick where few are at stake. The primal
// method breaks none, and so guarantees the end.
func (s *simplex) repair() bool {
	for pivots := 0; len(s.violations.heap) > 0 && !s.env.Stopped(); {
		x := s.violations.pop()
		s.vars[x].queued = false
		violated := s.violation(x)
		if violated == noBound {
			continue
		}
		gap := s.bounds[violated].value.Sub(s.values[x])
		id := s.vars[x].row
		if id == nonbasic {
			s.shift(x, &gap)
			continue
		}
		r, direction := &s.rows[id], violated.side().opposite()
		at := s.selectEntering(r, direction)
		if at < 0 {
			s.enqueue(x)
			s.explainRow(r, violated)
			return false
		}
		gap = gap.Scale(r.ratio(at).Inv())
		entering := r.entries[at].x
		if pivots++; pivots > longRepair+len(s.rows) || (pivots >= shortRepair || run.SelfChecks && pivots%2 == 0) && s.wouldViolate(entering, &gap) {
			s.pushTowards(x, direction, violated)
			s.recheck(x)
			continue
		}
		s.shift(entering, &gap)
		s.pivot(id, at)
		s.recheck(entering)
	}
	return true
}

func (s *simplex) wouldViolate(x variable, move *num.Delta) bool {
	before := s.values[x]
	s.values[x] = before.Add(*move)
	violated := s.violation(x)
	s.values[x] = before
	return violated != noBound
}

// selectEntering returns the position of a variable that can move the row's
// basic one towards a side, or -1. It prefers one that few rows mention.
func (s *simplex) selectEntering(r *row, direction side) int {
	best, bestCost, ties := -1, math.MaxInt, 0
	for at, e := range r.entries {
		cost := len(s.columns[e.x])
		if !s.vars[e.x].isFree() {
			cost++
		}
		if cost > bestCost || !s.canMove(e.x, direction.flippedIf(e.coefficient < 0)) {
			continue
		}
		if cost < bestCost {
			best, bestCost, ties = at, cost, 1
		} else if ties++; s.env.Intn(ties) == 0 {
			best = at
		}
	}
	return best
}

// explainRow collects the bounds that keep a basic variable from the violated
// one. The row's coefficients are their Farkas multipliers.
func (s *simplex) explainRow(r *row, violated boundID) {
	s.conflict = append(s.conflict[:0], s.bounds[violated].lit)
	for _, e := range r.entries {
		blocking := s.vars[e.x].bounds[violated.side().flippedIf(e.coefficient > 0)]
		s.conflict = append(s.conflict, s.bounds[blocking].lit)
	}
}

// shift moves a nonbasic variable, and with it the basic ones. A row that has
// long been updated for nothing becomes inactive instead.
func (s *simplex) shift(x variable, amount *num.Delta) {
	s.moves++
	s.values[x] = s.values[x].Add(*amount)
	for at := len(s.columns[x]) - 1; at >= 0; at-- {
		c := s.columns[x][at]
		r := &s.rows[c.row]
		if v := &s.vars[r.basic]; v.slack && v.isFree() && (!s.objective.isSet || s.objective.x != r.basic) {
			if r.idle++; r.idle > idleLimit {
				s.deactivateRow(c.row)
				continue
			}
		}
		s.values[r.basic].AddScaled(r.ratio(int(c.at)), amount)
		s.recheck(r.basic)
	}
}

func (s *simplex) recheck(x variable) {
	if !s.vars[x].queued && s.violation(x) != noBound {
		s.enqueue(x)
	}
}

func (s *simplex) enqueue(x variable) {
	v := &s.vars[x]
	v.queued = true
	rank := 0 // nonbasic variables first: they need no pivot
	if v.row >= 0 {
		rank = 1 + len(s.rows[v.row].entries)
	}
	s.violations.push(rank, x)
}
