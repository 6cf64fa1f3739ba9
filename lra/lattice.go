package lra

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

const latticeBudget = 5_000_000 // operations on numbers

const longestBranchBits = 32 // unless the problem's own coefficients are longer

// lattice solves equations over the integers by changes of coordinates that
// map integer points to integer points, as in Griggio, "A Practical Approach to
// Satisfiability Modulo Linear Integer Arithmetic". Each equation ends up
// pinning one coordinate. The equations hold at the simplex's present point,
// so they need no constants: a pinned integer coordinate that is fractional
// there proves that they have no integer solution.
type lattice struct {
	vars    []varState
	changes []shear
	pinned  []bool
	point   []num.Delta // in the new coordinates
	work    int
	grounds map[variable]ground // by pinned coordinate, if wanted

	dense   []num.Rat // scratch; all zero between operations
	touched []variable
}

// ground is what pins a coordinate: the equation of a fixed variable, together
// with the coordinates in it that were pinned before.
type ground struct {
	equation variable
	earlier  engine.Sum
}

// shear replaces the coordinate x by x + offset.
type shear struct {
	x      variable
	offset engine.Sum
}

func (s *simplex) newLattice() *lattice {
	n := len(s.vars)
	return &lattice{vars: s.vars, pinned: make([]bool, n), point: slices.Clone(s.values), dense: make([]num.Rat, n)}
}

func (l *lattice) exhausted() bool { return l.work > latticeBudget }

func (l *lattice) accumulate(k num.Rat, sum engine.Sum) {
	l.work += len(sum) * (4 + k.BitLen()/8)
	for _, m := range sum {
		if l.dense[m.Var].IsZero() {
			l.touched = append(l.touched, m.Var)
		}
		l.dense[m.Var] = l.dense[m.Var].Add(k.Mul(m.Coefficient))
	}
}

func (l *lattice) gather() (sum engine.Sum) {
	slices.Sort(l.touched)
	for _, x := range l.touched {
		if !l.dense[x].IsZero() {
			sum = append(sum, engine.Monomial{Coefficient: l.dense[x], Var: x})
			l.dense[x] = num.Rat{}
		}
	}
	l.touched = l.touched[:0]
	return sum
}

// split writes a sum in the new coordinates.
func (l *lattice) split(sum engine.Sum) (free, pinned engine.Sum) {
	l.accumulate(num.One(), sum)
	l.work += len(l.changes) / 4
	for _, change := range l.changes {
		if k := l.dense[change.x]; !k.IsZero() {
			l.accumulate(k.Neg(), change.offset)
		}
	}
	free = slices.DeleteFunc(l.gather(), func(m engine.Monomial) bool {
		if l.pinned[m.Var] {
			pinned = append(pinned, m)
		}
		return l.pinned[m.Var]
	})
	return free, pinned
}

// meaning returns a new coordinate as a sum of the problem's variables.
func (l *lattice) meaning(x variable) engine.Sum {
	l.accumulate(num.One(), engine.Sum{{Coefficient: num.One(), Var: x}})
	for _, change := range slices.Backward(l.changes) {
		if k := l.dense[change.x]; !k.IsZero() {
			l.accumulate(k, change.offset)
		}
	}
	return l.gather()
}

// pin adds the equation that keeps a variable, given with its expansion, at its
// value. If that leaves no integer point, it returns the coordinate that shows it.
func (l *lattice) pin(equation variable, sum engine.Sum) (witness variable, feasible bool) {
	sum, earlier := l.split(sum)
	for len(sum) > 1 && !l.exhausted() {
		sum = l.reduce(sum)
	}
	if len(sum) != 1 {
		return 0, true
	}
	x := sum[0].Var
	l.pinned[x] = true
	if l.grounds != nil {
		l.grounds[x] = ground{equation, earlier}
	}
	return x, !l.vars[x].integer || l.point[x].IsInt()
}

// reduce is a step of Euclid's algorithm on the coefficients of a sum. A real
// coordinate absorbs all the others at once.
func (l *lattice) reduce(sum engine.Sum) engine.Sum {
	least := slices.MinFunc(sum, func(a, b engine.Monomial) int {
		switch aInteger, bInteger := l.vars[a.Var].integer, l.vars[b.Var].integer; {
		case aInteger == bInteger:
			return a.Coefficient.Abs().Cmp(b.Coefficient.Abs())
		case aInteger:
			return 1
		}
		return -1
	})
	change := shear{x: least.Var}
	rest := sum[:0]
	for _, m := range sum {
		if m.Var != least.Var {
			quotient := m.Coefficient.Div(least.Coefficient)
			if l.vars[least.Var].integer {
				quotient = quotient.Round()
			}
			change.offset = append(change.offset, engine.Monomial{Coefficient: quotient, Var: m.Var})
			l.point[change.x].AddScaled(quotient, &l.point[m.Var])
			m.Coefficient = m.Coefficient.Sub(quotient.Mul(least.Coefficient))
		}
		if !m.Coefficient.IsZero() {
			rest = append(rest, m)
		}
	}
	l.work += len(sum) * (16 + least.Coefficient.BitLen())
	l.changes = append(l.changes, change)
	return rest
}

// pinAll pins the variables that the filter selects, up to the first failure.
// Where grounds are wanted the slacks go first, so that a fixed variable is
// among them only where its value matters.
func (s *simplex) pinAll(l *lattice, selected func(variable) bool) (witness variable, feasible bool) {
	slacksFirst := l.grounds != nil
	for _, slacks := range [...]bool{slacksFirst, !slacksFirst} {
		for index := 0; index < len(s.vars) && !l.exhausted(); index++ {
			if x := variable(index); s.vars[x].slack == slacks && selected(x) {
				if witness, feasible = l.pin(x, s.expansion(x)); !feasible {
					return witness, false
				}
			}
		}
	}
	return 0, true
}

// branchOnLattice branches on a sum that the equations, or else the tight
// bounds, force to be fractional (Dillig, Dillig and Aiken, "Cuts from
// Proofs"). It ends searches in which branching on variables would go on for ever.
// With givenOnly it ignores earlier branches, which may run along such an
// endless direction, and takes in the problem's other bounds instead.
func (s *simplex) branchOnLattice(fractional variable, givenOnly bool) bool {
	l := s.newLattice()
	related := s.relatedTo(fractional)
	witness, feasible := s.pinAll(l, func(x variable) bool { return related[x] && s.isFixed(x) })
	byEquations := !feasible
	isTight := func(x variable) bool { return related[x] && s.canMove(x, lower) != s.canMove(x, upper) }
	tiers := []func(variable) bool{isTight}
	if givenOnly {
		given := s.givenSides()
		tiers = []func(variable) bool{
			func(x variable) bool { return related[x] && given[x] == [2]bool{true, true} },
			func(x variable) bool { return isTight(x) && given[x][upper.flippedIf(s.canMove(x, upper))] },
			func(x variable) bool { return related[x] && given[x] != [2]bool{} },
		}
	}
	for at := 0; feasible && at < len(tiers); at++ {
		witness, feasible = s.pinAll(l, tiers[at])
	}
	if feasible {
		return false
	}
	sum := l.meaning(witness)
	if !byEquations && normalBits(sum) > max(longestBranchBits, s.slacks.longestBits) {
		return false
	}
	x, scale := s.variableFor(sum)
	s.env.Stats.Cuts++
	s.branch(x, l.point[witness].Scale(scale.Inv()))
	return true
}

// givenSides tells on which sides each variable has a bound other than a branch.
func (s *simplex) givenSides() [][2]bool {
	given := make([][2]bool, len(s.vars))
	truth := s.core.Values()
	for id := range boundID(len(s.bounds)) {
		if b := &s.bounds[id]; !b.branch && truth[b.lit] == theory.True {
			given[b.x][id.side()] = true
		}
	}
	return given
}

// relatedTo marks the variables that fractional or fixed rows connect with x.
func (s *simplex) relatedTo(x variable) []bool {
	related := make([]bool, len(s.vars))
	related[x] = true
	for queue := []variable{x}; len(queue) > 0; queue = queue[1:] {
		visit := func(y variable) {
			if !related[y] {
				related[y], queue = true, append(queue, y)
			}
		}
		y := queue[0]
		if id := s.vars[y].row; id >= 0 {
			for _, e := range s.rows[id].entries {
				visit(e.x)
			}
		} else if !s.isFixed(y) || !s.vars[y].integer || s.vars[y].slack {
			for _, c := range s.columns[y] {
				if basic := s.rows[c.row].basic; !s.values[basic].IsInt() || s.isFixed(basic) {
					visit(basic)
				}
			}
		}
	}
	return related
}
