package num

import (
	"math"
	"math/bits"
)

// Add64 returns a+b and whether its magnitude fits 63 bits.
func Add64(a, b int64) (sum int64, ok bool) {
	sum = a + b
	return sum, (sum^a)&(sum^b) >= 0 && sum != math.MinInt64
}

// Mul64 returns a·b and whether its magnitude fits 63 bits.
func Mul64(a, b int64) (product int64, ok bool) {
	high, low := bits.Mul64(abs64(a), abs64(b))
	return a * b, high|low>>63 == 0
}

func abs64(a int64) uint64 {
	sign := a >> 63
	return uint64((a ^ sign) - sign)
}

// GCD64 returns the non-negative greatest common divisor of a and b.
func GCD64(a, b int64) int64 {
	u, v := abs64(a), abs64(b)
	if u < v {
		u, v = v, u
	}
	if v <= 1 {
		if v == 0 {
			return int64(u)
		}
		return 1
	}
	// One division first: the binary method is slow on operands of unlike size.
	if u %= v; u == 0 {
		return int64(v)
	}
	twos := bits.TrailingZeros64(u | v)
	u >>= bits.TrailingZeros64(u)
	v >>= bits.TrailingZeros64(v)
	for u != v {
		difference := int64(u - v)
		v = min(u, v)
		u = abs64(difference) >> (bits.TrailingZeros64(uint64(difference)) & 63)
	}
	return int64(u << twos)
}
