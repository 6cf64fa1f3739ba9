package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const longestFactored = 32 // a chain of ites would otherwise build ever longer sums

// factoredIte takes out of an Int ite what its branches have in common, where they
// differ only by numbers and other ites: ite(c, p, p - 16) is p + 16·ite(c, 0, -1).
// That shows the arithmetic a divisor common to both cases. Otherwise it returns None.
func (b *Builder) factoredIte(condition, then, otherwise term.ID) term.ID {
	if b.terms.Kind(then) != term.Linear && b.terms.Kind(otherwise) != term.Linear {
		return term.None
	}
	var common polynomial
	var rests [2]polynomial
	rests[0].add(b.terms, num.One(), then)
	rests[1].add(b.terms, num.One(), otherwise)
	rests[0].monomials = slices.DeleteFunc(rests[0].monomials, func(m monomial) bool {
		at, found := slices.BinarySearchFunc(rests[1].monomials, m, num.ByVar)
		if found = found && rests[1].monomials[at].Coefficient.Equal(m.Coefficient); found {
			common.monomials = append(common.monomials, m)
		}
		return found
	})
	rests[1].monomials = slices.DeleteFunc(rests[1].monomials, func(m monomial) bool {
		_, found := slices.BinarySearchFunc(common.monomials, m, num.ByVar)
		return found
	})
	var unit num.Rat
	for _, rest := range rests {
		if len(rest.monomials) > 1 || len(rest.monomials) == 1 && b.terms.Kind(rest.monomials[0].Var) != term.Ite {
			return term.None
		}
		unit = num.GCD(unit, num.GCD(rest.constant, rest.content()))
	}
	if len(common.monomials) == 0 || len(common.monomials) > longestFactored || unit.IsOne() {
		return term.None
	}
	rests[0].scale(unit.Inv())
	rests[1].scale(unit.Inv())
	choice := b.ite(condition, b.linear(&rests[0], term.Int), b.linear(&rests[1], term.Int))
	return b.linear(common.add(b.terms, unit, choice), term.Int)
}
