package sooth_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

// A finiteWorld draws formulas over a sort whose values can be listed, both with
// quantifiers and with each of those spelt out.
type finiteWorld struct {
	*sooth.Solver
	random *rand.Rand
	names  []sooth.Term // constants, which quantifiers also bind
	values []sooth.Term
	within func(sooth.Term) sooth.Term
	f, p   sooth.Func
}

// newFiniteWorld takes turns among sorts that the solver expands, and sorts where it has to find the instances.
func newFiniteWorld(t *testing.T, seed uint64) *finiteWorld {
	s := newSolver()
	w := &finiteWorld{Solver: s, random: rand.New(rand.NewPCG(seed, 0)), within: func(sooth.Term) sooth.Term { return s.Bool(true) }}
	switch seed % 5 {
	case 0:
		w.values = []sooth.Term{s.Bool(false), s.Bool(true)}
	case 1:
		w.values = []sooth.Term{s.BitVec(0, 2), s.BitVec(1, 2), s.BitVec(2, 2), s.BitVec(3, 2)}
	case 2:
		w.values = []sooth.Term{s.Int(0), s.Int(1), s.Int(2)}
		w.within = func(x sooth.Term) sooth.Term { return s.Le(s.Int(0), x, s.Int(2)) }
	case 3:
		option := s.NewSort("Option")
		require.NoError(t, s.DefineDatatypes(sooth.Datatype{Sort: option, Variants: []sooth.Variant{
			{Name: "none"}, {Name: "some", Fields: []sooth.Field{{Name: "value", Sort: sooth.BoolSort()}}},
		}}))
		none, some := option.Constructors()[0].Make, option.Constructors()[1].Make
		w.values = []sooth.Term{none.Call(), some.Call(s.Bool(false)), some.Call(s.Bool(true))}
	default:
		w.values = constants(s, "e", s.NewSort("U"), 3)
		x := s.Const("x", w.values[0].Sort())
		require.NoError(t, s.Assert(s.Forall([]sooth.Term{x}, s.Or(s.Eq(x, w.values[0]), s.Eq(x, w.values[1]), s.Eq(x, w.values[2])))))
	}
	sort := w.values[0].Sort()
	w.names, w.f, w.p = constants(s, "x", sort, 3), s.Func("f", []sooth.Sort{sort}, sort), s.Func("p", []sooth.Sort{sort, sort}, sooth.BoolSort())
	return w
}

// A reading builds a term with values in the place of some names. Without those it has quantifiers.
type reading func(values map[sooth.Term]sooth.Term) sooth.Term

func (w *finiteWorld) term() reading {
	if w.random.IntN(4) == 0 {
		inner := w.term()
		return func(values map[sooth.Term]sooth.Term) sooth.Term { return w.f.Call(inner(values)) }
	}
	name := pick(w.random, slices.Concat(w.names, w.names, w.values))
	return func(values map[sooth.Term]sooth.Term) sooth.Term {
		if value, isBound := values[name]; isBound {
			return value
		}
		return name
	}
}

func (w *finiteWorld) formula(depth int) reading {
	if depth == 0 {
		x, y, isEquation := w.term(), w.term(), w.random.IntN(3) == 0
		return func(values map[sooth.Term]sooth.Term) sooth.Term {
			if isEquation {
				return w.Eq(x(values), y(values))
			}
			return w.p.Call(x(values), y(values))
		}
	}
	a := w.formula(depth - 1)
	if w.random.IntN(2) == 0 {
		return w.quantified(pick(w.random, w.names), a, w.random.IntN(3) == 0)
	}
	b, op := w.formula(w.random.IntN(depth)), pick(w.random, []sooth.Op{sooth.OpAnd, sooth.OpOr, sooth.OpXor, sooth.OpImplies})
	return func(values map[sooth.Term]sooth.Term) sooth.Term { return w.Apply(op, a(values), b(values)) }
}

func (w *finiteWorld) quantified(name sooth.Term, body reading, isExistential bool) reading {
	return func(values map[sooth.Term]sooth.Term) sooth.Term {
		switch {
		case values == nil && isExistential:
			return w.Exists([]sooth.Term{name}, w.And(w.within(name), body(nil)))
		case values == nil:
			return w.Forall([]sooth.Term{name}, w.Implies(w.within(name), body(nil)))
		}
		var cases []sooth.Term
		outer, wasBound := values[name]
		for _, values[name] = range w.values {
			cases = append(cases, body(values))
		}
		if delete(values, name); wasBound {
			values[name] = outer
		}
		if isExistential {
			return w.Or(cases...)
		}
		return w.And(cases...)
	}
}

func TestQuantifiersAgreeWithTheirExpansion(t *testing.T) {
	tally := map[sooth.Result]int{}
	for seed := range uint64(300) {
		w := newFiniteWorld(t, seed)
		var quantified, expanded []sooth.Term
		for range 4 + w.random.IntN(9) {
			formula := w.formula(1 + w.random.IntN(3))
			quantified, expanded = append(quantified, formula(nil)), append(expanded, formula(map[sooth.Term]sooth.Term{}))
		}
		want, err := w.Check(t.Context(), expanded...)
		require.NoError(t, err)
		got, err := w.Check(t.Context(), quantified...)
		if tally[got]++; !errors.Is(err, sooth.ErrIncomplete) {
			require.Equal(t, want, got, "seed %d: %v", seed, err)
		}
		if got == sooth.Sat {
			model, err := w.Model()
			require.NoError(t, err)
			require.Equal(t, w.Bool(true), model.Eval(w.And(expanded...)), "seed %d", seed)
		}
	}
	require.Less(t, 3*tally[sooth.Unknown], min(tally[sooth.Sat], tally[sooth.Unsat]), tally)
}

func TestSubstitutionNeverCaptures(t *testing.T) {
	s := newSolver()
	x, y := s.Const("x", sooth.IntSort()), s.Const("y", sooth.IntSort())
	above := s.Exists([]sooth.Term{y}, s.Gt(y, x))
	require.Equal(t, above, s.Substitute(above, []sooth.Term{y}, []sooth.Term{x}), "a bound name is not replaced")
	expect(t, sooth.Unsat, s, s.Not(s.Substitute(above, []sooth.Term{x}, []sooth.Term{y})))
	require.Equal(t, s.Forall([]sooth.Term{x}, s.Gt(x, s.Int(0))), s.Forall([]sooth.Term{y}, s.Gt(y, s.Int(0))), "names do not matter")
}

// A sorted array has its least element first. Without the bound on the index
// the claim is false, and the solver says so or gives up.
func ExampleSolver_Forall() {
	s := sooth.New()
	a := s.Const("a", s.ArraySort(sooth.IntSort(), sooth.IntSort()))
	i, j := s.Const("i", sooth.IntSort()), s.Const("j", sooth.IntSort())
	assert(s, s.Forall([]sooth.Term{i, j},
		s.Implies(s.Le(s.Int(0), i, j), s.Le(s.Select(a, i), s.Select(a, j))),
		sooth.Hints{Name: "sorted", Patterns: [][]sooth.Term{{s.Select(a, i), s.Select(a, j)}}}))

	k := s.Const("k", sooth.IntSort())
	isSmaller := s.Lt(s.Select(a, k), s.Select(a, s.Int(0)))
	fmt.Println(s.Check(context.Background(), s.Ge(k, s.Int(0)), isSmaller))

	s.Options.PatternsOnly = true
	fmt.Println(s.Check(context.Background(), isSmaller))
	fmt.Println("likely counterexample with k < 0:", must(must(s.Candidate()).Int(k)).Sign() < 0)
	// Output:
	// unsat <nil>
	// unknown incomplete: the search gave up on quantifiers
	// likely counterexample with k < 0: true
}

// A product of unknowns: the solver factors a number, and knows that no square is negative.
func ExampleSolver_Mul() {
	s := sooth.New()
	x, y := s.Const("x", sooth.IntSort()), s.Const("y", sooth.IntSort())
	must(s.Check(context.Background(), s.Eq(s.Mul(x, y), s.Int(391)), s.Lt(s.Int(1), x, y)))
	model := must(s.Model())
	fmt.Println(model.Eval(x), model.Eval(y))
	fmt.Println(s.Check(context.Background(), s.Lt(s.Add(s.Mul(x, x), s.Mul(y, y)), s.Int(0))))
	// Output:
	// 17 23
	// unsat <nil>
}
