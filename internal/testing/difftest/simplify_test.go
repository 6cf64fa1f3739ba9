package difftest

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/testing/randsmt"
)

func TestSimplifyKeepsTheMeaning(t *testing.T) {
	for _, family := range randsmt.Families() {
		for seed := *firstSeed; seed < *firstSeed+*problems; seed++ {
			g, b := randsmt.New(family, seed), newBuilder(sooth.Options{})
			s, exprs := b.solver, []*randsmt.Expr{g.Formula()}
			for _, sort := range append(g.NumericSorts(), g.BitVecSorts()...) {
				exprs = append(exprs, g.Term(sort, 3))
			}
			for _, original := range b.terms(exprs) {
				simple := s.Simplify(t.Context(), original)
				require.NoError(t, simple.Err(), original)
				require.Equal(t, original.Sort(), simple.Sort(), original)
				ctx, cancel := context.WithTimeout(t.Context(), *limit)
				result, _ := s.Check(ctx, s.Distinct(original, simple))
				cancel()
				require.NotEqual(t, sooth.Sat, result, "%v is not %v", original, simple)
			}
		}
	}
}
