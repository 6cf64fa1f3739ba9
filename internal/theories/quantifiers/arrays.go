package quantifiers

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// arrayAxioms makes the reads that a trigger may wait for. The theory of arrays
// reasons across stores without them.
type arrayAxioms struct {
	arraySorts []term.Sort // that have their axioms
}

func (s *solver) addArrayAxioms(q *quantifier) {
	if s.Terms.Features(q.Body)&term.HasArray == 0 {
		return
	}
	for _, step := range q.body.steps {
		if step.kind != term.Select || step.isGround {
			continue
		}
		if sort := s.Terms.Sort(s.Terms.Args(step.x)[0]); !slices.Contains(s.arraySorts, sort) {
			s.arraySorts = append(s.arraySorts, sort)
			s.addReadOverWrite(sort)
		}
	}
}

func (s *solver) addReadOverWrite(sort term.Sort) {
	t := s.Terms
	index, element := t.ArrayParts(sort)
	a, i, v, j := t.FreshConstant(sort), t.FreshConstant(index), t.FreshConstant(element), t.FreshConstant(index)
	store := t.Make(term.Store, sort, a, i, v)
	above, below := t.Make(term.Select, element, store, j), t.Make(term.Select, element, a, j)
	axiom := t.Bind(&s.walk, term.Quantifier{
		Variables: []term.ID{a, i, v, j}, Body: t.Or(s.Formulas.Normal(t.Eq(i, j)), s.Formulas.Normal(t.Eq(above, below))),
		Hints: []term.ID{t.Make(term.Pattern, term.Bool, above), t.Make(term.Pattern, term.Bool, store, below)},
	})
	s.add(t.Quantifier(axiom), term.True)
}
