package cnf_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

func TestPigeonsNeedAsManyHoles(t *testing.T) {
	for pigeons := range 5 {
		for holes := range 4 {
			require.Equal(t, pigeons <= holes, cnftest.Decide(cnf.Pigeonhole(pigeons, holes)) == cnf.Satisfiable)
		}
	}
}

func TestRandomClausesHaveDistinctVariables(t *testing.T) {
	f := cnf.Random(4, 100, 3, 1)
	require.Equal(t, 300, f.Size())
	require.Same(t, f, clauses.Proper(f))
	require.Equal(t, f, cnf.Random(4, 100, 3, 1))
	require.NotEqual(t, f, cnf.Random(4, 100, 3, 2))
}

func TestTo3SATKeepsTheModels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := cnf.Random(6, 2, rapid.IntRange(0, 6).Draw(t, "width"), rapid.Uint64().Draw(t, "seed"))
		short := cnf.To3SAT(f)
		for _, clause := range short.All() {
			require.LessOrEqual(t, len(clause), 3)
		}
		extensible := map[[6]bool]bool{}
		for model := range cnftest.Assignments(short.Vars()) {
			if model.Satisfies(short) {
				extensible[[6]bool(model)] = true
			}
		}
		for model := range cnftest.Assignments(6) {
			require.Equal(t, model.Satisfies(f), extensible[[6]bool(model)])
		}
	})
}

func TestCompact(t *testing.T) {
	compact, original := cnftest.Formula([]int{900, -5}, []int{-900}).Compact()
	require.Equal(t, []theory.Var{4, 899}, original)
	require.Equal(t, 2, compact.Vars())
	require.Equal(t, cnftest.Clause(2, -1), compact.Clause(0))
	require.Equal(t, cnftest.Clause(-2), compact.Clause(1))
}
