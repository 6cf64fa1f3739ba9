package verify

import (
	byteorder "encoding/binary"
	"math/big"
	"slices"
)

// A powerProduct lists its factors in order, with repeats, in four bytes each.
type powerProduct string

func (m powerProduct) factors() (factors []term) {
	for factor := range slices.Chunk([]byte(m), 4) {
		factors = append(factors, term(byteorder.BigEndian.Uint32(factor)))
	}
	return factors
}

// An identity is a sum of power products that is to be shown zero. It opens a sum
// or a product among its factors only when nothing else is left to do, so
// what the two sides of an equation share cancels whole.
type identity struct {
	*terms
	weights    map[powerProduct]*big.Rat
	modulus    *big.Int // nil for numbers
	multiplies bool     // it opens products, and not just sums
	isOpened   map[term]bool
	budget     int
}

// ring checks a clause with an equation that is, as one of polynomials, a
// combination of the equations that the clause denies.
func (c *checker) ring(literals []term) {
	require(len(literals) > 0, "the clause is empty")
	left, right := c.sides(literals[len(literals)-1:])
	e := identity{terms: c.terms, weights: map[powerProduct]*big.Rat{}, isOpened: map[term]bool{}, budget: 1 << 24}
	sort := realSort
	if c.width(left) > 0 {
		sort, e.modulus = c.sort(left), powerOfTwo(c.width(left))
	}
	add := func(k *big.Rat, a, b term) {
		c.requireSort(sort, a, b)
		require(e.modulus == nil || k.IsInt(), "a multiplier is not whole")
		e.add(k, []term{a})
		e.add(negation(k), []term{b})
	}
	add(minusOne, left, right)
	for word := c.line.word(); len(word) > 0; word = c.line.word() {
		if string(word) == "*" {
			e.multiplies = true
			continue
		}
		k, equation := c.line.rational(word), c.formula(c.line.word())
		require(slices.Contains(literals, equation.not()), "an equation is not the negation of a literal")
		a, b := c.sides([]term{equation})
		add(k, a, b)
	}
	for len(e.weights) > 0 {
		e.openMore()
	}
}

// openMore opens the products that are left, or if there are none the sums.
func (e *identity) openMore() {
	var sums, products []term
	for m := range e.weights {
		for _, factor := range m.factors() {
			switch op := e.node(factor).op; {
			case op == opAdd || op == opWordAdd:
				sums = append(sums, factor)
			case e.multiplies && (op == opMultiply || op == opWordMultiply):
				products = append(products, factor)
			}
		}
	}
	if len(products) == 0 {
		products = sums
	}
	require(len(products) > 0, "the sides are different polynomials")
	for _, t := range products {
		e.isOpened[t] = true
	}
	before := e.weights
	e.weights = make(map[powerProduct]*big.Rat, len(before))
	for m, k := range before {
		e.add(k, m.factors())
	}
}

// add adds k times a product, multiplied out as far as its factors are open.
func (e *identity) add(k *big.Rat, factors []term) {
	e.spend(len(factors))
	e.budget -= 1 + len(factors)
	require(e.budget > 0, "a term is too large to expand")
	for at, t := range factors {
		with := func(k *big.Rat, parts ...term) {
			rest := slices.Concat(factors[:at], factors[at+1:], parts)
			e.descend(func() { e.add(k, rest) })
		}
		n := *e.node(t)
		switch shift, whole := e.asShift(t); {
		case n.op == opNumber:
			with(e.reduced(times(k, e.value(t))))
		case n.op == opWord:
			with(k, n.args[0])
		case n.op == opWordNot:
			with(negation(k))
			with(negation(k), n.args[0])
		case whole != t:
			with(e.reduced(times(k, new(big.Rat).SetInt(powerOfTwo(shift)))), whole)
		case (n.op == opMultiply || n.op == opWordMultiply) && (e.isOpened[t] || len(n.args) == 2 && slices.ContainsFunc(n.args, e.isValue)):
			with(k, n.args...)
		case e.isOpened[t]:
			for _, summand := range n.args {
				with(k, summand)
			}
		default:
			continue
		}
		return
	}
	e.addPowerProduct(k, factors)
}

func (e *identity) addPowerProduct(k *big.Rat, factors []term) {
	var key []byte
	for _, factor := range slices.Sorted(slices.Values(factors)) {
		key = byteorder.BigEndian.AppendUint32(key, uint32(factor))
	}
	if earlier := e.weights[powerProduct(key)]; earlier != nil {
		k = plus(k, earlier)
	}
	k = e.reduced(k)
	if e.weights[powerProduct(key)] = k; k.Sign() == 0 {
		delete(e.weights, powerProduct(key))
	}
}

func (e *identity) reduced(k *big.Rat) *big.Rat {
	if e.modulus == nil {
		return k
	}
	return new(big.Rat).SetInt(new(big.Int).Mod(k.Num(), e.modulus))
}

// asShift recognises the low bits of a word with zeros below them. It returns any other term as it is.
func (ts *terms) asShift(t term) (distance int, whole term) {
	parts := ts.argsOf(t, opConcat)
	if len(parts) != 2 || ts.wordValue(parts[1]) == nil || ts.wordValue(parts[1]).Sign() != 0 {
		return 0, t
	}
	if low := ts.node(parts[0]); low.op == opExtract && low.payload.high() == 0 && ts.sort(low.args[0]) == ts.sort(t) {
		return ts.width(parts[1]), low.args[0]
	}
	return 0, t
}
