package scalar

import (
	"math/big"
)

// A Real is an immutable real number: a rational, or an approximation by one.
type Real struct {
	Rat    *big.Rat
	Approx bool
}

// A Precision is the number of bits that approximations carry. Half of them
// are trusted.
type Precision uint

// A Fault tells why an operation on reals has no result.
type Fault uint8

// The faults.
const (
	OK        Fault = iota
	Undefined       // the argument is outside the domain
	Unsure          // the result cannot be told at this precision
)

// maxExponent bounds the size of numbers, and so the time for one operation.
const maxExponent = 1 << 13

// Exactly returns the real number r.
func Exactly(r *big.Rat) *Real { return &Real{Rat: r} }

func whole(n int64) *Real { return Exactly(big.NewRat(n, 1)) }

func (p Precision) float(x *Real) *big.Float { return new(big.Float).SetPrec(uint(p)).SetRat(x.Rat) }

func approximately(f *big.Float) (*Real, Fault) {
	if exponent := f.MantExp(nil); f.IsInf() || max(exponent, -exponent) > maxExponent {
		return nil, Unsure
	}
	r, _ := f.Rat(nil)
	return &Real{r, true}, OK
}

// Apply computes x + y, x - y, x * y or x / y.
func (p Precision) Apply(operator byte, x, y *Real) (*Real, Fault) {
	z := &Real{new(big.Rat), x.Approx || y.Approx}
	switch operator {
	case '+':
		z.Rat.Add(x.Rat, y.Rat)
	case '-':
		z.Rat.Sub(x.Rat, y.Rat)
	case '*':
		z.Rat.Mul(x.Rat, y.Rat)
	default:
		if sign, fault := p.Compare(y, whole(0)); sign == 0 {
			return nil, max(fault, Undefined)
		}
		z.Rat.Quo(x.Rat, y.Rat)
	}
	if size := z.Rat.Num().BitLen() + z.Rat.Denom().BitLen(); size > maxExponent/2 || z.Approx && size > 3*int(p) {
		return approximately(p.float(z))
	}
	return z, OK
}

// Compare returns the sign of x - y, or 0 and Unsure if they are too close to tell.
func (p Precision) Compare(x, y *Real) (int, Fault) {
	if x != y && (x.Approx || y.Approx) {
		gap := p.float(Exactly(new(big.Rat).Sub(x.Rat, y.Rat)))
		if scale := max(0, p.float(x).MantExp(nil)); gap.Sign() == 0 || gap.MantExp(nil) < scale-int(p)/2 {
			return 0, Unsure
		}
	}
	return x.Rat.Cmp(y.Rat), OK
}

// Floor returns the greatest integer that is at most r.
func Floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

// round applies floor, ceil, trunc or round.
func (p Precision) round(name string, x *Real) (*Real, Fault) {
	flip := name == "ceil" || name != "floor" && x.Rat.Sign() < 0
	r := new(big.Rat).Set(x.Rat)
	if flip {
		r.Neg(r)
	}
	if name == "round" {
		r.Add(r, big.NewRat(1, 2))
	}
	nearest := new(big.Rat).SetInt(Floor(new(big.Rat).Add(r, big.NewRat(1, 2))))
	if _, fault := p.Compare(&Real{r, x.Approx}, Exactly(nearest)); fault != OK {
		return nil, fault
	}
	if r.SetInt(Floor(r)); flip {
		r.Neg(r)
	}
	return Exactly(r), OK
}

func (x *Real) String() string {
	if digits, exact := x.Rat.FloatPrec(); exact && !x.Approx && digits < 30 && x.Rat.Num().BitLen() < 128 {
		return x.Rat.FloatString(digits)
	}
	if !x.Approx && x.Rat.Num().BitLen()+x.Rat.Denom().BitLen() < 128 {
		return x.Rat.String()
	}
	return Precision(256).float(x).Text('g', 30) + "..."
}
