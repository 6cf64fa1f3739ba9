package verify

import (
	"math/big"
	"slices"
)

// Numbers are never changed once made, so they can be shared.
var zero, one, minusOne = new(big.Rat), big.NewRat(1, 1), big.NewRat(-1, 1)

func isOne(a *big.Rat) bool { return a.IsInt() && a.Num().IsInt64() && a.Num().Int64() == 1 }

func times(a, b *big.Rat) *big.Rat {
	switch {
	case isOne(a) || b.Sign() == 0:
		return b
	case isOne(b):
		return a
	case a.IsInt() && b.IsInt(): // spares Rat its search for a common divisor
		product := new(big.Rat)
		product.Num().Mul(a.Num(), b.Num())
		return product
	}
	return new(big.Rat).Mul(a, b)
}

func plus(a, b *big.Rat) *big.Rat {
	switch {
	case a.Sign() == 0:
		return b
	case b.Sign() == 0:
		return a
	case a.IsInt() && b.IsInt():
		sum := new(big.Rat)
		sum.Num().Add(a.Num(), b.Num())
		return sum
	}
	return new(big.Rat).Add(a, b)
}

func inverse(a *big.Rat) *big.Rat {
	if isOne(a) {
		return a
	}
	return new(big.Rat).Inv(a)
}

func floor(a *big.Rat) *big.Rat {
	if a.IsInt() {
		return a
	}
	return new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom()))
}

func areEqual(a, b *big.Rat) bool {
	if a.IsInt() && b.IsInt() {
		return a.Num().Cmp(b.Num()) == 0
	}
	return a.Cmp(b) == 0
}

// A polynomial is a constant plus a weighted sum of leaves: terms that are not
// linear in their arguments.
type polynomial struct {
	monomials []monomial
	constant  *big.Rat
}

type monomial struct {
	weight *big.Rat
	leaf   term
}

func (p *polynomial) add(k *big.Rat, q polynomial) {
	p.constant = plus(p.constant, times(k, q.constant))
	for _, m := range q.monomials {
		p.monomials = append(p.monomials, monomial{times(k, m.weight), m.leaf})
	}
}

// collected sorts the monomials in place, joins those of one leaf and drops the zeros.
func (p polynomial) collected() polynomial {
	slices.SortFunc(p.monomials, func(a, b monomial) int { return int(a.leaf - b.leaf) })
	kept := p.monomials[:0]
	for _, m := range p.monomials {
		if last := len(kept) - 1; last >= 0 && kept[last].leaf == m.leaf {
			m.weight, kept = plus(m.weight, kept[last].weight), kept[:last]
		}
		if m.weight.Sign() != 0 {
			kept = append(kept, m)
		}
	}
	return polynomial{kept, p.constant}
}

func (p polynomial) scaled(k *big.Rat) polynomial {
	if isOne(k) {
		return p
	}
	result := polynomial{make([]monomial, 0, len(p.monomials)), zero}
	result.add(k, p)
	return result
}

func (p polynomial) equals(q polynomial) bool {
	same := func(a, b monomial) bool { return a.leaf == b.leaf && areEqual(a.weight, b.weight) }
	return areEqual(p.constant, q.constant) && slices.EqualFunc(p.monomials, q.monomials, same)
}

// content returns the greatest number of which all weights are integer
// multiples, or 1 if there are none.
func (p polynomial) content() *big.Rat {
	isWhole, hasUnit := true, len(p.monomials) == 0
	for _, m := range p.monomials {
		isWhole, hasUnit = isWhole && m.weight.IsInt(), hasUnit || m.weight.Num().BitLen() == 1
	}
	if isWhole && hasUnit {
		return one
	}
	above, below, common := new(big.Int), big.NewInt(1), new(big.Int)
	for _, m := range p.monomials {
		if above.GCD(nil, nil, above, m.weight.Num()); !m.weight.IsInt() {
			common.GCD(nil, nil, below, m.weight.Denom())
			below.Mul(below, common.Quo(m.weight.Denom(), common))
		}
	}
	return new(big.Rat).SetFrac(above, below)
}

func (ts *terms) hasOnlyIntegers(p polynomial) bool {
	return !slices.ContainsFunc(p.monomials, func(m monomial) bool { return ts.sort(m.leaf) != intSort })
}

func (ts *terms) termOf(p polynomial) term {
	summands := make([]term, 0, len(p.monomials)+1)
	for _, m := range p.monomials {
		if !isOne(m.weight) {
			m.leaf = ts.make(opMultiply, ts.number(m.weight), m.leaf)
		}
		summands = append(summands, m.leaf)
	}
	if p.constant.Sign() != 0 {
		summands = append(summands, ts.number(p.constant))
	}
	return associative(opAdd, 0)(ts, summands)
}

// An expansion turns terms into polynomials, and replaces some subterms as it goes.
type expansion struct {
	*terms
	replaced map[term]term
	given    term // a formula that is taken to be true
	budget   int  // shared subterms are expanded again, which has to end
}

func (ts *terms) expansion(replaced map[term]term) *expansion {
	return &expansion{ts, replaced, truth, 1<<20 + 16*len(ts.nodes)}
}

func (e *expansion) polynomial(t term) polynomial {
	p := polynomial{constant: zero}
	e.add(&p, one, t)
	return p.collected()
}

func (e *expansion) difference(a, b term) polynomial {
	p := polynomial{make([]monomial, 0, 4), zero}
	e.add(&p, one, a)
	e.add(&p, minusOne, b)
	return p.collected()
}

// add adds k·t to p.
func (e *expansion) add(p *polynomial, k *big.Rat, t term) {
	const low = 16 // most terms are, and are spared the cost of descend
	if e.node(t).height < low {
		e.expand(p, k, t)
		return
	}
	sum := *p
	e.descend(func() { e.expand(&sum, k, t) })
	*p = sum
}

func (e *expansion) expand(p *polynomial, k *big.Rat, t term) {
	e.spend(1)
	e.budget -= 1 + len(e.node(t).args)
	require(e.budget > 0, "a term is too large to expand")
	if replacement, ok := e.replaced[t]; ok {
		replaced := e.replaced
		e.replaced = nil
		e.add(p, k, replacement)
		e.replaced = replaced
		return
	}
	switch n := e.node(t); n.op {
	case opNumber:
		p.constant = plus(p.constant, times(k, e.value(t)))
	case opAdd:
		for _, arg := range n.args {
			e.add(p, k, arg)
		}
	case opMultiply:
		e.addProduct(p, k, t)
	case opDivide, opQuotient, opRemainder:
		p.add(k, e.division(n.op, e.polynomial(n.args[0]), e.polynomial(n.args[1])))
	case opFloor:
		p.add(k, e.floor(e.polynomial(n.args[0])))
	default:
		if branch, isChosen := e.choice(t); isChosen {
			e.add(p, k, branch)
		} else {
			p.monomials = append(p.monomials, monomial{k, t})
		}
	}
}

// choice returns the branch of an ite whose condition is constant or given.
func (e *expansion) choice(t term) (branch term, isChosen bool) {
	args := e.argsOf(t, opIte)
	if args == nil {
		return t, false
	}
	condition := args[0]
	if replacement, ok := e.replaced[condition.positive()]; ok {
		condition = replacement.signedLike(condition)
	}
	switch condition {
	case truth, falsity:
		return args[1+condition], true
	case e.given, e.given.not():
		return args[1+(condition^e.given)], true
	}
	return t, false
}

func leaf(t term) polynomial { return polynomial{[]monomial{{one, t}}, zero} }

// addProduct takes a product of symbolic terms for a leaf, just as it is.
func (e *expansion) addProduct(p *polynomial, k *big.Rat, t term) {
	args, isSymbolic := e.node(t).args, func(arg term) bool { return e.node(arg).isSymbolic }
	if first := slices.IndexFunc(args, isSymbolic); slices.ContainsFunc(args[first+1:], isSymbolic) {
		p.add(k, leaf(t))
		return
	}
	for side := 0; side < 2 && len(args) == 2; side++ {
		if factor := e.value(args[side]); factor != nil {
			e.add(p, times(k, factor), args[1-side])
			return
		}
	}
	product, factors := polynomial{constant: one}, []term(nil)
	for _, arg := range args {
		if factor := e.polynomial(arg); len(factor.monomials) == 0 {
			k = times(k, factor.constant)
		} else {
			product, factors = factor, append(factors, e.termOf(factor))
		}
	}
	if len(factors) > 1 {
		product = leaf(e.make(opMultiply, factors...))
	}
	p.add(k, product)
}

// division leaves a division by zero, or by a term that is not constant, as a leaf.
func (e *expansion) division(op operator, dividend, divisor polynomial) polynomial {
	d := divisor.constant
	switch {
	case len(divisor.monomials) > 0 || d.Sign() == 0:
		return leaf(e.make(op, e.termOf(dividend), e.termOf(divisor)))
	case op == opDivide:
		return dividend.scaled(inverse(d))
	}
	size := new(big.Rat).Abs(d)
	quotient := e.floor(dividend.scaled(inverse(size)))
	if op == opQuotient {
		return quotient.scaled(big.NewRat(int64(d.Sign()), 1))
	}
	dividend.add(negation(size), quotient)
	return dividend.collected()
}

func (ts *terms) floor(p polynomial) polynomial {
	if ts.hasOnlyIntegers(p) && p.content().IsInt() {
		return polynomial{p.monomials, floor(p.constant)}
	}
	return leaf(ts.make(opFloor, ts.termOf(p)))
}

func negation(a *big.Rat) *big.Rat { return new(big.Rat).Neg(a) }
