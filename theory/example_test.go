package theory_test

import (
	"context"
	"fmt"

	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/theory"
)

// knapsack is a theory: the items whose variables are true must not be too heavy together.
type knapsack struct {
	core     theory.Core
	weights  map[theory.Lit]int
	capacity int
	packed   []theory.Lit
	levels   []int // how many were packed when each began
}

func (k *knapsack) Propagate(assigned []theory.Lit) bool {
	for _, l := range assigned {
		if k.weights[l] > 0 {
			k.packed = append(k.packed, l)
		}
	}
	load := 0
	for _, l := range k.packed {
		load += k.weights[l]
	}
	if load > k.capacity {
		k.core.Conflict(k.packed)
	}
	return load <= k.capacity
}

func (k *knapsack) NewLevel() { k.levels = append(k.levels, len(k.packed)) }

func (k *knapsack) Backtrack(level int) {
	k.packed, k.levels = k.packed[:k.levels[level]], k.levels[:level]
}

// Propagate misses no conflict and implies no literal, so the rest has nothing to do.

func (*knapsack) FinalCheck() theory.Verdict                                           { return theory.Consistent }
func (*knapsack) Explain(_ theory.Lit, _ theory.Reason, out []theory.Lit) []theory.Lit { return out }
func (*knapsack) Phase(theory.Var) theory.Truth                                        { return theory.Unassigned }
func (*knapsack) PushScope()                                                           {}
func (*knapsack) PopScope()                                                            {}

func Example() {
	solver := sat.New()
	tent, tarp, stove := solver.NewVar().Pos(), solver.NewVar().Pos(), solver.NewVar().Pos()
	solver.Attach(&knapsack{core: solver.Core(), weights: map[theory.Lit]int{tent: 4, tarp: 1, stove: 3}, capacity: 5})
	solver.AddClause(tent, tarp)

	fmt.Println(solver.Solve(context.Background(), stove), solver.Value(tarp))
	fmt.Println(solver.Solve(context.Background(), stove, tarp.Not()))
	// Output:
	// SATISFIABLE true
	// UNSATISFIABLE
}
