package arrays

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// isCompound reports that a sort can be neither enumerated nor shrunk to its classes.
func (s *solver) isCompound(sort term.Sort) bool {
	return !s.terms.IsUninterpreted(sort) && !s.terms.IsListable(sort)
}

// enumerateCoveredSorts gives a node to each value of the bit-vector sorts and finite datatypes that
// stores may cover, since those cannot shrink to the classes that they have. The
// values are no more than the stores. A new predicate that holds of them all
// does it, and says nothing else.
func (s *solver) enumerateCoveredSorts() {
	for _, sort := range s.covered {
		if !s.terms.IsListable(sort) || slices.Contains(s.enumerated, sort) {
			continue
		}
		s.enumerated = append(s.enumerated, sort)
		exists := s.terms.NewFunc("", []term.Sort{sort}, term.Bool)
		for value := range s.terms.LeastSize(sort) {
			s.countLemma()
			lemma := s.terms.Apply(exists, s.terms.NthValue(sort, value))
			s.formulas.AddLemma(lemma, engine.Certificate{Rule: engine.ByNewSymbol, Terms: []term.ID{lemma}})
		}
	}
}
