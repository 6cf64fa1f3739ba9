package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	engine "github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/internal/parallel/portfolio"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/sat/classic"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/local"
)

// An algorithm decides CNF formulas.
type algorithm int

const (
	automatic algorithm = iota
	cdcl
	dpll
	davisPutnam
	bucket
	resolution
	gsat
	walkSAT
	probSAT
	randomWalk
)

const algorithmNames = "auto cdcl dpll davis-putnam bucket resolution gsat walksat probsat random-walk"

func (a algorithm) String() string { return strings.Fields(algorithmNames)[a] }

func (a *algorithm) UnmarshalFlag(text string) error {
	index, err := choose(text, algorithmNames)
	*a = algorithm(index)
	return err
}

type branching classic.Branching

func (b *branching) UnmarshalFlag(text string) error {
	index, err := choose(text, "mom dlis dlcs")
	*b = branching(index)
	return err
}

// choose finds text among names that are separated by spaces.
func choose(text, names string) (index int, err error) {
	known := strings.Fields(names)
	if index := slices.Index(known, strings.ToLower(text)); index >= 0 {
		return index, nil
	}
	return 0, fmt.Errorf("found %q, expected one of %s%s", text, strings.Join(known, ", "), didYouMean(text, "", known))
}

// unit names what the Steps of the algorithm's result count.
func (a algorithm) unit() string {
	switch {
	case a >= gsat:
		return "flips"
	case a >= davisPutnam:
		return "resolvents"
	}
	return "decisions"
}

// A method is an algorithm with its settings.
type method struct {
	trace      search.Trace
	algorithm  algorithm
	threads    int
	dpll       classic.DPLLOptions
	resolution classic.ResolutionOptions
	local      local.Options
}

func (c *solveCommand) method() method {
	m := method{algorithm: c.Algorithm, threads: c.Threads, local: local.Options{Seed: c.Seed}}
	m.dpll.Branching = classic.Branching(c.Branching)
	if c.Timeout > 0 {
		m.local.Flips = math.MaxInt64
	}
	return m
}

func (m method) solve(ctx context.Context, env *engine.Env, f *cnf.Formula) cnf.Result {
	switch m.algorithm {
	case cdcl:
		return solveByCDCL(ctx, env, m.trace, f)
	case dpll:
		return classic.DPLL(ctx, f, m.dpll)
	case davisPutnam:
		return classic.DavisPutnam(ctx, f, m.resolution)
	case bucket:
		return classic.BucketElimination(ctx, f, m.resolution)
	case resolution:
		return classic.Resolution(ctx, f, m.resolution)
	case gsat:
		return local.GSAT(ctx, f, m.local)
	case walkSAT:
		return local.WalkSAT(ctx, f, m.local)
	case probSAT:
		return local.ProbSAT(ctx, f, m.local)
	case randomWalk:
		return local.RandomWalk(ctx, f, m.local)
	default:
		if m.threads > 1 && !m.trace.IsTraced() {
			return portfolio.SolveCNF(ctx, env, f, m.threads)
		}
		return sat.SolveFormulaIn(ctx, env, search.Setup{Trace: m.trace}, f)
	}
}

// solveByCDCL runs the core alone, as a theory would have it.
func solveByCDCL(ctx context.Context, env *engine.Env, trace search.Trace, f *cnf.Formula) cnf.Result {
	solver := sat.NewIn(env, &search.Setup{Trace: trace})
	for range f.Vars() {
		solver.NewVar()
	}
	for _, clause := range clauses.Proper(f).All() {
		if ctx.Err() != nil {
			return cnf.Result{}
		}
		solver.AddClause(clause...)
	}
	result := cnf.Result{Status: solver.Solve(ctx), Steps: env.Stats.Decisions}
	if result.Status == cnf.Satisfiable {
		result.Model = make(cnf.Model, f.Vars())
		for v := range result.Model {
			result.Model[v] = solver.Value(sat.Var(v).Pos())
		}
	}
	return result
}
