package term

import "github.com/sooth-smt/sooth/internal/base/num"

// These spell the lemmas of theories, which are rewritten afterwards.

// Connect applies And or Or to any number of formulas.
func (t *Table) Connect(kind Kind, formulas []ID) ID {
	switch len(formulas) {
	case 0:
		return True.NotIf(kind == Or)
	case 1:
		return formulas[0]
	}
	return t.Make(kind, Bool, formulas...)
}

// Or returns the disjunction of any number of formulas.
func (t *Table) Or(formulas ...ID) ID { return t.Connect(Or, formulas) }

// And returns the conjunction of any number of formulas.
func (t *Table) And(formulas ...ID) ID { return t.Connect(And, formulas) }

// Eq returns x = y.
func (t *Table) Eq(x, y ID) ID { return t.Make(Eq, Bool, x, y) }

// Le returns x <= y.
func (t *Table) Le(x, y ID) ID { return t.Make(Le, Bool, x, y) }

// Affine returns factor·x + offset.
func (t *Table) Affine(sort Sort, factor num.Rat, x ID, offset num.Rat) ID {
	return t.Linear(sort, []num.Rat{offset, factor}, []ID{x})
}
