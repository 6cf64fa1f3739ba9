package lra

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// roundBounds solves the asserted equations over the integers. That either
// refutes them, or leaves some variables only every nth value; a bound at which
// such a variable sits is then moved to the next of those. It reports whether
// it has cut off the present point.
func (s *simplex) roundBounds() (progress bool) {
	l := s.newLattice()
	l.grounds = map[variable]ground{}
	if witness, feasible := s.pinAll(l, s.isFixed); !feasible {
		s.certifyLatticeSplit(l, nil, engine.Sum{{Coefficient: num.One(), Var: witness}})
		s.core.Conflict(s.groundsOf(l, []variable{witness}))
		return true
	}
	for index := 0; index < len(s.vars) && len(l.grounds) > 0 && !l.exhausted(); index++ {
		x := variable(index)
		if s.vars[x].integer && s.canMove(x, lower) != s.canMove(x, upper) {
			progress = s.roundBound(l, x, upper.flippedIf(s.canMove(x, upper))) || progress
		}
	}
	return progress
}

// roundBound moves the bound at which x sits, if the lattice has no point there.
func (s *simplex) roundBound(l *lattice, x variable, d side) bool {
	free, pinned := l.split(s.expansion(x))
	var stride num.Rat
	for _, m := range free {
		if !s.vars[m.Var].integer {
			return false
		}
		stride = num.GCD(stride, m.Coefficient)
	}
	if stride.IsZero() {
		return false
	}
	var offset num.Delta
	var premises []variable
	var fixed engine.Sum
	for _, m := range pinned {
		if !s.vars[m.Var].integer || !m.Coefficient.Div(stride).IsInt() {
			offset.AddScaled(m.Coefficient, &l.point[m.Var])
			premises, fixed = append(premises, m.Var), append(fixed, m)
		}
	}
	steps := s.values[x].Real.Sub(offset.Real).Div(stride)
	if steps.IsInt() {
		return false
	}
	whole := steps.Floor()
	if d == lower {
		whole = steps.Ceil()
	}
	lemma := append(s.groundsOf(l, premises), s.bounds[s.vars[x].bounds[d]].lit)
	for at, reason := range lemma {
		lemma[at] = reason.Not()
	}
	rounded := s.atom(engine.Sum{{Coefficient: num.One(), Var: x}}, d, offset.Real.Add(whole.Mul(stride)))
	s.env.Stats.Cuts++
	s.Need(rounded)
	s.certifyLatticeSplit(l, s.expansion(x), fixed)
	s.core.Learn(append(lemma, rounded)...)
	return true
}

// groundsOf returns the literals of the equations that pin some coordinates.
func (s *simplex) groundsOf(l *lattice, coordinates []variable) (lits []theory.Lit) {
	seen := map[variable]bool{}
	for ; len(coordinates) > 0; coordinates = coordinates[1:] {
		if y := coordinates[0]; !seen[y] {
			seen[y] = true
			lits = s.appendBounds(lits, l.grounds[y].equation)
			for _, m := range l.grounds[y].earlier {
				coordinates = append(coordinates, m.Var)
			}
		}
	}
	return lits
}
