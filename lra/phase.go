package lra

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/theory"
)

const noGuide theory.Lit = -1

// Guide outlasts its scope, since a wrong phase does no harm.
func (s *simplex) Guide(l, atom theory.Lit) {
	s.guides = flat.Extend(s.guides, int(l.Var())+1, noGuide)
	s.guides[l.Var()] = atom ^ l&1
}

// Phase gives an atom the value that it has in the assignment, which then
// needs no repair.
func (s *simplex) Phase(v theory.Var) theory.Truth {
	id := s.boundOf(v.Pos())
	if id == noBound && int(v) < len(s.guides) && s.guides[v] != noGuide {
		id = s.boundOf(s.guides[v])
	}
	if id == noBound || s.bounds[id].equation {
		return theory.Unassigned
	}
	b := &s.bounds[id]
	if s.vars[b.x].row == inactive {
		s.values[b.x] = s.evaluate(s.slacks.definitions[b.x])
	}
	if s.values[b.x].Cmp(&b.value) != id.side().sign() {
		return theory.True
	}
	return theory.False
}
