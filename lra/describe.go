package lra

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

func (s *simplex) Describe(v theory.Var) (sum engine.Sum, limit num.Delta, ok bool) {
	id := s.boundOf(v.Pos())
	if id == noBound || s.bounds[id].equation {
		return nil, limit, false
	}
	return s.expansion(s.bounds[id].x), s.bounds[id].value, true
}
