package interpolation

import (
	"context"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/pipeline"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A budget limits each stage of simplification by counters, so that one seed gives one result.
type budget struct {
	env            *run.Env
	allowance, end int64
}

// newBudget is in proportion to the work of the refutation, which env has counted.
func newBudget(env *run.Env) *budget {
	const leastAllowance = 150_000
	b := &budget{env: env}
	b.allowance = leastAllowance + 3*b.work()
	return b
}

// work weighs the counters roughly by the time that a step takes.
func (b *budget) work() int64 {
	stats := &b.env.Stats
	return stats.Propagations + stats.Decisions + 20*(stats.Conflicts+stats.Pivots) + 50*stats.FinalChecks + 500*(stats.Branches+stats.Cuts)
}

func (b *budget) renew()        { b.end = b.work() + b.allowance }
func (b *budget) spend(n int)   { b.end -= int64(n) }
func (b *budget) isSpent() bool { return b.work() >= b.end }

// A side answers questions about A or B, and counts what holds in the models that it meets.
type side struct {
	terms  *term.Table
	solver *pipeline.Solver
	budget *budget
	model  *model.Evaluator // of the last check, if that answered Sat
	atoms  []term.ID        // that are counted
	models int
	truths map[term.ID]int // by literal: the models in which it holds
}

func newSide(terms *term.Table, formula term.ID, atoms []term.ID, b *budget) *side {
	solver := pipeline.New(terms, b.env)
	solver.Assert(formula)
	return &side{terms: terms, solver: solver, budget: b, atoms: atoms, truths: map[term.ID]int{}}
}

// check answers Unknown once the budget is spent.
func (s *side) check(ctx context.Context, assumptions ...term.ID) pipeline.Answer {
	const costOfCheck, firstSlice = 20, 50
	answer := pipeline.Unknown
	for conflicts := int64(firstSlice); answer == pipeline.Unknown && !s.budget.isSpent() && ctx.Err() == nil; conflicts += conflicts / 2 {
		s.budget.spend(costOfCheck + len(assumptions))
		s.solver.LimitConflicts(conflicts)
		answer = s.solver.Check(ctx, 1, assumptions)
	}
	return answer
}

// sample is check, after which a model is counted and may be asked.
func (s *side) sample(ctx context.Context, assumptions ...term.ID) pipeline.Answer {
	answer := s.check(ctx, assumptions...)
	if answer == pipeline.Sat {
		s.model = model.NewEvaluator(s.terms, s.solver.Model(), func() bool { return false })
		s.models++
		for _, atom := range s.atoms {
			s.truths[s.trueLiteral(atom)]++
		}
	}
	return answer
}

// trueLiteral returns a formula or its negation, whichever holds in the last sample.
func (s *side) trueLiteral(formula term.ID) term.ID {
	return formula.NotIf(s.model.Eval(formula) != term.True)
}

// mayImply reports whether a literal has held in every model so far.
func (s *side) mayImply(literal term.ID) bool { return s.truths[literal] == s.models }

func (s *side) refutes(ctx context.Context, assumptions ...term.ID) bool {
	return s.check(ctx, assumptions...) == pipeline.Unsat
}
