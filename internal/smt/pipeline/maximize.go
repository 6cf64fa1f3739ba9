package pipeline

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Maximize may follow a Sat answer under an assumption that bounds the
// objective, whose value in the model is start. Within that Boolean assignment
// it returns the supremum of the objective while the integers keep their
// values, and a ceiling that holds even if they range over the reals. It spoils
// the model.
func (s *Solver) Maximize(objective term.ID, start num.Rat) (best, ceiling num.Rat, bounded bool) {
	if s.winner != nil {
		return s.winner.Maximize(objective, start)
	}
	normal := s.stages.rewriters[0].Term(objective)
	if normal == term.None {
		s.stages = nil
		return start, start, true
	}
	form, known := s.stages.encoder.Form(normal)
	if !known || len(form.Sum) == 0 {
		return start, start, true
	}
	simplex, able := s.stages.theories.Arithmetic().(engine.Simplex)
	if !able {
		return start, start, true
	}
	relaxed, bounded := simplex.Maximize(form.Sum, false)
	held, _ := simplex.Maximize(form.Sum, true)
	if !bounded {
		return start, start, false
	}
	return held.Real.Add(form.Constant), relaxed.Real.Add(form.Constant), true
}
