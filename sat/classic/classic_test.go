package classic_test

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat/classic"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

func TestDPLLAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := cnftest.Draw(t, 4)
		for _, branching := range []classic.Branching{classic.MOM, classic.DLIS, classic.DLCS} {
			cnftest.RequireRight(t, f, classic.DPLL(t.Context(), f, classic.DPLLOptions{Branching: branching}))
		}
	})
}

func TestBranchingRules(t *testing.T) {
	// 1 is the most frequent literal, 2 the most frequent variable, and only 3
	// is in both shortest clauses.
	f := cnftest.Formula([]int{1, 2, 4}, []int{1, 2, 5}, []int{1, -2, 6}, []int{1, -2, 7}, []int{-1, 2, 8},
		[]int{-2, -4, -5}, []int{3, -6}, []int{-3, -7}, []int{-8, 4, 5})
	for branching, want := range map[classic.Branching]theory.Var{classic.DLIS: 0, classic.DLCS: 1, classic.MOM: 2} {
		var steps []classic.Step
		classic.DPLL(t.Context(), f, classic.DPLLOptions{Branching: branching, Observe: func(s classic.Step) { steps = append(steps, s) }})
		require.Equal(t, classic.Step{Rule: classic.Decide, Lit: want.Pos()}, steps[0])
	}
}

var resolutionMethods = map[string]func(context.Context, *cnf.Formula, classic.ResolutionOptions) cnf.Result{
	"DavisPutnam": classic.DavisPutnam, "BucketElimination": classic.BucketElimination, "Resolution": classic.Resolution,
}

func TestResolutionAgreesWithBruteForce(t *testing.T) {
	for name, solve := range resolutionMethods {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			f := cnftest.Draw(t, 4)
			kept := [][]theory.Lit{nil}
			result := solve(t.Context(), f, classic.ResolutionOptions{Observe: func(i classic.Inference) {
				kept = append(kept, i.Clause)
				for _, l := range slices.Concat(kept[i.Premises[0]], kept[i.Premises[1]]) {
					require.Equal(t, l.Var() != i.Pivot, slices.Contains(i.Clause, l))
				}
			}})
			cnftest.RequireRight(t, f, result)
			if result.Status == cnf.Unsatisfiable {
				require.Empty(t, kept[len(kept)-1])
			}
		}))
	}
}

func TestCancellation(t *testing.T) {
	f := cnf.Pigeonhole(12, 11)
	for _, solve := range resolutionMethods {
		ctx, cancel := context.WithCancel(t.Context())
		result := solve(ctx, f, classic.ResolutionOptions{Observe: func(i classic.Inference) {
			if i.Premises[0] != 0 {
				cancel()
			}
		}})
		require.Equal(t, cnf.Unknown, result.Status)
		require.Equal(t, cnf.Unknown, classic.DPLL(ctx, f, classic.DPLLOptions{}).Status)
		cancel()
	}
}
