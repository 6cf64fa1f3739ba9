package sooth

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Hints guide the choice of a quantifier's instances. They never change its meaning.
type Hints struct {
	// Name stands for the quantifier in [Solver.Instances].
	Name string
	// Patterns each list terms that together have all the variables. An instance is
	// made where the search relies on terms of those shapes. Without a pattern that
	// can be used, some are chosen from the body.
	Patterns [][]Term
	// NoPatterns are terms of the body that are not to be chosen.
	NoPatterns []Term
	// Cost, if positive, puts the instances off by so many rounds of other instances.
	Cost int
}

// Forall returns the formula that body is true for all values of the variables.
// Those are different constants, which it binds: outside the result they remain
// constants. Several hints add up. A check may answer Unknown where there are quantifiers.
func (s *Solver) Forall(variables []Term, body Term, hints ...Hints) Term {
	const highestCost = 1 << 16
	ids, bad := s.operands(append(slices.Clip(variables), body))
	if ids == nil {
		return bad
	}
	q := term.Quantifier{Body: body.id, Variables: slices.Clone(ids[:len(variables)])}
	if s.terms.Sort(body.id) != term.Bool {
		return invalid(sortErrorf("the body of a quantifier is %v, expected Bool", body.Sort()))
	}
	isBound := make(map[term.ID]bool, len(variables))
	for i, id := range q.Variables {
		if id.Negated() || !s.terms.IsConstant(id) || isBound[id] || s.terms.Signature(s.terms.Func(id)).IsOpaque {
			return invalid(sortErrorf("variable %d of a quantifier is %.100s, expected a constant that is not yet among them", i+1, variables[i]))
		}
		isBound[id] = true
	}
	for _, h := range hints {
		q.Name, q.Weight = cmp.Or(h.Name, q.Name), min(max(q.Weight, h.Cost), highestCost)
		if bad, ok := s.addHints(&q, term.Pattern, h.Patterns); !ok {
			return bad
		}
		if bad, ok := s.addHints(&q, term.NoPattern, slices.Collect(slices.Chunk(h.NoPatterns, 1))); !ok {
			return bad
		}
	}
	if len(variables) == 0 {
		return body
	}
	return s.term(s.terms.Bind(&s.binder, q))
}

func (s *Solver) addHints(q *term.Quantifier, kind term.Kind, lists [][]Term) (bad Term, ok bool) {
	for _, terms := range lists {
		ids, bad := s.operands(terms)
		if ids == nil {
			return bad, false
		}
		if len(ids) > 0 {
			q.Hints = append(q.Hints, s.terms.Make(kind, term.Bool, ids...))
		}
	}
	return Term{}, true
}

// Exists returns the formula that body is true for some values of the variables.
// It is the negation of [Solver.Forall] for the negated body.
func (s *Solver) Exists(variables []Term, body Term, hints ...Hints) Term {
	if body.Sort() == BoolSort() {
		body = s.Not(body)
	}
	return s.Not(s.Forall(variables, body, hints...))
}
