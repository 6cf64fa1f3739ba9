package pair

import (
	"bytes"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// Setup returns how the interpreter runs either side. A global of one side
// alone starts from its initial value, since no other is known to occur.
func (p *Pair) Setup(steps int) interp.Setup {
	return interp.Setup{
		Names:     p.Names,
		IsInput:   func(v *ir.Var) bool { return !v.Defined || p.IsInput(v) && p.IsShared(v) },
		Nullable:  p.Nullable(),
		Precision: p.precision(),
		Steps:     steps,
	}
}

// A Trial is a run of both sides on one input.
type Trial struct {
	Inputs *interp.Inputs
	// Runs[New] is nil if the old side did not finish.
	Runs [2]*interp.Run
	// Changes are the cells of memory that the sides leave different.
	Changes []Change
	// Differs tells that both finished, with different outcomes.
	Differs bool
	// Unset names a field of the result that only the new side leaves indeterminate.
	Unset string
}

// A Change is a cell with its two final values.
type Change struct {
	Label  string
	Kind   ir.Kind
	Values [2]interp.Value
}

// Finished reports whether both runs have an outcome.
func (t *Trial) Finished() bool { return t.Runs[New] != nil && t.Runs[New].Finished() }

// Try runs both sides and compares their outcomes.
func (p *Pair) Try(setup interp.Setup, inputs *interp.Inputs) *Trial {
	t := &Trial{Inputs: inputs}
	for side, f := range p.Funcs {
		if t.Runs[side] = interp.Call(f, setup, inputs); !t.Runs[side].Finished() {
			return t
		}
	}
	x, y := t.Runs[Old], t.Runs[New]
	t.Differs = x.End != y.End || x.Status != y.Status || !slices.EqualFunc(x.Output[:], y.Output[:], bytes.Equal)
	if x.End != interp.Returned || y.End != interp.Returned {
		return t
	}
	for cell := range x.Result {
		k := p.Funcs[Old].Result.KindAt(int64(cell))
		t.Differs = t.Differs || interp.Differ(k, setup.Precision, x.Result[cell], y.Result[cell])
		if x.Result[cell].IsSet() && !y.Result[cell].IsSet() {
			t.Unset = p.Funcs[Old].Result.PathTo(int64(cell))
		}
	}
	for _, name := range p.Names {
		t.compare(setup, interp.Region{Param: name}, interp.Region{Param: name})
	}
	for _, both := range p.Shared {
		t.compare(setup, interp.Region{Global: both[Old]}, interp.Region{Global: both[New]})
	}
	return t
}

func (t *Trial) compare(setup interp.Setup, regions ...interp.Region) {
	cells := append(t.Runs[Old].Written(regions[Old]), t.Runs[New].Written(regions[New])...)
	slices.Sort(cells)
	for _, cell := range slices.Compact(cells) {
		var c Change
		for side, run := range t.Runs {
			c.Values[side], c.Kind, c.Label = run.Final(regions[side], cell)
		}
		if interp.Differ(c.Kind, setup.Precision, c.Values[Old], c.Values[New]) {
			t.Changes, t.Differs = append(t.Changes, c), true
		}
	}
}

// Confirm reports whether a difference owes nothing to the interpreter: it must
// survive more precision, and other roundings in the maths library.
func (p *Pair) Confirm(setup interp.Setup, t *Trial) bool {
	if !t.Differs {
		return false
	}
	again := func() bool {
		return p.Try(setup, &interp.Inputs{Values: t.Inputs.Values, FromStart: t.Inputs.FromStart}).Differs
	}
	if p.Reals {
		setup.Precision *= 2
		return again()
	}
	if t.Runs[Old].Skewed || t.Runs[New].Skewed {
		for _, setup.Skew = range []int64{1, -1, 2, -2} {
			if !again() {
				return false
			}
		}
	}
	return true
}
