package model

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

type assignment struct {
	constants map[term.ID]term.ID
	tables    map[term.Func][]Point
}

func (a assignment) Constant(x term.ID) term.ID {
	if value, ok := a.constants[x]; ok {
		return value
	}
	return term.None
}

func (assignment) Size(term.Sort) (int, bool) { return 0, false }

func (a assignment) Table(f term.Func) []Point { return a.tables[f] }

func TestOperators(t *testing.T) {
	terms := term.NewTable()
	n := func(value int64) term.ID { return terms.Number(num.Int(value), term.Int) }
	half := func(value int64) term.ID { return terms.Number(num.Frac(value, 2), term.Real) }
	e := newEvaluator(terms, assignment{tables: map[term.Func][]Point{
		term.DivByZero:    {{[]term.ID{half(2)}, half(7)}},
		term.IntDivByZero: {{[]term.ID{n(1)}, n(8)}},
		term.ModByZero:    {{[]term.ID{n(1)}, n(9)}},
	}})
	const yes, no = term.True, term.False
	check := func(want term.ID, kind term.Kind, args ...term.ID) {
		t.Helper()
		require.Equal(t, want, e.Eval(terms.Make(kind, terms.Sort(want), args...)))
	}
	check(no, term.And, yes, no)
	check(yes, term.Or, no, yes)
	check(no, term.Xor, yes, yes)
	check(no, term.Implies, yes, yes, no)
	check(yes, term.Implies, yes, no, no)
	check(yes, term.Eq, n(1), half(2))
	check(no, term.Distinct, n(1), n(2), n(1))
	check(n(2), term.Ite, no, n(1), n(2))
	check(n(-4), term.Sub, n(1), n(2), n(3))
	check(half(-9), term.Mul, half(3), n(-3))
	check(n(3), term.Abs, n(-3))
	check(n(-2), term.ToInt, half(-3))
	check(no, term.IsInt, half(3))
	for kind, want := range map[term.Kind][3]term.ID{
		term.Le: {yes, yes, no}, term.Lt: {yes, no, no}, term.Ge: {no, yes, yes}, term.Gt: {no, no, yes},
	} {
		for i, left := range []term.ID{n(0), n(1), n(2)} {
			check(want[i], kind, left, n(1))
		}
	}
	for _, row := range [][4]int64{{7, 2, 3, 1}, {-7, 2, -4, 1}, {7, -2, -3, 1}, {-7, -2, 4, 1}, {1, 0, 8, 9}, {2, 0, 0, 0}} {
		check(n(row[2]), term.IntDiv, n(row[0]), n(row[1]))
		check(n(row[3]), term.Mod, n(row[0]), n(row[1]))
	}
	check(half(7), term.Div, half(2), half(0))
	require.Equal(t, half(5), e.Eval(terms.Linear(term.Real, []num.Rat{num.One(), num.Int(3)}, []term.ID{half(1)})))
}

func TestSymbols(t *testing.T) {
	terms := term.NewTable()
	n := func(value int64) term.ID { return terms.Number(num.Int(value), term.Int) }
	constant := func() term.ID { return terms.Apply(terms.NewFunc("", nil, term.Int)) }
	f := terms.NewFunc("f", []term.Sort{term.Int}, term.Int)
	x, defined, open, circular, fractional := constant(), constant(), constant(), constant(), constant()
	e := newEvaluator(terms, assignment{
		map[term.ID]term.ID{
			x: n(1), defined: terms.Apply(f, x),
			circular: terms.Apply(f, circular), fractional: terms.Number(num.Frac(1, 2), term.Real),
		},
		map[term.Func][]Point{f: {{[]term.ID{n(1)}, n(5)}, {[]term.ID{n(1)}, n(6)}}},
	})
	require.Equal(t, n(5), e.Eval(defined))
	require.Equal(t, n(0), e.Eval(terms.Apply(f, open)))
	value := e.Function(f)
	points, otherwise := value.Points, value.Otherwise
	require.Equal(t, []Point{{[]term.ID{n(1)}, n(5)}}, points, "a table that contradicts itself is still one function")
	require.Equal(t, n(0), otherwise)
	require.Panics(t, func() { e.Eval(circular) })
	require.Panics(t, func() { e.Eval(fractional) })
}

// TestArrays makes random stores, and keeps beside each array its contents at
// every index in use. Arrays must be equal exactly when those contents are.
func TestArrays(t *testing.T) {
	terms := term.NewTable()
	var numbers []term.ID
	for i := range int64(5) {
		numbers = append(numbers, terms.Number(num.Int(i), term.Int))
	}
	booleans, flags := []term.ID{term.False, term.True}, terms.ArraySort(term.Bool, term.Bool)
	var allFlags []term.ID
	for _, background := range booleans {
		constant := terms.Make(term.ConstArray, flags, background)
		allFlags = append(allFlags, constant, terms.Make(term.Store, flags, constant, term.True, background.Not()))
	}
	for _, indices := range [][]term.ID{numbers, booleans, allFlags} {
		type contents [6]term.ID // the last is the element at all other indices
		r, e := rand.New(rand.NewPCG(1, 2)), newEvaluator(terms, assignment{})
		sort := terms.ArraySort(terms.Sort(indices[0]), term.Int)
		valueOf, contentsOf := map[contents]term.ID{}, map[term.ID]contents{}
		for range 300 {
			var want contents
			background := numbers[r.IntN(3)]
			for i := range indices {
				want[i] = background
			}
			if terms.Sort(indices[0]) == term.Int {
				want[5] = background
			}
			a := terms.Make(term.ConstArray, sort, background)
			for range r.IntN(10) {
				i := r.IntN(len(indices))
				want[i] = numbers[r.IntN(3)]
				a = terms.Make(term.Store, sort, a, indices[i], want[i])
			}
			value := e.Eval(a)
			for i, index := range indices {
				require.Equal(t, want[i], e.Eval(terms.Make(term.Select, term.Int, a, index)))
			}
			if _, ok := valueOf[want]; !ok {
				require.NotContains(t, contentsOf, value)
				valueOf[want], contentsOf[value] = value, want
			}
			require.Equal(t, valueOf[want], value)
			require.Equal(t, value, e.Eval(value))
		}
	}
}

func newEvaluator(terms *term.Table, source Source) *Evaluator {
	return NewEvaluator(terms, source, func() bool { return false })
}

func TestAStoppedQueryCanBeMadeAgain(t *testing.T) {
	terms := term.NewTable()
	sum := terms.Number(num.One(), term.Int)
	for range 10 {
		sum = terms.Make(term.Add, term.Int, sum, sum)
	}
	polls := 0
	e := NewEvaluator(terms, assignment{}, func() bool { polls++; return polls == 5 })
	require.Equal(t, term.None, e.Eval(sum))
	require.Equal(t, terms.Number(num.Int(1024), term.Int), e.Eval(sum))
}
