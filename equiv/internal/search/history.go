package search

import (
	"context"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
)

// Only a file's own functions can set or see its static variables, and each version may keep
// them in its own way. So a difference that starts or ends in them counts only once a history,
// which is a row of calls from the start of each program, shows it to a caller.

// Limits on looking for histories: the steps for one difference, the differences, and the calls of a long history.
const (
	historySteps = 600_000
	maxHistories = 8
	longHistory  = 1100
)

// privateInputs returns the places of the static variables whose values a trial took for inputs.
func (s *Searcher) privateInputs(t *pair.Trial) []interp.Place {
	return slices.DeleteFunc(slices.Clone(t.Inputs.Read), func(place interp.Place) bool {
		return place.Space != interp.Global || !slices.ContainsFunc(s.pair.Shared, func(both [2]*ir.Var) bool {
			return both[pair.Old].Name == place.Name && both[pair.Old].IsPrivate()
		})
	})
}

// isEvident reports whether a trial shows a difference as it stands. The callers of a static function see its file's variables.
func (s *Searcher) isEvident(t *pair.Trial) bool {
	f, history := s.pair.Funcs[pair.Old], t.Inputs.History
	isInside := (f.Static || f.Name == ir.Bare) && (history == nil || history[len(history)-1].Number == 0)
	return t.Differs && t.Calls == max(len(history), 1) && (!t.Private || isInside) && len(s.privateInputs(t)) == 0
}

// entrances lists the functions by which other files reach the static variables of the pair, and the pair's own.
func (s *Searcher) entrances() (names []string) {
	isUsed := func(v *ir.Var) bool {
		return v.IsPrivate() && !v.IsConstant() && slices.ContainsFunc(s.pair.Footprints[:], func(p *ir.Footprint) bool { return slices.Contains(p.Globals, v) })
	}
	for _, f := range s.pair.Programs[pair.Old].Funcs {
		if !f.Defined || f.Library || f.Static && f != s.pair.Funcs[pair.Old] {
			continue
		}
		g := s.pair.Programs[pair.New].Func(f.Name)
		if g != nil && pair.Matches(f, g) && slices.ContainsFunc(slices.Concat(f.Footprint().Globals, g.Footprint().Globals), isUsed) {
			names = append(names, f.Name)
		}
	}
	return names
}

// realize returns an evident difference like t, or nil.
func (s *Searcher) realize(ctx context.Context, t *pair.Trial) *pair.Trial {
	if s.isEvident(t) {
		return t
	}
	private := s.privateInputs(t)
	if s.Unreached == "" && len(private) > 0 {
		s.Unreached = "the versions differ for some value of the static variable " + private[0].Name + ", but no calls were found that lead to it"
	} else if len(private) == 0 && len(t.Changes) > 0 {
		s.Unreached = "the versions leave different values in the static variable " + t.Changes[0].Label + ", but no calls were found that show it"
	}
	steps := historySteps
	if s.histories++; s.histories > maxHistories {
		steps = 0
	}
	setup, entrances := s.setup(historySteps), s.entrances()
	for round := 0; ctx.Err() == nil && steps >= 0; round++ {
		inputs := t.Inputs.Again()
		for _, place := range private {
			delete(inputs.Values, place)
		}
		inputs.History, inputs.Fill = s.drawHistory(entrances, round), s.fillLike(t, private)
		again := s.pair.Try(setup, inputs)
		if steps -= cost(again) + 10*len(inputs.Values); again.Differs {
			if again = s.shorten(setup, again); again != nil {
				return again
			}
		}
	}
	return nil
}

// drawHistory returns some calls around one of the pair, which has the number 0. The first round has no others.
func (s *Searcher) drawHistory(entrances []string, round int) (history []interp.Step) {
	add := func(count int) {
		repeats := count > 16 || s.sampler.IntN(4) == 0
		for i, name := 0, ""; i < count && len(entrances) > 0 && round > 0; i++ {
			if name == "" || !repeats {
				name = entrances[s.sampler.IntN(len(entrances))]
			}
			history = append(history, interp.Step{Function: name, Number: len(history) + 1})
		}
	}
	length := func() int {
		if round%16 == 15 && s.sampler.IntN(2) == 0 {
			return longHistory
		}
		return s.sampler.IntN(2 << s.sampler.IntN(4))
	}
	add(length())
	history = append(history, interp.Step{Function: s.pair.Funcs[pair.Old].Name})
	add(length())
	return history
}

// fillLike returns a source of values that are often those which some places had in a trial.
func (s *Searcher) fillLike(t *pair.Trial, places []interp.Place) func(interp.Place) interp.Value {
	fresh := s.sampler.fill(mentioned)
	return func(place interp.Place) interp.Value {
		if len(places) == 0 || s.sampler.IntN(2) == 0 {
			return fresh(place)
		}
		switch model := places[s.sampler.IntN(len(places))]; {
		case place.Kind.IsInteger() && model.Kind.IsInteger():
			return interp.Value{Bits: place.Kind.Wrap(t.Inputs.Values[model].Bits)}
		case place.Kind == model.Kind:
			return t.Inputs.Values[model]
		}
		return fresh(place)
	}
}

// shorten drops the calls that a difference does not need. It returns nil unless what is left is evident, and calls the pair.
func (s *Searcher) shorten(setup interp.Setup, t *pair.Trial) *pair.Trial {
	with := func(history []interp.Step) *pair.Trial {
		if len(history) == 0 {
			return nil
		}
		inputs := t.Inputs.Again()
		inputs.History = history
		if again := s.pair.Try(setup, inputs); s.isEvident(again) && s.pair.Confirm(setup, again) {
			return again
		}
		return nil
	}
	best := with(t.Inputs.History[:t.Calls])
	for size, budget := t.Calls/2, historySteps; best != nil && size > 0; size /= 2 {
		for first := len(best.Inputs.History) - size; first >= 0 && budget > 0; first -= size {
			budget -= cost(best)
			if shorter := with(slices.Delete(slices.Clone(best.Inputs.History), first, first+size)); shorter != nil {
				best = shorter
			}
		}
	}
	if best == nil || !slices.ContainsFunc(best.Inputs.History, func(step interp.Step) bool { return step.Function == s.pair.Funcs[pair.Old].Name }) {
		return nil
	}
	return s.renumber(setup, best)
}

// renumber gives each call of a history its place as its number.
func (s *Searcher) renumber(setup interp.Setup, t *pair.Trial) *pair.Trial {
	inputs := t.Inputs.Again()
	inputs.History, inputs.Values = slices.Clone(inputs.History), map[interp.Place]interp.Value{}
	var prefixes []string
	for i, step := range t.Inputs.History {
		if step.Number != 0 {
			inputs.History[i].Number = i + 1
			prefixes = append(prefixes, step.String()+".", inputs.History[i].String()+".")
		}
	}
	rename := strings.NewReplacer(prefixes...)
	for _, place := range t.Inputs.Read {
		value := t.Inputs.Values[place]
		place.Name = rename.Replace(place.Name)
		inputs.Values[place] = value
	}
	if again := s.pair.Try(setup, inputs); s.isEvident(again) && s.pair.Confirm(setup, again) {
		return again
	}
	return t
}
