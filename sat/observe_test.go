package sat_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/sat/cnf"
)

func solveIn(t *testing.T, env *run.Env, f *cnf.Formula) {
	s := sat.NewIn(env)
	for range f.Vars() {
		s.NewVar()
	}
	for _, clause := range f.All() {
		s.AddClause(clause...)
	}
	require.Equal(t, sat.Unsatisfiable, s.Solve(t.Context()))
}

func TestEventsReplayTheSearchAndLeaveItAlone(t *testing.T) {
	f := cnf.Random(180, 800, 3, 1)
	levels := map[sat.Lit]int{} // of the true literals
	counts := map[run.EventKind]int64{}
	isNotFalse := func(l sat.Lit) bool {
		_, isFalse := levels[l.Not()]
		return !isFalse
	}
	observed, plain := run.NewEnv(0), run.NewEnv(0)
	observed.Observe = func(e run.Event) {
		switch counts[e.Kind]++; e.Kind {
		case run.Propagated:
			require.True(t, e.Clause[0] == e.Lit && !slices.ContainsFunc(e.Clause[1:], isNotFalse))
			fallthrough
		case run.Decided, run.Asserted:
			require.True(t, isNotFalse(e.Lit) && isNotFalse(e.Lit.Not()))
			levels[e.Lit] = e.Level
		case run.Conflicted, run.Learned:
			require.False(t, slices.ContainsFunc(e.Clause, isNotFalse))
		case run.Undone:
			for l, level := range levels {
				if level > e.Level {
					delete(levels, l)
				}
			}
		default:
		}
	}
	solveIn(t, observed, f)
	solveIn(t, plain, f)
	require.Equal(t, plain.Stats, observed.Stats)
	require.Equal(t, plain.Stats.Decisions, counts[run.Decided])
	require.Equal(t, plain.Stats.Conflicts, counts[run.Conflicted])
	require.Equal(t, plain.Stats.Restarts, counts[run.Restarted])
	require.Positive(t, counts[run.Forgot])
	require.EqualValues(t, 1, counts[run.Failed])
}
