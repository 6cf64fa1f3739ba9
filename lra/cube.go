package lra

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
)

// cubeTest looks for a point so deep inside the bounds that rounding it cannot
// leave them (Bromberger and Weidenbach, "Fast Cube Tests for LIA Constraint
// Solving"). It rounds in the coordinates that the equations leave free. If it
// fails, the values are as they were.
func (s *simplex) cubeTest() bool {
	l := s.newLattice()
	if _, feasible := s.pinAll(l, s.isFixed); !feasible {
		return false
	}
	before := slices.Clone(s.values)
	end := s.beginTemporaryBounds()
	found := s.shrinkBounds(l) && s.repair()
	end()
	if found && s.roundIn(l) {
		return true
	}
	copy(s.values, before)
	return false
}

// shrinkBounds moves each bound inwards by the most that rounding can add.
func (s *simplex) shrinkBounds(l *lattice) bool {
	for index := range s.vars {
		x := variable(index)
		if s.vars[x].isFree() || s.isFixed(x) {
			continue
		}
		var margin num.Delta
		free, _ := l.split(s.expansion(x))
		for _, m := range free {
			if s.vars[m.Var].integer {
				margin.Real = margin.Real.Add(m.Coefficient.Abs().Mul(num.Frac(1, 2)))
			}
		}
		if s.vars[x].integer { // whatever is less than one beyond the bound is within it
			margin = margin.Sub(num.Delta{Real: num.One(), Eps: num.Int(-1)})
		}
		id := boundID(len(s.bounds))
		s.bounds = append(s.bounds, bound{x: x}, bound{x: x})
		for _, shrunk := range [...]boundID{id, id + 1} {
			d := shrunk.side()
			if present := s.vars[x].bounds[d]; present != noBound {
				s.bounds[shrunk].value = s.bounds[present].value.Sub(margin.Scale(num.Int(int64(d.sign()))))
				if l.exhausted() || !s.tighten(shrunk) {
					return false
				}
			}
		}
	}
	return true
}

// roundIn moves to the nearest lattice point, and reports whether all bounds hold there.
func (s *simplex) roundIn(l *lattice) bool {
	for _, change := range l.changes {
		s.values[change.x] = s.values[change.x].Add(s.evaluate(change.offset))
	}
	for x, v := range s.vars {
		if v.integer && !v.slack {
			s.values[x] = num.Delta{Real: s.values[x].Real.Round()}
		}
	}
	for _, change := range slices.Backward(l.changes) {
		s.values[change.x] = s.values[change.x].Sub(s.evaluate(change.offset))
	}
	for x, v := range s.vars {
		if v.slack && v.row != inactive {
			s.values[x] = s.evaluate(s.slacks.definitions[x])
		}
		if s.violation(variable(x)) != noBound {
			return false
		}
	}
	return true
}
