package search

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// A style is a way to draw numbers. They are listed from tame to wild.
type style int

const (
	natural  style = iota // from 0 to about ten
	fraction              // from 0 to 1
	signed
	mentioned // near a constant of the programs
	repeated  // near an earlier value of the same run
	wide      // of any magnitude
	extreme   // the limits of a type, NaN and -0
	styles
)

// A sampler draws inputs.
type sampler struct {
	*rand.Rand
	reals     bool
	constants []*ir.Expr
}

// fill returns a source of values for one run. Most follow one style, since a
// run often gets deep into a program only if all its inputs are sane.
func (s *sampler) fill(wildest style) func(interp.Place) interp.Value {
	usual, other := style(s.IntN(int(wildest)+1)), style(s.IntN(int(wildest)+1))
	odds, nulls := 2+s.IntN(6), 2+s.IntN(3)*s.IntN(12)
	var earlier []float64
	return func(place interp.Place) interp.Value {
		chosen := usual
		if s.IntN(odds) == 0 {
			chosen = other
		}
		switch {
		case place.Kind == ir.Pointer:
			return interp.Value{Bits: s.pointer(place, nulls)}
		case place.Kind == ir.Bool:
			return interp.Value{Bits: s.Int64N(2)}
		case place.Kind.IsInteger():
			n := place.Kind.Wrap(s.integer(chosen, place.Kind, earlier))
			earlier = append(earlier, float64(n))
			return interp.Value{Bits: n}
		}
		x := s.floating(chosen, place.Kind, earlier)
		earlier = append(earlier, x)
		return s.value(place.Kind, x)
	}
}

// pointer draws one that is null once in so many times, but less often if it is a parameter.
func (s *sampler) pointer(place interp.Place, nulls int) int64 {
	if place.Space != interp.Pointee {
		nulls = 12
	}
	switch {
	case s.IntN(nulls) == 0:
		return interp.Null
	case s.IntN(3) > 0 && (place.Space != interp.Param || s.IntN(2) == 0):
		return interp.Fresh
	}
	return interp.Alias + s.Int64N(interp.AliasElement) + s.Int64N(2)*s.Int64N(12)*interp.AliasElement
}

// value returns the input of a floating kind that is written as x.
func (s *sampler) value(k ir.Kind, x float64) interp.Value {
	if !s.reals {
		return interp.Rounded(k, x)
	}
	r, ok := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	if !ok {
		r = new(big.Rat)
	}
	return interp.Rational(r)
}

func (s *sampler) sign() int64 { return 1 - 2*s.Int64N(2) }

func (s *sampler) integer(chosen style, k ir.Kind, earlier []float64) int64 {
	nudge := s.Int64N(5) / 2 * s.Int64N(2) * s.sign()
	switch {
	case chosen == fraction:
		return s.Int64N(3)
	case chosen == signed:
		return s.Int64N(2+s.Int64N(50)) * s.sign()
	case chosen == mentioned && len(s.constants) > 0:
		c := s.constants[s.IntN(len(s.constants))]
		return (c.Int+int64(max(-1e18, min(c.Float, 1e18))))*max(s.sign(), s.sign()) + nudge
	case chosen == repeated && len(earlier) > 0:
		return int64(earlier[s.IntN(len(earlier))]) + nudge
	case chosen == wide:
		return s.Int64() >> (63 - s.UintN(k.Bits())) * s.sign()
	case chosen == extreme:
		return s.sign()<<(k.Bits()-1-s.UintN(2)*s.UintN(k.Bits())) + nudge
	}
	return s.Int64N(11)
}

func (s *sampler) floating(chosen style, k ir.Kind, earlier []float64) float64 {
	sign := float64(s.sign())
	near := func(x float64) float64 {
		if s.IntN(4) == 0 {
			x = 0 - x
		}
		return []float64{x, x, x, x + sign, x + sign/2, x * (1 + sign*s.Float64()/8), math.Nextafter(x, sign*math.MaxFloat64)}[s.IntN(7)]
	}
	switch {
	case chosen == fraction:
		scale := math.Pow10(2 + s.IntN(2)*s.IntN(8))
		return math.Round(s.Float64()*scale) / scale
	case chosen == signed:
		return float64(s.IntN(401)-200) / 10
	case chosen == mentioned && len(s.constants) > 0:
		c := s.constants[s.IntN(len(s.constants))]
		return near(float64(c.Int) + c.Float)
	case chosen == repeated && len(earlier) > 0:
		return near(earlier[s.IntN(len(earlier))])
	case chosen == wide:
		return sign * math.Ldexp(1+s.Float64(), int(s.sign())*s.IntN(2<<s.IntN(10)))
	case chosen == extreme && k == ir.Float:
		return sign * []float64{0, 0, math.NaN(), math.Inf(1), math.MaxFloat32, math.SmallestNonzeroFloat32}[s.IntN(6)]
	case chosen == extreme:
		return sign * []float64{0, 0, math.NaN(), math.Inf(1), math.MaxFloat64, math.SmallestNonzeroFloat64}[s.IntN(6)]
	}
	return float64(s.IntN(11)) + float64(s.IntN(2)*s.IntN(10))/10
}
