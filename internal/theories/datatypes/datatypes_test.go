package datatypes_test

import (
	"maps"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

// The tableau of a long chain of inequalities would fill.
func TestSortedListNeedsNoSimplex(t *testing.T) {
	s := sooth.New()
	s.Options.CheckModels = true
	sort := s.NewSort("List")
	require.NoError(t, s.DefineDatatypes(sooth.Datatype{Sort: sort, Variants: []sooth.Variant{
		{Name: "nil"}, {Name: "cons", Fields: []sooth.Field{{Name: "head", Sort: sooth.IntSort()}, {Name: "tail", Sort: sort}}},
	}}))
	cons, list := sort.Constructors()[1], s.Const("list", sort)
	head, tail := cons.Selectors[0], cons.Selectors[1]
	for range 1200 {
		require.NoError(t, s.Assert(s.And(cons.Test.Call(list), s.Lt(head.Call(list), head.Call(tail.Call(list))))))
		list = tail.Call(list)
	}
	result, err := s.Check(t.Context())
	require.NoError(t, err)
	require.Equal(t, sooth.Sat, result)
	require.Zero(t, maps.Collect(s.Statistics())["pivots"])
}
