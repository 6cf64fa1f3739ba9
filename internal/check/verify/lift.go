package verify

import (
	"bytes"
	"slices"
)

func (c *checker) liftHint(word []byte) {
	number, conditions, isRun := bytes.Cut(word, []byte("."))
	t := c.formula(number).positive()
	if require(c.node(t).op == opEqual || c.node(t).op == opAtMost, "a lifted term is no comparison"); isRun {
		c.liftRun(t, conditions)
	} else {
		c.lift(t)
	}
}

// lift defines a comparison of an ite by the comparisons of its branches.
func (c *checker) lift(t term) {
	n := *c.node(t)
	for side, arg := range n.args {
		if ite := c.argsOf(arg, opIte); ite != nil {
			then, otherwise := [2]term(n.args), [2]term(n.args)
			then[side], otherwise[side] = ite[1], ite[2]
			c.defineIte(t, ite[0], c.make(n.op, then[:]...), c.make(n.op, otherwise[:]...))
		}
	}
}

// liftRun defines a comparison with a number by the values, 0 or 1, that the conditions
// of nested ites must have, since the other branches cannot satisfy it.
func (c *checker) liftRun(t term, conditions []byte) {
	op, sides, side := c.node(t).op, [2]term(c.node(t).args), 0
	if c.value(sides[0]) != nil {
		side = 1
	}
	limit := c.value(sides[1-side])
	require(limit != nil, "a comparison has no number")
	isExcluded := func(table *valueTable) bool {
		if op == opEqual {
			_, mayBe := slices.BinarySearch(table.values, sides[1-side])
			return table.values != nil && !mayBe
		}
		return side == 0 && table.least.Cmp(limit) > 0 || side == 1 && table.greatest.Cmp(limit) < 0
	}
	var failures []term
	for _, digit := range conditions {
		ite, holds := c.argsOf(sides[side], opIte), term(digit-'0')
		require(ite != nil && holds <= 1, "a run has no such step")
		other := c.tableOf(ite[1+holds])
		require(other != nil && isExcluded(other), "a branch off the run is possible")
		failures, sides[side] = append(failures, ite[0]^holds), ite[2-holds]
	}
	c.defineOr(t.not(), append(failures, c.make(op, sides[:]...).not())...)
}

// compareValues defines an equality of two ites of numbers: both take one of the values that they share.
func (c *checker) compareValues(t term) {
	left, right := c.sides([]term{t})
	first, second := c.tableOf(left), c.tableOf(right)
	require(first != nil && second != nil && first.values != nil && second.values != nil, "the values of a side are not known")
	var cases []term
	for _, value := range first.values {
		if _, isShared := slices.BinarySearch(second.values, value); isShared {
			cases = append(cases, c.and([]term{c.make(opEqual, left, value), c.make(opEqual, right, value)}))
		}
	}
	c.defineOr(t, cases...)
}
