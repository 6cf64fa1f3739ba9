package sat_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/sat/cnf"
)

func solveIn(t *testing.T, env *run.Env, observe func(search.Event), f *cnf.Formula) {
	s := sat.NewIn(env, &search.Setup{Trace: search.Trace{Observe: observe}})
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
	counts := map[search.EventKind]int64{}
	isNotFalse := func(l sat.Lit) bool {
		_, isFalse := levels[l.Not()]
		return !isFalse
	}
	observed, plain := run.NewEnv(0), run.NewEnv(0)
	observe := func(e search.Event) {
		switch counts[e.Kind]++; e.Kind {
		case search.Propagated:
			require.True(t, e.Clause[0] == e.Lit && !slices.ContainsFunc(e.Clause[1:], isNotFalse))
			fallthrough
		case search.Decided, search.Asserted:
			require.True(t, isNotFalse(e.Lit) && isNotFalse(e.Lit.Not()))
			levels[e.Lit] = e.Level
		case search.Conflicted, search.Learned:
			require.False(t, slices.ContainsFunc(e.Clause, isNotFalse))
		case search.Undone:
			for l, level := range levels {
				if level > e.Level {
					delete(levels, l)
				}
			}
		default:
		}
	}
	solveIn(t, observed, observe, f)
	solveIn(t, plain, nil, f)
	require.Equal(t, plain.Stats, observed.Stats)
	require.Equal(t, plain.Stats.Decisions, counts[search.Decided])
	require.Equal(t, plain.Stats.Conflicts, counts[search.Conflicted])
	require.Equal(t, plain.Stats.Restarts, counts[search.Restarted])
	require.Positive(t, counts[search.Forgot])
	require.EqualValues(t, 1, counts[search.Failed])
}
