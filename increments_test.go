package sooth_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/run"
)

// These tests count steps, to see that a later check keeps the techniques of a first one.

func TestPopKeepsClausesOfOuterScopes(t *testing.T) {
	if run.SelfChecks {
		t.Skip("variable elimination then starts at once, and its resolvents belong to the scope")
	}
	const holes = 6
	s := sooth.New()
	guard, seats := s.Const("guard", sooth.BoolSort()), constants(s, "p", sooth.BoolSort(), holes*(holes+1))
	for pigeon := range holes + 1 {
		require.NoError(t, s.Assert(s.Implies(guard, s.Or(seats[pigeon*holes:][:holes]...))))
		for seat := range pigeon * holes {
			require.NoError(t, s.Assert(s.Not(s.And(seats[seat], seats[pigeon*holes+seat%holes]))))
		}
	}
	requireAnswer(t, s, sooth.Sat)
	var first int64
	for round := range 10 {
		s.Push()
		requireAnswer(t, s, sooth.Unsat, guard)
		require.NoError(t, s.Pop())
		if round == 0 {
			first = statistic(s, "conflicts")
		}
	}
	require.Greater(t, first, int64(100))
	require.Less(t, statistic(s, "conflicts"), 3*first)
}

func TestNamedDiamondsAfterACheck(t *testing.T) {
	const length = 40
	s := sooth.New()
	u := s.NewSort("U")
	x, y, z := constants(s, "x", u, length+1), constants(s, "y", u, length), constants(s, "z", u, length)
	requireAnswer(t, s, sooth.Sat)
	for i := range length {
		require.NoError(t, s.AssertNamed(fmt.Sprint(i), s.Or(s.Eq(x[i], y[i], x[i+1]), s.Eq(x[i], z[i], x[i+1]))))
	}
	requireAnswer(t, s, sooth.Unsat, s.Distinct(x[0], x[length]))
	require.Less(t, statistic(s, "conflicts"), int64(length))
}

func TestSymmetriesAreBrokenAndRestored(t *testing.T) {
	const holes = 9
	s := sooth.New()
	u := s.NewSort("U")
	places, pigeons := constants(s, "h", u, holes), constants(s, "p", u, holes+1)
	requireAnswer(t, s, sooth.Sat)
	require.NoError(t, s.Assert(s.Distinct(places...)))
	for _, pigeon := range pigeons {
		var choices []sooth.Term
		for _, place := range places {
			choices = append(choices, s.Eq(pigeon, place))
		}
		require.NoError(t, s.Assert(s.Or(choices...)))
	}
	requireAnswer(t, s, sooth.Unsat, s.Distinct(pigeons...))
	require.Less(t, statistic(s, "conflicts"), int64(5000))
	requireAnswer(t, s, sooth.Sat)
	for _, place := range places {
		requireAnswer(t, s, sooth.Sat, s.Eq(pigeons[0], place))
	}
}

func TestDifferenceLogicInScopesNeedsNoSimplex(t *testing.T) {
	s := sooth.New()
	x := constants(s, "x", sooth.IntSort(), 200)
	requireAnswer(t, s, sooth.Sat)
	require.NoError(t, s.Assert(s.Lt(x...)))
	for gap, want := range map[int64]sooth.Result{198: sooth.Unsat, 199: sooth.Sat} {
		s.Push()
		require.NoError(t, s.Assert(s.Le(s.Sub(x[199], x[0]), s.Int(gap))))
		requireAnswer(t, s, want)
		require.NoError(t, s.Pop())
	}
	require.Zero(t, statistic(s, "pivots"))
	requireAnswer(t, s, sooth.Sat, s.Eq(s.Add(x[0], x[1], x[2]), s.Int(7)))
}

func TestGuardedDistinctIsLinear(t *testing.T) {
	const width = 500
	s := sooth.New()
	x, guard := constants(s, "x", s.NewSort("U"), width), s.Const("guard", sooth.BoolSort())
	require.NoError(t, s.Assert(s.Eq(guard, s.Distinct(x...))))
	requireAnswer(t, s, sooth.Sat, guard)
	requireAnswer(t, s, sooth.Unsat, guard, s.Eq(x[3], x[400]))
	require.Less(t, statistic(s, "clauses"), int64(10*width))
}

func TestRetiredAtomsAreNotDecidedForEver(t *testing.T) {
	const rounds = 2000
	s := sooth.New()
	x := constants(s, "x", sooth.IntSort(), 2)
	for round, active := range constants(s, "a", sooth.BoolSort(), rounds) {
		require.NoError(t, s.Assert(s.Implies(active, s.Or(s.Const(fmt.Sprint("b", round), sooth.BoolSort()), s.Lt(x[0], x[1])))))
		requireAnswer(t, s, sooth.Sat, active)
		require.NoError(t, s.Assert(s.Not(active)))
	}
	require.Less(t, statistic(s, "decisions"), int64(rounds*rounds/8))
}

func TestQueensAreFoundByPropagation(t *testing.T) {
	const size = 24
	s := sooth.New()
	rows := constants(s, "q", sooth.IntSort(), size)
	var rising, falling []sooth.Term
	for column, row := range rows {
		require.NoError(t, s.Assert(s.Le(s.Int(1), row, s.Int(size))))
		rising, falling = append(rising, s.Add(row, s.Int(int64(column)))), append(falling, s.Sub(row, s.Int(int64(column))))
	}
	require.NoError(t, s.Assert(s.And(s.Distinct(rows...), s.Distinct(rising...), s.Distinct(falling...))))
	requireAnswer(t, s, sooth.Sat)
	require.Less(t, statistic(s, "conflicts"), int64(2000))
	requireAnswer(t, s, sooth.Unsat, s.Eq(s.Add(rows[0], s.Int(1)), rows[1]))
}
