package sooth

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// The solver keeps products as they were given. Each time that they go to the
// engine it spells them linearly, if a factor has few values.

func (s *Solver) hasProduct(id term.ID) bool { return s.terms.Features(id)&term.HasNonlinear != 0 }

// linear returns what the engine gets for a term.
func (s *Solver) linear(id term.ID) term.ID {
	if s.terms.HasVariable(id) || s.isRefuter {
		return id
	}
	linear, _ := s.equations.Linear(s.terms, s.assertions, id)
	s.isLinearized = s.isLinearized || linear != id
	return linear
}

func (s *Solver) allLinear(ids []term.ID) []term.ID {
	if !slices.ContainsFunc(ids, s.hasProduct) {
		return ids
	}
	linear := make([]term.ID, len(ids))
	for i, id := range ids {
		linear[i] = s.linear(id)
	}
	return linear
}
