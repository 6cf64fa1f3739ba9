package semantics

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

const (
	maxLeaves = 4
	tableRows = 1 << maxLeaves
)

// A circuit is a nest of bit operations over a few leaves.
type circuit struct {
	*Algebra
	leaves []*node
	// ones has all the bits that matter, and the complement of x is ones - x.
	ones   *node
	budget int
}

// table returns the truth table of one bit of x, by the bits of the leaves.
func (c *circuit) table(x *node) (rows uint16) {
	if c.budget--; c.budget < 0 {
		return 0
	}
	for op := ir.And; op <= ir.Xor; op++ {
		if x.Op == formula.Apply && x.Symbol == c.symbols[bitName(op)] {
			p, q := c.table(x.Args[0]), c.table(x.Args[1])
			return []uint16{p & q, p | q, p ^ q}[op-ir.And]
		}
	}
	if constant, coefficients, _ := x.Linear(); len(coefficients) > 0 && coefficients[0].Sign() < 0 {
		isMask := constant.Is(-1) || constant.Sign() > 0 && constant.Add(formula.N(1)).Cmp(formula.PowerOfTwo(uint(constant.Size()))) == 0
		if ones := c.Number(formula.Int, constant); isMask && (c.ones == nil || c.ones == ones) {
			c.ones = ones
			return ^c.table(c.Sub(ones, x))
		}
	}
	if !slices.Contains(c.leaves, x) {
		c.leaves = append(c.leaves, x)
	}
	leaf := slices.Index(c.leaves, x)
	for row := range tableRows {
		rows |= uint16(row>>leaf&1) << row
	}
	return rows
}

// expansion says that a nest of bit operations is a sum of multiples of
// conjunctions of its leaves. Nests that compute the same have the same sum,
// the Möbius transform of their truth table.
func (a *Algebra) expansion(app *node) *node {
	c := &circuit{Algebra: a, budget: 40}
	rows := c.table(app)
	if c.budget < 0 || len(c.leaves) > maxLeaves {
		return a.True
	}
	var coefficients [tableRows]int64
	for row := range coefficients {
		coefficients[row] = int64(rows >> row & 1)
	}
	for leaf := range maxLeaves {
		for row := range coefficients {
			if row>>leaf&1 == 1 {
				coefficients[row] -= coefficients[row^1<<leaf]
			}
		}
	}
	sum, fits := a.Int(0), a.True
	for row, k := range coefficients {
		if k == 0 {
			continue
		}
		conjunction := c.ones
		for leaf, first := 0, true; leaf < len(c.leaves); leaf++ {
			switch {
			case row>>leaf&1 == 0:
			case first:
				conjunction, first = c.leaves[leaf], false
			default:
				conjunction = a.bitwise(ir.And, conjunction, c.leaves[leaf])
			}
		}
		sum = a.Add(sum, a.Scale(conjunction, formula.N(k)))
	}
	for _, leaf := range c.leaves {
		if c.ones != nil && !c.ones.Is(-1) {
			fits = a.And(fits, a.In(leaf, formula.Between(formula.N(0), c.ones.Value)))
		}
	}
	return a.Implies(fits, a.Eq(app, sum))
}
