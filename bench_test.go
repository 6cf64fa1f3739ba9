package sooth_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

// BenchmarkEngines has a problem for the hot path of each engine.
func BenchmarkEngines(b *testing.B) {
	for _, problem := range []struct {
		name  string
		build func(*sooth.Solver, *rand.Rand) sooth.Term
	}{
		{"Propagation", randomClauses},
		{"Congruence", randomTable},
		{"Pivots", randomRows(sooth.RealSort(), 12, 70)},
		{"Branches", randomRows(sooth.IntSort(), 10, 44)},
		{"Differences", randomDifferences},
		{"Stores", commutedStores},
	} {
		b.Run(problem.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				s := sooth.New()
				require.NoError(b, s.Assert(problem.build(s, rand.New(rand.NewPCG(1, 2)))))
				_, err := s.Check(b.Context())
				require.NoError(b, err)
			}
		})
	}
}

func repeated(n int, next func() sooth.Term) []sooth.Term {
	terms := make([]sooth.Term, n)
	for i := range terms {
		terms[i] = next()
	}
	return terms
}

// picker declares n constants, and returns a random choice among them.
func picker(s *sooth.Solver, r *rand.Rand, sort sooth.Sort, n int) func() sooth.Term {
	constants := repeated(n, func() sooth.Term { return s.Const("x", sort) })
	return func() sooth.Term { return constants[r.IntN(n)] }
}

func clausesOf(s *sooth.Solver, r *rand.Rand, count, width int, atom func() sooth.Term) sooth.Term {
	literal := func() sooth.Term { return s.Xor(atom(), s.Bool(r.IntN(2) == 0)) }
	return s.And(repeated(count, func() sooth.Term { return s.Or(repeated(width, literal)...) })...)
}

func randomClauses(s *sooth.Solver, r *rand.Rand) sooth.Term {
	return clausesOf(s, r, 770, 3, picker(s, r, sooth.BoolSort(), 180))
}

func randomTable(s *sooth.Solver, r *rand.Rand) sooth.Term {
	u := s.NewSort("U")
	f, x := s.Func("f", []sooth.Sort{u, u}, u), picker(s, r, u, 7)
	return clausesOf(s, r, 700, 3, func() sooth.Term { return s.Eq(f.Call(x(), x()), x()) })
}

func randomRows(sort sooth.Sort, unknowns, clauses int) func(*sooth.Solver, *rand.Rand) sooth.Term {
	return func(s *sooth.Solver, r *rand.Rand) sooth.Term {
		x := picker(s, r, sort, unknowns)
		number := func() sooth.Term { return s.Int(r.Int64N(19) - 9) }
		monomial := func() sooth.Term { return s.Mul(number(), x()) }
		return clausesOf(s, r, clauses, 2, func() sooth.Term { return s.Le(s.Add(repeated(3, monomial)...), number()) })
	}
}

func randomDifferences(s *sooth.Solver, r *rand.Rand) sooth.Term {
	x := picker(s, r, sooth.IntSort(), 40)
	return clausesOf(s, r, 240, 2, func() sooth.Term { return s.Le(s.Sub(x(), x()), s.Int(r.Int64N(201)-100)) })
}

func commutedStores(s *sooth.Solver, r *rand.Rand) sooth.Term {
	u := s.NewSort("U")
	indices := repeated(60, func() sooth.Term { return s.Const("i", u) })
	first := s.Const("a", s.ArraySort(u, u))
	second := first
	for i, shuffled := range r.Perm(len(indices)) {
		first, second = s.Store(first, indices[i], indices[i]), s.Store(second, indices[shuffled], indices[shuffled])
	}
	return s.And(s.Distinct(indices...), s.Distinct(first, second))
}
