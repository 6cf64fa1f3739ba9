package randsmt

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSeedDeterminesTheProblem(t *testing.T) {
	for _, family := range Families() {
		text := func(seed uint64) string { return Query(New(family, seed).Assertions()...).String() }
		first := text(1)
		require.Equal(t, first, text(1), family.Name)
		require.NotEqual(t, first, text(2), family.Name)
	}
}

func TestShrink(t *testing.T) {
	x, p := &Expr{Symbol, "x", Int, nil}, &Expr{Symbol, "p", Bool, nil}
	culprit := apply("<", Bool, apply("+", Int, x, apply("abs", Int, apply("-", Int, x)), x), x)
	script := Script{
		{Assert, []*Expr{p}}, {Verb: Push}, {Assert, []*Expr{apply("or", Bool, p, Not(culprit), p)}},
		{Check, []*Expr{p, Not(p)}}, {Verb: Pop}, {Verb: Check},
	}
	shrunk := Shrink(script, func(s Script) bool {
		return strings.Contains(s.String(), "abs") && strings.Contains(s.String(), "check-sat")
	})
	require.Equal(t, "(declare-fun x () Int)\n(assert (< (abs 0) x))\n(check-sat)\n", shrunk.String())
}
