package prove

import (
	"context"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/symbolic"
)

// maxMisses is by how many the failed guesses of a sweep may outnumber the good ones.
const maxMisses = 30

// sweep is induct for long programs, whose formulas stay small only if the two
// sides keep sharing them. Sums are left closed, and the new side's nth value of
// a variable is replaced by the old side's nth if the solver sees at a glance that
// they are equal (Kuehlmann and Krohm, "Equivalence checking using cuts and heaps", 1997).
func (a *attempt) sweep(plan symbolic.Plan) bool {
	a.world.Lazy = true
	values, misses := map[[2]string][]*node{}, 0
	plan.Assigned = func(side int, f *ir.Func, v *ir.Var, value *node) *node {
		key := [2]string{f.Name, v.Name}
		if side == pair.Old {
			values[key] = append(values[key], value)
			return value
		}
		if len(values[key]) == 0 || misses > maxMisses {
			return value
		}
		earlier := values[key][0]
		values[key] = values[key][1:]
		if earlier == value || earlier.Sort != value.Sort || value.IsConstant() {
			return value
		}
		ctx, cancel := context.WithTimeout(a.ctx, a.patience/8)
		defer cancel()
		if a.oracle.Glance(ctx, "both versions assign the same to "+v.Name, a.world.Not(a.world.Identical(earlier, value))) {
			misses--
			return earlier
		}
		misses++
		return value
	}
	return a.induct(plan)
}
