package interpolation

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

func TestCheckRejectsEachKindOfFault(t *testing.T) {
	terms := term.NewTable()
	p, q, r := terms.FreshConstant(term.Bool), terms.FreshConstant(term.Bool), terms.FreshConstant(term.Bool)
	tree := Tree{Parts: []term.ID{terms.And(p, r), q, terms.Or(p.Not(), q.Not())}, Parents: []int{2, 2}}
	check := func(interpolants ...term.ID) error { return Check(t.Context(), terms, 0, tree, interpolants) }
	require.NoError(t, check(p, q))
	require.ErrorContains(t, check(p, term.False), "the step through part 2")
	require.ErrorContains(t, check(term.True, q), "the step through part 3")
	require.ErrorContains(t, check(terms.And(p, r), q), "part 1 has a symbol that is not shared")
	require.ErrorContains(t, check(p, terms.Or(q, terms.And(p, p.Not()))), "part 2 has a symbol that is not shared")
}
