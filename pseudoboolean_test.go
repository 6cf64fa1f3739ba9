package sooth_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

// TestCountsAgreeWithEnumeration has weights that suit a diagram, and some that do not.
func TestCountsAgreeWithEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 150 {
		s, spread := &sooth.Solver{Options: sooth.Options{CheckModels: true}}, []int64{2, 9, 1 << 40}[round%3]
		flags := make([]sooth.Term, 1+r.IntN(5))
		for i := range flags {
			flags[i] = s.Const("p", sooth.BoolSort())
		}
		var formulas, weights []sooth.Term
		sums := make([]int64, 1<<len(flags)) // by assignment
		for range r.IntN(9) {
			i, value, weight := r.IntN(len(flags)), r.IntN(2), r.Int64N(2*spread+1)-spread
			formulas, weights = append(formulas, s.Eq(flags[i], s.Bool(value == 1))), append(weights, s.Real(weight, 2))
			for assignment := range sums {
				if assignment>>i&1 == value {
					sums[assignment] += weight
				}
			}
		}
		bound, isUpper := sums[r.IntN(len(sums))]+r.Int64N(3)-1, r.IntN(2) == 0
		if isUpper {
			require.NoError(t, s.Assert(s.AtMost(s.Real(bound, 2), formulas, weights...)))
		} else {
			require.NoError(t, s.Assert(s.AtLeast(s.Real(bound, 2), formulas, weights...)))
		}
		want, got := 0, 0
		for _, sum := range sums {
			if sum == bound || sum < bound == isUpper {
				want++
			}
		}
		for _, err := range s.Solutions(t.Context(), flags...) {
			require.NoError(t, err)
			got++
		}
		require.Equal(t, want, got, "round %d", round)
	}
}

func TestCountsPropagate(t *testing.T) {
	s := sooth.New()
	flags := make([]sooth.Term, 200)
	for i := range flags {
		flags[i] = s.Const("p", sooth.BoolSort())
	}
	require.NoError(t, s.Assert(s.AtMost(s.Int(3), flags)))
	result, err := s.Check(t.Context(), flags[7], flags[90], flags[150], s.Or(flags[20:80]...))
	require.NoError(t, err)
	require.Equal(t, sooth.Unsat, result)
	for name, count := range s.Statistics() {
		if name == "conflicts" || name == "pivots" {
			require.LessOrEqual(t, count, int64(1), name)
		}
	}
}

func TestCountsAreComparisons(t *testing.T) {
	s := sooth.New()
	p := s.Const("p", sooth.BoolSort())
	count := s.AtLeast(s.Int(1), []sooth.Term{p, s.Not(p)})
	require.Equal(t, sooth.OpLe, count.Op())
	require.Equal(t, "(<= 1 (+ (ite p 1 0) (ite (not p) 1 0)))", count.String())
	require.Equal(t, s.Bool(true), s.Simplify(t.Context(), s.Substitute(count, []sooth.Term{p}, []sooth.Term{s.Bool(false)})))
	require.ErrorIs(t, s.AtMost(s.Int(1), []sooth.Term{p}, s.Int(1), s.Int(2)).Err(), sooth.ErrSort)
	require.ErrorIs(t, s.AtMost(s.Int(1), []sooth.Term{s.Int(1)}).Err(), sooth.ErrSort)
}
