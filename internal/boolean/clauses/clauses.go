// Package clauses prepares formulas for the propositional methods.
package clauses

import (
	"slices"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// Normalize sorts a clause in place and drops its repeated literals. It
// reports false for a tautology.
func Normalize(clause []theory.Lit) (normal []theory.Lit, ok bool) {
	slices.Sort(clause)
	clause = slices.Compact(clause)
	for i := 1; i < len(clause); i++ {
		if clause[i] == clause[i-1].Not() {
			return clause, false
		}
	}
	return clause, true
}

// Proper returns an equivalent formula in which no clause mentions a variable
// twice. That is f itself where possible.
func Proper(f *cnf.Formula) *cnf.Formula {
	if isProper(f) {
		return f
	}
	proper := new(cnf.Formula)
	proper.Declare(f.Vars())
	var scratch []theory.Lit
	for _, clause := range f.All() {
		scratch = append(scratch[:0], clause...)
		if normal, ok := Normalize(scratch); ok {
			proper.Add(normal...)
		}
	}
	return proper
}

func isProper(f *cnf.Formula) bool {
	lastSeen := make([]int32, f.Vars())
	for i, clause := range f.All() {
		if len(clause) == 2 || len(clause) == 3 { // spares the table, and its cache misses
			a, b, c := clause[0].Var(), clause[1].Var(), clause[len(clause)-1].Var()
			if a == b || a == c || b == c && len(clause) == 3 {
				return false
			}
			continue
		}
		for _, l := range clause {
			if lastSeen[l.Var()] == int32(i+1) {
				return false
			}
			lastSeen[l.Var()] = int32(i + 1)
		}
	}
	return true
}

// Index is the position of a clause in its formula.
type Index int32

// Occurrences lists, for each literal, the clauses that contain it.
type Occurrences struct {
	starts  []int32
	clauses []Index
}

// NewOccurrences indexes f.
func NewOccurrences(f *cnf.Formula) Occurrences {
	o := Occurrences{make([]int32, 2*f.Vars()+2), make([]Index, f.Size())}
	for _, clause := range f.All() {
		for _, l := range clause {
			o.starts[l+2]++
		}
	}
	for i := 2; i < len(o.starts); i++ {
		o.starts[i] += o.starts[i-1]
	}
	for i, clause := range f.All() {
		for _, l := range clause {
			o.clauses[o.starts[l+1]] = Index(i)
			o.starts[l+1]++
		}
	}
	return o
}

// Of returns the clauses that contain l, in their order.
func (o *Occurrences) Of(l theory.Lit) []Index { return o.clauses[o.starts[l]:o.starts[l+1]] }
