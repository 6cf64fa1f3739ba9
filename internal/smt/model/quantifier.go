package model

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Quantified is a Source for a problem with quantifiers. Its functions need more
// than tables, and the evaluator cannot try every value of a variable.
type Quantified interface {
	Source
	// Otherwise returns the value term of f away from its table, or term.None.
	Otherwise(f term.Func) term.ID
	// Macro returns the variables and the body that define f, if any do. The
	// body has no quantifier. Where it leads back to f, evaluation from the left ends.
	Macro(f term.Func) (definition term.Quantifier, ok bool)
	// Spell returns the body of a macro with values for all other symbols, or term.None.
	Spell(f term.Func, e *Evaluator) term.ID
	// Truth returns a formula that has the value of a closed Forall and does not
	// lead back to it, or term.None if that value is not known.
	Truth(forall term.ID, e *Evaluator) term.ID
}

// undecided is the value of what rests on a quantifier of unknown value. Negation keeps it below pending.
const undecided value = -4

func (v value) isUndecided() bool { return v < pending }

// applyUndecided is Kleene's logic of three values.
func (e *Evaluator) applyUndecided(id term.ID, args []value) value {
	switch kind, last := e.terms.Kind(id), len(args)-1; {
	case kind == term.And && slices.Contains(args, falsehood):
		return falsehood
	case kind == term.Or && slices.Contains(args, truth):
		return truth
	case kind == term.Implies && (slices.Contains(args[:last], falsehood) || args[last] == truth):
		return truth
	case kind == term.Ite && !args[0].isUndecided():
		return args[2-args[0]]
	}
	return undecided
}

func (e *Evaluator) truthOf(forall term.ID) []term.ID {
	if e.quantified == nil {
		return nil
	}
	if formula := e.quantified.Truth(forall, e); formula != term.None {
		return []term.ID{formula}
	}
	return nil
}

func (e *Evaluator) macro(f term.Func) (definition term.Quantifier, ok bool) {
	if e.quantified == nil {
		return definition, false
	}
	return e.quantified.Macro(f)
}

// A call is undecided past so many others, or with an argument of more bits.
const (
	deepestRecursion = 100_000
	longestArgument  = 1 << 20
)

func (e *Evaluator) expand(definition term.Quantifier, args []value) value {
	if e.expansions == deepestRecursion {
		return undecided
	}
	e.expansions++
	defer func() { e.expansions-- }()
	values := make([]term.ID, len(args))
	for at, variable := range definition.Variables {
		if e.terms.Sort(variable).IsNumeric() && e.numbers[args[at]].Num().BitLen()+e.numbers[args[at]].Denom().BitLen() > longestArgument {
			return undecided
		}
		values[at] = e.term(args[at], e.terms.Sort(variable))
	}
	return e.evaluate(e.terms.Instance(&e.walk, definition.Body, definition.Variables, values))
}
