package lra

import (
	"math"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
)

const (
	mostReducedVariables = 128
	mostReducedBounds    = 256
	leastWidth           = 1e-3 // given to an equation
	greatestWidth        = 1e6  // given to a direction without bounds
)

// flatDirections returns integer sums that together determine the integers,
// in the order of how few values the asserted bounds leave them. Branching on
// those is Lenstra's method ("Integer Programming with a Fixed Number of
// Variables"); it gets through thin or endless polyhedra that lie askew.
// Floating point only chooses the sums, and any of them is a valid branch.
func (s *simplex) flatDirections() []engine.Sum {
	variables, reals, bounded := s.boundedPart()
	if len(variables) > mostReducedVariables || len(bounded) > mostReducedBounds {
		return nil
	}
	// A step along a variable, measured in the widths of the bounded variables.
	steps := make([][]float64, len(variables))
	for at := range steps {
		steps[at] = make([]float64, len(bounded)+len(variables))
		steps[at][len(bounded)+at] = 1 / greatestWidth
	}
	for position, x := range bounded {
		weight := 1 / (s.width(x) + leastWidth)
		for _, m := range s.expansion(x) {
			steps[slices.Index(variables, m.Var)][position] = weight * m.Coefficient.Float64()
		}
	}
	var directions []engine.Sum
	for _, coordinate := range slices.Backward(reduceBasis(steps, reals)[reals:]) {
		var sum engine.Sum
		for at, k := range coordinate {
			sum = append(sum, engine.Monomial{Coefficient: num.Int(k), Var: variables[at]})
		}
		directions = append(directions, num.Collect(sum))
	}
	return directions
}

// boundedPart returns the variables that have a bound, and the problem's
// variables in them, so many reals first.
func (s *simplex) boundedPart() (variables []variable, reals int, bounded []variable) {
	for index := range s.vars {
		if x := variable(index); !s.vars[x].isFree() {
			bounded = append(bounded, x)
			for _, m := range s.expansion(x) {
				variables = append(variables, m.Var)
			}
		}
	}
	slices.Sort(variables)
	variables = slices.Compact(variables)
	for at, x := range variables {
		if !s.vars[x].integer {
			variables[at], variables[reals] = variables[reals], x
			reals++
		}
	}
	return variables, reals, bounded
}

// width is the range of x over the reals, within all bounds.
func (s *simplex) width(x variable) float64 {
	if s.isFixed(x) {
		return 0
	}
	before, goal := slices.Clone(s.values), s.objective
	defer func() { s.values, s.objective = before, goal }()
	var ends [2]float64
	for _, d := range [...]side{upper, lower} {
		if s.objective = (objective{x: x, side: d, isSet: true}); !s.optimize() {
			return math.Inf(1)
		}
		ends[d] = s.values[x].Real.Float64()
	}
	return ends[upper] - ends[lower]
}

const (
	lovaszFactor      = 0.9
	mostReductions    = 20_000
	largestCoordinate = 1 << 30
)

// reduceBasis is the algorithm of Lenstra, Lenstra and Lovász. It leaves the
// first vectors alone, and works orthogonally to them. It returns, for each
// new vector, its coordinate as a combination of the old coordinates.
func reduceBasis(basis [][]float64, kept int) [][]int64 {
	coordinates, orthogonal := make([][]int64, len(basis)), make([][]float64, len(basis))
	squares := make([]float64, len(basis))
	for k := range basis {
		coordinates[k] = make([]int64, len(basis))
		coordinates[k][k] = 1
	}
	for k, step := 0, 0; k < len(basis) && step < mostReductions; step++ {
		orthogonal[k] = append(orthogonal[k][:0], basis[k]...)
		rest, last := orthogonal[k], 0.0
		for j := k - 1; j >= 0; j-- {
			share := dot(rest, orthogonal[j]) / squares[j]
			if whole := math.Round(share); j >= kept && whole != 0 {
				if !addMultiple(coordinates[j], whole, coordinates[k]) {
					return coordinates
				}
				subtractMultiple(basis[k], whole, basis[j])
				subtractMultiple(rest, whole, basis[j])
				share -= whole
			}
			if subtractMultiple(rest, share, orthogonal[j]); j == k-1 {
				last = share
			}
		}
		squares[k] = dot(rest, rest)
		if k > kept && squares[k] < (lovaszFactor-last*last)*squares[k-1] {
			basis[k], basis[k-1] = basis[k-1], basis[k]
			coordinates[k], coordinates[k-1] = coordinates[k-1], coordinates[k]
			k--
		} else {
			k++
		}
	}
	return coordinates
}

func dot(a, b []float64) (sum float64) {
	for at, x := range a {
		sum += x * b[at]
	}
	return sum
}

func subtractMultiple(a []float64, k float64, b []float64) {
	for at, x := range b {
		a[at] -= k * x
	}
}

// addMultiple adds k·b to a, unless the numbers would grow too long.
func addMultiple(a []int64, k float64, b []int64) bool {
	for at, x := range b {
		if grown := math.Abs(float64(a[at]) + k*float64(x)); math.IsNaN(grown) || grown > largestCoordinate {
			return false
		}
	}
	for at, x := range b {
		a[at] += int64(k) * x
	}
	return true
}

// branchOnFlat branches on the flattest direction that is not whole.
func (s *simplex) branchOnFlat() bool {
	search := &s.integers
	if search.rounds >= search.nextReduction {
		search.nextReduction = 4 * search.rounds
		search.directions = s.flatDirections()
	}
	for _, sum := range search.directions {
		if value := s.evaluate(sum); !value.IsInt() {
			x, scale := s.variableFor(sum)
			s.branch(x, value.Scale(scale.Inv()))
			return true
		}
	}
	return false
}
