package simplify_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/check/lrat"
	"github.com/sooth-smt/sooth/internal/proof/clausal"
	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/simplify"
)

func TestEveryModelExtendsAndRefutationsVerify(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := cnftest.Draw(t, 5)
		if rapid.Bool().Draw(t, "circuit") {
			f = cnftest.Circuit(11, 6, 4, rapid.Uint64().Draw(t, "seed"))
		}
		var text bytes.Buffer
		env, proof := run.NewEnv(0), clausal.NewWriter(&text, clausal.LRAT, f)
		result := simplify.RunIn(env, proof, f, nil)
		require.Equal(t, cnftest.Decide(f), cnftest.Decide(result.Formula))
		for model := range cnftest.Assignments(f.Vars()) {
			if model.Satisfies(result.Formula) {
				result.Extend(model)
				require.True(t, model.Satisfies(f))
			}
		}
		require.NoError(t, proof.Flush())
		if err := lrat.Check(t.Context(), f, &text); result.Formula.Len() == 1 && result.Formula.Size() == 0 {
			require.NoError(t, err)
		} else {
			require.ErrorContains(t, err, "ends without the empty clause")
		}
	})
}

func TestEachTechniqueRemovesItsClauses(t *testing.T) {
	dense := func(extra ...[]int) *cnf.Formula {
		f := cnf.Random(30, 600, 5, 1) // no variable of which can be eliminated
		for _, clause := range extra {
			f.Add(cnftest.Clause(clause...)...)
		}
		return f
	}
	size := func(f *cnf.Formula) int { return simplify.Run(t.Context(), f).Formula.Size() }
	want := size(dense([]int{1, 2, 3, 4}))
	for name, extra := range map[string][][]int{
		"tautology":        {{1, 2, 3, 4}, {5, -5, 6}},
		"pure literal":     {{1, 2, 3, 4}, {31, 5, 6}, {31, 7, 8}},
		"unit":             {{31}, {-31, 1, 2, 3, 4}},
		"subsumption":      {{1, 2, 3, 4, 5, 6}, {1, 2, 3, 4}},
		"self-subsumption": {{1, 2, 3, 4, 5}, {1, 2, 3, 4, -5}},
		"elimination":      {{1, 2, 31}, {-31, 3, 4}},
	} {
		require.Equal(t, want, size(dense(extra...)), name)
	}
}
