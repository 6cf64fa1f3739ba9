package circuit

// And returns the conjunction. It looks one level into its inputs (Brummayer and
// Biere, "Local Two-Level And-Inverter Graph Minimization without Blowup").
func (c *Circuit) And(x, y Wire) Wire {
	x, y = min(x, y), max(x, y)
	switch {
	case x == False || x == y.Not():
		return False
	case x == True || x == y:
		return y
	}
	if g := &c.gates[y>>1]; g.kind == andGate && c.recorder == nil {
		p, q := g.inputs[0], g.inputs[1]
		if q.positive() == x.positive() {
			p, q = q, p
		}
		switch isNegated := y.sign() != 0; {
		case p == x && isNegated:
			return c.intern(andGate, min(x, q.Not()), max(x, q.Not()), False)
		case p == x:
			return y
		case p == x.Not() && isNegated:
			return x
		case p == x.Not():
			return False
		}
	}
	return c.intern(andGate, x, y, False)
}

// Or returns the disjunction.
func (c *Circuit) Or(x, y Wire) Wire { return c.And(x.Not(), y.Not()).Not() }

// Xor returns the exclusive or.
func (c *Circuit) Xor(x, y Wire) Wire {
	sign := x.sign() ^ y.sign()
	x, y = min(x, y).positive(), max(x, y).positive()
	switch g := &c.gates[y>>1]; {
	case x == y:
		return sign
	case x == False:
		return y ^ sign
	case g.kind == xorGate && g.inputs[2] == False && (g.inputs[0] == x || g.inputs[1] == x) && c.recorder == nil:
		return g.inputs[0] ^ g.inputs[1] ^ x ^ sign
	}
	return c.intern(xorGate, x, y, False) ^ sign
}

func sorted(x, y, z Wire) (least, middle, greatest Wire) {
	least, greatest = min(x, y, z), max(x, y, z)
	return least, x ^ y ^ z ^ least ^ greatest, greatest
}

// parity is the sum bit of a full adder.
func (c *Circuit) parity(x, y, z Wire) Wire {
	sign := x.sign() ^ y.sign() ^ z.sign()
	switch x, y, z = sorted(x.positive(), y.positive(), z.positive()); {
	case x == False:
		return c.Xor(y, z) ^ sign
	case x == y:
		return z ^ sign
	case y == z:
		return x ^ sign
	}
	return c.intern(xorGate, x, y, z) ^ sign
}

// majority is the carry of a full adder.
func (c *Circuit) majority(x, y, z Wire) Wire {
	switch x, y, z = sorted(x, y, z); {
	case x == y || y == z:
		return y
	case x == y.Not():
		return z
	case y == z.Not():
		return x
	case x == False:
		return c.And(y, z)
	case x == True:
		return c.Or(y, z)
	}
	sign := x.sign()
	return c.intern(majorityGate, x^sign, y^sign, z^sign) ^ sign
}

// Mux returns then if the condition is true, and otherwise if not.
func (c *Circuit) Mux(condition, then, otherwise Wire) Wire {
	if condition.sign() != 0 {
		condition, then, otherwise = condition.Not(), otherwise, then
	}
	if condition == False {
		return otherwise
	}
	then, otherwise = c.given(condition, then), c.given(condition.Not(), otherwise)
	switch {
	case then == otherwise:
		return then
	case then.IsConstant():
		return c.And(condition.Not(), otherwise^then) ^ then
	case otherwise.IsConstant():
		return c.And(condition, then^otherwise) ^ otherwise
	case then == otherwise.Not():
		return c.Xor(condition, otherwise)
	}
	sign := then.sign()
	return c.intern(muxGate, condition, then^sign, otherwise^sign) ^ sign
}

// given simplifies a wire for the case that a condition is true.
func (c *Circuit) given(condition, w Wire) Wire {
	switch g := &c.gates[w>>1]; {
	case w.positive() == condition.positive():
		return Constant(w == condition)
	case g.kind == muxGate && g.inputs[0] == condition.positive() && c.recorder == nil:
		return g.inputs[1+condition.sign()] ^ w.sign()
	}
	return w
}
