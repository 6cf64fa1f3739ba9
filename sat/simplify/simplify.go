// Package simplify shrinks a formula and keeps its satisfiability, as in Eén
// and Biere, "Effective Preprocessing in SAT through Variable and Clause
// Elimination". It removes tautologies, units, pure literals and subsumed
// clauses, strengthens by self-subsuming resolution, and eliminates variables
// where that does not add clauses. Its effort is linear in the formula.
//
// Clauses lie in one arena and only ever shrink. The list of a literal has all
// clauses that contain it, and may still have some that were removed.
package simplify

import (
	"context"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// The steps allowed for each literal of the formula, and for any formula.
const (
	effortPerLiteral = 200
	minimumEffort    = 1_000_000
)

// Result is a simplified formula with the way back to the original.
type Result struct {
	// Formula is satisfiable exactly if the original is. Its variables keep
	// their numbers.
	Formula *cnf.Formula
	// Units are the literals that were found to be forced. They are gone from
	// Formula.
	Units []theory.Lit
	// removed has clauses that a model must be made to satisfy, by their first
	// literal, from the last to the first.
	removed    cnf.Formula
	eliminated []bool
}

// Eliminated reports whether v was resolved away. A clause over the other
// variables that follows from the original follows from Formula and Units.
func (r *Result) Eliminated(v theory.Var) bool { return int(v) < len(r.eliminated) && r.eliminated[v] }

// Extend turns a model of the simplified formula into one of the original.
func (r *Result) Extend(model cnf.Model) {
	for _, l := range r.Units {
		model.Set(l)
	}
	for i := r.removed.Len() - 1; i >= 0; i-- {
		if clause := r.removed.Clause(i); !model.SatisfiesClause(clause) {
			model.Set(clause[0])
		}
	}
}

// Run simplifies f. If ctx ends, it returns what it has achieved by then.
func Run(ctx context.Context, f *cnf.Formula) *Result {
	env := run.NewEnv(0)
	defer env.StopOn(ctx)()
	return RunIn(env, nil, f, nil)
}

// RunIn is Run as part of a larger solver. It does not eliminate the frozen variables.
func RunIn(env *run.Env, proof search.ClausalProof, f *cnf.Formula, frozen []bool) *Result {
	s := newSimplifier(env, proof, clauses.Proper(f))
	s.frozen = frozen
	s.subsumeQueued()
	for s.running() && s.eliminateTouched() {
	}
	s.propagate()
	return s.finish()
}

type clauseID int32

type header struct {
	start, size int32
	falsified   int32  // its false literals, during propagation
	signature   uint32 // a bit for each variable, modulo 32
	removed     bool
	queued      bool // for subsumption
	defining    bool // part of the definition of the variable being eliminated
}

type simplifier struct {
	env        *run.Env
	proof      search.ClausalProof // may be nil
	result     *Result
	arena      []theory.Lit
	headers    []header
	lists      [][]clauseID   // by literal
	counts     []int32        // by literal: the clauses that contain it
	values     []theory.Truth // by literal
	marked     []bool         // by literal; all false between operations
	touched    []bool         // by variable: its clauses changed since it was tried
	frozen     []bool         // by variable; may be short
	units      []theory.Lit
	propagated int
	queue      []clauseID
	refuted    bool
	effort     int // steps left

	resolvents []resolvent
	pool       []theory.Lit // the literals of the resolvents
	scratch    []theory.Lit
	visiting   []clauseID
}

func newSimplifier(env *run.Env, proof search.ClausalProof, f *cnf.Formula) *simplifier {
	vars := f.Vars()
	s := &simplifier{
		env: env, proof: proof, effort: minimumEffort + effortPerLiteral*f.Size(),
		result: &Result{Formula: new(cnf.Formula), eliminated: make([]bool, vars)},
		arena:  make([]theory.Lit, 0, 2*f.Size()), headers: make([]header, 0, 2*f.Len()),
		lists: make([][]clauseID, 2*vars), counts: make([]int32, 2*vars),
		values: make([]theory.Truth, 2*vars), marked: make([]bool, 2*vars), touched: make([]bool, vars),
	}
	for _, clause := range f.All() {
		for _, l := range clause {
			s.counts[l]++
		}
	}
	slab := make([]clauseID, 2*f.Size())
	for l, count := range s.counts {
		s.lists[l], slab = slab[:0:2*count], slab[2*count:]
	}
	clear(s.counts)
	for _, clause := range f.All() {
		s.add(clause)
	}
	return s
}

func (s *simplifier) running() bool { return !s.refuted && s.effort > 0 && !s.env.Stopped() }

func (s *simplifier) finish() *Result {
	f := s.result.Formula
	f.Declare(len(s.touched))
	if s.refuted {
		f.Add()
		return s.result
	}
	for c, h := range s.headers {
		if !h.removed {
			f.Add(s.literals(clauseID(c))...)
		}
	}
	s.result.Units = s.units
	return s.result
}
