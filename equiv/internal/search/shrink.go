package search

import (
	"context"
	"math"
	"strconv"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
)

const shrinkSteps = 4_000_000

// shrink replaces inputs by simpler ones for as long as the difference stays.
func (s *Searcher) shrink(ctx context.Context, setup interp.Setup, best *pair.Trial) *pair.Trial {
	budget := shrinkSteps
	setup.Steps = min(setup.Steps, 1000+4*max(best.Runs[pair.Old].Steps, best.Runs[pair.New].Steps))
	improves := func(place interp.Place, value interp.Value) bool {
		inputs := best.Inputs.Again()
		inputs.Values[place] = value
		t := s.pair.Try(setup, inputs)
		budget -= 200 + 2*t.Runs[pair.Old].Steps + 10*len(inputs.Values)
		if !s.isEvident(t) || backward(t) && !backward(best) || !s.pair.Confirm(setup, t) {
			return false
		}
		best = t
		return true
	}
	for changed := true; changed; {
		changed = false
		for i := 0; i < len(best.Inputs.Read); i++ {
			place := best.Inputs.Read[i]
			for _, value := range s.simpler(place.Kind, best.Inputs.Values[place]) {
				if budget < 0 || ctx.Err() != nil {
					return best
				}
				if improves(place, value) {
					changed = true
					break
				}
			}
		}
	}
	return best
}

// simpler lists values that are simpler than v, the simplest first.
func (s *Searcher) simpler(k ir.Kind, v interp.Value) (values []interp.Value) {
	if k == ir.Pointer {
		for _, code := range []int64{interp.Fresh, interp.Null, v.Bits - interp.AliasElement, v.Bits - 2*interp.AliasElement} {
			if 0 <= code && code < v.Bits {
				values = append(values, interp.Value{Bits: code})
			}
		}
		return values
	}
	if k.IsInteger() {
		size := func(n int64) uint64 {
			if k.IsSigned() {
				return uint64(n<<1^n>>63) + uint64(n>>63&2)
			}
			return uint64(n)
		}
		n := v.Bits
		for _, m := range []int64{0, 1, 2, -1, 3, -2, 4, 5, 10, -n, n / 1000, n / 10, n / 2, n - n/4, n - n/16, n - (n>>63 | 1)} {
			if k.Wrap(m) == m && size(m) < size(n) {
				values = append(values, interp.Value{Bits: m})
			}
		}
		return values
	}
	size := func(v interp.Value) float64 {
		x := math.Abs(v.Float())
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return math.MaxFloat64
		}
		return float64(len(v.Format(k))) + x/(1+x)
	}
	candidates := []float64{0, 1, 2, 3, -1, 0.5, 0.1, math.Trunc(v.Float()), math.Trunc(v.Float() / 2)}
	for digits := range 7 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'e', digits, 64), 64)
		candidates = append(candidates, rounded)
	}
	for _, x := range candidates {
		if value := s.sampler.value(k, x); size(value) < size(v) {
			values = append(values, value)
		}
	}
	return values
}
