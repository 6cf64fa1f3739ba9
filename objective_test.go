package sooth_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

func TestOptima(t *testing.T) {
	s := newSolver()
	x, y := s.Const("x", sooth.RealSort()), s.Const("y", sooth.RealSort())
	m, n := s.Const("m", sooth.IntSort()), s.Const("n", sooth.IntSort())
	f := s.Func("f", []sooth.Sort{sooth.RealSort()}, sooth.BoolSort())
	price := s.Func("price", []sooth.Sort{sooth.IntSort()}, sooth.RealSort())
	soft := func(formula sooth.Term, weight int64) sooth.Soft {
		return sooth.Soft{Formula: formula, Weight: big.NewRat(weight, 2)}
	}
	all := func(objectives ...sooth.Objective) []sooth.Objective { return objectives }
	zero, three := s.Int(0), s.Int(3)
	for _, test := range []struct {
		name       string
		constraint sooth.Term
		objectives []sooth.Objective
		want       string
	}{
		{"a closed bound", s.Le(s.Mul(three, x), s.Int(1)), all(sooth.Maximize(x)), "[{1/3 true}]"},
		{"a strict bound", s.Gt(x, three), all(sooth.Minimize(x)), "[{3/1 false}]"},
		{"a bound cut off by a function", s.And(s.Le(x, three), s.Xor(f.Call(x), f.Call(three))), all(sooth.Maximize(x)), "[{3/1 false}]"},
		{"no bound", s.Lt(m, n), all(sooth.Maximize(m), sooth.Minimize(x)), "[{<nil> false} {<nil> false}]"},
		{"unbounded on a lattice", s.Eq(s.Mul(three, m), s.Mul(s.Int(7), n)), all(sooth.Minimize(m)), "[{<nil> false}]"},
		{"a disjunction", s.Or(s.Lt(x, three), s.Eq(x, s.Int(9))), all(sooth.Maximize(x)), "[{9/1 true}]"},
		{"a far integer", s.Lt(s.Mul(three, n), s.Int(1<<62)), all(sooth.Maximize(n)), "[{1537228672809129301/1 true}]"},
		{"a real over integers", s.And(s.Lt(x, n), s.Le(s.Mul(s.Int(2), n), s.Int(2001))), all(sooth.Maximize(x)), "[{1000/1 false}]"},
		{
			"a function that is fixed at the only possible arguments",
			s.And(s.Le(zero, n), s.Le(n, s.Int(1)), s.Eq(price.Call(zero), three), s.Eq(price.Call(s.Int(1)), s.Int(9)), s.Eq(x, price.Call(n))),
			all(sooth.Minimize(x)), "[{3/1 true}]",
		},
		{
			"arguments that only bounds make equal", s.And(s.Le(m, n), s.Le(n, m), s.Ge(price.Call(m), price.Call(n)), s.Le(x, three)),
			all(sooth.Maximize(s.Add(s.Sub(price.Call(m), price.Call(n)), x))), "[{3/1 true}]",
		},
		{"a constant", s.Bool(true), all(sooth.Maximize(three), sooth.Prefer()), "[{3/1 true} {0/1 true}]"},
		{
			"lexicographic order", s.And(s.Le(s.Add(x, y), three), s.Ge(x, zero), s.Ge(y, zero)),
			all(sooth.Maximize(y), sooth.Maximize(x)), "[{3/1 true} {0/1 true}]",
		},
		{
			"a light soft that the first model satisfies", s.Le(n, three),
			all(sooth.Prefer(soft(s.Le(n, zero), 1), soft(s.Le(m, zero), 9)), sooth.Maximize(n)),
			"[{0/1 true} {0/1 true}]",
		},
		{
			"softs, then a term", s.Le(n, three),
			all(sooth.Prefer(soft(s.Gt(n, zero), 2), soft(s.Lt(n, zero), 3), soft(s.Eq(m, n), -1)), sooth.Maximize(n)),
			"[{1/2 true} {-1/1 true}]",
		},
	} {
		result, optima, err := s.Optimize(t.Context(), test.objectives, test.constraint)
		require.NoError(t, err, test.name)
		require.Equal(t, sooth.Sat, result, test.name)
		var got []string
		for _, optimum := range optima {
			got = append(got, fmt.Sprintf("{%v %v}", optimum.Value, optimum.Attained))
		}
		require.Equal(t, test.want, fmt.Sprint(got), test.name)
		model, err := s.Model()
		require.NoError(t, err)
		require.Equal(t, s.Bool(true), model.Eval(test.constraint), test.name)
	}
}

func TestOptimizeWithoutAnOptimum(t *testing.T) {
	s := newSolver()
	x := s.Const("x", sooth.IntSort())
	impossible := s.Lt(x, x)
	result, _, err := s.Optimize(t.Context(), []sooth.Objective{sooth.Maximize(x)}, impossible)
	require.NoError(t, err)
	require.Equal(t, sooth.Unsat, result)
	core, err := s.Core()
	require.NoError(t, err)
	require.Equal(t, []sooth.Term{impossible}, core.Assumptions)

	require.ErrorIs(t, sooth.Maximize(impossible).Err(), sooth.ErrSort)
	require.ErrorIs(t, sooth.Prefer(sooth.Soft{Formula: x}).Err(), sooth.ErrSort)
	require.ErrorIs(t, sooth.Minimize(s.OpaqueFunc("length", nil, sooth.IntSort()).Call()).Err(), errors.ErrUnsupported)
	_, _, err = s.Optimize(t.Context(), []sooth.Objective{sooth.Maximize(sooth.New().Int(1))})
	require.ErrorIs(t, err, sooth.ErrForeign)

	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	result, _, err = s.Optimize(ctx, []sooth.Objective{sooth.Prefer(sooth.Soft{Formula: pigeons(s, 30)})})
	require.Equal(t, sooth.Unknown, result)
	require.ErrorIs(t, err, context.DeadlineExceeded)
}
