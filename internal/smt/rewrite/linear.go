package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// polynomial is a linear combination of leaves under construction.
type polynomial struct {
	monomials []monomial
	constant  num.Rat
}

type monomial = num.Monomial[term.ID]

func times(k num.Rat, leaf term.ID) monomial { return monomial{Coefficient: k, Var: leaf} }

func (p *polynomial) reset() *polynomial {
	p.monomials, p.constant = p.monomials[:0], num.Rat{}
	return p
}

// add adds k·x for a normal term x.
func (p *polynomial) add(terms *term.Table, k num.Rat, x term.ID) *polynomial {
	switch terms.Kind(x) {
	case term.Number:
		p.constant = p.constant.Add(k.Mul(terms.Value(x)))
	case term.Linear:
		p.constant = p.constant.Add(k.Mul(terms.Value(x)))
		weights := terms.Coefficients(x)
		for at, leaf := range terms.Args(x) {
			p.monomials = append(p.monomials, times(k.Mul(weights[at]), leaf))
		}
	default:
		p.monomials = append(p.monomials, times(k, x))
	}
	return p
}

func (p *polynomial) collect() { p.monomials = num.Collect(p.monomials) }

func (p *polynomial) scale(k num.Rat) {
	p.constant = p.constant.Mul(k)
	for at := range p.monomials {
		p.monomials[at].Coefficient = p.monomials[at].Coefficient.Mul(k)
	}
}

// content returns the greatest common divisor of the weights.
func (p *polynomial) content() (common num.Rat) {
	for _, m := range p.monomials {
		common = num.GCD(common, m.Coefficient)
	}
	return common
}

func (p *polynomial) hasOnlyIntegers(terms *term.Table) bool {
	return !slices.ContainsFunc(p.monomials, func(m monomial) bool { return terms.Sort(m.Var) != term.Int })
}

// linear returns a polynomial as a term of a sort.
func (b *Builder) linear(p *polynomial, sort term.Sort) term.ID {
	p.collect()
	if len(p.monomials) == 0 {
		return b.terms.Number(p.constant, sort)
	}
	if m := p.monomials[0]; len(p.monomials) == 1 && m.Coefficient.IsOne() && p.constant.IsZero() && b.terms.Sort(m.Var) == sort {
		return m.Var
	}
	b.weights, b.leaves = append(b.weights[:0], p.constant), b.leaves[:0]
	for _, m := range p.monomials {
		b.weights, b.leaves = append(b.weights, m.Coefficient), append(b.leaves, m.Var)
	}
	return b.terms.Linear(sort, b.weights, b.leaves)
}

func (b *Builder) scaled(k num.Rat, x term.ID, sort term.Sort) term.ID {
	return b.linear(b.poly.reset().add(b.terms, k, x), sort)
}

// asSort turns an Int into a Real if need be.
func (b *Builder) asSort(x term.ID, sort term.Sort) term.ID {
	if b.terms.Sort(x) == sort {
		return x
	}
	return b.scaled(num.One(), x, sort)
}

func (b *Builder) difference(x, y term.ID) *polynomial {
	return b.poly.reset().add(b.terms, num.One(), x).add(b.terms, num.Int(-1), y)
}

// areOffsets reports whether two terms differ by a constant other than zero.
func (b *Builder) areOffsets(x, y term.ID) bool {
	if !b.terms.Sort(x).IsNumeric() {
		return b.terms.Width(x) > 0 && b.words.Differ(x, y)
	}
	p := b.difference(x, y)
	p.collect()
	return len(p.monomials) == 0 && !p.constant.IsZero()
}

// compare returns x = y, x <= y or x >= y.
func (b *Builder) compare(relation term.Kind, x, y term.ID) term.ID {
	return b.compareToZero(relation, b.difference(x, y))
}

func (b *Builder) compareToZero(relation term.Kind, p *polynomial) term.ID {
	b.collectIndicators(p)
	b.mergeChoices(p)
	if len(p.monomials) == 0 {
		return term.True.NotIf(!holds(relation, p.constant.Sign()))
	}
	scale := p.content()
	if p.monomials[0].Coefficient.Sign() < 0 {
		scale, relation = scale.Neg(), mirrored(relation)
	}
	if !scale.IsOne() {
		p.scale(scale.Inv())
	}
	limit, sort, negate := p.constant.Neg(), term.Real, false
	if p.hasOnlyIntegers(b.terms) {
		switch sort = term.Int; {
		case relation == term.Le:
			limit = limit.Floor()
		case relation == term.Ge:
			relation, limit, negate = term.Le, limit.Ceil().Sub(num.One()), true
		case !limit.IsInt():
			return term.False
		}
	}
	if ms := p.monomials; relation == term.Eq && limit.IsZero() && len(ms) == 2 && ms[0].Coefficient.IsOne() &&
		ms[1].Coefficient.Equal(num.Int(-1)) && b.terms.Sort(ms[0].Var) == b.terms.Sort(ms[1].Var) {
		return b.equalLeaves(ms[0].Var, ms[1].Var)
	}
	p.constant = num.Rat{}
	return b.atom(comparison{relation, b.linear(p, sort), b.terms.Number(limit, sort)}).NotIf(negate)
}

// holds reports whether a relation holds between numbers in the given order.
func holds(relation term.Kind, order int) bool {
	return order == 0 || relation == term.Le && order < 0 || relation == term.Ge && order > 0
}

func mirrored(relation term.Kind) term.Kind {
	switch relation {
	case term.Le:
		return term.Ge
	case term.Ge:
		return term.Le
	}
	return relation
}

func (b *Builder) absolute(x term.ID) term.ID {
	sort := b.terms.Sort(x)
	return b.ite(b.compare(term.Ge, x, b.terms.Number(num.Rat{}, sort)), x, b.scaled(num.Int(-1), x, sort))
}
