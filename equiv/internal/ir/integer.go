package ir

import (
	"math"
	"math/bits"
)

// Compute applies an arithmetic, bitwise or comparison operator to integers of
// kind k. If the result is undefined, fault tells why.
func Compute(op Op, k Kind, x, y int64) (result int64, fault string) {
	overflow := false
	switch op {
	case Neg:
		return Compute(Sub, k, 0, x)
	case Complement:
		return k.Wrap(^x), ""
	case Add:
		result = x + y
		overflow = (result > x) != (y > 0)
	case Sub:
		result = x - y
		overflow = (result < x) != (y > 0)
	case Mul:
		result = x * y
		high, _ := bits.Mul64(uint64(x), uint64(y))
		overflow = int64(high)-x>>63&y-y>>63&x != result>>63
	case Div, Rem:
		return divide(op, k, x, y)
	case And:
		result = x & y
	case Or:
		result = x | y
	case Xor:
		result = x ^ y
	case Shl, Shr:
		return shift(op, k, x, y)
	default:
		return compare(op, k, x, y), ""
	}
	wrapped := k.Wrap(result)
	if k.IsSigned() && (overflow || wrapped != result) {
		return wrapped, "signed overflow"
	}
	return wrapped, ""
}

func divide(op Op, k Kind, x, y int64) (result int64, fault string) {
	switch {
	case y == 0:
		return 0, "division by zero"
	case !k.IsSigned() && op == Div:
		return int64(uint64(x) / uint64(y)), ""
	case !k.IsSigned():
		return int64(uint64(x) % uint64(y)), ""
	case y == -1 && x == math.MinInt64>>(64-k.Bits()):
		return 0, "signed overflow"
	case op == Div:
		return x / y, ""
	}
	return x % y, ""
}

func shift(op Op, k Kind, x, count int64) (result int64, fault string) {
	switch {
	case uint64(count) >= uint64(k.Bits()):
		return 0, "shift count out of range"
	case op == Shr && k.IsSigned():
		return x >> count, ""
	case op == Shr:
		return int64(uint64(x) >> count), ""
	}
	result = k.Wrap(x << count)
	if k.IsSigned() && (x < 0 || result>>count != x) {
		return result, "signed left shift out of range"
	}
	return result, ""
}

func compare(op Op, k Kind, x, y int64) int64 {
	if k == Uint64 {
		x, y = x^math.MinInt64, y^math.MinInt64
	}
	if op == Less && x < y || op == LessEq && x <= y || op == Equal && x == y {
		return 1
	}
	return 0
}
