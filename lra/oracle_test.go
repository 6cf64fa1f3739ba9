package lra_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/testing/theorytest"
)

const variables = 3

// An inequality says that weights[variables] + Σ weights[i]·x[i] is at most 0,
// or below 0 if it is strict.
type inequality struct {
	weights [variables + 1]int64
	strict  bool
}

func (a inequality) negation() inequality {
	for i := range a.weights {
		a.weights[i] = -a.weights[i]
	}
	return inequality{a.weights, !a.strict}
}

func fourierMotzkin(system []inequality) bool {
	for v := range variables {
		var projected []inequality
		for _, a := range system {
			if a.weights[v] == 0 {
				projected = append(projected, a)
			}
			for _, b := range system {
				if a.weights[v] > 0 && b.weights[v] < 0 {
					sum := inequality{strict: a.strict || b.strict}
					for i := range sum.weights {
						sum.weights[i] = b.weights[i]*a.weights[v] - a.weights[i]*b.weights[v]
					}
					projected = append(projected, sum)
				}
			}
		}
		system = projected
	}
	return !slices.ContainsFunc(system, func(a inequality) bool { return a.weights[variables] > 0 || a.weights[variables] == 0 && a.strict })
}

func declare(s *sooth.Solver, sort sooth.Sort, count int) (xs []sooth.Term) {
	for i := range count {
		xs = append(xs, s.Const("xyzuv"[i:i+1], sort))
	}
	return xs
}

func randomSum(r *rand.Rand, s *sooth.Solver, xs []sooth.Term, spread int64) (sum sooth.Term, weights [variables + 1]int64) {
	var parts []sooth.Term
	for i, x := range append(xs[:variables:variables], s.Int(1)) {
		weights[i] = r.Int64N(2*spread+1) - spread
		parts = append(parts, s.Mul(s.Int(weights[i]), x))
	}
	return s.Add(parts...), weights
}

func TestAgreesWithFourierMotzkin(t *testing.T) {
	theorytest.Compare(t, 300, func(r *rand.Rand, s *sooth.Solver) (atoms []sooth.Term, _ theorytest.Oracle) {
		xs := declare(s, sooth.RealSort(), variables)
		var rows []inequality
		for spread := 1 + r.Int64N(3); len(rows) < 8; {
			sum, weights := randomSum(r, s, xs, spread)
			op := []sooth.Op{sooth.OpLe, sooth.OpLt}[r.IntN(2)]
			atoms, rows = append(atoms, s.Apply(op, sum, s.Int(0))), append(rows, inequality{weights, op == sooth.OpLt})
		}
		return atoms, func(truth []bool) bool {
			system := slices.Clone(rows)
			for i, holds := range truth {
				if !holds {
					system[i] = rows[i].negation()
				}
			}
			return fourierMotzkin(system)
		}
	})
}

func TestIntegersAgreeWithEnumeration(t *testing.T) {
	const base = 7
	theorytest.Compare(t, 300, func(r *rand.Rand, s *sooth.Solver) (atoms []sooth.Term, _ theorytest.Oracle) {
		xs := declare(s, sooth.IntSort(), variables)
		for _, x := range xs {
			_ = s.Assert(s.Le(s.Int(-base/2), x, s.Int(base/2)))
		}
		var predicates []func([]int) bool
		for range 8 {
			sum, weights := randomSum(r, s, xs, 6)
			kind, modulus := r.IntN(3), 2+r.Int64N(4)
			atoms = append(atoms, []sooth.Term{s.Le(sum, s.Int(0)), s.Eq(sum, s.Int(0)), s.Divisible(sum, s.Int(modulus))}[kind])
			predicates = append(predicates, func(tuple []int) bool {
				value := weights[variables]
				for i, x := range tuple {
					value += weights[i] * int64(x-base/2)
				}
				return []bool{value <= 0, value == 0, value%modulus == 0}[kind]
			})
		}
		return atoms, theorytest.Enumerated(variables, base, predicates)
	})
}

// An edge says x[to] - x[from] <= weight.
type edge struct {
	from, to int
	weight   int64
}

const nodes = 4

func bellmanFord(edges []edge) (settled bool) {
	var distance [nodes]int64
	for range nodes + 1 {
		settled = true
		for _, e := range edges {
			if through := distance[e.from] + e.weight; through < distance[e.to] {
				distance[e.to], settled = through, false
			}
		}
	}
	return settled
}

func TestDifferencesAgreeWithBellmanFord(t *testing.T) {
	// A cycle has few edges, so a step of 1/100 serves as an infinitesimal.
	for sort, scale := range map[sooth.Sort]int64{sooth.IntSort(): 1, sooth.RealSort(): 100} {
		theorytest.Compare(t, 200, func(r *rand.Rand, s *sooth.Solver) (atoms []sooth.Term, _ theorytest.Oracle) {
			xs := declare(s, sort, nodes)
			var edges []edge
			for range 9 {
				ends, weight := r.Perm(nodes), r.Int64N(5)-2
				atoms = append(atoms, s.Le(s.Sub(xs[ends[1]], xs[ends[0]]), s.Int(weight)))
				edges = append(edges, edge{ends[0], ends[1], weight * scale})
			}
			return atoms, func(truth []bool) bool {
				graph := slices.Clone(edges)
				for i, e := range edges {
					if !truth[i] {
						graph[i] = edge{e.to, e.from, -e.weight - 1}
					}
				}
				return bellmanFord(graph)
			}
		})
	}
}
