package num

import "math/bits"

// A Divisor tests and divides exactly by multiplying with an inverse modulo
// 2⁶⁴ (Granlund and Montgomery, "Division by Invariant Integers").
type Divisor struct {
	odd, inverse uint64
	twos         int
}

// NewDivisor prepares division by a positive number.
func NewDivisor(d int64) Divisor {
	twos := bits.TrailingZeros64(uint64(d))
	odd := uint64(d) >> twos
	inverse := 3*odd ^ 2 // right in five bits; each step doubles that
	for range 4 {
		inverse *= 2 - odd*inverse
	}
	return Divisor{odd, inverse, twos}
}

// Value returns the divisor.
func (d Divisor) Value() int64 { return int64(d.odd << d.twos) }

// Divides reports whether n is a multiple of d.
func (d Divisor) Divides(n int64) bool {
	overflow, _ := bits.Mul64(abs64(n)*d.inverse, d.odd)
	return overflow == 0 && bits.TrailingZeros64(uint64(n)) >= d.twos
}

// Quotient returns n/d for a multiple n of d.
func (d Divisor) Quotient(n int64) int64 { return n >> (d.twos & 63) * int64(d.inverse) }
