package circuit

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/theory"
)

// Known returns the literal of a wire, and whether it has one.
func (c *Circuit) Known(w Wire) (l theory.Lit, ok bool) {
	l = c.gates[w>>1].lit
	return l ^ theory.Lit(w&1), l != noLit
}

func (c *Circuit) lit(w Wire) theory.Lit { return c.gates[w>>1].lit ^ theory.Lit(w&1) }

// Literal returns a literal that has the value of a wire.
func (c *Circuit) Literal(root Wire) theory.Lit {
	if l, ok := c.Known(root); ok {
		return l
	}
	for c.stack = append(c.stack[:0], root); len(c.stack) > 0; {
		if c.env.Stopped() {
			return c.lit(False)
		}
		height, w := len(c.stack), c.stack[len(c.stack)-1].positive()
		if c.gates[w>>1].lit != noLit {
			flat.Pop(&c.stack)
			continue
		}
		inputs := c.inputsOf(w)
		for at := len(inputs) - 1; at >= 0; at-- {
			if c.gates[inputs[at]>>1].lit == noLit {
				c.stack = append(c.stack, inputs[at])
			}
		}
		if len(c.stack) == height {
			c.encode(w, inputs)
		}
	}
	return c.lit(root)
}

// inputsOf returns scratch space. A conjunction takes in those below it that nothing else uses.
func (c *Circuit) inputsOf(w Wire) []Wire {
	g := &c.gates[w>>1]
	if g.kind != andGate {
		return g.inputs[:]
	} else if c.recorder != nil {
		return g.inputs[:2]
	}
	c.leaves = append(c.leaves[:0], g.inputs[0], g.inputs[1])
	for at := 0; at < len(c.leaves); {
		if g := &c.gates[c.leaves[at]>>1]; g.kind == andGate && c.leaves[at].sign() == 0 && g.fanOut == 1 && g.lit == noLit {
			c.leaves[at] = g.inputs[0]
			c.leaves = append(c.leaves, g.inputs[1])
		} else {
			at++
		}
	}
	return c.leaves
}

func (c *Circuit) newVar(w Wire) theory.Var {
	if c.recorder != nil {
		return c.recorder.NewVar(w)
	}
	return c.clauses.NewVar()
}

// define adds a clause of a gate.
func (c *Circuit) define(w Wire, lits ...theory.Lit) {
	if c.clause = append(c.clause[:0], lits...); c.recorder != nil { // so that the arguments stay on the stack
		c.recorder.Define(w, c.clause)
	} else {
		c.clauses.AddClause(c.clause...)
	}
}

// encode defines a gate whose inputs have their literals.
func (c *Circuit) encode(w Wire, inputs []Wire) {
	g, out := &c.gates[w>>1], c.newVar(w).Pos()
	if g.lit = out; len(c.scopes) > 0 && int(w>>1) < c.scopes[len(c.scopes)-1].gates {
		c.encoded = append(c.encoded, w)
	}
	x, y, z := c.lit(g.inputs[0]), c.lit(g.inputs[1]), c.lit(g.inputs[2])
	switch g.kind {
	case inputGate:
	case andGate:
		for _, input := range inputs {
			c.define(w, out.Not(), c.lit(input))
		}
		c.clause = append(c.clause[:0], out)
		for _, input := range inputs {
			c.clause = append(c.clause, c.lit(input).Not())
		}
		c.define(w, c.clause...)
	case xorGate:
		for signs := range theory.Lit(4) {
			p, q := signs&1, signs>>1
			if g.inputs[2] == False {
				c.define(w, out.Not()^p^q, x^p, y^q)
			} else {
				c.define(w, out.Not()^p^q, x^p, y^q, z)
				c.define(w, out^p^q, x^p, y^q, z.Not())
			}
		}
	case muxGate:
		for sign := range theory.Lit(2) {
			c.define(w, out^sign, x.Not(), y.Not()^sign)
			c.define(w, out^sign, x, z.Not()^sign)
		}
	case majorityGate:
		for sign := range theory.Lit(2) {
			c.define(w, out.Not()^sign, x^sign, y^sign)
			c.define(w, out.Not()^sign, x^sign, z^sign)
			c.define(w, out.Not()^sign, y^sign, z^sign)
		}
	}
}

// Assert requires a wire to be true. It spares the gates at the top their variables.
func (c *Circuit) Assert(root Wire) {
	for pending := []Wire{root}; len(pending) > 0 && !c.env.Stopped(); {
		w := flat.Pop(&pending)
		switch g := c.gates[w>>1]; {
		case g.lit != noLit:
			c.AssertAny(w)
		case g.kind == andGate && w.sign() == 0 && (w == root || g.fanOut == 1):
			pending = append(pending, g.inputs[1], g.inputs[0])
		case g.kind == andGate && w.sign() != 0:
			disjuncts := append([]Wire(nil), c.inputsOf(w)...)
			for at := range disjuncts {
				disjuncts[at] = disjuncts[at].Not()
			}
			c.AssertAny(disjuncts...)
		case g.kind == xorGate && g.inputs[2] == False:
			x, y := g.inputs[0], g.inputs[1]^w.sign()
			c.AssertAny(x, y)
			c.AssertAny(x.Not(), y.Not())
		default:
			c.AssertAny(w)
		}
	}
}

// AssertEqualIf requires two words to be equal whenever a wire is true.
func (c *Circuit) AssertEqualIf(condition Wire, x, y Bus) {
	for at := 0; at < len(x) && condition != False; at++ {
		if x[at] != y[at] {
			c.AssertAny(condition.Not(), x[at], y[at].Not())
			c.AssertAny(condition.Not(), x[at].Not(), y[at])
		}
	}
}

// AssertAny requires one of some wires to be true.
func (c *Circuit) AssertAny(wires ...Wire) {
	for _, w := range wires {
		c.Literal(w)
	}
	if c.clause = c.clause[:0]; c.env.Stopped() {
		return
	}
	for _, w := range wires {
		c.clause = append(c.clause, c.lit(w))
	}
	c.clauses.AddClause(c.clause...)
}
