package local

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

func TestFindsModelsAndNeverRefutes(t *testing.T) {
	for name, solve := range map[string]func(context.Context, *cnf.Formula, Options) cnf.Result{
		"GSAT": GSAT, "WalkSAT": WalkSAT, "RandomWalk": RandomWalk, "ProbSAT": ProbSAT,
	} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			f := cnftest.Draw(t, 4)
			if cnftest.Decide(f) == cnf.Satisfiable {
				cnftest.RequireRight(t, f, solve(t.Context(), f, Options{}))
			} else {
				require.Equal(t, cnf.Unknown, solve(t.Context(), f, Options{Flips: 500}).Status)
			}
		}))
		cancelled, cancel := context.WithCancel(t.Context())
		cancel()
		require.Equal(t, cnf.Unknown, solve(cancelled, cnf.Pigeonhole(5, 4), Options{Flips: math.MaxInt64}).Status)
	}
}

func TestCountsPredictEveryFlip(t *testing.T) {
	f := cnf.Random(12, 60, 3, 1)
	s := newState(f, 1, true)
	s.start(nil)
	for range 500 {
		v := theory.Var(s.intn(f.Vars()))
		before := append(cnf.Model(nil), s.model...)
		makes, breaks := s.makes[v], s.breaks[v]
		s.flip(v)
		for _, clause := range f.All() {
			if was, is := before.SatisfiesClause(clause), s.model.SatisfiesClause(clause); was && !is {
				breaks--
			} else if is && !was {
				makes--
			}
		}
		require.Zero(t, makes)
		require.Zero(t, breaks)
	}
}

func TestMinimizeReportsTrueCosts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, weights := cnftest.DrawWeighted(t)
		last := cnf.Hard
		Minimize(t.Context(), f, weights, Options{Flips: 300}, func(model cnf.Model, cost uint64) {
			require.Less(t, cost, last)
			require.Equal(t, cnftest.Cost(f, weights, model), cost)
			last = cost
		})
	})
}

func TestMinimizeReachesAKnownOptimum(t *testing.T) {
	f := cnf.Pigeonhole(7, 5)
	weights := make([]uint64, f.Len())
	for i := range weights {
		weights[i] = cnf.Hard
	}
	copy(weights, []uint64{9, 3, 8, 7, 2, 6, 5})
	best := cnf.Hard
	Minimize(t.Context(), f, weights, Options{Flips: 20_000}, func(_ cnf.Model, cost uint64) { best = cost })
	require.EqualValues(t, 2+3, best)
}
