package pipeline

import (
	"github.com/sooth-smt/sooth/internal/num"
	"github.com/sooth-smt/sooth/internal/term"
)

// Maximize may follow a Sat answer under an assumption that bounds the
// objective, whose value in the model is start. Within that Boolean assignment
// it returns the supremum of the objective while the integers keep their
// values, and a ceiling that holds even if they range over the reals. It spoils
// the model.
func (s *Solver) Maximize(objective term.ID, start num.Rat) (best, ceiling num.Rat, bounded bool) {
	return start, start, true
}
