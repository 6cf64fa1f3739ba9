package maxsat_test

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/maxsat"
)

func TestAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, weights := cnftest.DrawWeighted(t)
		optimum, last := cnf.Hard, cnf.Hard
		for model := range cnftest.Assignments(f.Vars()) {
			optimum = min(optimum, cnftest.Cost(f, weights, model))
		}
		result, err := maxsat.Solve(t.Context(), f, weights, maxsat.Options{Improved: func(cost uint64) {
			require.Less(t, cost, last)
			last = cost
		}})
		require.NoError(t, err)
		require.Equal(t, optimum, last)
		if optimum == cnf.Hard {
			require.Equal(t, maxsat.Result{Status: cnf.Unsatisfiable}, result)
			return
		}
		require.True(t, result.Optimal)
		require.Equal(t, optimum, result.Cost)
		require.Equal(t, optimum, cnftest.Cost(f, weights, result.Model))
	})
}

func TestWeightsUpToTheLimit(t *testing.T) {
	f := cnftest.Formula([]int{1}, []int{-1})
	result, err := maxsat.Solve(t.Context(), f, []uint64{1<<63 + 1, 1<<63 - 3}, maxsat.Options{})
	require.NoError(t, err)
	require.Equal(t, maxsat.Result{Status: cnf.Satisfiable, Model: cnf.Model{true}, Cost: 1<<63 - 3, Optimal: true}, result)
	for _, weights := range [][]uint64{{1 << 63, 1 << 63}, {1}} {
		_, err = maxsat.Solve(t.Context(), f, weights, maxsat.Options{})
		require.Error(t, err)
	}
}

func TestCancelledSearchKeepsItsBest(t *testing.T) {
	f := cnf.Pigeonhole(14, 13)
	weights := slices.Repeat([]uint64{1}, f.Len())
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := maxsat.Solve(ctx, f, weights, maxsat.Options{Improved: func(uint64) { cancel() }})
	require.NoError(t, err)
	require.Equal(t, cnf.Satisfiable, result.Status)
	require.False(t, result.Optimal)
	require.Equal(t, result.Cost, cnftest.Cost(f, weights, result.Model))
}
