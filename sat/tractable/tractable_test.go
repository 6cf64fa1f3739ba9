package tractable_test

import (
	"math/bits"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/tractable"
	"github.com/sooth-smt/sooth/theory"
)

// withSigns gives all literals but the first of each clause the same sign.
func withSigns(f *cnf.Formula, sign theory.Lit) *cnf.Formula {
	signed := new(cnf.Formula)
	for _, clause := range f.All() {
		lits := append([]theory.Lit(nil), clause...)
		for i := 1; i < len(lits); i++ {
			lits[i] = lits[i].Var().Pos() | sign
		}
		signed.Add(lits...)
	}
	return signed
}

// addEquations adds the clauses of random parity constraints.
func addEquations(t *rapid.T, f *cnf.Formula, vars int) *cnf.Formula {
	for range rapid.IntRange(0, vars+2).Draw(t, "equations") {
		lits := cnf.Random(vars, 1, rapid.IntRange(1, min(vars, 5)).Draw(t, "arity"), rapid.Uint64().Draw(t, "seed")).Clause(0)
		for flips := range uint(1) << len(lits) {
			if bits.OnesCount(flips)%2 == 0 {
				clause := make([]theory.Lit, len(lits))
				for i, l := range lits {
					clause[i] = l ^ theory.Lit(flips>>i&1)
				}
				f.Add(clause...)
			}
		}
	}
	return f
}

func TestEachClassIsDecided(t *testing.T) {
	for class, draw := range map[tractable.Class]func(*rapid.T) *cnf.Formula{
		tractable.TwoSAT:   func(t *rapid.T) *cnf.Formula { return cnftest.Draw(t, 2) },
		tractable.Horn:     func(t *rapid.T) *cnf.Formula { return withSigns(cnftest.Draw(t, 3), 1) },
		tractable.DualHorn: func(t *rapid.T) *cnf.Formula { return withSigns(cnftest.Draw(t, 3), 0) },
		tractable.XOR:      func(t *rapid.T) *cnf.Formula { return addEquations(t, new(cnf.Formula), 9) },
	} {
		t.Run(string(class), rapid.MakeCheck(func(t *rapid.T) {
			f := draw(t)
			require.Contains(t, tractable.Classify(f), class)
			cnftest.RequireRight(t, f, tractable.Solve(t.Context(), f))
		}))
	}
}

func TestOtherFormulasGetNoWrongAnswer(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := cnftest.Draw(t, 4)
		if rapid.Bool().Draw(t, "with equations") {
			addEquations(t, f, f.Vars())
		}
		if result := tractable.Solve(t.Context(), f); result.Status != cnf.Unknown {
			cnftest.RequireRight(t, f, result)
		} else {
			require.Empty(t, tractable.Classify(f))
		}
	})
}

func TestSystemWiderThanAWord(t *testing.T) {
	const vars = 200
	f := new(cnf.Formula)
	for v := range theory.Var(vars) { // a ring of variables, each unlike the next
		f.Add(v.Pos(), ((v + 1) % vars).Pos())
		f.Add(v.Neg(), ((v + 1) % vars).Neg())
	}
	require.True(t, tractable.SolveXOR(t.Context(), f).Model.Satisfies(f))
	f.Add(cnftest.Clause(1)...)
	f.Add(cnftest.Clause(130)...)
	require.Equal(t, cnf.Unsatisfiable, tractable.SolveXOR(t.Context(), f).Status)
}

func TestClassify(t *testing.T) {
	require.Empty(t, tractable.Classify(cnf.Pigeonhole(4, 3)))
	require.Equal(t, []tractable.Class{tractable.AllTrue, tractable.DualHorn},
		tractable.Classify(cnftest.Formula([]int{1, 2, -3, -3}, []int{2}, []int{-1, -2, 1})))
}
