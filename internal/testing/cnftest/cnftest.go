// Package cnftest gives the tests of the propositional methods their random
// formulas and an independent judge, which tries every assignment.
package cnftest

import (
	"iter"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// Clause converts literals written as in DIMACS.
func Clause(numbers ...int) []theory.Lit {
	clause := make([]theory.Lit, len(numbers))
	for i, n := range numbers {
		clause[i] = theory.Var(max(n, -n) - 1).Pos()
		if n < 0 {
			clause[i] = clause[i].Not()
		}
	}
	return clause
}

// Formula converts clauses written as in DIMACS.
func Formula(clauses ...[]int) *cnf.Formula {
	f := new(cnf.Formula)
	for _, clause := range clauses {
		f.Add(Clause(clause...)...)
	}
	return f
}

// Draw returns a formula of up to ten variables and clauses of up to maxWidth
// literals. About half are satisfiable; tautologies, repeated literals and the
// empty clause all occur.
func Draw(t *rapid.T, maxWidth int) *cnf.Formula {
	vars := rapid.IntRange(1, 10).Draw(t, "variables")
	minWidth := rapid.SampledFrom([]int{3, 2, 3, 2, 3, 1, 2, 1, 3, 0}).Draw(t, "shortest")
	minWidth = min(minWidth, maxWidth)
	clauses := rapid.IntRange(0, 3).Draw(t, "density")*vars*minWidth + rapid.IntRange(0, vars).Draw(t, "extra")
	f := new(cnf.Formula)
	f.Declare(vars)
	for range clauses {
		var clause []theory.Lit
		for range rapid.IntRange(minWidth, maxWidth).Draw(t, "width") {
			// Rapid favours small numbers, and the remainder evens them out.
			clause = append(clause, theory.Lit(rapid.IntRange(0, 1<<20).Draw(t, "literal")%(2*vars)))
		}
		f.Add(clause...)
	}
	return f
}

// Assignments yields every assignment of n variables, in one reused slice.
func Assignments(n int) iter.Seq[cnf.Model] {
	return func(yield func(cnf.Model) bool) {
		model := make(cnf.Model, n)
		for bits := range 1 << n {
			for v := range model {
				model[v] = bits>>v&1 != 0
			}
			if !yield(model) {
				return
			}
		}
	}
}

// Decide finds the status of f by trying every assignment.
func Decide(f *cnf.Formula) cnf.Status {
	for model := range Assignments(f.Vars()) {
		if model.Satisfies(f) {
			return cnf.Satisfiable
		}
	}
	return cnf.Unsatisfiable
}

// RequireRight fails the test unless the result has the true status of f and,
// where there is one, a model.
func RequireRight(t require.TestingT, f *cnf.Formula, result cnf.Result) {
	require.Equal(t, Decide(f), result.Status)
	if result.Status == cnf.Satisfiable {
		require.Len(t, result.Model, f.Vars())
		require.True(t, result.Model.Satisfies(f), "the model falsifies a clause")
	}
}

// DrawWeighted returns a formula with a weight or [cnf.Hard] for each clause.
func DrawWeighted(t *rapid.T) (*cnf.Formula, []uint64) {
	f := Draw(t, 3)
	weight := rapid.SampledFrom([]uint64{1, cnf.Hard, 2, 3, 1, 7, 0, 100, cnf.Hard, 1 << 56})
	return f, rapid.SliceOfN(weight, f.Len(), f.Len()).Draw(t, "weights")
}

// Cost returns the weight that the model falsifies, or [cnf.Hard].
func Cost(f *cnf.Formula, weights []uint64, model cnf.Model) (cost uint64) {
	for i, clause := range f.All() {
		if !model.SatisfiesClause(clause) {
			if weights[i] == cnf.Hard {
				return cnf.Hard
			}
			cost += weights[i]
		}
	}
	return cost
}
