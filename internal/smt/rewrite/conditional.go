package rewrite

import (
	"math/bits"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const mostConditions = 8

// caseDefinition holds the clauses that fix one constant to a number, each
// under some values of a few Boolean constants.
type caseDefinition struct {
	x          term.ID
	conditions []term.ID
	clauses    []int // positions among the conjuncts
}

// SumCaseDefinitions replaces clauses that list the values of a weighted sum of
// Booleans by an equation for that sum. Its linear relaxation then bounds the
// constant before any case is chosen.
func (b *Builder) SumCaseDefinitions(conjuncts []term.ID) []term.ID {
	var definitions []caseDefinition
	position := map[term.ID]int{}
	for at, clause := range conjuncts {
		equation := b.caseEquation(clause)
		if equation == term.None {
			continue
		}
		x := b.terms.Args(equation)[0]
		if _, known := position[x]; !known {
			position[x], definitions = len(definitions), append(definitions, caseDefinition{x: x})
		}
		d := &definitions[position[x]]
		d.clauses = append(d.clauses, at)
		for _, l := range b.terms.Args(clause) {
			if l != equation && len(d.conditions) <= mostConditions && !slices.Contains(d.conditions, l.Positive()) {
				d.conditions = append(d.conditions, l.Positive())
			}
		}
	}
	for _, d := range definitions {
		if sum := b.caseSum(d, conjuncts); sum != term.None {
			for _, at := range d.clauses {
				conjuncts[at] = term.True
			}
			conjuncts[d.clauses[0]] = b.Eq(d.x, sum)
		}
	}
	return conjuncts
}

// caseEquation returns the one literal of a clause that is not a Boolean
// constant, if it equates a constant with a number.
func (b *Builder) caseEquation(clause term.ID) term.ID {
	equation := term.None
	if clause.Negated() || b.terms.Kind(clause) != term.Or {
		return term.None
	}
	for _, l := range b.terms.Args(clause) {
		if b.terms.IsConstant(l) {
			continue
		}
		sides := b.terms.Args(l)
		if equation != term.None || l.Negated() || b.terms.Kind(l) != term.Eq || !b.terms.IsConstant(sides[0]) || b.terms.Kind(sides[1]) != term.Number {
			return term.None
		}
		equation = l
	}
	return equation
}

// caseValues returns the number given for each choice of the conditions, unless
// some choice has none or two.
func (b *Builder) caseValues(d caseDefinition, conjuncts []term.ID) []term.ID {
	values := slices.Repeat([]term.ID{term.None}, 1<<len(d.conditions))
	for _, at := range d.clauses {
		var tested, wanted int
		value := term.None
		for _, l := range b.terms.Args(conjuncts[at]) {
			if bit := slices.Index(d.conditions, l.Positive()); bit >= 0 {
				tested, wanted = tested|1<<bit, wanted|int(l&1)<<bit
			} else {
				value = b.terms.Args(l)[1]
			}
		}
		for choice := range values {
			if choice&tested != wanted {
				continue
			}
			if values[choice] != term.None && values[choice] != value {
				return nil
			}
			values[choice] = value
		}
	}
	if slices.Contains(values, term.None) {
		return nil
	}
	return values
}

func (b *Builder) caseSum(d caseDefinition, conjuncts []term.ID) term.ID {
	if len(d.conditions) > mostConditions {
		return term.None
	}
	values := b.caseValues(d, conjuncts)
	if values == nil {
		return term.None
	}
	valueAt := func(choice int) num.Rat { return b.terms.Value(values[choice]) }
	weight := func(bit int) num.Rat { return valueAt(1 << bit).Sub(valueAt(0)) }
	for choice := 1; choice < len(values); choice++ {
		if !valueAt(choice).Equal(valueAt(choice & (choice - 1)).Add(weight(bits.TrailingZeros(uint(choice))))) {
			return term.None
		}
	}
	sort := b.terms.Sort(d.x)
	sum := polynomial{constant: valueAt(0)}
	for bit, condition := range d.conditions {
		sum.add(b.terms, weight(bit), b.ite(condition, b.terms.Number(num.One(), sort), b.terms.Number(num.Rat{}, sort)))
	}
	return b.linear(&sum, sort)
}
