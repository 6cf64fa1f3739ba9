package sat

import (
	"bytes"
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/internal/check/lrat"
	"github.com/sooth-smt/sooth/internal/proof/clausal"
	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat/cnf"
)

// requireCertified checks the model or the proof, and returns the status.
func requireCertified(t require.TestingT, f *cnf.Formula, solve func(*run.Env, search.Setup) cnf.Result) Result {
	var text bytes.Buffer
	env, proof := run.NewEnv(0), clausal.NewWriter(&text, clausal.LRAT, f)
	result := solve(env, search.Setup{Trace: search.Trace{Proof: proof}})
	require.NoError(t, proof.Flush())
	if result.Status == Satisfiable {
		require.True(t, result.Model.Satisfies(f))
	} else {
		require.NoError(t, lrat.Check(context.Background(), f, &text))
	}
	return result.Status
}

func TestSolveFormulaAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := cnftest.Draw(t, 4)
		cnftest.RequireRight(t, f, SolveFormula(t.Context(), f))
		requireCertified(t, f, func(env *run.Env, setup search.Setup) cnf.Result { return SolveFormulaIn(t.Context(), env, setup, f) })
	})
}

func TestPlainSolverWritesProofs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := cnftest.Draw(t, 4)
		requireCertified(t, f, func(env *run.Env, setup search.Setup) cnf.Result {
			s, model := NewIn(env, &setup), make(cnf.Model, f.Vars())
			for range model {
				s.NewVar()
			}
			for _, clause := range clauses.Proper(f).All() {
				s.AddClause(clause...)
			}
			status := s.Solve(t.Context())
			for _, l := range s.trail {
				model.Set(l)
			}
			return cnf.Result{Status: status, Model: model}
		})
	})
}

// Small formulas never get as far as the techniques, so this test calls them
// in any order.
func TestTechniquesInAnyOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inputs := rapid.IntRange(10, 70).Draw(t, "inputs")
		f := cnftest.Circuit(2*inputs, inputs, inputs*rapid.IntRange(35, 55).Draw(t, "density")/10, rapid.Uint64().Draw(t, "seed"))
		requireCertified(t, f, func(env *run.Env, setup search.Setup) cnf.Result {
			o := newForFormula(env, setup, clauses.Proper(f))
			techniques := []func(){o.vivify, o.eliminate, o.reduce, o.switchMode, func() { o.rephase(t.Context()) }}
			status := Unknown
			for status == Unknown {
				if status = o.cdcl(t.Context(), int64(1+env.Intn(12)), unlimited); status == Unknown {
					techniques[env.Intn(len(techniques))]()
				}
			}
			return o.result(status)
		})
	})
}

func TestHarderFormulas(t *testing.T) {
	formulas := []*cnf.Formula{cnf.Pigeonhole(8, 7), cnf.Random(45, 450, 4, 1)}
	for seed := range uint64(8) {
		formulas = append(formulas, cnf.Random(130, 555, 3, seed), cnftest.Circuit(300, 150, 720, seed))
	}
	statuses := map[Result]int{}
	for _, f := range formulas {
		status := requireCertified(t, f, func(env *run.Env, setup search.Setup) cnf.Result { return SolveFormulaIn(t.Context(), env, setup, f) })
		result := SolveFormula(t.Context(), f)
		require.Equal(t, status, result.Status)
		require.Equal(t, status == Satisfiable, result.Model.Satisfies(f))
		statuses[status]++
	}
	require.Len(t, statuses, 2)
}

// Clause learning finds units here, and forgets the clauses that they satisfy.
// Look-ahead knows nothing of that, and still names them in the proof.
func TestLookAheadKeepsItsPremises(t *testing.T) {
	const vars = 220
	f := cnf.Random(vars, 902, 3, 0)
	for _, c := range cnf.Random(vars, 4, 3, 100).All() {
		for signs := range Lit(4) {
			f.Add(c[0], c[1]^signs&1, c[2]^signs>>1)
		}
	}
	status := requireCertified(t, f, func(env *run.Env, setup search.Setup) cnf.Result {
		s := newForFormula(env, setup, f)
		s.reduceAt = 20
		return s.solveFormula(t.Context())
	})
	require.Equal(t, Unsatisfiable, status)
}

func TestLooksRandom(t *testing.T) {
	require.True(t, looksRandom(cnf.Random(200, 850, 3, 1)))
	require.True(t, looksRandom(cnf.Random(100, 2000, 5, 1)))
	require.False(t, looksRandom(cnf.Pigeonhole(4, 3)))
	parity := new(cnf.Formula)
	for _, c := range cnf.Random(200, 200, 3, 1).All() {
		parity.Add(c...)
		parity.Add(c[0], c[1].Not(), c[2].Not())
	}
	require.False(t, looksRandom(parity))
}
