// Package maxsat solves weighted partial MaxSAT: it satisfies all hard clauses,
// and falsifies as little weight among the soft ones as can be.
//
// Local search gives an early upper bound. Unsatisfiable cores then raise the
// lower bound until the two meet.
package maxsat

import (
	"context"
	"errors"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/boolean/maxcore"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/local"
	"github.com/sooth-smt/sooth/theory"
)

const (
	flipsPerClause = 10
	maxFlips       = 200_000
	// probeConflicts bounds an attempt to drop one literal from a core.
	probeConflicts = 1000
)

// Options configure [Solve].
type Options struct {
	// Seed fixes the random choices.
	Seed uint64
	// Improved, if set, is told the cost of each solution that is better than
	// all before it.
	Improved func(cost uint64)
}

// Result is the best solution found.
type Result struct {
	// Status is that of the hard clauses.
	Status cnf.Status
	Model  cnf.Model
	Cost   uint64
	// Optimal tells whether no solution costs less.
	Optimal bool
}

// Solve takes a weight or [cnf.Hard] for each clause; the soft weights must add
// up to less than that. If ctx ends first, it returns the best solution so far.
func Solve(ctx context.Context, f *cnf.Formula, weights []uint64, options Options) (Result, error) {
	return SolveIn(ctx, run.NewEnv(options.Seed), f, weights, options.Improved)
}

// SolveIn is Solve with the counters and random source of a larger program.
func SolveIn(ctx context.Context, env *run.Env, f *cnf.Formula, weights []uint64, improved func(cost uint64)) (Result, error) {
	if err := checkWeights(f, weights); err != nil {
		return Result{}, err
	}
	defer env.StopOn(ctx)()
	s := optimizer{formula: f, weights: weights, improved: improved}
	setup := new(search.Setup)
	o := oracle{sat.NewIn(env, setup), env, setup}
	softs := s.encode(o)
	if env.Stopped() {
		return Result{}, nil
	}
	searched := false
	outcome := maxcore.Minimize(o, softs, func(num.Rat) {
		s.offer(o.model(f.Vars()))
		if !searched {
			searched = true
			s.searchLocally(ctx, uint64(env.Intn(1<<30)))
		}
	})
	s.best.Status, s.best.Optimal = outcome.Status, outcome.Optimal || outcome.Status == cnf.Satisfiable && s.best.Cost == 0
	return s.best, nil
}

func checkWeights(f *cnf.Formula, weights []uint64) error {
	if len(weights) != f.Len() {
		return errors.New("maxsat: each clause needs one weight")
	}
	var total uint64
	for _, weight := range weights {
		if weight == cnf.Hard {
			continue
		}
		if weight >= cnf.Hard-total {
			return errors.New("maxsat: the soft weights add up to 2^64-1 or more")
		}
		total += weight
	}
	return nil
}

type optimizer struct {
	formula  *cnf.Formula
	weights  []uint64
	improved func(cost uint64)
	best     Result
}

// encode adds the hard clauses, and returns a literal for each soft one that
// can be true only if the clause is. If the run is stopped, it leaves off.
func (s *optimizer) encode(o oracle) (softs []maxcore.Soft) {
	for o.NumVars() < s.formula.Vars() && !o.env.Stopped() {
		o.NewVar()
	}
	for i, clause := range s.formula.All() {
		if o.env.Stopped() {
			break
		}
		weight := s.weights[i]
		if weight == cnf.Hard {
			o.AddClause(clause...)
			continue
		}
		soft := maxcore.Soft{Weight: num.Int(int64(weight / 2)).Mul(num.Int(2)).Add(num.Int(int64(weight % 2)))}
		if len(clause) == 1 {
			soft.Lit = clause[0]
		} else {
			soft.Lit = o.NewLit()
			o.AddClause(append(slices.Clip(clause), soft.Lit.Not())...)
		}
		softs = append(softs, soft)
	}
	return softs
}

// offer takes a model of the hard clauses.
func (s *optimizer) offer(model cnf.Model) {
	var cost uint64
	for i, clause := range s.formula.All() {
		if s.weights[i] != cnf.Hard && !model.SatisfiesClause(clause) {
			cost += s.weights[i]
		}
	}
	if s.best.Model == nil || cost < s.best.Cost {
		s.best.Model, s.best.Cost = model, cost
		if s.improved != nil {
			s.improved(cost)
		}
	}
}

func (s *optimizer) searchLocally(ctx context.Context, seed uint64) {
	model := slices.Clone(s.best.Model)
	options := local.Options{Seed: seed, Start: s.best.Model, Flips: int64(min(flipsPerClause*s.formula.Len()+1, maxFlips))}
	local.Minimize(ctx, s.formula, s.weights, options, func(better cnf.Model, _ uint64) { copy(model, better) })
	s.offer(model)
}

// oracle is the solver as core-guided search needs it. The solver's Env stops it.
type oracle struct {
	*sat.Solver
	env   *run.Env
	setup *search.Setup
}

func (o oracle) NewLit() theory.Lit      { return o.NewVar().Pos() }
func (o oracle) Core() []theory.Lit      { return o.Failed() }
func (o oracle) Holds(l theory.Lit) bool { return o.Value(l) }

func (o oracle) Solve(assumptions []theory.Lit) cnf.Status {
	return o.Solver.Solve(context.Background(), assumptions...)
}

func (o oracle) Probe(assumptions []theory.Lit) cnf.Status {
	o.setup.Strategy.ConflictLimit = o.env.Stats.Conflicts + probeConflicts
	defer func() { o.setup.Strategy.ConflictLimit = 0 }()
	return o.Solve(assumptions)
}

func (o oracle) model(vars int) cnf.Model {
	model := make(cnf.Model, vars)
	for v := range model {
		model[v] = o.Value(theory.Var(v).Pos())
	}
	return model
}
