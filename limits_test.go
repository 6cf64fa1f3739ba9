package sooth_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

func requireAnswer(t *testing.T, s *sooth.Solver, want sooth.Result, assumptions ...sooth.Term) {
	t.Helper()
	got, err := s.Check(t.Context(), assumptions...)
	require.NoError(t, err)
	require.Equal(t, want, got)
}

func statistic(s *sooth.Solver, name string) int64 {
	for key, value := range s.Statistics() {
		if key == name {
			return value
		}
	}
	return -1
}

func TestManyWideDistinctsMakeNoPairs(t *testing.T) {
	s := sooth.New()
	s.Options.CheckModels = true
	f := s.Func("f", []sooth.Sort{sooth.IntSort()}, sooth.IntSort())
	var last []sooth.Term
	for range 70 {
		last = repeated(40, func() sooth.Term { return f.Call(s.Const("x", sooth.IntSort())) })
		require.NoError(t, s.Assert(s.Distinct(last...)))
	}
	requireAnswer(t, s, sooth.Sat)
	require.Less(t, statistic(s, "variables"), int64(100))
	requireAnswer(t, s, sooth.Sat, s.Le(last[3], last[39]), s.Le(last[39], s.Add(last[3], s.Int(1))))
	requireAnswer(t, s, sooth.Unsat, s.Le(last[3], last[39]), s.Le(last[39], last[3]))
}

func TestPoppingADeepStackEncodesNothingAgain(t *testing.T) {
	const depth = 200
	s := sooth.New()
	x := s.Const("x", sooth.IntSort())
	for level := range int64(depth) {
		s.Push()
		require.NoError(t, s.Assert(s.Or(s.Const("p", sooth.BoolSort()), s.Gt(x, s.Int(level)))))
	}
	for range depth {
		requireAnswer(t, s, sooth.Sat)
		require.NoError(t, s.Discard())
	}
	require.Less(t, statistic(s, "variables"), int64(3*depth))
}

func TestConstantArraysOverADeclaredSort(t *testing.T) {
	s := sooth.New()
	s.Options.CheckModels = true
	element := s.NewSort("U")
	set := s.ArraySort(element, sooth.BoolSort())
	u, v := s.Const("u", element), s.Const("v", element)
	singleton := s.Store(s.ConstArray(set, s.Bool(false)), u, s.Bool(true))
	require.NoError(t, s.Assert(s.Eq(singleton, s.ConstArray(set, s.Bool(true)))))
	requireAnswer(t, s, sooth.Sat)
	requireAnswer(t, s, sooth.Unsat, s.Distinct(u, v))
}

func TestACancelledQueryLeavesTheModelUsable(t *testing.T) {
	s := sooth.New()
	p := s.Const("p", sooth.BoolSort())
	requireAnswer(t, s, sooth.Sat, p)
	model, err := s.Model()
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, model.WithContext(ctx).Eval(p).Err(), context.Canceled)
	require.Equal(t, s.Bool(true), model.Eval(p))
}
