package term

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/base/num"
)

// describe spells a node through the accessors.
func describe(t *Table, x ID) string {
	text := fmt.Sprint(int(t.Kind(x)), t.Sort(x), t.Args(x))
	switch t.Kind(x) {
	case App:
		return fmt.Sprint(text, t.Func(x))
	case Element:
		return fmt.Sprint(text, t.ElementNumber(x))
	case Number:
		return fmt.Sprint(text, t.Value(x))
	case Linear:
		return fmt.Sprint(text, t.Value(x), t.Coefficients(x))
	default:
		return text
	}
}

// randomTerm returns a term and what describe should say of it.
func randomTerm(table *Table, r *rand.Rand) (ID, string) {
	args := make([]ID, 1+r.IntN(2))
	for i := range args {
		args[i] = ID(r.IntN(min(2*table.Len(), 24)))
	}
	value := num.Int(r.Int64N(5) << 60).Mul(num.Frac(r.Int64N(9), 2))
	head := func(kind Kind, sort Sort, args []ID) string { return fmt.Sprint(int(kind), sort, args) }
	switch sort, n := Int+Sort(r.IntN(2)), r.IntN(3); r.IntN(5) {
	case 0:
		return table.Number(value, sort), fmt.Sprint(head(Number, sort, nil), value)
	case 1:
		return table.Element(n, sort), fmt.Sprint(head(Element, sort, nil), n)
	case 2:
		return table.Apply(Func(n), args...), fmt.Sprint(head(App, table.Signature(Func(n)).Range, args), n)
	case 3:
		weights := []num.Rat{num.Int(int64(n)), value, num.One()}[:len(args)+1]
		return table.Linear(sort, weights, args), fmt.Sprint(head(Linear, sort, args), weights[0], weights[1:])
	default:
		kind := [...]Kind{And, Or, Xor}[n]
		return table.Make(kind, sort, args...), head(kind, sort, args)
	}
}

func TestHashConsingAgreesWithAMap(t *testing.T) {
	r, table := rand.New(rand.NewPCG(1, 1)), NewTable()
	known := map[string]ID{}
	var marks []Mark
	for range 40000 {
		switch step := r.IntN(1500); {
		case step == 0:
			marks = append(marks, table.Mark())
		case step == 1 && len(marks) > 0:
			mark := marks[len(marks)-1]
			marks = marks[:len(marks)-1]
			table.Truncate(mark)
			require.Equal(t, mark, table.Mark())
			maps.DeleteFunc(known, func(_ string, x ID) bool { return x.Index() >= mark.Nodes })
		default:
			next := ID(2 * table.Len())
			x, text := randomTerm(table, r)
			if _, ok := known[text]; !ok {
				known[text] = next
			}
			require.Equal(t, known[text], x, text)
			require.Equal(t, x, table.WithArgs(x, table.Args(x)))
		}
	}
	for text, x := range known {
		require.Equal(t, text, describe(table, x.Not()))
	}
}

func TestTruncateForgetsSortsAndFunctions(t *testing.T) {
	table := NewTable()
	kept, mark := table.ArraySort(Int, Int), table.Mark()
	table.NewFunc("f", []Sort{Int}, table.ArraySort(Int, Bool))
	table.Truncate(mark)
	require.Equal(t, int(FirstDeclared), table.NumFuncs())
	free := table.NewSort("U")
	require.True(t, table.IsUninterpreted(free))
	require.NotEqual(t, free, table.ArraySort(Int, Bool))
	require.Equal(t, kept, table.ArraySort(Int, Int))
}

func TestFeatures(t *testing.T) {
	table := NewTable()
	constant := func(sort Sort) ID { return table.Apply(table.NewFunc("", nil, sort)) }
	x, two, free := constant(Int), table.Number(num.Int(2), Int), table.NewSort("U")
	const linear = HasSymbol | HasInt | HasArithmetic
	for x, want := range map[ID]Features{
		two:                             0,
		table.Make(Mul, Int, two, x):    linear,
		table.Make(Mod, Int, x, two):    linear,
		table.Make(Mul, Int, x, two, x): linear | HasNonlinear,
		table.Make(IntDiv, Int, two, x): linear | HasNonlinear,
		table.Make(ToReal, Real, x):     linear | HasReal,
		table.Apply(table.NewFunc("f", []Sort{free}, Bool), constant(free)): HasSymbol | HasFunction | HasFreeSort,
		table.Make(Select, Bool, constant(table.ArraySort(Int, Bool)), two): HasSymbol | HasArray,
	} {
		require.Equal(t, want, table.Features(x), describe(table, x))
	}
}

func TestSortsKnowTheirSize(t *testing.T) {
	table := NewTable()
	free, bits := table.NewSort("U"), table.ArraySort(Bool, Bool)
	for _, test := range []struct {
		sort        Sort
		kind        SortKind
		cardinality Cardinality
		least       int
	}{
		{Bool, BoolKind, Finite, 2},
		{Real, RealKind, Infinite, countless},
		{free, UninterpretedKind, Infinite, 1},
		{bits, ArrayKind, Finite, 4},
		{table.ArraySort(bits, bits), ArrayKind, Finite, 256},
		{table.ArraySort(Int, Bool), ArrayKind, Infinite, countless},
		{table.ArraySort(free, Bool), ArrayKind, Infinite, 2},
		{table.ArraySort(Bool, free), ArrayKind, Infinite, 1},
	} {
		require.Equal(t, test.kind, table.SortKind(test.sort))
		require.Equal(t, test.cardinality, table.Cardinality(test.sort))
		require.Equal(t, test.least, table.LeastSize(test.sort))
	}
	require.Equal(t, One, ofFunctions(Infinite, One))
	require.Equal(t, Finite, ofFunctions(One, Finite))
}
