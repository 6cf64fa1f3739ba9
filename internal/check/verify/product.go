package verify

// defineSigns gives a product of two numbers the rule of signs.
func (c *checker) defineSigns(t term) {
	factors, zero := c.node(t).args, c.integer(0)
	require(len(factors) == 2, "a product has not two factors")
	// hasSign says that a term is at least zero, or at most zero.
	hasSign := func(t term, isPositive bool) term {
		if isPositive {
			return c.atMost(zero, t)
		}
		return c.atMost(t, zero)
	}
	for _, left := range [...]bool{true, false} {
		for _, right := range [...]bool{true, false} {
			c.valid(hasSign(factors[0], left).not(), hasSign(factors[1], right).not(), hasSign(t, left == right))
			c.valid(hasSign(factors[0], left), hasSign(factors[1], right), hasSign(t, left != right).not())
		}
	}
}

// defineDivision says what a quotient is, and a remainder, unless the divisor is zero.
func (c *checker) defineDivision(t term) {
	n, zero := *c.node(t), c.integer(0)
	dividend, divisor := n.args[0], n.args[1]
	isByZero, multiple := c.equal(divisor, zero), c.make(opMultiply, divisor, t)
	if n.op == opDivide {
		c.valid(isByZero, c.equal(dividend, multiple))
		return
	}
	remainder := c.make(opRemainder, dividend, divisor)
	c.valid(isByZero, c.equal(dividend, c.make(opAdd, multiple, remainder)))
	c.valid(isByZero, c.atMost(zero, remainder))
	c.valid(c.atMost(divisor, zero), c.atMost(divisor, remainder).not())
	c.valid(c.atMost(zero, divisor), c.atMost(c.negative(divisor), remainder).not())
}
