package sooth_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

// A bitList is a value of the datatype nil | cons(head Bool, tail List), as its digits.
type bitList = string

// A listTerm is a term with its value, given those of the constants.
type listTerm struct {
	sooth.Term
	value func(constants []bitList) bitList
}

type listFormula struct {
	sooth.Term
	holds func(constants []bitList) bool
}

type listWorld struct {
	*sooth.Solver
	random      *rand.Rand
	empty, pair sooth.Constructor
	lists       []sooth.Term
}

func newListWorld(t *testing.T, seed uint64) *listWorld {
	s := newSolver()
	list := s.NewSort("List")
	require.NoError(t, s.DefineDatatypes(sooth.Datatype{Sort: list, Variants: []sooth.Variant{
		{Name: "nil"}, {Name: "cons", Fields: []sooth.Field{{Name: "head", Sort: sooth.BoolSort()}, {Name: "tail", Sort: list}}},
	}}))
	w := &listWorld{s, rand.New(rand.NewPCG(seed, 0)), list.Constructors()[0], list.Constructors()[1], constants(s, "l", list, 3)}
	// The selectors are free on nil, and here get the values that the enumeration gives them.
	nothing := w.empty.Make.Call()
	require.NoError(t, s.Assert(s.And(s.Not(w.pair.Selectors[0].Call(nothing)), s.Eq(w.pair.Selectors[1].Call(nothing), nothing))))
	return w
}

func (w *listWorld) term(depth int) listTerm {
	switch choice := w.random.IntN(8); {
	case choice == 0:
		return listTerm{w.empty.Make.Call(), func([]bitList) bitList { return "" }}
	case depth == 0 || choice < 4:
		at := w.random.IntN(len(w.lists))
		return listTerm{w.lists[at], func(constants []bitList) bitList { return constants[at] }}
	case choice < 6:
		x := w.term(depth - 1)
		return listTerm{w.pair.Selectors[1].Call(x.Term), func(c []bitList) bitList { return x.value(c)[min(1, len(x.value(c))):] }}
	}
	head, tail := w.atom(depth-1), w.term(depth-1)
	return listTerm{w.pair.Make.Call(head.Term, tail.Term), func(c []bitList) bitList {
		return map[bool]bitList{false: "0", true: "1"}[head.holds(c)] + tail.value(c)
	}}
}

func (w *listWorld) atom(depth int) listFormula {
	x, y := w.term(depth), w.term(depth)
	atom := pick(w.random, []listFormula{
		{w.pair.Test.Call(x.Term), func(c []bitList) bool { return x.value(c) != "" }},
		{w.pair.Selectors[0].Call(x.Term), func(c []bitList) bool { return x.value(c) >= "1" }},
		{w.Eq(x.Term, y.Term), func(c []bitList) bool { return x.value(c) == y.value(c) }},
		{w.Eq(y.Term, x.Term), func(c []bitList) bool { return x.value(c) == y.value(c) }},
	})
	if w.random.IntN(2) == 0 {
		return atom
	}
	return listFormula{w.Not(atom.Term), func(c []bitList) bool { return !atom.holds(c) }}
}

// TestListsAgreeWithEnumeration counts the solutions among the lists of at most two elements.
func TestListsAgreeWithEnumeration(t *testing.T) {
	short := []bitList{"", "0", "1", "00", "01", "10", "11"}
	solvable := 0
	for seed := range uint64(120) {
		w := newListWorld(t, seed)
		var formulas []listFormula
		for range 3 + w.random.IntN(4) {
			formulas = append(formulas, w.atom(2))
			require.NoError(t, w.Assert(formulas[len(formulas)-1].Term))
		}
		want := 0
		for n := range len(short) * len(short) * len(short) {
			lists := []bitList{short[n%7], short[n/7%7], short[n/49]}
			if !slices.ContainsFunc(formulas, func(f listFormula) bool { return !f.holds(lists) }) {
				want++
			}
		}
		if solvable += min(want, 1); want > 0 {
			expect(t, sooth.Sat, w.Solver)
		}
		tail := w.pair.Selectors[1]
		for _, list := range w.lists {
			require.NoError(t, w.Assert(w.empty.Test.Call(tail.Call(tail.Call(list)))))
		}
		got := 0
		for _, err := range w.Solutions(t.Context(), w.lists...) {
			require.NoError(t, err)
			got++
		}
		require.Equal(t, want, got, "seed %d", seed)
	}
	require.InDelta(t, 60, solvable, 45, "both answers are common")
}

func TestLargeEnumerationsNeedNoSplits(t *testing.T) {
	s := newSolver()
	colour := sooth.Datatype{Sort: s.NewSort("Colour"), Variants: make([]sooth.Variant, 300)}
	require.NoError(t, s.DefineDatatypes(colour))
	expect(t, sooth.Sat, s, s.Distinct(constants(s, "c", colour.Sort, 100)...))
	require.Zero(t, statistic(s, "datatype-lemmas"))
}

func TestDatatypesThatCannotBeDefined(t *testing.T) {
	s := newSolver()
	stream, used := s.NewSort("Stream"), s.NewSort("Used")
	s.Const("c", used)
	endless := []sooth.Variant{{Name: "more", Fields: []sooth.Field{{Name: "rest", Sort: stream}}}}
	require.ErrorContains(t, s.DefineDatatypes(sooth.Datatype{Sort: stream, Variants: endless}), "not well founded")
	require.ErrorIs(t, s.DefineDatatypes(sooth.Datatype{Sort: used, Variants: []sooth.Variant{{Name: "one"}}}), sooth.ErrSort)
	require.ErrorIs(t, s.DefineDatatypes(sooth.Datatype{Sort: sooth.IntSort(), Variants: []sooth.Variant{{Name: "one"}}}), sooth.ErrSort)
	require.Empty(t, stream.Constructors(), "a failure changes nothing")
	require.NoError(t, s.DefineDatatypes(sooth.Datatype{Sort: stream, Variants: append(endless, sooth.Variant{Name: "end"})}))
}

// No list is its own tail, and the solver can build one to order.
func ExampleSolver_DefineDatatypes() {
	s := sooth.New()
	list := s.NewSort("List")
	_ = s.DefineDatatypes(sooth.Datatype{Sort: list, Variants: []sooth.Variant{
		{Name: "nil"},
		{Name: "cons", Fields: []sooth.Field{{Name: "head", Sort: sooth.IntSort()}, {Name: "tail", Sort: list}}},
	}})
	empty, cons := list.Constructors()[0], list.Constructors()[1]
	head, tail := cons.Selectors[0], cons.Selectors[1]

	l := s.Const("l", list)
	assert(s, cons.Test.Call(l))
	fmt.Println(s.Check(context.Background(), s.Eq(tail.Call(l), l)))

	must(s.Check(context.Background(), s.Eq(head.Call(l), s.Int(7)), empty.Test.Call(tail.Call(l))))
	fmt.Println(must(s.Model()).Eval(l))
	// Output:
	// unsat <nil>
	// (cons 7 nil)
}
