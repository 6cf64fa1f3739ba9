package local

import (
	"cmp"
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

const (
	// sampledClauses is how many falsified clauses offer flips at each step.
	sampledClauses = 8
	// The search weight of a soft clause of average cost grows to
	// softWeightCap, and none grows beyond weightCap.
	softWeightCap = 20
	weightCap     = 10_000
	// A step that reads more clauses and literals than this counts as several flips.
	visitsPerFlip = 200
)

// Minimize looks for assignments that satisfy the clauses of weight [cnf.Hard]
// and falsify little weight among the others. It passes each one that is better
// than all before it to improved, which must not keep or change it.
//
// It descends on search weights, which grow on the clauses that are falsified
// at a local minimum (Lei and Cai, "Solving (Weighted) Partial MaxSAT by
// Dynamic Local Search for SAT").
func Minimize(ctx context.Context, f *cnf.Formula, weights []uint64, options Options, improved func(model cnf.Model, cost uint64)) {
	w := newWeighted(f, weights, options.Seed)
	if w == nil {
		return
	}
	w.start(options.Start)
	best := cnf.Hard
	limit := cmp.Or(options.Flips, defaultFlips)
	for flips := int64(0); flips < limit && w.visits/visitsPerFlip < limit; flips++ {
		if cost := w.costBelow(best); cost < best {
			best = cost
			improved(w.model, cost)
		}
		if len(w.falsified) == 0 || ctx.Err() != nil {
			return
		}
		v := w.pick()
		w.flip(v)
		w.flippedAt[v] = flips + 1
	}
}

type weighted struct {
	*state
	costs       []uint64 // by clause
	unavoidable uint64   // the cost of the empty clauses
	averageCost float64
	flippedAt   []int64
	visits      int64
}

// newWeighted returns nil if a hard clause is empty.
func newWeighted(f *cnf.Formula, weights []uint64, seed uint64) *weighted {
	w, proper := &weighted{flippedAt: make([]int64, f.Vars())}, new(cnf.Formula)
	proper.Declare(f.Vars())
	softs := 0.0
	for i, clause := range f.All() {
		normal, ok := clauses.Normalize(slices.Clone(clause))
		switch {
		case !ok || weights[i] == 0:
		case len(normal) == 0 && weights[i] == cnf.Hard:
			return nil
		case len(normal) == 0:
			w.unavoidable += weights[i]
		default:
			proper.Add(normal...)
			w.costs = append(w.costs, weights[i])
			if weights[i] != cnf.Hard {
				softs++
				w.averageCost += (float64(weights[i]) - w.averageCost) / softs
			}
		}
	}
	w.state = newState(proper, seed, true)
	return w
}

// costBelow returns the cost of the assignment, or bound if that is less.
func (w *weighted) costBelow(bound uint64) uint64 {
	cost := w.unavoidable
	for _, c := range w.falsified {
		if w.costs[c] >= bound-cost {
			return bound
		}
		cost += w.costs[c]
	}
	return cost
}

func (w *weighted) pick() theory.Var {
	w.visits += int64(len(w.falsified))
	best := w.bestOf(w.randomFalsified())
	for range sampledClauses - 1 {
		best = w.better(best, w.bestOf(w.randomFalsified()))
	}
	if w.gain(best) > 0 {
		return best
	}
	target, hard := w.randomFalsified(), 0
	for _, c := range w.falsified {
		if w.costs[c] == cnf.Hard {
			w.raise(c)
			if hard++; w.intn(hard) == 0 {
				target = c
			}
		}
	}
	if hard == 0 {
		for _, c := range w.falsified {
			if float64(w.tallies[c].weight) < softWeightCap*float64(w.costs[c])/w.averageCost {
				w.raise(c)
			}
		}
	}
	return w.bestOf(target)
}

// raise adds to the search weight of a falsified clause.
func (w *weighted) raise(c clauses.Index) {
	if w.tallies[c].weight < weightCap {
		w.tallies[c].weight++
		w.addMakes(c, 1)
	}
}

func (w *weighted) bestOf(c clauses.Index) theory.Var {
	clause := w.clause(c)
	w.visits += int64(len(clause))
	best := clause[0].Var()
	for _, l := range clause[1:] {
		best = w.better(best, l.Var())
	}
	return best
}

// better prefers the greater gain, and then the variable left alone for longer.
func (w *weighted) better(a, b theory.Var) theory.Var {
	if w.gain(b) > w.gain(a) || w.gain(b) == w.gain(a) && w.flippedAt[b] < w.flippedAt[a] {
		return b
	}
	return a
}
