package pair

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// Setup returns how the interpreter runs either side. A global of one side
// alone starts from its initial value, since no other is known to occur.
func (p *Pair) Setup(steps int) interp.Setup {
	return interp.Setup{
		IsInput:   func(v *ir.Var) bool { return !v.Defined || p.IsInput(v) && p.IsShared(v) },
		Aliases:   p.Strict || p.Relates(),
		Started:   !p.Funcs[Old].Traits.Has(ir.Constructor),
		Precision: p.Precision(),
		Steps:     steps,
	}
}

// A Trial is a run of both sides on one input.
type Trial struct {
	Inputs *interp.Inputs
	// Runs[New] is nil if the old side left nothing to compare.
	Runs [2]*interp.Run
	// Difference tells of two outcomes, or that only the new side does harm.
	interp.Difference
}

// Finished reports whether both runs have an outcome.
func (t *Trial) Finished() bool { return t.Runs[Old].Finished() && t.Runs[New].Finished() }

// Calls returns what one side does for a history: the pair's function alone, if there is none.
func (p *Pair) Calls(side int, history []interp.Step) (calls []interp.Call) {
	own := interp.Call{Func: p.Funcs[side], Names: p.NamesOf(side), Preconditions: p.Preconditions[side]}
	if history == nil {
		return []interp.Call{own}
	}
	for _, step := range history {
		call := own
		if step.Number != 0 {
			call = interp.Call{Func: p.Programs[side].Func(step.Function)}
			for i, param := range p.Programs[Old].Func(step.Function).Params {
				call.Names = append(call.Names, step.String()+"."+nameOf(param, i))
			}
			if side == Old {
				call.Preconditions = call.Func.Requires
			}
		}
		calls = append(calls, call)
	}
	return calls
}

// Try runs both sides and compares their outcomes.
func (p *Pair) Try(setup interp.Setup, inputs *interp.Inputs) *Trial {
	t := &Trial{Inputs: inputs}
	before := interp.Execute(setup, inputs, p.Calls(Old, inputs.History)...)
	if t.Runs[Old] = before; !before.Finished() && (!before.IsCutShort() || before.Events == nil) {
		return t
	}
	after := interp.Execute(setup, inputs, p.Calls(New, inputs.History)...)
	switch t.Runs[New] = after; {
	case before.Finished() && after.End == interp.Undefined:
		t.Differs, t.Calls = (after.Harmful || p.Strict) && !interp.Starved(t.Runs), after.Calls()
		return t
	case !after.Finished() && !after.IsCutShort():
		return t
	case !t.Finished():
		t.Difference = interp.CompareEvents(t.Runs)
		return t
	}
	shared := p.Shared
	if inputs.History != nil {
		shared = p.commonGlobals()
	}
	t.Difference = interp.Compare(t.Runs, shared)
	return t
}

// commonGlobals returns Shared, and the other globals that both programs let other files see.
func (p *Pair) commonGlobals() [][2]*ir.Var {
	if p.common == nil {
		p.common = slices.Clone(p.Shared)
		for _, v := range p.Programs[Old].Globals {
			if w := p.Programs[New].Global(v.Name); !v.Static && w != nil && !w.Static && !p.IsShared(v) && v.Type.Same(w.Type) {
				p.common = append(p.common, [2]*ir.Var{v, w})
			}
		}
	}
	return p.common
}

// Confirm reports whether a difference owes nothing to the interpreter: it must
// survive more precision, and other results where libraries differ.
func (p *Pair) Confirm(setup interp.Setup, t *Trial) bool {
	if !t.Differs {
		return false
	}
	again := func() bool {
		return p.Try(setup, t.Inputs.Again()).Differs
	}
	if setup.Precision *= 2; p.Reals && !again() {
		return false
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
