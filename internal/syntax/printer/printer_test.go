package printer

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

func TestSymbol(t *testing.T) {
	for name, want := range map[string]string{
		"x.y!": "x.y!", "-": "-", "": "||", "let": "|let|", "1x": "|1x|", "-5": "|-5|",
		"a b": "|a b|", "é": "|é|", ":key": "|:key|", "a;b": "|a;b|", "a|b\\\x00": "a_b__",
	} {
		require.Equal(t, want, Symbol(name))
	}
}

func TestSharedSubtermsAvoidUsersNames(t *testing.T) {
	terms := term.NewTable()
	x := terms.Apply(terms.NewFunc("?t0", nil, term.Int))
	small := terms.Make(term.Neg, term.Int, x)
	large := terms.Make(term.Add, term.Int, small, small)
	require.Equal(t, "(let ((?t0!2 (+ (- ?t0) (- ?t0)))) (not (< ?t0!2 ?t0!2)))",
		New(terms, nil).Term(terms.Make(term.Lt, term.Bool, large, large).Not()))
}

func TestLinear(t *testing.T) {
	terms := term.NewTable()
	x := terms.Apply(terms.NewFunc("x", nil, term.Real))
	sum := terms.Linear(term.Real, []num.Rat{num.Int(-1), num.Frac(2, 3)}, []term.ID{x})
	require.Equal(t, "(+ (- 1.0) (* (/ 2.0 3.0) x))", New(terms, nil).Term(sum))
}

func TestDifferentSortsPrintDifferently(t *testing.T) {
	terms := term.NewTable()
	ints, bools, twin, bare := terms.NewSort("List"), terms.NewSort("List"), terms.NewSort("List"), terms.NewSort("List")
	p := New(terms, map[term.Sort][]term.Sort{ints: {term.Int}, bools: {term.Bool}, twin: {term.Int}})
	var got []string
	for _, sort := range []term.Sort{ints, bools, twin, bare, terms.ArraySort(ints, bare)} {
		got = append(got, p.Sort(sort))
	}
	require.Equal(t, []string{"(List Int)", "(List Bool)", "(List!2 Int)", "List!1", "(Array (List Int) List!1)"}, got)
}

func TestDefinition(t *testing.T) {
	terms := term.NewTable()
	sort := terms.NewSort("U")
	f := terms.NewFunc("f", []term.Sort{sort, term.Bool}, term.Bool)
	points := []model.Point{{Args: []term.ID{terms.Element(1, sort), term.False}, Result: term.True}}
	require.Equal(t, "(define-fun f ((x!0 U) (x!1 Bool)) Bool (ite (and (= x!0 (as @U_1 U)) (= x!1 false)) true false))",
		New(terms, nil).Definition(f, model.Function{Points: points, Otherwise: term.False}))
}
