// Package search looks for an input on which two functions differ, by running
// them. It is the only source of such inputs: a solver's model is just one more
// input to try.
package search

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
)

// Limits on the steps of one run, and on the runs whose traces are kept.
const (
	sampleSteps = 100_000
	longSteps   = 5_000_000
	maxTraces   = 40
)

// A Searcher runs a pair of functions, and remembers what it saw.
type Searcher struct {
	// Size counts the expressions in the functions and their callees.
	Size int
	// Witness is a confirmed difference, or nil.
	Witness *pair.Trial
	// Traces are of runs that both sides finished.
	Traces [][2]*interp.Trace
	// Samples counts the inputs drawn, and Finished the inputs on which both sides finished.
	Samples, Finished int
	// Abandoned counts the runs that the interpreter could not follow to their ends, and TooLong those that it had no steps for.
	Abandoned, TooLong int
	// Undefined is the first trial with undefined behaviour, and Regressed the
	// first with such in the new side alone.
	Undefined, Regressed *pair.Trial
	// Stalled, if not nil, is a trial in which the old side ended at once, and the new one not in a long run.
	Stalled *pair.Trial
	// Unreached tells of a difference in static variables that no history was found for.
	Unreached string

	pair       *pair.Pair
	sampler    sampler
	retries    int
	histories  int
	seeds      []seed
	directed   []seed
	novel      map[*ir.Expr]bool
	milestones map[milestone]bool
}

// New returns a searcher that has run nothing yet.
func New(p *pair.Pair) *Searcher {
	s := &Searcher{pair: p, sampler: sampler{Rand: rand.New(rand.NewPCG(1, 2)), reals: p.Reals}, milestones: map[milestone]bool{}}
	seen := map[[2]int64]bool{}
	for _, footprint := range p.Footprints {
		s.Size += footprint.Size
		for _, c := range footprint.Constants {
			if key := [2]int64{c.Int, interp.Float(c.Float).Bits}; !seen[key] {
				seen[key], s.sampler.constants = true, append(s.sampler.constants, c)
			}
		}
	}
	return s
}

func (s *Searcher) setup(steps int) interp.Setup {
	if s.pair.Reals {
		steps *= 10
	}
	return s.pair.Setup(steps + 4*s.Size)
}

// Sample tries inputs until it has spent about so many steps, or has a witness.
// The first inputs are tame, so that a witness is too, if it can be.
func (s *Searcher) Sample(ctx context.Context, steps int) {
	for steps > 0 && s.Witness == nil && ctx.Err() == nil {
		s.Samples++
		setup := s.setup(sampleSteps)
		if s.Samples%1000 == 0 {
			setup = s.setup(longSteps)
		}
		wildest := min(signed+style(s.Samples/40), styles-1)
		inputs := &interp.Inputs{Fill: s.sampler.fill(wildest), FromStart: s.Samples%3 == 1, Clobbers: s.Samples%4 == 0, AnyPointers: s.Samples%5 == 0}
		t := s.pair.Try(setup, inputs)
		steps -= cost(t)
		if !backward(t) || wildest > repeated {
			s.consider(ctx, setup, t)
		}
		if t.Finished() && len(s.Traces) < maxTraces && s.Size < sampleSteps/4 && !overlaps(inputs) {
			s.trace(setup, inputs)
		}
	}
}

func cost(t *pair.Trial) (steps int) {
	for _, run := range t.Runs {
		if run != nil {
			steps += 200 + run.Steps
		}
	}
	return steps
}

// overlaps reports whether a parameter points into the memory of another. A proof gives each an object of its own.
func overlaps(inputs *interp.Inputs) bool {
	return slices.ContainsFunc(inputs.Read, func(place interp.Place) bool {
		return place.Space == interp.Param && inputs.Pointers[place] != "" && inputs.Values[place].Bits != interp.Null
	})
}

func backward(t *pair.Trial) bool {
	return t.Runs[pair.Old].Backward || t.Runs[pair.New] != nil && t.Runs[pair.New].Backward
}

func (s *Searcher) trace(setup interp.Setup, inputs *interp.Inputs) {
	var traces [2]*interp.Trace
	for side := range traces {
		traces[side] = &interp.Trace{}
		setup.Trace = traces[side]
		interp.Execute(setup, inputs, s.pair.Calls(side, nil)...)
	}
	if len(traces[pair.Old].Visits)+len(traces[pair.New].Visits) > 0 || s.Finished > 4*maxTraces {
		s.Traces = append(s.Traces, traces)
	}
}

// Run tries one input for at most so many steps.
func (s *Searcher) Run(ctx context.Context, inputs *interp.Inputs, steps int) *pair.Trial {
	t := s.pair.Try(s.setup(steps), inputs)
	s.consider(ctx, s.setup(steps), t)
	return t
}

// Replay tries the inputs of a model, and reports whether there is a witness.
// A model knows little of floating-point operations, so its integers are also
// tried with other floats.
func (s *Searcher) Replay(ctx context.Context, model *interp.Inputs) bool {
	setup, values, image := s.setup(longSteps), maps.Clone(model.Values), model.Image
	model.AnyPointers = image == nil
	s.consider(ctx, setup, s.pair.Try(setup, model))
	// A model leaves out what its query did not depend on, and what lies in functions that were not opened.
	for i := 0; i < 8 && image != nil && s.Witness == nil && ctx.Err() == nil; i++ {
		setup = s.setup(sampleSteps)
		s.consider(ctx, setup, s.pair.Try(setup, &interp.Inputs{Image: image, AnyPointers: i%2 == 1, Fill: s.sampler.fill(signed)}))
	}
	setup = s.setup(sampleSteps)
	for i := 0; i < 16 && s.Witness == nil && ctx.Err() == nil; i++ {
		kept := maps.Clone(values)
		maps.DeleteFunc(kept, func(place interp.Place, _ interp.Value) bool { return place.Kind.IsFloating() })
		if len(kept) == len(values) {
			break
		}
		fresh := s.sampler.fill(mentioned)
		s.consider(ctx, setup, s.pair.Try(setup, &interp.Inputs{Values: kept, Fill: func(place interp.Place) interp.Value {
			if value, known := values[place]; known && s.sampler.IntN(16) < i {
				return value
			}
			return fresh(place)
		}}))
	}
	return s.Witness != nil
}

func (s *Searcher) consider(ctx context.Context, setup interp.Setup, t *pair.Trial) {
	for side, run := range t.Runs {
		if run != nil && run.End == interp.Abandoned {
			s.Abandoned++
		}
		if run != nil && run.End == interp.OutOfSteps {
			s.TooLong++
		}
		if run != nil && run.End == interp.Undefined && s.Undefined == nil {
			s.Undefined = t
		}
		if run != nil && run.End == interp.Undefined && side == pair.New && t.Runs[pair.Old].Finished() && s.Regressed == nil {
			s.Regressed = t
		}
	}
	if t.Finished() {
		s.Finished++
	}
	s.noteStall(t)
	if !s.pair.Confirm(setup, t) {
		return
	}
	if t = s.realize(ctx, t); t != nil {
		setup.Steps = max(setup.Steps, historySteps)
		s.Witness = s.shrink(ctx, setup, t)
	}
}

func (s *Searcher) noteStall(t *pair.Trial) {
	const maxRetries, fewSteps = 3, sampleSteps / 100
	stalls := func(t *pair.Trial) bool {
		return t.Runs[pair.Old].Finished() && t.Runs[pair.Old].Steps < fewSteps && t.Runs[pair.New].End == interp.OutOfSteps
	}
	if s.Stalled == nil && s.retries < maxRetries && stalls(t) {
		if s.retries++; stalls(s.pair.Try(s.setup(longSteps), t.Inputs.Again())) {
			s.Stalled = t
		}
	}
}

// Overlap returns a difference that shows when pointer parameters of one type
// are equal, if a few samples find one.
func (s *Searcher) Overlap(ctx context.Context) *pair.Trial {
	setup := s.setup(sampleSteps)
	setup.Overlap = true
	for i := 0; i < 50 && ctx.Err() == nil; i++ {
		if t := s.pair.Try(setup, &interp.Inputs{Fill: s.sampler.fill(signed)}); s.pair.Confirm(setup, t) {
			return t
		}
	}
	return nil
}
