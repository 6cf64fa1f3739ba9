package pipeline

import (
	"context"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// ExpectObjectives has all later checks use an engine that can maximise.
func (s *Solver) ExpectObjectives() { s.needSimplex = true }

// Maximize may follow a Sat answer under an assumption that bounds the
// objective, whose value in the model is start. It spoils the model. If ctx
// ends first, the value that it returns is still reached.
func (s *Solver) Maximize(ctx context.Context, objective term.ID, start num.Rat) engine.Supremum {
	if s.winner != nil {
		return s.winner.Maximize(ctx, objective, start)
	}
	defer s.env.StopOn(ctx)()
	unmoved := engine.Supremum{Reached: start, Estimate: start}
	if s.stages.isEvaluated || s.stages.features&term.HasQuantifier != 0 {
		// No nearby model is known to exist, so the steps are to grow instead.
		return engine.Supremum{Reached: start, Estimate: start.Add(start.Abs().Add(num.One()).Mul(num.Int(2)))}
	}
	normal := s.stages.normal(objective)
	if normal == term.None {
		s.stages = nil
		return unmoved
	}
	form, known := s.stages.encoder.Form(normal)
	if !known || len(form.Sum) == 0 {
		return unmoved
	}
	found := s.stages.theories.Maximize(form.Sum)
	found.Reached, found.Estimate = found.Reached.Add(form.Constant), found.Estimate.Add(form.Constant)
	return found
}
