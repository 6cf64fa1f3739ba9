// Package cnf holds formulas in conjunctive normal form and the results of
// solving them. It contains no solver.
package cnf

import (
	"iter"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/theory"
)

// Formula is a list of clauses, kept exactly as they were added: a clause may
// be empty, repeat a literal or be a tautology. The zero value has no clauses.
type Formula struct {
	lits []theory.Lit
	ends []int // clause i is lits[ends[i-1]:ends[i]]
	vars int
}

// Add appends a copy of a clause.
func (f *Formula) Add(clause ...theory.Lit) {
	for _, l := range clause {
		f.vars = max(f.vars, int(l.Var())+1)
	}
	f.lits = append(flat.Grow(f.lits, len(clause)), clause...)
	f.ends = flat.Push(f.ends, len(f.lits))
}

// Declare makes the variables below n part of the formula, whether or not a
// clause mentions them.
func (f *Formula) Declare(n int) { f.vars = max(f.vars, n) }

// Vars returns one more than the highest variable. Solvers allocate in
// proportion to it; see [Formula.Compact].
func (f *Formula) Vars() int { return f.vars }

// Len returns the number of clauses.
func (f *Formula) Len() int { return len(f.ends) }

// Size returns the total length of the clauses.
func (f *Formula) Size() int { return len(f.lits) }

// Clause returns the clause at position i. It must not be changed.
func (f *Formula) Clause(i int) []theory.Lit {
	start, end := 0, f.ends[i]
	if i > 0 {
		start = f.ends[i-1]
	}
	return f.lits[start:end:end]
}

// All yields each clause with its position. The clauses must not be changed.
func (f *Formula) All() iter.Seq2[int, []theory.Lit] {
	return func(yield func(int, []theory.Lit) bool) {
		start := 0
		for i, end := range f.ends {
			if !yield(i, f.lits[start:end:end]) {
				return
			}
			start = end
		}
	}
}

// Compact returns the formula with the variables that occur in it renumbered
// from 0 in their order, and the old name of each new variable.
func (f *Formula) Compact() (compact *Formula, original []theory.Var) {
	original = make([]theory.Var, len(f.lits))
	for i, l := range f.lits {
		original[i] = l.Var()
	}
	slices.Sort(original)
	original = slices.Compact(original)
	compact = &Formula{lits: make([]theory.Lit, len(f.lits)), ends: slices.Clone(f.ends), vars: len(original)}
	for i, l := range f.lits {
		v, _ := slices.BinarySearch(original, l.Var())
		compact.lits[i] = theory.Var(v).Pos() | l&1
	}
	return compact, original
}
