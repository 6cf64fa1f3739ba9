package prove

import (
	"fmt"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
)

// Limits on running all inputs: their bits, and the steps of one run.
const (
	maxInputBits = 16
	maxRunSteps  = 100_000
)

// inputBits returns the bits of a pair's input, if it is of functions from integers to an integer that use nothing else.
func inputBits(p *pair.Pair) (bits uint, ok bool) {
	for side, footprint := range p.Footprints {
		if !isArithmetic(p.Funcs[side]) || !footprint.IsPure() || footprint.Floats {
			return 0, false
		}
		for _, f := range footprint.Funcs {
			if !f.Defined {
				return 0, false
			}
		}
	}
	for _, param := range p.Funcs[pair.Old].Params {
		bits += param.Type.Kind.Bits()
	}
	return bits, true
}

// exhaustionTurn runs both versions on every input, if there are few. That leaves no query to write a proof of.
func exhaustionTurn() turn {
	next := int64(0)
	return func(a *attempt) bool {
		bits, ok := inputBits(a.pair)
		if !ok || bits > maxInputBits || a.keep == Proofs || a.Method != "" {
			return false
		}
		for ; next < 1<<bits; next++ {
			if a.ctx.Err() != nil {
				return true
			}
			if !a.agrees(nthInput(a.pair, next)) {
				return false
			}
		}
		a.succeed(fmt.Sprintf("by running both versions on all %d inputs", next))
		return false
	}
}

func nthInput(p *pair.Pair, n int64) *interp.Inputs {
	inputs := &interp.Inputs{Values: map[interp.Place]interp.Value{}}
	for i, param := range p.Funcs[pair.Old].Params {
		k := param.Type.Kind
		inputs.Values[interp.Place{Space: interp.Param, Kind: k, Name: p.Names[i]}] = interp.Value{Bits: k.Wrap(n & (1<<k.Bits() - 1))}
		n >>= k.Bits()
	}
	return inputs
}

// agrees reports whether an input is seen to give equal outcomes, or to lie outside the claim.
func (a *attempt) agrees(inputs *interp.Inputs) bool {
	t := a.Run(a.outer, inputs, maxRunSteps)
	last := t.Runs[pair.Old]
	if last.Finished() {
		last = t.Runs[pair.New]
	}
	return !t.Differs && (last.Finished() || last.End == interp.Undefined || last.End == interp.Excluded)
}
