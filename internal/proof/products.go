package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// rewrittenProduct equates a Mul with its normal form.
func (p *prover) rewrittenProduct(r *rewrite.Rewriter, x, y term.ID) clauseRef {
	args := p.terms.Args(x)
	isNumber := func(x term.ID) bool { return p.terms.Kind(x) == term.Number }
	if len(args) == 2 && slices.ContainsFunc(args, isNumber) {
		return p.summands(p.draft(), r, x).equate("linear", x, y)
	}
	d, factors := p.draft(), make([]term.ID, len(args))
	for at, arg := range args {
		factors[at] = r.Normal(arg)
		d.cite(p.equation(r, arg))
	}
	// The checker takes a product of numbers for a number, so one factor that is none has to stay.
	if !slices.ContainsFunc(factors, func(x term.ID) bool { return !isNumber(x) }) {
		kept := slices.IndexFunc(args, func(x term.ID) bool { return p.terms.Features(x)&(term.HasSymbol|term.HasQuantifier) != 0 })
		if kept < 0 {
			return d.equate("linear", x, y)
		}
		factors[kept] = args[kept]
		product := p.terms.WithArgs(x, factors)
		return p.via(d, x, product, y, p.draft().cite(p.equation(r, args[kept])).equate("linear", product, y))
	}
	product := p.terms.WithArgs(x, factors)
	return p.via(d, x, product, y, p.identity(product, y))
}

// identity equates two spellings of a polynomial, if they differ.
func (p *prover) identity(x, y term.ID) clauseRef {
	if x == y {
		return 0
	}
	return p.once(lemmaKey{identityLemma, x, y}, func() clauseRef { return p.draft().word("*").equate("ring", x, y) })
}

// division cites why a clause defines a quotient or a remainder.
func (p *prover) division(d *draft, clause []term.ID, x term.ID) {
	if !clause[0].Negated() {
		d.unfold(x)
		return
	}
	byZero := p.terms.Args(clause[1])[1]
	d.cite(p.draft().congruent(x, byZero).by("equality", clause...))
}

// products cites why a clause follows by linear arithmetic from the laws of some products.
func (p *prover) products(d *draft, clause []term.ID, products []engine.Product) {
	goal, laws := slices.Clone(clause), map[term.ID]func() clauseRef{}
	var wholes []term.ID
	for _, product := range products {
		x := p.terms.Make(term.Mul, max(p.terms.Sort(product.Left), p.terms.Sort(product.Right)), product.Left, product.Right)
		wholes = append(wholes, product.Left, product.Right, product.Whole)
		p.eachLaw(x, product, func(law term.ID, prove func() clauseRef) { goal, laws[law] = append(goal, law.Not()), prove })
	}
	conditions := map[term.ID]bool{}
	for _, literal := range clause {
		if conditions[literal.Positive()] = true; p.terms.Kind(literal) == term.And {
			for _, premise := range p.terms.Args(literal) {
				conditions[premise.Positive()] = true
			}
		}
	}
	isLinear := func(x term.ID) bool {
		switch kind := p.terms.Kind(x); kind {
		case term.Ite:
			return p.terms.Sort(x) != term.Bool && conditions[p.terms.Args(x)[0]]
		case term.Or:
			return laws[x] != nil
		default:
			return kind == term.And || kind == term.Linear || kind == term.Number || kind != term.Distinct && p.isComparison(x)
		}
	}
	// Most lemmas are the rule of signs itself, whose schema is at hand.
	c, needed := p.bySchema(goal, func(x term.ID) bool {
		return isLinear(x) && (p.terms.Kind(x) == term.Number || !slices.Contains(wholes, x))
	})
	if c == 0 {
		if c, needed = p.bySchema(goal, isLinear); c == 0 {
			unjustified("a lemma does not follow from the laws of its products")
		}
	}
	for _, literal := range needed {
		if prove := laws[literal.Not()]; prove != nil {
			d.cite(p.once(lemmaKey{lawLemma, literal, term.None}, prove))
		}
	}
	d.cite(c)
}

// eachLaw visits formulas that hold of x, which is the product of two factors as they stand.
func (p *prover) eachLaw(x term.ID, product engine.Product, visit func(law term.ID, prove func() clauseRef)) {
	t := p.terms
	if x != product.Whole {
		visit(t.Eq(x, product.Whole), func() clauseRef { return p.identity(x, product.Whole) })
	}
	if like := product.Like; like != term.True {
		congruence := []term.ID{t.Eq(t.Args(like)[0], product.Left).Not(), t.Eq(t.Args(like)[1], product.Right).Not(), t.Eq(like, x)}
		law := t.Or(congruence...)
		visit(law, func() clauseRef {
			return p.congruentProducts(like, x, congruence).unfold(law).rup(law)
		})
		return
	}
	hasSign := func(x term.ID, isPositive bool) term.ID {
		if isPositive {
			return t.Le(p.zero(), x)
		}
		return t.Le(x, p.zero())
	}
	for _, left := range [...]bool{true, false} {
		for _, right := range [...]bool{true, false} {
			l, r := hasSign(product.Left, left), hasSign(product.Right, right)
			for _, law := range [...]term.ID{t.Or(l.Not(), r.Not(), hasSign(x, left == right)), t.Or(l, r, hasSign(x, left != right).Not())} {
				visit(law, func() clauseRef { return p.draft().unfold(x).unfold(law).rup(law) })
			}
		}
	}
}

// congruentProducts cites why the clause holds that two products are equal if their factors are.
func (p *prover) congruentProducts(like, x term.ID, clause []term.ID) *draft {
	t := p.terms
	left, right := t.Args(x)[0], t.Args(x)[1]
	if t.Kind(left) != term.Number || t.Kind(right) != term.Number {
		return p.draft().cite(p.draft().congruent(like, x).by("equality", clause...))
	}
	// The checker may take x for a number, to which nothing is congruent.
	between := t.WithArgs(like, []term.ID{t.Args(like)[0], right})
	rest := t.Eq(between, x)
	return p.draft().cite(
		p.draft().word("*").multiple(t.Value(right), clause[0].Not()).by("ring", clause[0], rest),
		p.draft().congruent(like, between).by("equality", clause[1], rest.Not(), clause[2]))
}
