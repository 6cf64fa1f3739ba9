package circuit

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/word"
)

// A Bus has a wire for each bit of a word, the least significant first. No
// operation changes its operands, which are of one width.
type Bus []Wire

// BusOf returns the wires of a constant.
func BusOf(value word.Word) Bus {
	bus := make(Bus, value.Width())
	for at := range value.BitLen() {
		bus[at] = Constant(value.Bit(at))
	}
	return bus
}

// Inputs returns a bus about which nothing is known.
func (c *Circuit) Inputs(width int) Bus {
	bus := make(Bus, width)
	for at := range bus {
		bus[at] = c.InputOf(noLit)
	}
	return bus
}

// Not inverts every bit.
func (x Bus) Not() Bus {
	bus := make(Bus, len(x))
	for at, w := range x {
		bus[at] = w.Not()
	}
	return bus
}

// Count returns how many wires are not False.
func (x Bus) Count() (count int) {
	for _, w := range x {
		if w != False {
			count++
		}
	}
	return count
}

// Trimmed leaves out the leading zeros.
func (x Bus) Trimmed() Bus {
	for len(x) > 0 && x[len(x)-1] == False {
		x = x[:len(x)-1]
	}
	return x
}

// Key is the same for buses with the same wires, and for no others.
func (x Bus) Key() string {
	key := make([]byte, 0, 4*len(x))
	for _, w := range x {
		key = binary.LittleEndian.AppendUint32(key, uint32(w))
	}
	return string(key)
}

// Zip applies a gate to each pair of bits.
func (c *Circuit) Zip(gate func(*Circuit, Wire, Wire) Wire, x, y Bus) Bus {
	bus := make(Bus, len(x))
	for at := range bus {
		bus[at] = gate(c, x[at], y[at])
	}
	return bus
}

// Select returns then if the condition is true, and otherwise if not.
func (c *Circuit) Select(condition Wire, then, otherwise Bus) Bus {
	bus := make(Bus, len(then))
	for at := range bus {
		bus[at] = c.Mux(condition, then[at], otherwise[at])
	}
	return bus
}

// Any is true if some bit is.
func (c *Circuit) Any(x Bus) Wire {
	result := False
	for _, w := range x {
		result = c.Or(result, w)
	}
	return result
}

// Equal is true if the words are.
func (c *Circuit) Equal(x, y Bus) Wire {
	for at := range x {
		if x[at] == y[at].Not() {
			return False
		}
	}
	differ := False
	for at := range x {
		differ = c.Or(differ, c.Xor(x[at], y[at]))
	}
	return differ.Not()
}

// Below is true if x < y, without sign. Its gates are the borrows of x - y.
func (c *Circuit) Below(x, y Bus) Wire {
	borrow := False
	for at := range x {
		borrow = c.majority(x[at].Not(), y[at], borrow)
	}
	return borrow
}

// Less is true if x < y, in two's complement.
func (c *Circuit) Less(x, y Bus) Wire {
	top := len(x) - 1
	return c.majority(x[top], y[top].Not(), c.Below(x[:top], y[:top]))
}

// accumulate adds the low bits of y and a carry to x in place, and returns the carry out.
func (c *Circuit) accumulate(x, y Bus, carry Wire) Wire {
	for at, w := range x {
		x[at], carry = c.parity(w, y[at], carry), c.majority(w, y[at], carry)
	}
	return carry
}

// A Summand is a word times a constant.
type Summand struct {
	Coefficient word.Word
	Bus         Bus
}

// Sum adds the summands in order, so that sums which begin alike share adders.
// What is subtracted, and the constant, come last.
func (c *Circuit) Sum(summands []Summand, constant word.Word) Bus {
	total := make(Bus, constant.Width())
	for _, isSubtracted := range [...]bool{false, true} {
		for _, s := range summands {
			for position, isNegative := range signedDigits(s.Coefficient) {
				switch {
				case c.env.Stopped():
					return total
				case isNegative != isSubtracted:
				case isNegative:
					c.accumulate(total[position:], s.Bus.Not(), True)
				default:
					c.accumulate(total[position:], s.Bus, False)
				}
			}
		}
	}
	c.accumulate(total, BusOf(constant), False)
	return total
}

// signedDigits yields the positions of the digits 1 and -1 in a short spelling of
// a constant, and which are -1 (Reitwiesner, "Binary Arithmetic").
func signedDigits(k word.Word) func(yield func(position int, isNegative bool) bool) {
	return func(yield func(int, bool) bool) {
		isSet := func(at int) bool { return at >= k.Width() || k.Bit(at) }
		carry := false
		for at := k.TrailingZeros(); at < min(k.Width(), k.BitLen()+1); at++ {
			if k.Bit(at) == carry {
				continue
			}
			// A run of ones is cheaper as a difference if it is longer than two, or goes on one.
			if carry = at+1 < k.Width() && k.Bit(at+1) && (carry || isSet(at+2)); !yield(at, carry) {
				return
			}
		}
	}
}

// Product adds a shifted copy of one factor for each bit of the other.
func (c *Circuit) Product(x, y Bus) Bus {
	if order := x.Count() - y.Count(); c.recorder == nil && (order < 0 || order == 0 && slices.Compare(x, y) > 0) {
		x, y = y, x
	}
	total, row := make(Bus, len(x)), make(Bus, len(x))
	for shift := 0; shift < len(y) && !c.env.Stopped(); shift++ {
		if y[shift] == False {
			continue
		}
		for at, w := range x[:len(x)-shift] {
			row[at] = c.And(w, y[shift])
		}
		c.accumulate(total[shift:], row, False)
	}
	return total
}

// Divide is restoring division. If y is zero, the quotient is all ones and the remainder is x.
// The divisor may lack leading zeros.
func (c *Circuit) Divide(x, y Bus) (quotient, remainder Bus) {
	trimmed := Bus.Trimmed
	if c.recorder != nil { // a checker may know of more zeros
		trimmed = func(x Bus) Bus { return x }
	}
	divisor := append(slices.Clone(trimmed(y)), False)
	isBeyond := make(Bus, len(divisor)+1) // by position: the divisor has a bit there or higher
	for at, w := range slices.Backward(divisor) {
		isBeyond[at] = c.Or(isBeyond[at+1], w)
	}
	quotient = make(Bus, len(x))
	for at := len(x) - 1; at >= 0 && !c.env.Stopped(); at-- {
		// The remainder so far is less than the divisor, and so no longer.
		remainder = trimmed(slices.Concat(x[at:at+1], remainder[:min(len(remainder), len(divisor)-1)]))
		difference := slices.Clone(remainder)
		quotient[at] = c.And(c.accumulate(difference, divisor[:len(remainder)].Not(), True), isBeyond[len(remainder)].Not())
		remainder = c.Select(quotient[at], difference, remainder)
	}
	remainder = append(remainder, make(Bus, len(x)-len(remainder))...)
	if len(divisor) < len(x) {
		remainder = c.Select(isBeyond[0], remainder, x)
	}
	return quotient, remainder
}

// ShiftRight is a barrel shifter, which shifts in copies of a wire.
func (c *Circuit) ShiftRight(x, distance Bus, fill Wire) Bus {
	stages := bits.Len(uint(len(x) - 1))
	filler := slices.Repeat(Bus{fill}, len(x))
	for stage := 0; stage < stages && !c.env.Stopped(); stage++ {
		x = c.Select(distance[stage], slices.Concat(x[1<<stage:], filler[:1<<stage]), x)
	}
	return c.Select(c.Any(distance[stages:]), filler, x)
}

// ShiftLeft shifts in zeros.
func (c *Circuit) ShiftLeft(x, distance Bus) Bus {
	mirrored := slices.Clone(x)
	slices.Reverse(mirrored)
	mirrored = c.ShiftRight(mirrored, distance, False)
	slices.Reverse(mirrored)
	return mirrored
}
