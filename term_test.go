package sooth_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

func TestConstructorsAndInspection(t *testing.T) {
	s := sooth.New()
	n, x, p := s.Const("n", sooth.IntSort()), s.Const("x", sooth.RealSort()), s.Const("p", sooth.BoolSort())
	zeros := s.ConstArray(s.ArraySort(sooth.IntSort(), sooth.RealSort()), s.Int(0))
	for _, test := range []struct {
		term       sooth.Term
		text, sort string
	}{
		{s.And(), "true", "Bool"},
		{s.Or(), "false", "Bool"},
		{s.Not(s.Not(p)), "p", "Bool"},
		{s.Xor(p, p, s.Not(p)), "(xor (xor p p) (not p))", "Bool"},
		{s.Implies(p, p, p), "(=> p p p)", "Bool"},
		{s.Distinct(n), "true", "Bool"},
		{s.Lt(s.Int(1), n, s.Int(3)), "(and (< 1 n) (< n 3))", "Bool"},
		{s.Add(), "0", "Int"},
		{s.Mul(), "1", "Int"},
		{s.Add(n, x, s.Int(2)), "(+ (to_real n) x 2.0)", "Real"},
		{s.Ite(p, n, s.Real(-1, 2)), "(ite p (to_real n) (- (/ 1.0 2.0)))", "Real"},
		{s.Sub(n), "(- n)", "Int"},
		{s.Div(s.Int(6), s.Int(4)), "(/ 3.0 2.0)", "Real"},
		{s.Divisible(s.Abs(n), s.Int(3)), "(= (mod (abs n) 3) 0)", "Bool"},
		{s.IsInt(s.ToReal(s.ToInt(x))), "(is_int (to_real (to_int x)))", "Bool"},
		{s.BigInt(new(big.Int).Lsh(big.NewInt(-1), 64)), "(- 18446744073709551616)", "Int"},
		{s.Store(zeros, n, n), "(store ((as const (Array Int Real)) 0.0) n (to_real n))", "(Array Int Real)"},
		{s.Substitute(s.Sub(x, n), []sooth.Term{x, n}, []sooth.Term{n, s.Int(1)}), "(- (to_real n) (to_real 1))", "Real"},
	} {
		require.Equal(t, test.text, test.term.String())
		require.Equal(t, test.sort, test.term.Sort().String())
		if op := test.term.Op(); op >= sooth.OpTrue {
			require.Equal(t, test.term, s.Apply(op, test.term.Args()...), "a term is its operator applied to its arguments")
		}
	}
}

func TestIndices(t *testing.T) {
	s := sooth.New()
	x := s.Const("x", s.BitVecSort(8))
	require.Equal(t, []int{5, 2}, s.Extract(5, 2, x).Indices())
	require.Equal(t, []int{3}, s.ZeroExtend(3, x).Indices())
	require.Equal(t, []int{4}, s.SignExtend(4, x).Indices())
	require.Equal(t, []int{7}, s.IntToBV(7, s.Int(1)).Indices())
	require.Empty(t, x.Indices())
	require.Empty(t, sooth.Term{}.Indices())
}

func TestFunctions(t *testing.T) {
	s := sooth.New()
	list := s.NewSort("List", sooth.IntSort())
	domain := []sooth.Sort{list, sooth.BoolSort()}
	f := s.Func("a b", domain, sooth.IntSort())
	require.Equal(t, domain, f.Domain())
	require.Equal(t, sooth.IntSort(), f.Range())
	require.Equal(t, "a b", f.Name())
	require.Equal(t, "|a b|", f.String())
	called, ok := f.Call(s.Const("l", list), s.Bool(true)).Func()
	require.True(t, ok)
	require.Equal(t, f, called)
	require.NotEqual(t, s.Const("x", list), s.Const("x", list))
	require.Equal(t, "(List Int)", list.String())
}

func TestWriteScript(t *testing.T) {
	s := sooth.New()
	sort := s.NewSort("Int")
	x, twin, odd := s.Const("x", sort), s.Const("x", sort), s.Const("|) (assert false", sort)
	require.NoError(t, s.Assert(s.Distinct(x, twin)))
	s.Push()
	require.NoError(t, s.AssertNamed("and", s.Eq(x, odd)))
	s.Push()
	var script strings.Builder
	require.NoError(t, s.WriteScript(&script))
	require.Equal(t, `(set-option :produce-unsat-cores true)
(set-logic ALL)
(declare-sort Int!1 0)
(declare-fun x () Int!1)
(declare-fun x!2 () Int!1)
(declare-fun |_) (assert false| () Int!1)
(assert (distinct x x!2))
(push 1)
(assert (! (= x |_) (assert false|) :named and!1))
(push 1)
(check-sat)
`, script.String())
}
