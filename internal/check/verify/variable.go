package verify

import "slices"

// A free variable stands for any value. A bound one is a de Bruijn index, so
// formulas that differ only in the names of theirs are one term, and no
// substitution can capture (Charguéraud, "The Locally Nameless Representation").

func (ts *terms) newVariable(sort sortID) term {
	ts.variables++
	return ts.intern(opVariable, pair(ts.variables, sort), nil)
}

// A replacer rebuilds terms with other leaves. The depth of a subterm is the
// number of quantifiers above it.
type replacer struct {
	*terms
	enters func(n *node, depth int32) bool
	leaf   func(t term, depth int32) term
	done   map[occurrence]term
}

type occurrence struct {
	term  term
	depth int32
}

func (r *replacer) replace(t term, depth int32) term {
	n := r.node(t)
	if !r.enters(n, depth) {
		return t
	}
	if len(n.args) == 0 {
		return r.leaf(t.positive(), depth).signedLike(t)
	}
	key := occurrence{t.positive(), depth}
	result, isKnown := r.done[key]
	if !isKnown {
		if n.op == opForall {
			depth++
		}
		args := slices.Clone(n.args)
		r.replaceAll(args, depth)
		if result = r.withArgs(n, args); r.done == nil {
			r.done = map[occurrence]term{}
		}
		r.done[key] = result
	}
	return result.signedLike(t)
}

func (r *replacer) replaceAll(list []term, depth int32) {
	r.descend(func() {
		for at, t := range list {
			list[at] = r.replace(t, depth)
		}
	})
}

func hasVariable(n *node, _ int32) bool { return n.hasVariable }

// substitution replaces the leaves that a map has, within the terms that it may enter.
func (ts *terms) substitution(by map[term]term, enters func(*node, int32) bool) *replacer {
	return &replacer{terms: ts, enters: enters, leaf: func(t term, _ int32) term {
		if value, isReplaced := by[t]; isReplaced {
			return value
		}
		return t
	}}
}

// substitute replaces free variables.
func (ts *terms) substitute(t term, by map[term]term) term {
	return ts.substitution(by, hasVariable).replace(t, 0)
}

func (ts *terms) requireVariable(t term) {
	require(ts.node(t).op == opVariable && !t.negated(), "a term is no variable")
}

// abstract turns variables into the indices that quantifiers over them, in that order, would bind.
func (ts *terms) abstract(variables []term, body term) term {
	indices := make(map[term]int32, len(variables))
	for at, v := range variables {
		ts.requireVariable(v)
		indices[v] = int32(len(variables) - 1 - at)
	}
	r := replacer{terms: ts, enters: hasVariable, leaf: func(t term, depth int32) term {
		if index, isBound := indices[t]; isBound {
			return ts.intern(opBound, pair(depth+index, ts.sort(t)), nil)
		}
		return t
	}}
	return r.replace(body, 0)
}

func (ts *terms) forall(variables []term, body term) term {
	body = ts.abstract(variables, body)
	for _, v := range slices.Backward(variables) {
		body = ts.intern(opForall, payload(ts.sort(v)), []term{body})
	}
	return body
}

// instantiate takes off one quantifier for each value.
func (ts *terms) instantiate(formula term, values []term) term {
	for _, value := range values {
		body := ts.argsOf(formula, opForall)
		require(body != nil, "a formula has too few quantifiers")
		ts.requireSort(sortID(ts.node(formula).payload), value)
		formula = body[0]
	}
	r := replacer{
		terms:  ts,
		enters: func(n *node, depth int32) bool { return n.loose > depth },
		leaf:   func(t term, depth int32) term { return values[len(values)-1-ts.node(t).payload.high()+int(depth)] },
	}
	return r.replace(formula, 0)
}

// substituted checks a clause that is an earlier one with terms for some of its variables.
func (c *checker) substituted(literals []term) {
	premise, by := c.premise(c.line.word()), map[term]term{}
	pairs := c.arguments()
	require(len(pairs)%2 == 0, "a variable has no term")
	for pair := range slices.Chunk(pairs, 2) {
		c.requireVariable(pair[0])
		c.requireSort(c.sort(pair[0]), pair[1])
		by[pair[0]] = pair[1]
	}
	c.requireImage(literals, premise, c.substitution(by, hasVariable))
}

func (c *checker) requireImage(literals, premise []term, r *replacer) {
	isImage := func(l, original term) bool { return l == r.replace(original, 0) }
	require(slices.EqualFunc(literals, premise, isImage), "the clause is not the image of its premise")
}
