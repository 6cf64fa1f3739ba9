package pair

import (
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
		Aliases:   p.Strict || p.Relates(),
		Precision: p.Precision(),
		Steps:     steps,
	}
}

// A Trial is a run of both sides on one input.
type Trial struct {
	Inputs *interp.Inputs
	// Runs[New] is nil if the old side did not finish.
	Runs [2]*interp.Run
	// Difference tells of two outcomes, or that only the new side does harm.
	interp.Difference
}

// Finished reports whether both runs have an outcome.
func (t *Trial) Finished() bool { return t.Runs[New] != nil && t.Runs[New].Finished() }

// Try runs both sides and compares their outcomes.
func (p *Pair) Try(setup interp.Setup, inputs *interp.Inputs) *Trial {
	t := &Trial{Inputs: inputs}
	for side, f := range p.Funcs {
		setup.Preconditions = p.Preconditions[side]
		if t.Runs[side] = interp.Call(f, setup, inputs); !t.Runs[side].Finished() {
			t.Differs = side == New && t.Runs[New].End == interp.Undefined && (t.Runs[New].Harmful || p.Strict) && !interp.Starved(t.Runs)
			return t
		}
	}
	t.Difference = interp.Compare(t.Runs, p.Funcs[Old].Result, p.Shared)
	return t
}

// Confirm reports whether a difference owes nothing to the interpreter: it must
// survive more precision, and other roundings in the maths library.
func (p *Pair) Confirm(setup interp.Setup, t *Trial) bool {
	if !t.Differs {
		return false
	}
	again := func() bool {
		return p.Try(setup, t.Inputs.Again()).Differs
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
