package verify

import (
	"math/big"
	"slices"
)

// A relation compares a polynomial with zero.
type relation uint8

const (
	atMost relation = iota
	below
	equal
	unequal
)

func (r relation) holds(sign int) bool {
	return [...]bool{atMost: sign <= 0, below: sign < 0, equal: sign == 0, unequal: sign != 0}[r]
}

type constraint struct {
	polynomial
	relation relation
}

// arithmetic remembers what has been worked out about terms.
type arithmetic struct {
	terms  *terms
	bounds map[boundKey]*constraint
	tables map[term]*valueTable
	totals []big.Rat // by node; zero between steps
}

type boundKey struct {
	source   term
	reversed bool
}

// constraint returns what a literal says, if it compares numbers.
func (e *expansion) constraint(literal term) (c constraint, ok bool) {
	switch n := *e.node(literal); {
	case n.op == opAtMost && literal.negated():
		return constraint{e.difference(n.args[1], n.args[0]), below}, true
	case n.op == opAtMost:
		return constraint{e.difference(n.args[0], n.args[1]), atMost}, true
	case n.op == opEqual && e.sort(n.args[0]).isNumeric():
		return constraint{e.difference(n.args[0], n.args[1]), equal + relation(literal&1)}, true
	case n.op == opTrue:
		return constraint{polynomial{constant: zero}, equal + relation(literal&1)}, true
	}
	return c, false
}

// tightened rounds the constant of an inequality over the integers.
func (ts *terms) tightened(c constraint) constraint {
	if c.relation >= equal || !ts.hasOnlyIntegers(c.polynomial) {
		return c
	}
	step := c.content()
	steps := times(c.constant, inverse(step))
	if !steps.IsInt() || c.relation == below {
		c.constant = times(plus(floor(steps), one), step)
	}
	c.relation = atMost
	return c
}

// farkas checks a clause by adding up multiples of inequalities that hold if it is false.
func (c *checker) farkas(literals []term) {
	isTautology := !c.deny(literals)
	var constant, product big.Rat
	var leaves []term
	total := atMost
	for word := c.line.word(); len(word) > 0; word = c.line.word() {
		k, source := c.line.rational(word), c.term(c.line.word())
		require(k.Sign() != 0, "a multiplier is zero")
		require(isTautology || c.sort(source) != boolSort || c.holds(source), "a bound is not the negation of a literal")
		b := c.bound(boundKey{source, k.Sign() < 0})
		if k.Sign() < 0 {
			k = negation(k)
		}
		total = max(total, b.relation)
		addProduct(&constant, k, b.constant, &product)
		for _, m := range b.monomials {
			for int(m.leaf>>1) >= len(c.totals) {
				c.totals = append(c.totals, big.Rat{})
			}
			leaves = append(leaves, m.leaf)
			addProduct(&c.totals[m.leaf>>1], k, m.weight, &product)
		}
	}
	for _, leaf := range leaves {
		require(c.totals[leaf>>1].Sign() == 0, "the multiples do not cancel")
	}
	require(!total.holds(constant.Sign()), "the sum of the multiples is no contradiction")
}

// addProduct adds a·b to total, in place.
func addProduct(total, a, b, scratch *big.Rat) {
	if total.IsInt() && a.IsInt() && b.IsInt() {
		total.Num().Add(total.Num(), scratch.Num().Mul(a.Num(), b.Num()))
	} else {
		total.Add(total, new(big.Rat).Mul(a, b))
	}
}

// bound returns an inequality that a true literal implies, or one of the two
// that hold of a floor: floor(x) <= x, and reversed x < floor(x) + 1.
func (a *arithmetic) bound(key boundKey) *constraint {
	if known := a.bounds[key]; known != nil {
		return known
	}
	e := a.terms.expansion(nil)
	c, isLiteral := e.constraint(key.source)
	if isLiteral {
		require(c.relation == equal || c.relation != unequal && !key.reversed, "a literal gives no such bound")
	} else {
		c.polynomial = e.roundingError(key.source)
	}
	if key.reversed {
		c.polynomial = c.scaled(minusOne)
	}
	switch {
	case c.relation == equal:
		c.relation = atMost
	case !isLiteral && key.reversed:
		c.constant, c.relation = plus(c.constant, minusOne), below
	}
	c = a.terms.tightened(c)
	a.bounds[key] = &c
	return &c
}

// roundingError returns floor(x) - x, for a floor or a quotient by a positive number.
func (e *expansion) roundingError(t term) polynomial {
	n, scale := *e.node(t), minusOne
	if n.op != opFloor {
		require(n.op == opQuotient && e.value(n.args[1]) != nil && e.value(n.args[1]).Sign() > 0, "a term gives no bound")
		scale = negation(inverse(e.value(n.args[1])))
	}
	p := e.polynomial(t)
	e.add(&p, scale, n.args[0])
	return p.collected()
}

// linear checks an equation between numbers or comparisons. Its sides must
// have one normal form, once the premises' equations are applied to the left,
// in both cases of its split if it has one.
func (c *checker) linear(literals []term) {
	left, right := c.sides(literals)
	replaced, cases := map[term]term{}, []term{truth}
	for word := c.line.word(); len(word) > 0; word = c.line.word() {
		if word[0] == 's' {
			split := c.formula(word[1:])
			cases = []term{split, split.not()}
		} else {
			from, to := c.sides(c.premise(word))
			replaced[from.positive()] = to.signedLike(from)
		}
	}
	for _, given := range cases {
		rewritten, asIs := c.expansion(replaced), c.expansion(nil)
		rewritten.given, asIs.given = given, given
		var a, b constraint
		if c.sort(left).isNumeric() {
			a.polynomial, b.polynomial = rewritten.polynomial(left), asIs.polynomial(right)
		} else {
			a, b = c.normalForm(rewritten, left), c.normalForm(asIs, right)
		}
		require(a.relation == b.relation && a.equals(b.polynomial), "the sides have different normal forms")
	}
}

func (ts *terms) sides(literals []term) (left, right term) {
	require(len(literals) == 1 && ts.argsOf(literals[0], opEqual) != nil, "a clause is not an equation")
	args := ts.node(literals[0]).args
	return args[0], args[1]
}

// normalForm is the same for a comparison and its multiples. That of a true
// one is 0 = 0, and that of a false one 0 != 0.
func (a *arithmetic) normalForm(e *expansion, literal term) constraint {
	c, ok := e.constraint(literal)
	require(ok, "a side is no comparison")
	scale := inverse(c.content())
	if c.relation >= equal && len(c.monomials) > 0 && c.monomials[0].weight.Sign() < 0 {
		scale = negation(scale)
	}
	c.polynomial = c.scaled(scale)
	c = a.terms.tightened(c)
	switch holds, isSettled := a.settle(c); {
	case !isSettled:
		return c
	case holds:
		return constraint{polynomial{constant: zero}, equal}
	}
	return constraint{polynomial{constant: zero}, unequal}
}

// settle decides a constraint with coprime weights, if it is constant, is an
// equation with no integer solution, or bounds an ite whose values all agree.
func (a *arithmetic) settle(c constraint) (holds, isSettled bool) {
	switch {
	case len(c.monomials) == 0:
		return c.relation.holds(c.constant.Sign()), true
	case c.relation >= equal && !c.constant.IsInt() && a.terms.hasOnlyIntegers(c.polynomial):
		return c.relation == unequal, true
	case len(c.monomials) > 1:
		return false, false
	}
	m := c.monomials[0]
	table := a.tableOf(m.leaf)
	if table == nil {
		return false, false
	}
	holdsAt := func(x *big.Rat) bool { return c.relation.holds(plus(times(m.weight, x), c.constant).Sign()) }
	if c.relation < equal {
		return holdsAt(table.least), holdsAt(table.least) == holdsAt(table.greatest)
	}
	_, mayBe := slices.BinarySearch(table.values, a.terms.number(negation(c.constant)))
	return c.relation == unequal, table.values != nil && !mayBe
}

// A valueTable describes the values of an ite whose leaves are all numbers.
type valueTable struct {
	least, greatest *big.Rat
	values          []term // sorted; nil if there are more than mostValues
}

const mostValues = 4096

func (a *arithmetic) tableOf(t term) *valueTable {
	if table, known := a.tables[t]; known {
		return table
	}
	if value := a.terms.value(t); value != nil {
		a.tables[t] = &valueTable{value, value, []term{t}}
	} else if args := a.terms.argsOf(t, opIte); args != nil {
		a.terms.descend(func() { a.tables[t] = a.tableOf(args[1]).union(a.tableOf(args[2])) })
	}
	return a.tables[t]
}

func (t *valueTable) union(other *valueTable) *valueTable {
	if t == nil || other == nil {
		return nil
	}
	joined := valueTable{least: t.least, greatest: t.greatest}
	if other.least.Cmp(t.least) < 0 {
		joined.least = other.least
	}
	if other.greatest.Cmp(t.greatest) > 0 {
		joined.greatest = other.greatest
	}
	if t.values == nil || other.values == nil {
		return &joined
	}
	values := slices.Concat(t.values, other.values)
	slices.Sort(values)
	switch values = slices.Compact(values); {
	case len(values) == len(t.values):
		return t
	case len(values) == len(other.values):
		return other
	case len(values) <= mostValues:
		joined.values = values
	}
	return &joined
}
