package verify

import (
	"bytes"
	"math/big"
	"math/bits"
	"slices"
)

// A bus has a formula for each bit of a word, the least significant first, or
// one for a formula. No operation changes its operands.
type bus []term

// circuit gives the operators on bit-vectors their meanings, as gates over the
// bits of other terms. These are the circuits of docs/proof-format.md.
type circuit struct {
	terms *terms
	buses map[term]bus
}

// blastHint says that a formula is its circuit, or that an equation of words holds of one of their bits.
func (c *checker) blastHint(word []byte) {
	number, position, isPart := bytes.Cut(word, []byte("."))
	t := c.formula(number).positive()
	if !isPart {
		c.defineOr(t, c.bits(t)[0])
		return
	}
	left, right := c.sides([]term{t})
	x, y, at := c.bits(left), c.bits(right), c.line.natural(position)
	require(at < len(x), "a term has no such bit")
	c.valid(t.not(), x[at].not(), y[at])
	c.valid(t.not(), x[at], y[at].not())
}

// defineConversion ties a bit-vector to its integer.
func (c *checker) defineConversion(t term) {
	arg := c.node(t).args[0]
	if c.node(t).op == opToInt {
		c.valid(c.atMost(c.integer(0), t))
		c.valid(c.atMost(c.number(new(big.Rat).SetInt(powerOfTwo(c.width(arg)))), t).not())
		c.valid(c.equal(t, c.valueOfBits(arg)))
	} else if value := c.value(arg); value != nil {
		c.valid(c.equal(t, c.word(c.width(t), value.Num())))
	} else {
		c.valid(c.equal(c.valueOfBits(t), c.make(opRemainder, arg, c.number(new(big.Rat).SetInt(powerOfTwo(c.width(t)))))))
	}
}

func (ts *terms) valueOfBits(t term) term {
	const widestSum = 1 << 14 // past which the weights would fill the memory
	if args := ts.argsOf(t, opWord); args != nil {
		return args[0]
	}
	if ts.width(t) > widestSum {
		return ts.make(opToInt, t)
	}
	p := polynomial{constant: zero}
	for at := range ts.width(t) {
		p.monomials = append(p.monomials, monomial{new(big.Rat).SetInt(powerOfTwo(at)), ts.weighed(ts.isSet(t, at), ts.integer(1))})
	}
	return ts.termOf(p)
}

// bits takes a formula or a bit-vector.
func (c *circuit) bits(t term) bus {
	if t.negated() {
		return c.bits(t.not()).not()
	}
	if c.buses[t] == nil {
		require(c.terms.sort(t) == boolSort || c.terms.width(t) > 0, "a term has no bits")
		c.terms.spend(c.terms.width(t))
		c.terms.descend(func() { c.buses[t] = c.blast(t) })
	}
	return c.buses[t]
}

func (c *circuit) blast(t term) (x bus) {
	ts := c.terms
	n := *ts.node(t)
	switch n.op {
	case opWord:
		return constantBus(ts.wordValue(t), ts.width(t))
	case opIte:
		return c.choose(c.bits(n.args[0])[0], c.bits(n.args[1]), c.bits(n.args[2]))
	case opEqual:
		if ts.sort(n.args[0]) == boolSort || ts.width(n.args[0]) > 0 {
			return bus{c.anyOf(c.zip(xorTable, c.bits(n.args[0]), c.bits(n.args[1]))).not()}
		}
	case opBelow:
		return bus{c.below(c.bits(n.args[0]), c.bits(n.args[1]))}
	case opLess:
		a, b, top := c.bits(n.args[0]), c.bits(n.args[1]), ts.width(n.args[0])-1
		return bus{ts.gate(majorityTable, a[top], b[top].not(), c.below(a[:top], b[:top]))}
	case opExtract:
		return c.bits(n.args[0])[n.payload.high():][:n.payload.low()]
	case opSignExtend:
		x = c.bits(n.args[0])
		return slices.Concat(x, slices.Repeat(x[len(x)-1:], ts.width(t)-len(x)))
	case opConcat:
		for _, part := range slices.Backward(n.args) {
			x = append(x, c.bits(part)...)
		}
		return x
	case opWordNot:
		return c.bits(n.args[0]).not()
	case opWordAdd:
		return c.sum(n.args)
	case opWordMultiply:
		if _, factor := ts.multiple(t); factor != t {
			return c.sum([]term{t})
		}
		fallthrough
	case opOr, opWordAnd, opWordOr, opWordXor, opWordQuotient, opWordRemainder, opShiftLeft, opShiftRight, opShiftSigned:
		x = c.bits(n.args[0])
		for _, arg := range n.args[1:] {
			x = c.combine(n.op, x, arg)
		}
		return x
	}
	if n.sort == boolSort {
		return bus{t}
	}
	for at := range ts.width(t) {
		x = append(x, ts.intern(opBit, payload(at), []term{t}))
	}
	return x
}

func (c *circuit) combine(op operator, x bus, operand term) bus {
	switch y := c.bits(operand); op {
	case opWordAnd:
		return c.zip(andTable, x, y)
	case opWordOr, opOr:
		return c.zip(orTable, x, y)
	case opWordXor:
		return c.zip(xorTable, x, y)
	case opShiftLeft:
		return c.shiftRight(x.mirrored(), y, falsity).mirrored()
	case opShiftRight:
		return c.shiftRight(x, y, falsity)
	case opShiftSigned:
		return c.shiftRight(x, y, x[len(x)-1])
	case opWordMultiply:
		return c.product(x, y)
	}
	quotient, remainder := c.divide(x, c.bits(operand)[:c.terms.unpaddedWidth(operand)])
	if op == opWordQuotient {
		return quotient
	}
	return remainder
}

func zeros(width int) bus { return slices.Repeat(bus{falsity}, width) }

func constantBus(value *big.Int, width int) bus {
	x := zeros(width)
	for at := range x {
		x[at] ^= term(value.Bit(at))
	}
	return x
}

func (x bus) not() bus {
	y := make(bus, len(x))
	for at, t := range x {
		y[at] = t.not()
	}
	return y
}

func (x bus) mirrored() bus {
	y := slices.Clone(x)
	slices.Reverse(y)
	return y
}

func (c *circuit) zip(f truthTable, x, y bus) bus {
	z := make(bus, len(x))
	for at := range z {
		z[at] = c.terms.gate(f, x[at], y[at], falsity)
	}
	return z
}

func (c *circuit) choose(condition term, then, otherwise bus) bus {
	z := make(bus, len(then))
	for at := range z {
		z[at] = c.terms.gate(iteTable, condition, then[at], otherwise[at])
	}
	return z
}

func (c *circuit) anyOf(x bus) term {
	result := falsity
	for _, t := range x {
		result = c.terms.gate(orTable, result, t, falsity)
	}
	return result
}

// below is the last borrow of x - y.
func (c *circuit) below(x, y bus) term {
	borrow := falsity
	for at := range x {
		borrow = c.terms.gate(majorityTable, x[at].not(), y[at], borrow)
	}
	return borrow
}

// addTo adds the low bits of y and a carry to a total in place, and returns the carry out.
func (c *circuit) addTo(total, y bus, carry term) term {
	c.terms.spend(len(total))
	for at, t := range total {
		total[at], carry = c.terms.gate(parityTable, t, y[at], carry), c.terms.gate(majorityTable, t, y[at], carry)
	}
	return carry
}

// multiple takes apart a product of a constant and one term, and sees any other term as one with 1.
func (ts *terms) multiple(t term) (coefficient *big.Int, factor term) {
	if args := ts.argsOf(t, opWordMultiply); len(args) == 2 && ts.wordValue(args[0]) != nil {
		return ts.wordValue(args[0]), args[1]
	}
	return one.Num(), t
}

// sum adds a shifted copy of each summand for each digit 1 of its coefficient. Then
// it subtracts one for each digit -1, and adds the constants.
func (c *circuit) sum(summands []term) bus {
	type row struct {
		position int
		x        bus
	}
	width, constant := c.terms.width(summands[0]), new(big.Int)
	total, subtracted := zeros(width), []row(nil)
	for _, t := range summands {
		if value := c.terms.wordValue(t); value != nil {
			constant.Add(constant, value)
			continue
		}
		coefficient, factor := c.terms.multiple(t)
		isSet := func(at int) bool { return at >= width || coefficient.Bit(at) == 1 }
		for at, carry := 0, false; at < width; at++ {
			if isSet(at) == carry {
				continue
			}
			// The digit is -1 at the start of a run of three ones, or of two after a carry.
			if carry = at+1 < width && isSet(at+1) && (carry || isSet(at+2)); carry {
				subtracted = append(subtracted, row{at, c.bits(factor)})
			} else {
				c.addTo(total[at:], c.bits(factor), falsity)
			}
		}
	}
	for _, r := range subtracted {
		c.addTo(total[r.position:], r.x.not(), truth)
	}
	c.addTo(total, constantBus(constant, width), falsity)
	return total
}

func (c *circuit) product(x, y bus) bus {
	total := zeros(len(x))
	for shift, t := range y {
		if t != falsity {
			c.addTo(total[shift:], c.zip(andTable, x[:len(x)-shift], slices.Repeat(bus{t}, len(x)-shift)), falsity)
		}
	}
	return total
}

// unpaddedWidth is the width of a term without the zeros that it is written with.
func (ts *terms) unpaddedWidth(t term) int {
	top := t
	if parts := ts.argsOf(t, opConcat); parts != nil {
		top = parts[0]
	}
	if value := ts.wordValue(top); value != nil {
		return ts.width(t) - ts.width(top) + value.BitLen()
	}
	return ts.width(t)
}

// divide is restoring division by the low bits of a divisor that has no others.
func (c *circuit) divide(x, y bus) (quotient, remainder bus) {
	y = append(slices.Clone(y), falsity)
	reaches := zeros(len(y) + 1) // by position: the divisor has a bit there or higher
	for at, t := range slices.Backward(y) {
		reaches[at] = c.terms.gate(orTable, reaches[at+1], t, falsity)
	}
	quotient = zeros(len(x))
	for at, t := range slices.Backward(x) {
		remainder = slices.Concat(bus{t}, remainder[:min(len(remainder), len(y)-1)]) // it was less than the divisor
		difference := slices.Clone(remainder)
		quotient[at] = c.terms.gate(andTable, c.addTo(difference, y.not(), truth), reaches[len(remainder)].not(), falsity)
		remainder = c.choose(quotient[at], difference, remainder)
	}
	if len(remainder) < len(x) { // which would lose bits of a dividend over zero
		remainder = c.choose(reaches[0], append(remainder, zeros(len(x)-len(remainder))...), x)
	}
	return quotient, remainder
}

// shiftRight is a barrel shifter, which shifts in copies of a formula.
func (c *circuit) shiftRight(x, distance bus, fill term) bus {
	stages, filler := bits.Len(uint(len(x)-1)), slices.Repeat(bus{fill}, len(x))
	for stage := range stages {
		x = c.choose(distance[stage], slices.Concat(x[1<<stage:], filler[:1<<stage]), x)
	}
	return c.choose(c.anyOf(distance[stages:]), filler, x)
}
