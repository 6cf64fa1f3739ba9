package sooth_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

func newSolver() *sooth.Solver { return &sooth.Solver{Options: sooth.Options{CheckModels: true}} }

func constants(s *sooth.Solver, prefix string, sort sooth.Sort, count int) []sooth.Term {
	terms := make([]sooth.Term, count)
	for i := range terms {
		terms[i] = s.Const(fmt.Sprint(prefix, i), sort)
	}
	return terms
}

func expect(t *testing.T, want sooth.Result, s *sooth.Solver, assumptions ...sooth.Term) {
	t.Helper()
	got, err := s.Check(t.Context(), assumptions...)
	require.NoError(t, err)
	require.Equal(t, want, got)
}

func solve(t *testing.T, s *sooth.Solver, assumptions ...sooth.Term) *sooth.Model {
	t.Helper()
	expect(t, sooth.Sat, s, assumptions...)
	model, err := s.Model()
	require.NoError(t, err)
	return model
}

// pigeons says that one more pigeon than there are holes has a hole to itself.
func pigeons(s *sooth.Solver, holes int) sooth.Term {
	var rules []sooth.Term
	var earlier [][]sooth.Term
	for pigeon := range holes + 1 {
		sits := constants(s, fmt.Sprint("p", pigeon, "h"), sooth.BoolSort(), holes)
		rules = append(rules, s.Or(sits...))
		for _, other := range earlier {
			for hole := range holes {
				rules = append(rules, s.Not(s.And(sits[hole], other[hole])))
			}
		}
		earlier = append(earlier, sits)
	}
	return s.And(rules...)
}

func TestScopes(t *testing.T) {
	s := newSolver()
	x := s.Const("x", sooth.IntSort())
	require.ErrorIs(t, s.Pop(), sooth.ErrNoScope)
	require.NoError(t, s.Assert(s.Gt(x, s.Int(0))))
	s.Push()
	negative := s.Lt(x, s.Int(0))
	require.NoError(t, s.Assert(negative))
	require.Equal(t, 1, s.Depth())
	expect(t, sooth.Unsat, s)
	require.NoError(t, s.Pop())
	require.Equal(t, []sooth.Term{s.Gt(x, s.Int(0))}, s.Assertions())
	expect(t, sooth.Sat, s)
	expect(t, sooth.Unsat, s, negative)
	expect(t, sooth.Sat, s)
}

func TestDiscardedHandlesAreStale(t *testing.T) {
	s := newSolver()
	x := s.Const("x", sooth.IntSort())
	old := s.Add(x, x)
	s.Push()
	again, sort := s.Add(x, x), s.NewSort("U")
	f := s.Func("f", []sooth.Sort{sooth.IntSort()}, sort)
	s.Push()
	inner := s.Eq(f.Call(x), f.Call(old))
	require.NoError(t, s.Pop())
	require.NoError(t, inner.Err())
	require.NoError(t, s.Discard())

	constants(s, "reuse", s.NewSort("V"), 10)
	require.Equal(t, old, again)
	for _, err := range []error{inner.Err(), sort.Err(), f.Err(), f.Call(x).Err(), s.Const("c", sort).Err(), s.Assert(inner)} {
		require.ErrorIs(t, err, sooth.ErrStale)
	}
}

func TestMistakes(t *testing.T) {
	s, other := newSolver(), newSolver()
	x, p := s.Const("x", sooth.IntSort()), s.Const("p", sooth.BoolSort())
	array := s.Const("a", s.ArraySort(sooth.IntSort(), sooth.BoolSort()))
	f := s.Func("f", []sooth.Sort{sooth.IntSort()}, sooth.BoolSort())
	for _, test := range []struct {
		formula sooth.Term
		kind    error
		text    string
	}{
		{x, sooth.ErrSort, "the assertion is Int, expected Bool"},
		{s.Not(s.Lt(s.Add(x, p), x)), sooth.ErrSort, "argument 2 of + is Bool, expected Int"},
		{s.Eq(x), sooth.ErrSort, "= takes at least 2 arguments, found 1"},
		{s.Ite(x, p, p), sooth.ErrSort, "argument 1 of ite is Int, expected Bool"},
		{s.Ite(p, p, x), sooth.ErrSort, "argument 3 of ite is Int, expected Bool"},
		{s.Select(x, x), sooth.ErrSort, "expected an array"},
		{s.Store(array, x, x), sooth.ErrSort, "argument 3 of store is Int, expected Bool"},
		{s.ConstArray(sooth.IntSort(), x), sooth.ErrSort, "expected an array"},
		{s.Mod(s.Real(1, 2), x), sooth.ErrSort, "argument 1 of mod is Real, expected Int"},
		{s.Divisible(x, s.Int(0)), sooth.ErrSort, "positive numeral"},
		{s.Real(1, 0), sooth.ErrSort, "1/0"},
		{s.BigInt(nil), sooth.ErrSort, "nil"},
		{s.BigReal(nil), sooth.ErrSort, "nil"},
		{f.Call(), sooth.ErrSort, "f takes 1 argument, found 0"},
		{f.Call(s.Real(1, 2)), sooth.ErrSort, "argument 1 of f is Real, expected Int"},
		{s.Substitute(p, []sooth.Term{p}, []sooth.Term{x}), sooth.ErrSort, "replacement 1 is Int"},
		{sooth.Term{}, sooth.ErrForeign, "zero Term"},
		{sooth.Func{}.Call(), sooth.ErrForeign, "zero Func"},
		{s.Const("c", sooth.Sort{}), sooth.ErrForeign, "zero Sort"},
		{other.Bool(true), sooth.ErrForeign, "Term of another solver"},
		{s.And(p, other.Bool(true)), sooth.ErrForeign, "Term of another solver"},
		{s.Const("c", other.NewSort("U")), sooth.ErrForeign, "Sort of another solver"},
		{s.Apply(sooth.OpNumber), errors.ErrUnsupported, "Apply"},
		{s.Forall([]sooth.Term{x}, x), sooth.ErrSort, "the body of a quantifier is Int"},
		{s.Exists([]sooth.Term{x}, x), sooth.ErrSort, "the body of a quantifier is Int"},
		{s.Forall([]sooth.Term{x, x}, p), sooth.ErrSort, "variable 2 of a quantifier is x"},
		{s.Forall([]sooth.Term{s.Not(p)}, p), sooth.ErrSort, "variable 1 of a quantifier is (not p)"},
		{s.Forall([]sooth.Term{x}, p, sooth.Hints{Patterns: [][]sooth.Term{{other.Int(1)}}}), sooth.ErrForeign, "Term of another solver"},
	} {
		result, err := s.Check(t.Context(), test.formula)
		require.Equal(t, sooth.Unknown, result, test.text)
		require.ErrorIs(t, err, test.kind, test.text)
		s.Push()
		require.ErrorContains(t, s.Assert(test.formula), test.text)
		require.NoError(t, s.Pop())
	}
	expect(t, sooth.Sat, s)
}

func TestRefusedAssertionForbidsSat(t *testing.T) {
	s := newSolver()
	x := s.Const("x", sooth.IntSort())
	s.Push()
	require.Error(t, s.Assert(s.Apply(sooth.OpNumber)))
	result, err := s.Check(t.Context())
	require.Equal(t, sooth.Unknown, result)
	require.ErrorIs(t, err, sooth.ErrIncomplete)
	require.ErrorIs(t, err, errors.ErrUnsupported)
	expect(t, sooth.Unsat, s, s.Lt(x, x))
	require.NoError(t, s.Pop())
	expect(t, sooth.Sat, s)
}

func TestCores(t *testing.T) {
	s := newSolver()
	x := constants(s, "x", sooth.RealSort(), 4)
	require.NoError(t, s.AssertNamed("idle", s.Lt(x[0], x[3])))
	require.NoError(t, s.AssertNamed("first", s.Lt(x[0], x[1])))
	require.NoError(t, s.Assert(s.Lt(x[1], x[2])))
	expect(t, sooth.Sat, s)
	_, err := s.Core()
	require.ErrorIs(t, err, sooth.ErrNoCore)

	closing := s.Lt(x[2], x[0])
	expect(t, sooth.Unsat, s, s.Gt(x[3], s.Int(7)), closing)
	core, err := s.MinimalCore(t.Context())
	require.NoError(t, err)
	require.Equal(t, sooth.Core{Names: []string{"first"}, Assumptions: []sooth.Term{closing}}, core)
	_, err = s.Model()
	require.ErrorIs(t, err, sooth.ErrNoModel)

	s.Push()
	_, err = s.Core()
	require.ErrorIs(t, err, sooth.ErrNoCore)
}

func TestCancellation(t *testing.T) {
	s := newSolver()
	hard := pigeons(s, 30)
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	for range 2 {
		result, err := s.Check(ctx, hard)
		require.Equal(t, sooth.Unknown, result)
		require.ErrorIs(t, err, context.DeadlineExceeded)
	}
	expect(t, sooth.Sat, s, s.Not(hard))
	expect(t, sooth.Unsat, s, pigeons(s, 3))
}

func TestLateCancellationSparesTheNextCheck(t *testing.T) {
	s := newSolver()
	small := pigeons(s, 2)
	for range 300 {
		ctx, cancel := context.WithCancel(t.Context())
		go cancel()
		result, _ := s.Check(ctx, small)
		require.NotEqual(t, sooth.Sat, result)
		expect(t, sooth.Unsat, s, small)
	}
}

func TestMemoryLimit(t *testing.T) {
	s := &sooth.Solver{Options: sooth.Options{MemoryLimit: 1}}
	hard := pigeons(s, 30)
	_, err := s.Check(t.Context(), hard)
	require.ErrorIs(t, err, sooth.ErrMemoryLimit)
	s.Options.MemoryLimit = 0
	expect(t, sooth.Sat, s, s.Not(hard))
}

// mixedQuery has ten atoms over integers, a function and an array.
func mixedQuery(s *sooth.Solver) sooth.Term {
	integer := sooth.IntSort()
	x, y, z := s.Const("x", integer), s.Const("y", integer), s.Const("z", integer)
	f := s.Func("f", []sooth.Sort{integer}, integer)
	a := s.Const("a", s.ArraySort(integer, integer))
	return s.And(
		s.Le(s.Int(0), x, y, s.Int(10)),
		s.Or(s.Eq(x, y), s.Gt(s.Add(x, y), z)),
		s.Or(s.Distinct(f.Call(x), f.Call(y)), s.Lt(z, s.Int(0))),
		s.Or(s.Eq(s.Select(s.Store(a, x, z), y), s.Int(3)), s.Ge(z, s.Int(20))),
		s.Gt(z, s.Int(4)))
}

func TestParallelSolversRunAlike(t *testing.T) {
	reports := make(chan string)
	const solvers = 8
	for range solvers {
		go func() {
			s := &sooth.Solver{Options: sooth.Options{Seed: 7, CheckModels: true}}
			first, _ := s.Check(t.Context(), pigeons(s, 5))
			second, _ := s.Check(t.Context(), mixedQuery(s))
			model, _ := s.Model()
			reports <- fmt.Sprint(first, second, maps.Collect(s.Statistics()), model)
		}()
	}
	want := <-reports
	for range solvers - 1 {
		require.Equal(t, want, <-reports)
	}
	require.Regexp(t, `^unsat sat .* conflicts:[1-9]`, want)
}

func TestDiscardKeepsMemorySteady(t *testing.T) {
	s := sooth.New()
	heapAfter := func(rounds int) int64 {
		for range rounds {
			s.Push()
			require.NoError(t, s.Assert(mixedQuery(s)))
			expect(t, sooth.Sat, s)
			require.NoError(t, s.Discard())
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := heapAfter(500)
	require.Less(t, heapAfter(4000)-before, int64(200_000))
	runtime.KeepAlive(s)
}

func TestDeepSharedTerms(t *testing.T) {
	s := newSolver()
	x, p := s.Const("x", sooth.IntSort()), s.Const("p", sooth.BoolSort())
	const depth = 50_000
	chain := x
	for range depth {
		chain = s.Sub(s.Add(chain, chain, s.Int(1)), chain)
	}
	require.Less(t, len(chain.String()), 100*depth)
	value, err := solve(t, s, p, s.Eq(chain, s.Int(0))).Int(x)
	require.NoError(t, err)
	require.Equal(t, big.NewInt(-depth), value)
	expect(t, sooth.Unsat, s, s.Distinct(s.Substitute(chain, []sooth.Term{x}, []sooth.Term{s.Int(0)}), s.Int(depth)))
}

func BenchmarkTenAtomQuery(b *testing.B) {
	linear := func(s *sooth.Solver) sooth.Term {
		integer := sooth.IntSort()
		x, y, z := s.Const("x", integer), s.Const("y", integer), s.Const("z", integer)
		return s.And(
			s.Le(s.Int(0), x, y, s.Int(10)),
			s.Or(s.Eq(x, y), s.Gt(s.Add(x, y), z)),
			s.Or(s.Lt(s.Mul(s.Int(2), x), y), s.Lt(z, s.Int(0))),
			s.Or(s.Eq(s.Sub(z, y), s.Int(3)), s.Ge(z, s.Int(20))),
			s.Gt(z, s.Int(4)))
	}
	for _, query := range []struct {
		name  string
		build func(*sooth.Solver) sooth.Term
	}{{"QF_LIA", linear}, {"QF_AUFLIA", mixedQuery}} {
		b.Run(query.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				s := sooth.New()
				if err := s.Assert(query.build(s)); err != nil {
					b.Fatal(err)
				}
				if result, err := s.Check(context.Background()); result != sooth.Sat {
					b.Fatal(result, err)
				}
			}
		})
	}
}
