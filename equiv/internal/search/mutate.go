package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
)

// Fresh samples seldom get deep into a real function. So inputs that take a new
// branch are kept and mutated, often by giving a value that was compared the value
// that it was compared with (Aschermann et al., "REDQUEEN", 2019). Those that
// reach a test which the change has touched get a large share (Böhme et al., "Directed greybox fuzzing", 2017).

// Limits on the scalars of an input that is worth mutating, and on the inputs that are kept for reaching the change.
const (
	maxSeedInputs = 2000
	maxDirected   = 32
)

// A seed is an input that took a new branch.
type seed struct {
	inputs *interp.Inputs
	// operands are those of its tests that had only ever gone one way.
	operands [][2]int64
}

// A milestone is a branch that was taken, in a trial that was finished or in any.
type milestone struct {
	interp.Branch
	finished bool
}

// Mutate tries variations of earlier inputs until it has spent about so many steps, or has a witness.
func (s *Searcher) Mutate(ctx context.Context, steps int) {
	if s.novel == nil {
		s.novel = novelExpressions(s.pair)
	}
	var inputs *interp.Inputs
	for steps > 0 && s.Witness == nil && ctx.Err() == nil {
		switch n := len(s.seeds); {
		case inputs != nil && s.sampler.IntN(8) > 0:
		case len(s.directed) > 0 && s.sampler.IntN(2) == 0:
			inputs = s.mutant(s.directed[s.sampler.IntN(len(s.directed))])
		case n > 0 && s.sampler.IntN(16) > 0:
			inputs = s.mutant(s.seeds[max(s.sampler.IntN(n), s.sampler.IntN(n))])
		default:
			inputs = &interp.Inputs{}
		}
		inputs.Fill = s.sampler.fill(mentioned)
		setup := s.setup(sampleSteps)
		if s.sampler.IntN(8) > 0 { // runs that never end would take most of the time
			setup.Steps /= 16
		}
		setup.Coverage = interp.Coverage{}
		t := s.pair.Try(setup, inputs)
		steps -= cost(t) + 10*len(inputs.Values)
		if len(inputs.Read) > 0 && len(inputs.Read) <= maxSeedInputs {
			s.keepIfNew(inputs, setup.Coverage, t.Finished())
			s.keepIfDirected(inputs, setup.Coverage, t.Finished())
		}
		s.consider(ctx, s.setup(sampleSteps), t)
		inputs = mended(t)
	}
}

// mended returns the inputs of a trial that crashed, with memory for the last pointer that was null, or else nil.
func mended(t *pair.Trial) *interp.Inputs {
	for _, place := range slices.Backward(t.Inputs.Read) {
		if t.Runs[pair.Old].Harmful && place.Kind == ir.Pointer && t.Inputs.Values[place].Bits == interp.Null {
			inputs := t.Inputs.Again()
			inputs.Values[place] = interp.Value{Bits: interp.Fresh}
			return inputs
		}
	}
	return nil
}

func (s *Searcher) keepIfNew(inputs *interp.Inputs, coverage interp.Coverage, finished bool) {
	known := len(s.milestones)
	for branch := range coverage {
		s.milestones[milestone{branch, false}], s.milestones[milestone{branch, finished}] = true, true
	}
	if len(s.milestones) == known {
		return
	}
	var open [][2]int64
	for branch, operands := range coverage {
		if branch.Holds = !branch.Holds; !s.milestones[milestone{branch, finished}] {
			open = append(open, operands)
		}
	}
	s.seeds = append(s.seeds, newSeed(inputs, open))
}

// keepIfDirected keeps an input that reaches a novel test, in place of an earlier one if there are many.
func (s *Searcher) keepIfDirected(inputs *interp.Inputs, coverage interp.Coverage, finished bool) {
	var tested [][2]int64
	for branch, operands := range coverage {
		if s.novel[branch.Test] {
			tested = append(tested, operands)
		}
	}
	switch {
	case tested == nil:
	case len(s.directed) < maxDirected:
		s.directed = append(s.directed, newSeed(inputs, tested))
	case finished:
		s.directed[s.sampler.IntN(maxDirected)] = newSeed(inputs, tested)
	}
}

func newSeed(inputs *interp.Inputs, operands [][2]int64) seed {
	slices.SortFunc(operands, func(x, y [2]int64) int { return cmp.Or(cmp.Compare(x[0], y[0]), cmp.Compare(x[1], y[1])) })
	return seed{inputs, slices.Compact(operands)}
}

func (s *Searcher) mutant(from seed) *interp.Inputs {
	inputs, places := from.inputs.Again(), from.inputs.Read
	for range 1 + s.sampler.IntN(2)*s.sampler.IntN(4) {
		place := places[s.sampler.IntN(len(places))]
		if len(from.operands) == 0 || s.sampler.IntN(3) == 0 {
			delete(inputs.Values, place)
			continue
		}
		operands, side := from.operands[s.sampler.IntN(len(from.operands))], s.sampler.IntN(2)
		seen, wanted := operands[side], operands[1-side]+s.sampler.Int64N(2)*s.sampler.sign()
		sources := slices.DeleteFunc(slices.Clone(places), func(p interp.Place) bool { return p.Kind == ir.Pointer || inputs.Values[p].Bits != seen })
		if len(sources) > 0 && s.sampler.IntN(4) > 0 {
			place = sources[s.sampler.IntN(len(sources))]
		}
		if place.Kind.IsInteger() {
			inputs.Values[place] = interp.Value{Bits: place.Kind.Wrap(inputs.Values[place].Bits + wanted - seen)}
		}
	}
	return inputs
}
