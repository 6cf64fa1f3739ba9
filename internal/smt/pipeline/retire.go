package pipeline

import "github.com/sooth-smt/sooth/internal/smt/term"

const (
	// A retired activation literal is taken to leave so many variables behind.
	varsPerRetirement = 8
	// loadingCost is what one term costs to load, in propagations.
	loadingCost = 8
)

// retirement tracks Boolean constants that were fixed after they were encoded.
// A client that retires activation literals in this way leaves formulas that
// nothing relies on, but whose variables every check decides. Loading anew
// eliminates the constants, and those formulas with them.
type retirement struct {
	retired            int
	propagationsBefore int64 // when the stages were built
}

func (s *stages) countRetired(conjuncts []term.ID) {
	if len(s.scopes) > 0 {
		return
	}
	for _, formula := range conjuncts {
		if s.terms.IsConstant(formula) && s.encoder.Knows(formula) {
			s.retired++
		}
	}
}

// isMostlyRetired also waits until the checks have cost more than loading does.
func (s *stages) isMostlyRetired() bool {
	spent := s.env.Stats.Propagations - s.propagationsBefore
	return s.retired*varsPerRetirement > s.core.NumVars() && spent > loadingCost*int64(s.terms.Len())
}
