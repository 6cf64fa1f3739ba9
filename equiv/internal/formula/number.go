package formula

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// A Number is an immutable rational. Integers that fit a word allocate nothing.
type Number struct {
	small int64
	large *big.Rat // nil exactly if the number is an integer above MinInt64 and fits
}

// N returns the number n.
func N(n int64) Number {
	if n == math.MinInt64 {
		return Number{large: big.NewRat(n, 1)}
	}
	return Number{small: n}
}

// FromRat returns the number r, which must not change afterwards.
func FromRat(r *big.Rat) Number {
	if r.IsInt() && r.Num().BitLen() < 64 {
		return Number{small: r.Num().Int64()}
	}
	return Number{large: r}
}

// FromInt returns the number n.
func FromInt(n *big.Int) Number { return FromRat(new(big.Rat).SetInt(n)) }

// PowerOfTwo returns 2 to the n.
func PowerOfTwo(n uint) Number {
	if n < 63 {
		return N(1 << n)
	}
	return FromInt(new(big.Int).Lsh(big.NewInt(1), n))
}

// Rat returns x. The caller must not change it.
func (x Number) Rat() *big.Rat {
	if x.large != nil {
		return x.large
	}
	return new(big.Rat).SetInt64(x.small)
}

// Int returns the integer x. The caller must not change it.
func (x Number) Int() *big.Int { return x.Rat().Num() }

// Int64 returns x, if it is a small integer.
func (x Number) Int64() (int64, bool) { return x.small, x.large == nil }

// Is reports whether x is n.
func (x Number) Is(n int64) bool { return x.large == nil && x.small == n }

// IsInt reports whether x is an integer.
func (x Number) IsInt() bool { return x.large == nil || x.large.IsInt() }

// Sign returns -1, 0 or 1.
func (x Number) Sign() int {
	if x.large != nil {
		return x.large.Sign()
	}
	return cmp.Compare(x.small, 0)
}

// Cmp returns the sign of x - y.
func (x Number) Cmp(y Number) int {
	switch {
	case x.large == nil && y.large == nil:
		return cmp.Compare(x.small, y.small)
	case !x.IsInt() || !y.IsInt():
		return x.Rat().Cmp(y.Rat())
	case x.large == nil:
		return -y.Sign()
	case y.large == nil:
		return x.Sign()
	}
	return x.large.Num().Cmp(y.large.Num())
}

// combine applies an operation, without reducing a fraction where it can.
func combine(x, y Number, onInts func(z, x, y *big.Int) *big.Int, onRats func(z, x, y *big.Rat) *big.Rat) Number {
	z := new(big.Rat)
	if x.IsInt() && y.IsInt() {
		onInts(z.Num(), x.Int(), y.Int())
		return FromRat(z)
	}
	return FromRat(onRats(z, x.Rat(), y.Rat()))
}

// Add returns x + y.
func (x Number) Add(y Number) Number {
	if sum := x.small + y.small; x.large == nil && y.large == nil && (sum > x.small) == (y.small > 0) {
		return N(sum)
	}
	return combine(x, y, (*big.Int).Add, (*big.Rat).Add)
}

// Neg returns -x.
func (x Number) Neg() Number { return x.Mul(N(-1)) }

// Abs returns |x|.
func (x Number) Abs() Number { return x.Mul(N(int64(x.Sign() | 1))) }

// Sub returns x - y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Mul returns x * y.
func (x Number) Mul(y Number) Number {
	switch {
	case y.Is(1):
		return x
	case x.large == nil && y.large == nil:
		high, low := bits.Mul64(uint64(max(x.small, -x.small)), uint64(max(y.small, -y.small)))
		if high == 0 && low <= math.MaxInt64 {
			return N(x.small * y.small)
		}
	}
	return combine(x, y, (*big.Int).Mul, (*big.Rat).Mul)
}

// Quo returns x / y.
func (x Number) Quo(y Number) Number {
	if x.large == nil && y.large == nil && x.small%y.small == 0 {
		return N(x.small / y.small)
	}
	return FromRat(new(big.Rat).Quo(x.Rat(), y.Rat()))
}

// FloorDiv returns the greatest integer that is at most x / y, for a positive integer y.
func (x Number) FloorDiv(y Number) Number {
	if x.large == nil && y.large == nil {
		return N(x.small/y.small + x.small%y.small>>63)
	}
	return FromInt(new(big.Int).Div(x.Rat().Num(), new(big.Int).Mul(x.Rat().Denom(), y.Int())))
}

// Mod returns the remainder of FloorDiv.
func (x Number) Mod(y Number) Number { return x.Sub(x.FloorDiv(y).Mul(y)) }

// GCD returns the greatest common divisor of two integers.
func (x Number) GCD(y Number) Number {
	if x.large != nil || y.large != nil {
		return FromInt(new(big.Int).GCD(nil, nil, x.Int(), y.Int()))
	}
	a, b := x.small, y.small
	for b != 0 {
		a, b = b, a%b
	}
	return N(max(a, -a))
}

// Size returns about the number of bits in x.
func (x Number) Size() int {
	switch {
	case x.large == nil:
		return bits.Len64(uint64(max(x.small, -x.small)))
	case x.large.IsInt():
		return x.large.Num().BitLen()
	}
	return x.large.Num().BitLen() + x.large.Denom().BitLen()
}

func (x Number) hash() uint64 {
	if x.large != nil {
		return uint64(x.large.Num().Bits()[0])*31 + uint64(x.Size())
	}
	return uint64(x.small)
}

func (x Number) String() string { return x.Rat().RatString() }

// An Interval holds the numbers from Lo to Hi, or all if it is not Bounded.
type Interval struct {
	Lo, Hi  Number
	Bounded bool
}

// Between returns the interval with the given ends, in either order.
func Between(x, y Number) Interval {
	if x.Cmp(y) > 0 {
		x, y = y, x
	}
	return Interval{x, y, max(x.Size(), y.Size()) < 160}
}

// Within reports whether i lies in j.
func (i Interval) Within(j Interval) bool {
	return i.Bounded && i.Lo.Cmp(j.Lo) >= 0 && i.Hi.Cmp(j.Hi) <= 0
}

// Join returns the least interval that holds both.
func (i Interval) Join(j Interval) Interval {
	if j.Lo.Cmp(i.Lo) < 0 {
		i.Lo = j.Lo
	}
	if j.Hi.Cmp(i.Hi) > 0 {
		i.Hi = j.Hi
	}
	i.Bounded = i.Bounded && j.Bounded
	return i
}

// Scale returns the products of the numbers in i with k.
func (i Interval) Scale(k Number) Interval {
	if !i.Bounded {
		return i
	}
	return Between(i.Lo.Mul(k), i.Hi.Mul(k))
}

// NotNegative reports whether i holds no negative number.
func (i Interval) NotNegative() bool { return i.Bounded && i.Lo.Sign() >= 0 }
