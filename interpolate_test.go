package sooth_test

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

// unrolled returns a loop in which y grows at least as fast as x, and then the claim that it has not.
func unrolled(s *sooth.Solver, steps int) []sooth.Term {
	x, y := s.Const("x0", sooth.IntSort()), s.Const("y0", sooth.IntSort())
	parts := []sooth.Term{s.And(s.Eq(x, s.Int(0)), s.Eq(y, s.Int(0)))}
	for i := 1; i <= steps; i++ {
		nextX, nextY := s.Const(fmt.Sprint("x", i), sooth.IntSort()), s.Const(fmt.Sprint("y", i), sooth.IntSort())
		move := func(dx, dy int64) sooth.Term {
			return s.And(s.Eq(nextX, s.Add(x, s.Int(dx))), s.Eq(nextY, s.Add(y, s.Int(dy))))
		}
		parts, x, y = append(parts, s.Or(move(1, 1), move(2, 3))), nextX, nextY
	}
	return append(parts, s.Gt(x, y))
}

func TestInterpolantOfALoopIsOneInequality(t *testing.T) {
	s := &sooth.Solver{Options: sooth.Options{CheckInterpolants: true, Threads: 2}}
	parts := unrolled(s, 9)
	for cut := 4; cut <= 10; cut += 3 {
		found, err := s.Interpolate(t.Context(), []sooth.Term{s.And(parts[:cut]...), s.And(parts[cut:]...)}, nil)
		require.NoError(t, err)
		require.Equal(t, fmt.Sprintf("[(<= x%d y%[1]d)]", cut-1), fmt.Sprint(found))
	}
}

func TestInterpolateLeavesTheSolverAsItWas(t *testing.T) {
	s := sooth.New()
	x, y := s.Const("x", sooth.IntSort()), s.Const("y", sooth.IntSort())
	s.Push()
	require.NoError(t, s.Assert(s.Eq(x, s.Int(5))))
	result, _ := s.Check(t.Context())
	require.Equal(t, sooth.Sat, result)
	model, err := s.Model()
	require.NoError(t, err)

	found, err := s.Interpolate(t.Context(), []sooth.Term{s.Lt(x, s.Mul(s.Int(2), y), s.Int(3)), s.Gt(x, s.Int(1))}, nil)
	require.NoError(t, err)
	require.Equal(t, []sooth.Term{s.Le(x, s.Int(1))}, found, "it is built as the constructors build it")
	require.Equal(t, s.Bool(false), model.Eval(found[0]))
	_, err = s.Interpolate(t.Context(), []sooth.Term{s.Lt(x, y), s.Lt(y, s.Int(0))}, nil)
	require.ErrorIs(t, err, sooth.ErrNoInterpolant, "the assertions play no part")
	require.NoError(t, s.Discard())
	require.ErrorIs(t, found[0].Err(), sooth.ErrStale)
}

func TestInterpolateRejectsWrongCalls(t *testing.T) {
	s := sooth.New()
	x, p := s.Const("x", sooth.IntSort()), s.Const("p", sooth.BoolSort())
	for _, c := range []struct {
		parts   []sooth.Term
		parents []int
		want    string
	}{
		{nil, nil, "at least 2 parts, found 0"},
		{[]sooth.Term{p, x}, nil, "part 2 is Int, expected Bool"},
		{[]sooth.Term{p, sooth.New().Bool(false)}, nil, sooth.ErrForeign.Error()},
		{[]sooth.Term{p, p, s.Not(p)}, []int{2}, "3 parts, but 1 parents"},
		{[]sooth.Term{p, p, s.Not(p)}, []int{2, 1}, "parents[1] is 1"},
		{[]sooth.Term{p, p, s.Not(p)}, []int{3, 2}, "parents[0] is 3"},
	} {
		_, err := s.Interpolate(t.Context(), c.parts, c.parents)
		require.ErrorContains(t, err, c.want)
	}
	_, err := s.Interpolate(t.Context(), []sooth.Term{p, s.Lt(s.Mul(x, x), s.Int(0))}, nil)
	require.ErrorIs(t, err, errors.ErrUnsupported)
}

func TestInterpolateStopsWithItsContext(t *testing.T) {
	s := sooth.New()
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err := s.Interpolate(ctx, unrolled(s, 200), nil)
	require.ErrorIs(t, err, context.DeadlineExceeded)
	found, err := s.Interpolate(t.Context(), unrolled(s, 2), []int{3, 2, 3})
	require.NoError(t, err)
	require.Len(t, found, 3)
}
