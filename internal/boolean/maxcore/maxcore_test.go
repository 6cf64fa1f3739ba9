package maxcore_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/boolean/maxcore"
	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// naive is an oracle that backtracks over the variables in order, and whose
// cores are as bad as can be: all the assumptions.
type naive struct {
	hard  *cnf.Formula
	model cnf.Model
	core  []theory.Lit
}

func (n *naive) NewLit() theory.Lit {
	n.hard.Declare(n.hard.Vars() + 1)
	return theory.Var(n.hard.Vars() - 1).Pos()
}

func (n *naive) AddClause(lits ...theory.Lit) { n.hard.Add(lits...) }
func (n *naive) Core() []theory.Lit           { return n.core }
func (n *naive) Holds(l theory.Lit) bool      { return n.model.Holds(l) }

func (n *naive) Probe(assumptions []theory.Lit) cnf.Status { return n.Solve(assumptions) }

func (n *naive) Solve(assumptions []theory.Lit) cnf.Status {
	n.core, n.model = slices.Clone(assumptions), make(cnf.Model, n.hard.Vars())
	ending := make([][][]theory.Lit, n.hard.Vars()) // clauses by their highest variable
	for _, clause := range n.hard.All() {
		if len(clause) == 0 {
			return cnf.Unsatisfiable
		}
		last := slices.Max(clause).Var()
		ending[last] = append(ending[last], clause)
	}
	for _, l := range assumptions {
		ending[l.Var()] = append(ending[l.Var()], []theory.Lit{l})
	}
	if n.extend(0, ending) {
		return cnf.Satisfiable
	}
	return cnf.Unsatisfiable
}

func (n *naive) extend(v int, ending [][][]theory.Lit) bool {
	if v == len(n.model) {
		return true
	}
	falsified := func(clause []theory.Lit) bool { return !n.model.SatisfiesClause(clause) }
	for _, n.model[v] = range []bool{false, true} {
		if !slices.ContainsFunc(ending[v], falsified) && n.extend(v+1, ending) {
			return true
		}
	}
	return false
}

func cost(softs []maxcore.Soft, model cnf.Model) num.Rat {
	total := num.Int(0)
	for _, soft := range softs {
		if !model.Holds(soft.Lit) {
			total = total.Add(soft.Weight)
		}
	}
	return total
}

func TestAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		hard := cnftest.Draw(t, 4)
		vars := hard.Vars()
		softs := make([]maxcore.Soft, rapid.IntRange(0, 7).Draw(t, "softs"))
		for i := range softs {
			softs[i].Lit = theory.Lit(rapid.IntRange(0, 2*vars-1).Draw(t, "literal"))
			softs[i].Weight = num.Frac(rapid.Int64Range(0, 9).Draw(t, "weight"), 2)
		}
		var costs []num.Rat
		for model := range cnftest.Assignments(vars) {
			if model.Satisfies(hard) {
				costs = append(costs, cost(softs, model))
			}
		}
		oracle := &naive{hard: hard}
		result := maxcore.Minimize(oracle, softs, func(c num.Rat) { require.True(t, c.Equal(cost(softs, oracle.model))) })
		if len(costs) == 0 {
			require.Equal(t, cnf.Unsatisfiable, result.Status)
			return
		}
		require.True(t, result.Optimal)
		require.Equal(t, slices.MinFunc(costs, num.Rat.Cmp).String(), result.Cost.String())
		require.Equal(t, cnf.Satisfiable, oracle.Solve(result.Assumptions))
		require.True(t, result.Cost.Equal(cost(softs, oracle.model)))
	})
}
