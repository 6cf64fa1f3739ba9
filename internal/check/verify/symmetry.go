package verify

import "slices"

// Under a hypothesis the assertions are out of reach, so each clause follows from the
// open hypotheses alone. If exchanging two constants leaves all those as they are,
// the clause holds with the two exchanged (Krishnamurthy, "Short Proofs for Tricky Formulas").

type hypothesis struct {
	assertion
	isSymmetric map[[2]term]bool // in the pairs of constants that have been tried
}

// openHypothesis supposes a closed formula.
func (c *checker) openHypothesis(literals []term) {
	require(len(literals) == 1 && !c.node(literals[0]).hasVariable, "a hypothesis is one closed formula")
	h := &hypothesis{assertion{formula: literals[0], position: len(c.script.stack) + len(c.hypotheses)}, map[[2]term]bool{}}
	c.hypotheses, c.support = append(c.hypotheses, h), &h.assertion
}

// discharge closes the last hypothesis, which an empty clause has refuted, and concludes its negation.
func (c *checker) discharge(literals []term) {
	require(len(c.hypotheses) > 0, "no hypothesis is open")
	require(len(c.premise(c.line.word())) == 0, "the clause is not empty")
	last := c.hypotheses[len(c.hypotheses)-1]
	require(slices.Equal(literals, []term{last.formula.not()}), "the clause does not deny the last hypothesis")
	last.popped, c.hypotheses, c.support = true, c.hypotheses[:len(c.hypotheses)-1], nil
	if len(c.hypotheses) > 0 {
		c.support = &c.hypotheses[len(c.hypotheses)-1].assertion
	}
}

// swap checks a clause that is an earlier one with two constants exchanged.
func (c *checker) swap(literals []term) {
	require(len(c.hypotheses) > 0, "no hypothesis is open")
	premise, constants := c.premise(c.line.word()), [2]term{c.term(c.line.word()), c.term(c.line.word())}
	for _, t := range constants {
		require(c.node(t).op == opApply && len(c.node(t).args) == 0 && !t.negated(), "a term is no constant")
	}
	require(c.sort(constants[0]) == c.sort(constants[1]), wrongSort)
	r := c.substitution(map[term]term{constants[0]: constants[1], constants[1]: constants[0]}, func(n *node, _ int32) bool { return n.isSymbolic })
	for _, h := range c.hypotheses {
		if !h.isSymmetric[constants] {
			sorted := map[term]term{}
			h.isSymmetric[constants] = c.commuted(h.formula, sorted) == c.commuted(r.replace(h.formula, 0), sorted)
			require(h.isSymmetric[constants], "a hypothesis is not symmetric in the constants")
		}
	}
	c.requireImage(literals, premise, r)
}

// commuted sorts the arguments of each or, = and distinct, and adds its results to the map.
func (ts *terms) commuted(t term, done map[term]term) term {
	result, isKnown := done[t.positive()]
	if !isKnown {
		n := *ts.node(t)
		args := make([]term, len(n.args))
		for at, arg := range n.args {
			ts.descend(func() { args[at] = ts.commuted(arg, done) })
		}
		if n.op == opOr || n.op == opEqual || n.op == opDistinct {
			slices.Sort(args)
		}
		if result = t.positive(); len(args) > 0 {
			result = ts.withArgs(&n, args)
		}
		done[t.positive()] = result
	}
	return result.signedLike(t)
}
