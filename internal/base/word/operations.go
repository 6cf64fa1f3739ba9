package word

import (
	"math/big"
	"math/bits"
)

// combined applies an operation of math/big.
func (a Word) combined(op func(z, x, y *big.Int) *big.Int, b Word) Word {
	return adopt(a.width, op(new(big.Int), a.view(), b.view()))
}

func areSmall(a, b Word) bool { return a.wide == nil && b.wide == nil }

// Add returns a + b.
func (a Word) Add(b Word) Word {
	if sum, carry := bits.Add64(a.low, b.low, 0); a.width <= machine || areSmall(a, b) && carry == 0 {
		return New(a.width, sum)
	}
	return a.combined((*big.Int).Add, b)
}

// Sub returns a - b.
func (a Word) Sub(b Word) Word {
	if a.width <= machine || areSmall(a, b) && a.low >= b.low {
		return New(a.width, a.low-b.low)
	}
	return a.combined((*big.Int).Sub, b)
}

// Neg returns -a.
func (a Word) Neg() Word { return Zero(a.width).Sub(a) }

// Mul returns a · b.
func (a Word) Mul(b Word) Word {
	if high, low := bits.Mul64(a.low, b.low); a.width <= machine || areSmall(a, b) && high == 0 {
		return New(a.width, low)
	}
	return a.combined((*big.Int).Mul, b)
}

// Div returns the quotient without sign, which is all ones if b is zero.
func (a Word) Div(b Word) Word {
	switch {
	case b.IsZero():
		return Ones(a.width)
	case areSmall(a, b):
		return New(a.width, a.low/b.low)
	}
	return a.combined((*big.Int).Quo, b)
}

// Rem returns the remainder without sign, which is a if b is zero.
func (a Word) Rem(b Word) Word { return a.Sub(a.Div(b).Mul(b)) }

// Inverse returns the word whose product with an odd one is 1, by Newton's method.
func (a Word) Inverse() Word {
	inverse, two := a, New(a.width, 2)
	for exact := 3; exact < a.width; exact *= 2 {
		inverse = inverse.Mul(two.Sub(a.Mul(inverse)))
	}
	return inverse
}

// Not inverts every bit.
func (a Word) Not() Word {
	if a.width <= machine {
		return New(a.width, ^a.low)
	}
	return adopt(a.width, new(big.Int).Not(a.view()))
}

// And returns the bits that both have.
func (a Word) And(b Word) Word {
	if areSmall(a, b) {
		return New(a.width, a.low&b.low)
	}
	return a.combined((*big.Int).And, b)
}

// Or returns the bits that either has.
func (a Word) Or(b Word) Word {
	if areSmall(a, b) {
		return New(a.width, a.low|b.low)
	}
	return a.combined((*big.Int).Or, b)
}

// Xor returns the bits that only one has.
func (a Word) Xor(b Word) Word {
	if areSmall(a, b) {
		return New(a.width, a.low^b.low)
	}
	return a.combined((*big.Int).Xor, b)
}

// Shl shifts towards the most significant bit.
func (a Word) Shl(count int) Word {
	if a.width <= machine || a.BitLen()+count <= machine {
		return New(a.width, a.low<<count)
	}
	return adopt(a.width, new(big.Int).Lsh(a.view(), uint(count)))
}

// Extract returns so many bits from a position on. Those past a's width are zero.
func (a Word) Extract(from, width int) Word {
	if a.wide == nil {
		return New(width, a.low>>from)
	}
	digits := a.wide.Bits()
	digits = digits[min(from/bits.UintSize, len(digits)):min((from+width)/bits.UintSize+1, len(digits))]
	return adopt(width, new(big.Int).Rsh(new(big.Int).SetBits(digits), uint(from%bits.UintSize)))
}

// Concat returns the bits of a above those of b.
func (a Word) Concat(b Word) Word {
	width := a.width + b.width
	a.width = width
	return a.Shl(b.width).Or(b)
}

// SignExtend repeats the most significant bit up to a greater width.
func (a Word) SignExtend(width int) Word {
	if a.IsNegative() {
		return Ones(width - a.width).Concat(a)
	}
	a.width = width
	return a
}
