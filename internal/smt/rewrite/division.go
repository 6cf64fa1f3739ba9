package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// quotient returns the Euclidean quotient of an Int and a number other than zero.
func (b *Builder) quotient(x term.ID, divisor num.Rat) term.ID {
	if divisor.Sign() < 0 {
		return b.scaled(num.Int(-1), b.quotient(x, divisor.Neg()), term.Int)
	}
	p := b.poly.reset().add(b.terms, divisor.Inv(), x)
	if p.content().IsInt() {
		p.constant = p.constant.Floor()
		return b.linear(p, term.Int)
	}
	// A chain of remainders keeps its quotients, which are small and easy to branch on.
	isRemainder := func(m monomial) bool {
		return b.terms.Kind(m.Var) == term.IntDiv && b.terms.Kind(b.terms.Args(m.Var)[1]) == term.Number &&
			b.terms.Value(b.terms.Args(m.Var)[1]).Equal(divisor)
	}
	if b.isProving || slices.ContainsFunc(p.monomials, isRemainder) {
		return b.terms.Make(term.IntDiv, term.Int, x, b.terms.Number(divisor, term.Int))
	}
	return b.reducedQuotient(p)
}

// reducedQuotient returns the floor of p, which it changes. It takes out the
// whole multiples, so that the dividend has the least residues for coefficients,
// with no factor in common with the divisor. Congruent dividends then share one quotient.
func (b *Builder) reducedQuotient(p *polynomial) term.ID {
	whole, unit := polynomial{constant: p.constant.Floor()}, num.One()
	for at, m := range p.monomials {
		nearest := m.Coefficient.Sub(num.Frac(1, 2)).Ceil()
		whole.monomials = append(whole.monomials, times(nearest, m.Var))
		p.monomials[at].Coefficient = m.Coefficient.Sub(nearest)
		unit = num.GCD(unit, p.monomials[at].Coefficient)
	}
	p.constant = p.constant.Sub(whole.constant)
	p.scale(unit.Inv())
	p.constant = p.constant.Floor()
	rest := b.terms.Make(term.IntDiv, term.Int, b.linear(p, term.Int), b.terms.Number(unit.Inv(), term.Int))
	return b.linear(whole.add(b.terms, num.One(), rest), term.Int)
}

func (b *Builder) remainder(x term.ID, divisor num.Rat) term.ID {
	quotient := b.quotient(x, divisor)
	return b.linear(b.poly.reset().add(b.terms, num.One(), x).add(b.terms, divisor.Neg(), quotient), term.Int)
}

func (b *Builder) floor(x term.ID) term.ID {
	if p := b.poly.reset().add(b.terms, num.One(), x); p.hasOnlyIntegers(b.terms) && p.content().IsInt() {
		p.constant = p.constant.Floor()
		return b.linear(p, term.Int)
	}
	return b.terms.Make(term.ToInt, term.Int, x)
}
