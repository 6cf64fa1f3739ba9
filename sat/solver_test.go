package sat_test

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/sat/classic"
	"github.com/sooth-smt/sooth/sat/cnf"
)

// frame is what a scope must restore.
type frame struct{ vars, clauses int }

// mirror gives a solver's every command to a plain list of clauses too.
type mirror struct {
	solver  *sat.Solver
	clauses [][]sat.Lit
	frames  []frame
	decide  func(*cnf.Formula) cnf.Status
}

func (m *mirror) add(clause []sat.Lit) {
	m.solver.AddClause(clause...)
	m.clauses = append(m.clauses, clause)
}

func (m *mirror) push() {
	m.frames = append(m.frames, frame{m.solver.NumVars(), len(m.clauses)})
	m.solver.Push()
}

func (m *mirror) pop(t require.TestingT) {
	m.solver.Pop()
	if last := len(m.frames) - 1; last >= 0 {
		require.Equal(t, m.frames[last].vars, m.solver.NumVars())
		m.clauses, m.frames = m.clauses[:m.frames[last].clauses], m.frames[:last]
	}
}

func (m *mirror) formula(units []sat.Lit) *cnf.Formula {
	f := new(cnf.Formula)
	for _, clause := range m.clauses {
		f.Add(clause...)
	}
	for _, l := range units {
		f.Add(l)
	}
	return f
}

func (m *mirror) solve(t require.TestingT, assumptions []sat.Lit) {
	if m.solver.Solve(context.Background(), assumptions...) == sat.Satisfiable {
		for _, clause := range m.formula(assumptions).All() {
			require.True(t, slices.ContainsFunc(clause, m.solver.Value))
		}
		return
	}
	require.Subset(t, assumptions, m.solver.Failed())
	require.Equal(t, cnf.Unsatisfiable, m.decide(m.formula(m.solver.Failed())))
}

func TestIncrementalUseAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := mirror{solver: sat.New(), decide: cnftest.Decide}
		for range 4 {
			m.solver.NewVar()
		}
		lits := func(t *rapid.T, least, most int) []sat.Lit {
			lit := rapid.Map(rapid.IntRange(0, 1<<20), func(n int) sat.Lit { return sat.Lit(n % (2 * m.solver.NumVars())) })
			return rapid.SliceOfN(lit, least, most).Draw(t, "literals")
		}
		t.Repeat(map[string]func(*rapid.T){
			"variable": func(*rapid.T) {
				if m.solver.NumVars() < 10 {
					m.solver.NewVar()
				}
			},
			"clauses": func(t *rapid.T) {
				for range 4 {
					m.add(lits(t, 3, 4))
				}
			},
			"short clause": func(t *rapid.T) { m.add(lits(t, min(1, 3-min(3, len(m.frames))), 3)) },
			"push":         func(*rapid.T) { m.push() },
			"pop":          func(t *rapid.T) { m.pop(t) },
			"solve":        func(t *rapid.T) { m.solve(t, lits(t, 0, 4)) },
		})
	})
}

// These formulas are hard enough for restarts and forgetting inside scopes.
func TestLongIncrementalRunAgreesWithDPLL(t *testing.T) {
	const vars = 110
	m := mirror{solver: sat.New(), decide: func(f *cnf.Formula) cnf.Status {
		return classic.DPLL(t.Context(), f, classic.DPLLOptions{}).Status
	}}
	for range vars {
		m.solver.NewVar()
	}
	for round := range uint64(40) {
		for len(m.frames) > int(round%3) {
			m.pop(t)
		}
		for len(m.frames) < 3 {
			m.push()
			for _, clause := range cnf.Random(vars, 150, 3, 3*round+uint64(len(m.frames))).All() {
				m.add(clause)
			}
		}
		m.solve(t, cnf.Random(vars, 1, int(round%4), round).Clause(0))
	}
}

func TestSolverSurvivesCancellation(t *testing.T) {
	m := mirror{solver: sat.New()}
	m.push()
	f := cnf.Pigeonhole(14, 13)
	for range f.Vars() {
		m.solver.NewVar()
	}
	for _, clause := range f.All() {
		m.add(clause)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.Equal(t, sat.Unknown, m.solver.Solve(ctx))
	require.Equal(t, sat.Unknown, sat.SolveFormula(ctx, cnf.Random(500, 2300, 3, 1)).Status)
	m.pop(t)
	require.Equal(t, sat.Satisfiable, m.solver.Solve(t.Context()))
}
