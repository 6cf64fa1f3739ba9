package tractable

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// solveHorn finds the least model, or for dual-Horn the greatest, by forward
// chaining (Dowling and Gallier, 1984). A clause is a rule, which counts its
// premises not yet derived and fires when none is left.
func solveHorn(f *cnf.Formula, dual bool) cnf.Result {
	isHead := func(l theory.Lit) bool { return l.Negated() == dual }
	missing := make([]int32, f.Len())
	var ready []clauses.Index
	for i, clause := range f.All() {
		for _, l := range clause {
			if !isHead(l) {
				missing[i]++
			}
		}
		if missing[i] == 0 {
			ready = append(ready, clauses.Index(i))
		}
	}
	occurrences := clauses.NewOccurrences(f)
	result := cnf.Result{Status: cnf.Satisfiable, Model: slices.Repeat(cnf.Model{dual}, f.Vars())}
	for len(ready) > 0 {
		rule := f.Clause(int(ready[len(ready)-1]))
		ready = ready[:len(ready)-1]
		at := slices.IndexFunc(rule, isHead)
		if at < 0 {
			return cnf.Result{Status: cnf.Unsatisfiable, Steps: result.Steps}
		}
		if result.Model.Holds(rule[at]) {
			continue
		}
		result.Model.Set(rule[at])
		result.Steps++
		for _, c := range occurrences.Of(rule[at].Not()) {
			if missing[c]--; missing[c] == 0 {
				ready = append(ready, c)
			}
		}
	}
	return result
}
