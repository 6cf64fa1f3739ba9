package sat

import (
	"context"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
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
// clause will follow, it also tries the method of a tractable class, look-ahead
// and local search. It answers Unknown if ctx ends first.
func SolveFormula(ctx context.Context, f *cnf.Formula) cnf.Result {
	return SolveFormulaIn(ctx, run.NewEnv(0), search.Setup{}, f)
}

// SolveFormulaIn is SolveFormula with the counters, random source and setup of
// a larger program.
func SolveFormulaIn(ctx context.Context, env *run.Env, setup search.Setup, f *cnf.Formula) cnf.Result {
	env.Stats.Clauses += int64(f.Len())
	f = clauses.Proper(f)
	if result := tractable.SolveLinear(f); settles(&setup, result) {
		return result
	}
	defer env.StopOn(ctx)()
	result := newForFormula(env, setup, f).solveFormula(ctx)
	result.Steps = env.Stats.Decisions
	return result
}

// settles reports whether the result of a method that writes no proof will do.
func settles(setup *search.Setup, result cnf.Result) bool {
	return result.Status == Satisfiable || result.Status == Unsatisfiable && setup.Proof == nil
}

// newForFormula returns a solver that will get no theory, scope or assumption.
func newForFormula(env *run.Env, setup search.Setup, f *cnf.Formula) *Solver {
	s := NewIn(env, &setup)
	setup.Strategy, s.isFinal = setup.Strategy.Propositional(), true
	s.reserveVars(f.Vars())
	for range f.Vars() {
		s.NewVar()
	}
	s.load(f)
	s.joinPeer()
	return s
}

// solveFormula searches briefly before anything dearer: most formulas are easy.
func (s *Solver) solveFormula(ctx context.Context) cnf.Result {
	if looksRandom(s.formula) {
		return s.solveRandom(ctx)
	}
	if status := s.cdcl(ctx, firstConflicts, firstPropagations+firstPasses*int64(s.formula.Size())); status != Unknown || s.env.Stopped() {
		return s.result(status)
	}
	if result := tractable.SolveXOR(ctx, s.formula); settles(s.setup, result) {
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
