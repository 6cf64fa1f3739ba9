package sat

import (
	"context"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/tractable"
)

const (
	// The first search ends after firstConflicts, or after so many
	// propagations, plus some for each literal of the formula.
	firstPropagations = 20_000
	firstPasses       = 4
)

// SolveFormula decides a whole formula by the fastest means. Knowing that no
// clause will follow, it can do what a [Solver] cannot: use the method of a
// tractable class, eliminate variables, and try local search. It answers
// Unknown if ctx ends first.
func SolveFormula(ctx context.Context, f *cnf.Formula) cnf.Result {
	return SolveFormulaIn(ctx, run.NewEnv(0), f)
}

// SolveFormulaIn is SolveFormula with the counters, random source and proof of
// a larger program.
func SolveFormulaIn(ctx context.Context, env *run.Env, f *cnf.Formula) cnf.Result {
	env.Stats.Clauses += int64(f.Len())
	f = clauses.Proper(f)
	if result := tractable.SolveLinear(f); settles(env, result) {
		return result
	}
	defer env.StopOn(ctx)()
	defer func(strategy run.Strategy) { env.Strategy = strategy }(env.Strategy)
	result := newForFormula(env, f).solveFormula(ctx)
	result.Steps = env.Stats.Decisions
	return result
}

// settles reports whether the result of a method that writes no proof will do.
func settles(env *run.Env, result cnf.Result) bool {
	return result.Status == Satisfiable || result.Status == Unsatisfiable && env.Proof == nil
}

// newForFormula returns a solver that will get no theory, scope or assumption.
func newForFormula(env *run.Env, f *cnf.Formula) *Solver {
	s := NewIn(env)
	env.Strategy, s.isFinal = env.Strategy.Propositional(), true
	s.reserveVars(f.Vars())
	for range f.Vars() {
		s.NewVar()
	}
	s.load(f)
	s.meetPartner()
	return s
}

// solveFormula searches briefly before anything dearer: most formulas are easy.
func (s *Solver) solveFormula(ctx context.Context) cnf.Result {
	if looksRandom(s.formula) {
		return s.solveRandom(ctx)
	}
	if status := s.search(ctx, firstConflicts, firstPropagations+firstPasses*int64(s.formula.Size())); status != Unknown || s.env.Stopped() {
		return s.result(status)
	}
	if result := tractable.SolveXOR(ctx, s.formula); settles(s.env, result) {
		return result
	}
	s.eliminate()
	return s.result(s.searchInRounds(ctx))
}

func (s *Solver) result(status Result) cnf.Result {
	if status != Satisfiable {
		return cnf.Result{Status: status}
	}
	return cnf.Result{Status: status, Model: s.extendedModel()}
}
