package pipeline

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// The costs of resting on an atom. One that the search did not rely on may owe
// its value to an instance that was never made.
const (
	costOfIrrelevant = 1
	costOfFalse      = 1 << 20
	highestCost      = 1 << 40
)

// Justify lists subformulas, each with the sign that it needs, that make some
// formulas true in the last assignment. It follows the search's own choices
// where it can, and else asks holds. It returns nil if the run is stopped.
func (s *Solver) Justify(formulas []term.ID, holds func(term.ID) bool) []term.ID {
	j := justifier{terms: s.terms, holds: holds, costs: map[term.ID]int64{}}
	if s.winner == nil && s.stages.localModel == nil && !s.setup.Strategy.Eliminate {
		j.stages = s.stages
	}
	var needed []term.ID
	isListed := map[term.ID]bool{}
	for stack := slices.Clone(formulas); len(stack) > 0; {
		x := flat.Pop(&stack)
		if j.measure(x); s.env.Stopped() {
			return nil
		}
		if !isListed[x] {
			isListed[x], needed = true, append(needed, x)
			way, _ := j.cheapest(j.ways(x))
			stack = append(stack, way...)
		}
	}
	return needed
}

type justifier struct {
	terms  *term.Table
	stages *stages // nil unless its assignment is the model's
	holds  func(term.ID) bool
	costs  map[term.ID]int64
}

// ways returns the sets of arguments that would each make a formula true. An atom has none.
func (j *justifier) ways(x term.ID) (ways [][]term.ID) {
	kind, args := j.terms.Kind(x), j.terms.Args(x)
	switch {
	case kind == term.Ite:
		return [][]term.ID{{args[0], args[1].NotIf(x.Negated())}, {args[0].Not(), args[2].NotIf(x.Negated())}}
	case kind == term.Xor || kind == term.Eq && j.terms.Sort(args[0]) == term.Bool:
		other := args[1].NotIf((kind == term.Xor) != x.Negated())
		return [][]term.ID{{args[0], other}, {args[0].Not(), other.Not()}}
	case kind != term.And && kind != term.Or && kind != term.Implies:
		return nil
	}
	signed := make([]term.ID, len(args))
	for at, arg := range args {
		signed[at] = arg.NotIf(x.Negated() != (kind == term.Implies && at < len(args)-1))
	}
	if (kind == term.And) != x.Negated() {
		return [][]term.ID{signed}
	}
	return slices.Collect(slices.Chunk(signed, 1))
}

func (j *justifier) cheapest(ways [][]term.ID) (best []term.ID, least int64) {
	for at, way := range ways {
		var cost int64
		for _, x := range way {
			cost = min(cost+j.costs[x], highestCost)
		}
		if at == 0 || cost < least {
			best, least = way, cost
		}
	}
	return best, least
}

func (j *justifier) measure(root term.ID) {
	for stack := []term.ID{root}; len(stack) > 0; {
		x, height := stack[len(stack)-1], len(stack)
		if _, isKnown := j.costs[x]; isKnown {
			flat.Pop(&stack)
			continue
		}
		ways := j.ways(x)
		for _, arg := range slices.Concat(ways...) {
			if _, isKnown := j.costs[arg]; !isKnown {
				stack = append(stack, arg)
			}
		}
		if ways == nil {
			j.costs[x] = j.costOfAtom(x)
		} else if len(stack) == height {
			_, j.costs[x] = j.cheapest(ways)
		}
	}
}

func (j *justifier) costOfAtom(x term.ID) int64 {
	truth := theory.Unassigned
	if j.stages != nil {
		x = j.stages.knownForm(x)
		truth = j.stages.Truth(x)
	}
	switch {
	case x == term.True:
		return 0
	case truth != theory.Unassigned && j.stages.IsRelevant(x):
		return costOfFalse * int64(1-truth) / 2
	case j.holds(x):
		return costOfIrrelevant
	}
	return costOfFalse
}
