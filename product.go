package sooth

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// The solver keeps products as they were given, and spells them linearly each
// time that they go to the engine.

func (s *Solver) hasProduct(id term.ID) bool { return s.terms.Features(id)&term.HasNonlinear != 0 }

func (s *Solver) isLinear(id term.ID) bool {
	_, ok := s.equations.Linear(s.terms, s.assertions, id)
	return ok
}

// linear returns what the engine gets for a decidable term.
func (s *Solver) linear(id term.ID) term.ID {
	id, _ = s.equations.Linear(s.terms, s.assertions, id)
	return id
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
