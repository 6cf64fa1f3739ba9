// Package word is arithmetic modulo a power of two: the values of bit-vectors.
//
// A Word is immutable. A value below 2⁶⁴ lies in a machine word, whatever the
// width, and any other in a big integer, so each has one representation. The
// operands of a binary operation have one width, except those of Concat.
package word

import (
	"cmp"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/sooth-smt/sooth/internal/base/flat"
)

const machine = 64 // bits

// A Word is a natural number below 2 to the power of its width.
type Word struct {
	low   uint64   // 0 when wide is set
	wide  *big.Int // nil while the value fits low
	width int
}

// New returns the low bits of a value.
func New(width int, value uint64) Word {
	if width < machine {
		value &= 1<<width - 1
	}
	return Word{low: value, width: width}
}

// FromBig returns n modulo 2^width, and keeps no reference to n.
func FromBig(width int, n *big.Int) Word { return adopt(width, new(big.Int).Set(n)) }

// adopt is FromBig for a number that nothing else uses.
func adopt(width int, n *big.Int) Word {
	if n.Sign() < 0 || n.BitLen() > width {
		mask := new(big.Int).Lsh(big.NewInt(1), uint(width))
		n.And(n, mask.Sub(mask, big.NewInt(1)))
	}
	if n.IsUint64() {
		return Word{low: n.Uint64(), width: width}
	}
	return Word{wide: n, width: width}
}

// FromBits returns the word with the bits for which isSet is true. Bit 0 is the least significant.
func FromBits(width int, isSet func(bit int) bool) Word {
	if width <= machine {
		w := Word{width: width}
		for at := range width {
			if isSet(at) {
				w.low |= 1 << at
			}
		}
		return w
	}
	digits := make([]big.Word, width/bits.UintSize+1)
	for at := range width {
		if isSet(at) {
			digits[at/bits.UintSize] |= 1 << (at % bits.UintSize)
		}
	}
	return adopt(width, new(big.Int).SetBits(digits))
}

// Zero returns the word with no bit set.
func Zero(width int) Word { return Word{width: width} }

// One returns 1.
func One(width int) Word { return Word{low: 1, width: width} }

// Ones returns the word with every bit set.
func Ones(width int) Word { return Zero(width).Not() }

// Width returns the number of bits.
func (a Word) Width() int { return a.width }

// Uint64 returns the value, and whether it fits.
func (a Word) Uint64() (value uint64, fits bool) { return a.low, a.wide == nil }

// Big returns the value as a new number.
func (a Word) Big() *big.Int { return new(big.Int).Set(a.view()) }

// view returns the value as a number that must not be changed.
func (a Word) view() *big.Int {
	if a.wide != nil {
		return a.wide
	}
	return new(big.Int).SetUint64(a.low)
}

// IsZero reports whether no bit is set.
func (a Word) IsZero() bool { return a.low == 0 && a.wide == nil }

// IsOne reports whether the value is 1.
func (a Word) IsOne() bool { return a.low == 1 }

// IsOnes reports whether every bit is set.
func (a Word) IsOnes() bool { return a.OnesCount() == a.width }

// IsNegative reports whether the most significant bit is set.
func (a Word) IsNegative() bool { return a.Bit(a.width - 1) }

// Bit reports whether a bit is set.
func (a Word) Bit(at int) bool {
	if a.wide != nil {
		return a.wide.Bit(at) != 0
	}
	return a.low>>at&1 != 0
}

// BitLen returns the width without the leading zeros.
func (a Word) BitLen() int {
	if a.wide != nil {
		return a.wide.BitLen()
	}
	return bits.Len64(a.low)
}

// TrailingZeros returns the position of the lowest bit that is set, or the width.
func (a Word) TrailingZeros() int {
	switch {
	case a.wide != nil:
		return int(a.wide.TrailingZeroBits())
	case a.low == 0:
		return a.width
	}
	return bits.TrailingZeros64(a.low)
}

// OnesCount returns how many bits are set.
func (a Word) OnesCount() (count int) {
	if a.wide == nil {
		return bits.OnesCount64(a.low)
	}
	for _, digit := range a.wide.Bits() {
		count += bits.OnesCount(uint(digit))
	}
	return count
}

// AtMost returns the value, or limit if that is less.
func (a Word) AtMost(limit int) int {
	if a.wide != nil {
		return limit
	}
	return int(min(a.low, uint64(limit)))
}

// Cmp compares the values, without sign.
func (a Word) Cmp(b Word) int {
	if a.wide == nil && b.wide == nil {
		return cmp.Compare(a.low, b.low)
	}
	return a.view().Cmp(b.view())
}

// Equal reports whether the values are the same.
func (a Word) Equal(b Word) bool { return a.Cmp(b) == 0 }

// Hash is the same for equal words.
func (a Word) Hash() uint64 {
	hash := flat.Mix(uint64(a.width), a.low)
	if a.wide != nil {
		for _, digit := range a.wide.Bits() {
			hash = flat.Mix(hash, uint64(digit))
		}
	}
	return hash
}

// String returns an SMT-LIB literal, which is hexadecimal if the width allows.
func (a Word) String() string {
	prefix, base, length := "#b", 2, a.width
	if a.width%4 == 0 {
		prefix, base, length = "#x", 16, a.width/4
	}
	digits := strconv.FormatUint(a.low, base)
	if a.wide != nil {
		digits = a.wide.Text(base)
	}
	return prefix + strings.Repeat("0", length-len(digits)) + digits
}
