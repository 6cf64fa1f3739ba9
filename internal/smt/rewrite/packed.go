package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	// A coefficient of so many bits suggests words that are packed into one integer.
	packingBits = 9
	// mergeBudget bounds the sums that one attempt looks at, and so its depth.
	mergeBudget = 500
)

// A merger joins the ites of a sum that test one condition. What cancels in both
// branches may leave a common divisor, which the arithmetic would have to find
// again on every path through the conditions.
type merger struct {
	*Builder
	merged map[term.ID]term.ID
	budget int
}

// mergeChoices joins such ites in an Int sum, if that brings out a divisor.
func (b *Builder) mergeChoices(p *polynomial) {
	isPacked := func(m monomial) bool { return m.Coefficient.BitLen() >= packingBits && b.terms.Kind(m.Var) == term.Ite }
	if b.isProving || !slices.ContainsFunc(p.monomials, isPacked) || !p.hasOnlyIntegers(b.terms) {
		return
	}
	choices, rest := b.splitChoices(p)
	unit := choices.content()
	if len(choices.monomials) < 2 {
		return
	}
	choices.scale(unit.Inv())
	m := merger{b, map[term.ID]term.ID{}, mergeBudget}
	var joined polynomial
	if joined.add(b.terms, num.One(), m.merge(b.linear(choices, term.Int))); m.budget > 0 && !joined.content().IsOne() {
		joined.scale(unit)
		p.monomials, p.constant = num.Collect(append(rest.monomials, joined.monomials...)), rest.constant.Add(joined.constant)
	}
}

// splitChoices copies a collected sum into the ites on the condition of its newest ite, and the rest.
func (b *Builder) splitChoices(p *polynomial) (choices, rest *polynomial) {
	choices, rest = new(polynomial), &polynomial{constant: p.constant}
	condition := term.None
	for _, m := range slices.Backward(p.monomials) {
		if args := b.terms.Args(m.Var); b.terms.Kind(m.Var) == term.Ite && (condition == term.None || condition == args[0]) {
			condition, choices.monomials = args[0], append(choices.monomials, m)
		} else {
			rest.monomials = append(rest.monomials, m)
		}
	}
	return choices, rest
}

// merge returns a term equal to an Int sum, with the newest ites joined, and so on in their branches.
func (m *merger) merge(sum term.ID) term.ID {
	if known, isKnown := m.merged[sum]; isKnown {
		return known
	}
	choices, rest := m.splitChoices(new(polynomial).add(m.terms, num.One(), sum))
	if m.budget--; len(choices.monomials) < 2 || m.budget <= 0 {
		return sum
	}
	var branches [2]polynomial
	var divisor num.Rat
	for side := range branches {
		var branch polynomial
		for _, choice := range choices.monomials {
			branch.add(m.terms, choice.Coefficient, m.terms.Args(choice.Var)[1+side])
		}
		branches[side].add(m.terms, num.One(), m.merge(m.linear(&branch, term.Int)))
		divisor = num.GCD(divisor, num.GCD(branches[side].constant, branches[side].content()))
	}
	if !divisor.IsZero() {
		branches[0].scale(divisor.Inv())
		branches[1].scale(divisor.Inv())
		condition := m.terms.Args(choices.monomials[0].Var)[0]
		rest.add(m.terms, divisor, m.ite(condition, m.linear(&branches[0], term.Int), m.linear(&branches[1], term.Int)))
	}
	m.merged[sum] = m.linear(rest, term.Int)
	return m.merged[sum]
}
