package sooth_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

func TestLongWalksObeyTheLimits(t *testing.T) {
	s := sooth.New()
	x, f := s.Const("x", sooth.IntSort()), s.Func("f", []sooth.Sort{sooth.IntSort()}, sooth.IntSort())
	deep := x
	for range 100_000 {
		deep = f.Call(deep)
	}
	from, to := []sooth.Term{x}, []sooth.Term{s.Int(0)}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, s.SubstituteContext(cancelled, deep, from, to).Err(), context.Canceled)
	require.ErrorIs(t, s.Simplify(cancelled, deep).Err(), context.Canceled)
	s.Options.MemoryLimit = 1
	require.ErrorIs(t, s.SubstituteContext(t.Context(), deep, from, to).Err(), sooth.ErrMemoryLimit)
	s.Options.MemoryLimit = 0
	require.Equal(t, s.Substitute(deep, from, to), s.SubstituteContext(t.Context(), deep, from, to))
	require.Equal(t, deep, s.Simplify(t.Context(), s.Add(deep, s.Int(0))))
}
