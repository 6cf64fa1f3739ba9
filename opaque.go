package sooth

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

var errOpaque = unsupported("the meaning of a sort or function of a theory that the solver lacks")

// OpaqueSort is like [Solver.NewSort], for a sort of a theory that the solver lacks,
// such as String. Where the assertions use it, Unsat stands and Sat becomes Unknown.
func (s *Solver) OpaqueSort(name string, params ...Sort) Sort {
	return s.declareSort((*term.Table).NewOpaqueSort, name, params)
}

// OpaqueFunc is like [Solver.Func], for a function or constant of such a theory.
func (s *Solver) OpaqueFunc(name string, domain []Sort, result Sort) Func {
	f := s.Func(name, domain, result)
	if f.Err() == nil {
		s.terms.Signature(f.id).IsOpaque = true
	}
	return f
}

func (s *Solver) isOpaque(id term.ID) bool { return s.terms.Features(id)&term.HasOpaque != 0 }

func (s *Solver) isOpaqueFunc(f term.Func) bool {
	signature := s.terms.Signature(f)
	return signature.IsOpaque || s.terms.IsOpaque(signature.Range) || slices.ContainsFunc(signature.Domain, s.terms.IsOpaque)
}
