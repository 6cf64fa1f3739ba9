// Package num is the solver's exact arithmetic.
//
// A Rat is a fraction in lowest terms. While numerator and denominator fit a
// machine word it allocates nothing; past that it points to an immutable big
// fraction, and it returns to words as soon as a result fits. Each number has
// one representation, so a word-sized Rat never equals a big one. The
// reductions follow Knuth, The Art of Computer Programming, section 4.5.1.
package num

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/sooth-smt/sooth/internal/base/flat"
)

// Rat is an exact rational number. The zero value is 0.
type Rat struct {
	num   int64     // never math.MinInt64; the sign alone when wide is set
	denm1 int64     // denominator minus one; -1 when wide is set
	wide  *fraction // nil while both parts fit a word
}

// Int returns n as a Rat.
func Int(n int64) Rat {
	if n == math.MinInt64 {
		return FromBigInt(big.NewInt(n))
	}
	return Rat{num: n}
}

// One returns 1.
func One() Rat { return Rat{num: 1} }

// Frac returns n/d. The denominator must not be zero.
func Frac(n, d int64) Rat {
	if n == math.MinInt64 || d == math.MinInt64 {
		return FromBigFrac(big.NewInt(n), big.NewInt(d))
	}
	if d < 0 {
		n, d = -n, -d
	}
	if d != 1 {
		if g := GCD64(n, d); g != 1 {
			n, d = n/g, d/g
		}
	}
	return Rat{num: n, denm1: d - 1}
}

// Sign returns -1, 0 or 1.
func (a Rat) Sign() int { return int(a.num>>63) | int(uint64(-a.num)>>63) }

// IsZero reports whether a is 0.
func (a Rat) IsZero() bool { return a.num == 0 }

// IsOne reports whether a is 1.
func (a Rat) IsOne() bool { return a.num == 1 && a.denm1 == 0 }

// IsUnit reports whether a is 1 or -1.
func (a Rat) IsUnit() bool { return (a.num == 1 || a.num == -1) && a.denm1 == 0 }

// IsInt reports whether a is an integer.
func (a Rat) IsInt() bool { return a.denm1 == 0 || a.wide != nil && a.wide.isInt() }

// IsWide reports whether a has outgrown machine words.
func (a Rat) IsWide() bool { return a.wide != nil }

// Int64 returns a if it is an integer that fits a word.
func (a Rat) Int64() (n int64, ok bool) { return a.num, a.denm1 == 0 }

// Neg returns -a.
func (a Rat) Neg() Rat {
	if a.wide != nil {
		return a.wide.neg()
	}
	return Rat{num: -a.num, denm1: a.denm1}
}

// Abs returns |a|.
func (a Rat) Abs() Rat {
	if a.num < 0 {
		return a.Neg()
	}
	return a
}

// Add returns a+b.
func (a Rat) Add(b Rat) Rat {
	if a.denm1|b.denm1 == 0 {
		if sum, ok := Add64(a.num, b.num); ok {
			return Rat{num: sum}
		}
	}
	return addFractions(a, b)
}

func addFractions(a, b Rat) Rat {
	switch {
	case a.num == 0:
		return b
	case b.num == 0:
		return a
	case a.denm1|b.denm1 < 0:
		return addWide(a, b)
	}
	aDen, bDen := a.denm1+1, b.denm1+1
	common := GCD64(aDen, bDen)
	if common != 1 {
		aDen, bDen = aDen/common, bDen/common
	}
	left, ok1 := Mul64(a.num, bDen)
	right, ok2 := Mul64(b.num, aDen)
	sum, ok3 := Add64(left, right)
	if !ok1 || !ok2 || !ok3 {
		return addWide(a, b)
	}
	if sum == 0 {
		return Rat{}
	}
	bDen = b.denm1 + 1
	if common != 1 {
		if g := GCD64(sum, common); g != 1 {
			sum, bDen = sum/g, bDen/g
		}
	}
	if den, ok := Mul64(aDen, bDen); ok {
		return Rat{num: sum, denm1: den - 1}
	}
	return addWide(a, b)
}

// Sub returns a-b.
func (a Rat) Sub(b Rat) Rat { return a.Add(b.Neg()) }

// Mul returns a·b.
func (a Rat) Mul(b Rat) Rat {
	if a.denm1|b.denm1 == 0 {
		if product, ok := Mul64(a.num, b.num); ok {
			return Rat{num: product}
		}
	}
	return mulFractions(a, b)
}

func mulFractions(a, b Rat) Rat {
	if a.num == 0 || b.num == 0 {
		return Rat{}
	}
	if a.denm1|b.denm1 < 0 {
		return mulWide(a, b)
	}
	aNum, aDen, bNum, bDen := a.num, a.denm1+1, b.num, b.denm1+1
	if g := GCD64(aNum, bDen); g != 1 {
		aNum, bDen = aNum/g, bDen/g
	}
	if g := GCD64(bNum, aDen); g != 1 {
		bNum, aDen = bNum/g, aDen/g
	}
	n, ok1 := Mul64(aNum, bNum)
	d, ok2 := Mul64(aDen, bDen)
	if ok1 && ok2 {
		return Rat{num: n, denm1: d - 1}
	}
	return mulWide(a, b)
}

// Inv returns 1/a. a must not be zero.
func (a Rat) Inv() Rat {
	switch {
	case a.wide != nil:
		return a.wide.inv()
	case a.num < 0:
		return Rat{num: -(a.denm1 + 1), denm1: -a.num - 1}
	case a.num == 0:
		panic("num: division by zero")
	}
	return Rat{num: a.denm1 + 1, denm1: a.num - 1}
}

// Div returns a/b. b must not be zero.
func (a Rat) Div(b Rat) Rat { return a.Mul(b.Inv()) }

// Cmp returns -1, 0 or 1 as a is less than, equal to or greater than b.
func (a Rat) Cmp(b Rat) int {
	if a.denm1 == b.denm1 && a.denm1 >= 0 {
		if a.num < b.num {
			return -1
		}
		if a.num > b.num {
			return 1
		}
		return 0
	}
	return cmpFractions(a, b)
}

func cmpFractions(a, b Rat) int {
	sign := a.Sign()
	if other := b.Sign(); sign != other {
		return cmp.Compare(sign, other)
	}
	if a.denm1|b.denm1 < 0 {
		return cmpWide(a, b)
	}
	leftHigh, leftLow := bits.Mul64(abs64(a.num), uint64(b.denm1+1))
	rightHigh, rightLow := bits.Mul64(abs64(b.num), uint64(a.denm1+1))
	if leftHigh != rightHigh {
		return sign * cmp.Compare(leftHigh, rightHigh)
	}
	return sign * cmp.Compare(leftLow, rightLow)
}

// Equal reports whether a and b are the same number.
func (a Rat) Equal(b Rat) bool {
	return a.num == b.num && a.denm1 == b.denm1 && (a.wide == b.wide || a.wide.equal(b.wide))
}

// Floor returns the greatest integer that is at most a.
func (a Rat) Floor() Rat {
	switch {
	case a.denm1 == 0:
		return a
	case a.wide != nil:
		return FromBigInt(new(big.Int).Div(&a.wide.num, &a.wide.den))
	}
	quotient := a.num / (a.denm1 + 1)
	if a.num < 0 {
		quotient--
	}
	return Rat{num: quotient}
}

// Ceil returns the least integer that is at least a.
func (a Rat) Ceil() Rat { return a.Neg().Floor().Neg() }

// Round returns the integer nearest to a, the greater one on a tie.
func (a Rat) Round() Rat { return a.Add(Rat{num: 1, denm1: 1}).Floor() }

// Num returns the numerator of a.
func (a Rat) Num() Rat {
	if a.wide != nil {
		return FromBigInt(&a.wide.num)
	}
	return Rat{num: a.num}
}

// Den returns the denominator of a, which is positive.
func (a Rat) Den() Rat {
	if a.wide != nil {
		return FromBigInt(&a.wide.den)
	}
	return Rat{num: a.denm1 + 1}
}

// EuclideanDiv returns the integer q for which 0 <= a - b·q < |b|.
func (a Rat) EuclideanDiv(b Rat) Rat {
	if b.num < 0 {
		return a.Div(b).Ceil()
	}
	return a.Div(b).Floor()
}

// EuclideanMod returns the remainder of EuclideanDiv.
func (a Rat) EuclideanMod(b Rat) Rat { return a.Sub(b.Mul(a.EuclideanDiv(b))) }

// GCD returns the greatest g of which a and b are both integer multiples, or 0
// if both are 0.
func GCD(a, b Rat) Rat {
	switch {
	case a.denm1|b.denm1 == 0:
		return Rat{num: GCD64(a.num, b.num)}
	case a.IsInt() && b.IsInt():
		return gcdWide(a, b)
	}
	aDen, bDen := a.Den(), b.Den()
	return GCD(a.Num(), b.Num()).Div(aDen.Mul(bDen.Div(GCD(aDen, bDen))))
}

// BitLen returns the bits in the longer of a's numerator and denominator.
func (a Rat) BitLen() int {
	if a.wide != nil {
		return max(a.wide.num.BitLen(), a.wide.den.BitLen())
	}
	return bits.Len64(abs64(a.num) | uint64(a.denm1+1))
}

// Float64 approximates a. It is for heuristics and never decides an answer.
func (a Rat) Float64() float64 {
	if a.wide != nil {
		approximation, _ := a.BigRat().Float64()
		return approximation
	}
	return float64(a.num) / float64(a.denm1+1)
}

// Hash returns a hash that equal numbers share.
func (a Rat) Hash() uint64 {
	if a.wide != nil {
		return a.wide.hash()
	}
	return flat.Mix(0, uint64(a.num)) + uint64(a.denm1)
}

// String returns a as "n" or "n/d".
func (a Rat) String() string {
	if a.denm1 == 0 {
		return strconv.FormatInt(a.num, 10)
	}
	return a.BigRat().RatString()
}
