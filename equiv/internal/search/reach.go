package search

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
)

// Limits on looking for the calls that lead to a state of the static variables:
// the steps for one difference, the differences, and the calls of a long history.
const (
	reachSteps  = 600_000
	maxReaches  = 8
	longHistory = 1100
)

// statics returns the static variables whose values a trial took for inputs, and those values.
func (s *Searcher) statics(t *pair.Trial) (vars []*ir.Var, values []interp.Value) {
	if t.Inputs.State != nil {
		return nil, nil
	}
	for _, place := range t.Inputs.Read {
		i := slices.IndexFunc(s.pair.Shared, func(both [2]*ir.Var) bool {
			return place.Space == interp.Global && both[pair.Old].Name == place.Name
		})
		if i >= 0 && s.pair.Shared[i][pair.Old].Static && s.pair.Shared[i][pair.Old].Defined {
			vars, values = append(vars, s.pair.Shared[i][pair.Old]), append(values, t.Inputs.Values[place])
		}
	}
	return vars, values
}

// reach returns a difference like t from a state that the old program can be in,
// or nil. Only a file's own functions change its static variables, so it calls
// those that others can call, and tries the inputs of t after each.
func (s *Searcher) reach(ctx context.Context, setup interp.Setup, t *pair.Trial) *pair.Trial {
	vars, wanted := s.statics(t)
	if vars == nil {
		return t
	}
	writers := slices.DeleteFunc(slices.Clone(s.pair.Programs[pair.Old].Funcs), func(f *ir.Func) bool {
		return !f.Defined || f.Library || f.Static && f != s.pair.Funcs[pair.Old] ||
			!slices.ContainsFunc(vars, func(v *ir.Var) bool { return slices.Contains(f.Footprint().Globals, v) && f.Footprint().MayWrite(v) })
	})
	s.Unreached = vars[0].Name
	state, steps := []interp.Entry{}, reachSteps
	if s.reaches++; s.reaches > maxReaches || len(writers) == 0 {
		steps = 0
	}
	for calls := 0; ctx.Err() == nil; calls++ {
		inputs := t.Inputs.Again()
		inputs.State, inputs.Fill = state, s.sampler.fill(signed)
		for place := range inputs.Values {
			if place.Space == interp.Global && slices.ContainsFunc(vars, func(v *ir.Var) bool { return v.Name == place.Name }) {
				delete(inputs.Values, place)
			}
		}
		again := s.pair.Try(setup, inputs)
		if s.pair.Confirm(setup, again) {
			return again
		}
		if steps -= 100 + 2*again.Runs[pair.Old].Steps + 10*len(state); steps < 0 {
			break
		}
		if calls > longHistory && calls%8 == 0 || calls < 64 && calls%4 == 3 {
			state = []interp.Entry{}
		}
		run := s.callWith(writers[s.sampler.IntN(len(writers))], state, wanted)
		if next, ok := run.State(); ok {
			state = next
		}
		steps -= run.Steps
	}
	return nil
}

// callWith runs a function of the old program from a state, often with some wanted values as inputs.
func (s *Searcher) callWith(f *ir.Func, state []interp.Entry, wanted []interp.Value) *interp.Run {
	setup, fresh := s.setup(sampleSteps), s.sampler.fill(mentioned)
	setup.Names, setup.IsInput = nil, func(v *ir.Var) bool { return !v.Defined || !v.Static && !v.IsConstant() }
	for _, param := range f.Params {
		setup.Names = append(setup.Names, param.Name)
	}
	return interp.Call(f, setup, &interp.Inputs{State: state, Fill: func(place interp.Place) interp.Value {
		value := wanted[s.sampler.IntN(len(wanted))]
		if s.sampler.IntN(2) == 0 && place.Kind.IsInteger() {
			return interp.Value{Bits: place.Kind.Wrap(value.Bits)}
		}
		if s.sampler.IntN(2) == 0 && place.Kind.IsFloating() {
			return s.sampler.value(place.Kind, value.Float())
		}
		return fresh(place)
	}})
}
