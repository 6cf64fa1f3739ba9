package lookahead_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/internal/check/lrat"
	"github.com/sooth-smt/sooth/internal/proof/clausal"
	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat/classic"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/internal/lookahead"
)

func TestAgreesWithSimplerMethods(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		vars := rapid.IntRange(3, 90).Draw(t, "variables")
		f := cnf.Random(vars, vars*rapid.IntRange(38, 50).Draw(t, "density")/10, 3, rapid.Uint64().Draw(t, "seed"))
		var result cnf.Result
		var text bytes.Buffer
		proof := clausal.NewWriter(&text, clausal.LRAT, f)
		for search := lookahead.New(f, proof); result.Status == cnf.Unknown; {
			result = search.Run(t.Context(), 3)
		}
		require.NoError(t, proof.Flush())
		require.Equal(t, result.Status == cnf.Unsatisfiable, lrat.Check(t.Context(), f, &text) == nil)
		if vars <= 12 {
			cnftest.RequireRight(t, f, result)
		}
		require.Equal(t, classic.DPLL(t.Context(), f, classic.DPLLOptions{}).Status, result.Status)
		require.Equal(t, result.Status == cnf.Satisfiable, result.Model.Satisfies(f))
	})
}
