package lrat_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/check/lrat"
	"github.com/sooth-smt/sooth/internal/proof/clausal"
	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/sat/cnf"
)

func allFour() *cnf.Formula {
	return cnftest.Formula([]int{1, 2}, []int{1, -2}, []int{-1, 2}, []int{-1, -2})
}

var valid = []string{
	"5 1 0 1 2 0\n6 0 5 3 4 0\n",
	"c a comment\r\n\r\n5 1 1 0 1 2 0\r\n5 d 1 2 0\r\n9 0 5 3 4 0",
	"5 1 0 1 2" + strings.Repeat(" ", 200_000) + "0\n6 0 5 3 4 0\n",
	// A fresh variable is defined as 1, and stands in for it.
	"5 -7000000000 1 0 0\n6 7000000000 -1 0 -5 0\n7 7000000000 0 6 1 2 0\n8 0 7 5 3 4 0\n",
	"5 1 0 -3 1 2 -4 1 2 0\n6 0 5 3 4 0\n",
}

func TestValidProofs(t *testing.T) {
	for _, proof := range valid {
		require.NoError(t, lrat.Check(t.Context(), allFour(), strings.NewReader(proof)))
	}
}

func TestDamagedProofs(t *testing.T) {
	for proof, reason := range map[string]string{
		"":                                  "ends without the empty clause",
		"5 1 0 1 2 0\n":                     "ends without the empty clause",
		"5 1 0 1 2 0\n6 0 5 3":              "line 2: the line ends early",
		"5 1 0 1 2 0\n6 0 5 3 0":            "line 2: step 6: its hints end without a conflict",
		"5 1 0 1 2 0\n6 0 3 5 4 0":          "hint 3 is neither unit nor false",
		"5 1 0 1 2 0\n5 d 3 0\n6 0 5 3 4 0": "hint 3 names no clause",
		"5 1 0 5 0":                         "hint 5 names no clause",
		"4 1 0 1 2 0":                       "its number is in use",
		"5 1 0 1 0":                         "resolvent with clause 4",
		"5 1 0 -3 1 2 0":                    "resolvent with clause 4",
		"5 3 0 0\n6 -3 0 0":                 "resolvent with clause 5",
		"-1 2 0":                            "positive number of a step",
		"5 1x 0 0":                          `found "1x 0 0"`,
		"5 99999999999999999999 0 0":        "expected a number",
	} {
		err := lrat.Check(t.Context(), allFour(), strings.NewReader(proof))
		require.ErrorAs(t, err, new(*lrat.Rejection), proof)
		require.ErrorContains(t, err, reason, proof)
	}
}

func TestNoProofFitsASatisfiableMutation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := cnf.Random(8, 45, 3, rapid.Uint64().Draw(t, "seed"))
		var text bytes.Buffer
		env, proof := run.NewEnv(0), clausal.NewWriter(&text, clausal.LRAT, f)
		sat.SolveFormulaIn(t.Context(), env, search.Setup{Trace: search.Trace{Proof: proof}}, f)
		require.NoError(t, proof.Flush())
		for changed := range f.Len() {
			mutant := new(cnf.Formula)
			for i, c := range f.All() {
				if i == changed {
					c = []sat.Lit{c[0].Not(), c[1], c[2]}
				}
				mutant.Add(c...)
			}
			if lrat.Check(t.Context(), mutant, bytes.NewReader(text.Bytes())) == nil {
				require.Equal(t, cnf.Unsatisfiable, cnftest.Decide(mutant))
			}
		}
	})
}

func FuzzSatisfiableFormulaIsNeverRefuted(f *testing.F) {
	for _, proof := range valid {
		f.Add(proof[:min(len(proof), 200)])
	}
	f.Fuzz(func(t *testing.T, proof string) {
		formula := cnftest.Formula([]int{1, 2}, []int{1, -2}, []int{-1, 2}, []int{-1, -2, 3})
		require.ErrorAs(t, lrat.Check(t.Context(), formula, strings.NewReader(proof)), new(*lrat.Rejection))
	})
}
