package sooth_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

// spreadOut asks for so many reals, each at least 1 from the others, and
// returns the formula that they fit in a length.
func spreadOut(t *testing.T, s *sooth.Solver, count int) (fitIn func(length int64) sooth.Term) {
	var points []sooth.Term
	for i := range count {
		x := s.Const(fmt.Sprint("x", i), sooth.RealSort())
		for _, y := range points {
			require.NoError(t, s.Assert(s.Or(s.Le(s.Add(x, s.Int(1)), y), s.Le(s.Add(y, s.Int(1)), x))))
		}
		points = append(points, x)
	}
	return func(length int64) sooth.Term {
		var bounds []sooth.Term
		for _, x := range points {
			bounds = append(bounds, s.Le(s.Int(0), x, s.Int(length)))
		}
		return s.And(bounds...)
	}
}

func TestParallelSession(t *testing.T) {
	const count = 8
	s := &sooth.Solver{Options: sooth.Options{Threads: 4, CheckModels: true}}
	fitIn := spreadOut(t, s, count)
	idle, tight := s.Const("idle", sooth.BoolSort()), fitIn(count-2)
	check := func(want sooth.Result, assumptions ...sooth.Term) {
		result, err := s.Check(t.Context(), assumptions...)
		require.NoError(t, err)
		require.Equal(t, want, result)
	}
	check(sooth.Unsat, idle, tight)
	core, err := s.Core()
	require.NoError(t, err)
	require.Equal(t, []sooth.Term{tight}, core.Assumptions)

	s.Push()
	require.NoError(t, s.Assert(fitIn(count-1)))
	check(sooth.Sat)
	model, err := s.Model()
	require.NoError(t, err)
	require.Equal(t, count+1, strings.Count(model.String(), "define-fun"))
	require.NoError(t, s.Pop())
	check(sooth.Sat, fitIn(count), s.Not(fitIn(count-1)))
}

func TestParallelCancellation(t *testing.T) {
	s := &sooth.Solver{Options: sooth.Options{Threads: 3, CheckModels: true}}
	fitIn := spreadOut(t, s, 25)
	for _, limit := range []time.Duration{200 * time.Millisecond, time.Microsecond, 200 * time.Millisecond} {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		result, err := s.Check(ctx, fitIn(23))
		cancel()
		require.Equal(t, sooth.Unknown, result)
		require.ErrorIs(t, err, context.DeadlineExceeded)
	}
	result, err := s.Check(t.Context(), fitIn(1000))
	require.NoError(t, err)
	require.Equal(t, sooth.Sat, result)
}

// The engine for difference logic, which only a first check gets, cannot resume once stopped.
func TestParallelDifferenceLogic(t *testing.T) {
	s := &sooth.Solver{Options: sooth.Options{Threads: 2}}
	require.NoError(t, s.Assert(spreadOut(t, s, 25)(23)))
	ctx, cancel := context.WithTimeout(t.Context(), 400*time.Millisecond)
	defer cancel()
	_, err := s.Check(ctx)
	require.ErrorIs(t, err, context.DeadlineExceeded)
}
