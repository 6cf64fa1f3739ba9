package bitvec

import (
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A choice is a term seen as one of two constants. Programs spell their truth
// values so, and hardware its single bits.
type choice struct{ condition, then, otherwise term.ID }

// choiceOf recognises a constant, an ite of constants, and any single bit.
func (b *Builder) choiceOf(x term.ID) (c choice, ok bool) {
	switch args := b.terms.Args(x); {
	case b.isValue(x):
		return choice{term.True, x, x}, true
	case b.isChoice(x):
		return choice{args[0], args[1], args[2]}, true
	case b.terms.Width(x) == 1:
		one := b.terms.Word(word.One(1))
		return choice{b.equation(x, one), one, b.zero(1)}, true
	}
	return c, false
}

func (b *Builder) isChoice(x term.ID) bool {
	args := b.terms.Args(x)
	return b.is(term.Ite, x) && b.isValue(args[1]) && b.isValue(args[2])
}

// selects returns the formula under which a choice has a constant value.
func (c choice) selects(value term.ID) term.ID {
	switch value {
	case c.then:
		return c.condition
	case c.otherwise:
		return c.condition.Not()
	}
	return term.False
}

// byCases applies an operator to each case of two choices. It returns None
// unless the result is a formula or another choice.
func (b *Builder) byCases(kind term.Kind, x, y term.ID) term.ID {
	if b.isValue(x) && b.isValue(y) {
		return term.None
	}
	p, isChoice := b.choiceOf(x)
	if !isChoice {
		return term.None
	}
	q, isChoice := b.choiceOf(y)
	if !isChoice {
		return term.None
	}
	given := func(x term.ID) term.ID {
		return b.ite(q.condition, b.binary(kind, x, q.then), b.binary(kind, x, q.otherwise))
	}
	result := b.ite(p.condition, given(p.then), given(p.otherwise))
	if b.terms.Sort(result) != term.Bool && b.is(term.Ite, result) && !b.isChoice(result) {
		return term.None
	}
	return result
}

// mapBranches applies a function to both branches of an ite.
func (b *Builder) mapBranches(x term.ID, f func(branch term.ID) term.ID) term.ID {
	args := b.terms.Args(x)
	return b.ite(args[0], f(args[1]), f(args[2]))
}

// ite takes branches that are bit-vectors or formulas.
func (b *Builder) ite(condition, then, otherwise term.ID) term.ID {
	switch {
	case condition == term.True || then == otherwise:
		return then
	case condition == term.False:
		return otherwise
	case b.terms.Sort(then) == term.Bool:
		return b.logic.Branch(condition, then, otherwise)
	}
	if merged, ok := b.mergeChoices(condition, then, otherwise); ok {
		condition, then, otherwise = merged.condition, merged.then, merged.otherwise
	}
	if condition.Negated() {
		condition, then, otherwise = condition.Not(), otherwise, then
	}
	if condition == term.True {
		return then
	}
	if b.terms.Width(then) == 1 && b.terms.WordOf(then).IsOne() && b.is(term.Eq, condition) {
		switch sides := b.terms.Args(condition); then {
		case sides[0]:
			return sides[1]
		case sides[1]:
			return sides[0]
		}
	}
	return b.terms.Make(term.Ite, b.terms.Sort(then), condition, then, otherwise)
}

// mergeChoices sees an ite of two choices as one, if they have two values between them.
func (b *Builder) mergeChoices(condition, then, otherwise term.ID) (merged choice, ok bool) {
	p, ok := b.choiceOf(then)
	if !ok {
		return merged, false
	}
	q, ok := b.choiceOf(otherwise)
	if !ok {
		return merged, false
	}
	values := [...]term.ID{p.then, p.otherwise, q.then, q.otherwise}
	first, last := min(values[0], values[1], values[2], values[3]), max(values[0], values[1], values[2], values[3])
	for _, value := range values {
		if value != first && value != last {
			return merged, false
		}
	}
	return choice{b.logic.Branch(condition, p.selects(first), q.selects(first)), first, last}, true
}
