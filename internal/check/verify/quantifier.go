package verify

import "slices"

// The witnesses of a chain of quantifiers are a counterexample, if there is one.
// Each is chosen, as by Hilbert's epsilon, so that the rest of the chain is false.

func (ts *terms) quantifierSort(op operator, p payload, args []term) sortID {
	switch op {
	case opForall:
		ts.requireSort(boolSort, args[0])
		return boolSort
	case opWitness:
		for formula := args[0]; ; formula, p = ts.node(formula).args[0], p-1 {
			if require(ts.argsOf(formula, opForall) != nil, "a formula has too few quantifiers"); p == 0 {
				return sortID(ts.node(formula).payload)
			}
		}
	}
	return sortID(p.low())
}

// instance checks that a clause is the negation of a quantifier, and its body at some terms.
func (c *checker) instance(literals []term) {
	require(len(literals) == 2, "the clause has not two literals")
	require(literals[1] == c.instantiate(literals[0].not(), c.arguments()), "the formula is not that instance")
}

// skolem checks that a clause is a quantifier, and the negation of its body at so many witnesses.
func (c *checker) skolem(literals []term) {
	require(len(literals) == 2, "the clause has not two literals")
	var witnesses []term
	for at := range c.line.natural(c.line.word()) {
		witnesses = append(witnesses, c.intern(opWitness, payload(at), literals[:1]))
	}
	require(literals[1].not() == c.instantiate(literals[0], witnesses), "the formula is not the instance at the witnesses")
}

// generalize checks a clause that is an earlier one with its last literal
// quantified, over variables that the others do not have.
func (c *checker) generalize(literals []term) {
	premise, variables := c.premise(c.line.word()), c.arguments()
	require(len(premise) > 0, "the premise is empty")
	others, body := premise[:len(premise)-1], premise[len(premise)-1]
	for _, l := range others {
		require(c.abstract(variables, l) == l, "a variable is free in another literal")
	}
	require(slices.Equal(literals, append(slices.Clone(others), c.forall(variables, body))), "the clause is not that generalisation")
}
