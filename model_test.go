package sooth_test

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

func lookUp(table sooth.Table, arg sooth.Term) sooth.Term {
	for _, entry := range table.Entries {
		if entry.Args[0] == arg {
			return entry.Value
		}
	}
	return table.Default
}

func TestModelValues(t *testing.T) {
	s, integer := newSolver(), sooth.IntSort()
	n, x, p := s.Const("n", integer), s.Const("x", sooth.RealSort()), s.Const("p", sooth.BoolSort())
	f, a := s.Func("f", []sooth.Sort{integer}, integer), s.Const("a", s.ArraySort(integer, integer))
	u := constants(s, "u", s.NewSort("U"), 3)
	huge := new(big.Int).Lsh(big.NewInt(1), 100)
	model := solve(t, s, s.Eq(n, s.BigInt(huge)), s.Eq(s.Mul(s.Int(3), x), s.Int(-1)), s.Not(p),
		s.Eq(f.Call(n), s.Int(5)), s.Eq(s.Select(a, f.Call(n)), s.Int(6)), s.Eq(u[0], u[1]), s.Distinct(u[1], u[2]))

	value := func(v any, err error) string {
		require.NoError(t, err)
		return fmt.Sprint(v)
	}
	require.Equal(t, huge.String(), value(model.Int(n)))
	require.Equal(t, "-1/3", value(model.Rat(x)))
	require.Equal(t, "-1", value(model.Int(s.ToInt(x))))
	require.Equal(t, "false", value(model.Bool(p)))
	require.Equal(t, value(model.Element(u[0])), value(model.Element(u[1])))
	require.NotEqual(t, value(model.Element(u[0])), value(model.Element(u[2])))
	require.Equal(t, "0", value(model.Int(s.Const("later", integer))))
	require.Contains(t, model.String(), "(define-fun x () Real (- (/ 1.0 3.0)))\n")

	table, err := model.Func(f)
	require.NoError(t, err)
	require.Equal(t, s.Int(5), lookUp(table, s.BigInt(huge)))
	table, err = model.Array(a)
	require.NoError(t, err)
	require.Equal(t, s.Int(6), lookUp(table, s.Int(5)))

	_, err = model.Int(x)
	require.ErrorIs(t, err, sooth.ErrSort)
	_, err = model.Bool(sooth.New().Bool(true))
	require.ErrorIs(t, err, sooth.ErrForeign)
	require.ErrorIs(t, s.Assert(s.Eq(u[0], model.Eval(u[2]))), errors.ErrUnsupported)
}

func TestModelGoesStale(t *testing.T) {
	s := newSolver()
	p := s.Const("p", sooth.BoolSort())
	for _, change := range []func(){
		s.Push,
		func() { require.NoError(t, s.Assert(p)) },
		func() { expect(t, sooth.Sat, s) },
		func() { require.NoError(t, s.Pop()) },
	} {
		model := solve(t, s)
		change()
		_, err := model.Bool(p)
		require.ErrorIs(t, err, sooth.ErrStale)
	}
	require.ErrorIs(t, (*sooth.Model)(nil).Eval(p).Err(), sooth.ErrNoModel)
}

func TestSolutions(t *testing.T) {
	s := newSolver()
	x := constants(s, "x", sooth.IntSort(), 3)
	require.NoError(t, s.Assert(s.Lt(s.Int(0), x[0], x[1], x[2], s.Int(6))))
	collect := func(body func(), terms ...sooth.Term) (found []string) {
		for model, err := range s.Solutions(t.Context(), terms...) {
			require.NoError(t, err)
			values := ""
			for _, term := range terms {
				values += model.Eval(term).String()
			}
			found = append(found, values)
			body()
		}
		return found
	}
	want := []string{"12", "13", "14", "23", "24", "34"}
	require.ElementsMatch(t, want, collect(func() {}, x[0], x[1]))
	require.ElementsMatch(t, want, collect(func() { expect(t, sooth.Sat, s) }, x[0], x[1]), "the body may use the solver")
	require.Len(t, collect(func() {}), 1)
	for _, err := range s.Solutions(t.Context(), x...) {
		require.NoError(t, err)
		break
	}
	require.Len(t, collect(func() {}, x...), 10, "a loop that ends early leaves no constraint")

	var failure error
	for _, failure = range s.Solutions(t.Context(), s.Const("u", s.NewSort("U"))) {
		require.Error(t, failure)
	}
	require.ErrorIs(t, failure, errors.ErrUnsupported)
}
