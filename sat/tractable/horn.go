package tractable

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// solveHorn finds the least model, or for dual-Horn the greatest, by forward
// chaining (Dowling and Gallier, 1984). A clause is a rule, which counts its
// premises not yet derived and fires when none is left.
func solveHorn(f *cnf.Formula, dual bool) cnf.Result {
	const noHead theory.Lit = -1
	type rule struct {
		missing int32
		head    theory.Lit
	}
	rules := make([]rule, f.Len())
	var derived []theory.Lit // the heads of the rules that have fired
	for i, clause := range f.All() {
		r := rule{head: noHead}
		for _, l := range clause {
			if l.Negated() == dual {
				r.head = l
			} else {
				r.missing++
			}
		}
		if rules[i] = r; r.missing == 0 {
			derived = append(derived, r.head)
		}
	}
	occurrences := clauses.NewOccurrences(f)
	result := cnf.Result{Status: cnf.Satisfiable, Model: slices.Repeat(cnf.Model{dual}, f.Vars())}
	for next := 0; next < len(derived); next++ {
		head := derived[next]
		if head == noHead {
			return cnf.Result{Status: cnf.Unsatisfiable, Steps: result.Steps}
		}
		if result.Model.Holds(head) {
			continue
		}
		result.Model.Set(head)
		result.Steps++
		for _, c := range occurrences.Of(head.Not()) {
			if rules[c].missing--; rules[c].missing == 0 {
				derived = append(derived, rules[c].head)
			}
		}
	}
	return result
}
