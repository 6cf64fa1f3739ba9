package sat

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/simplify"
	"github.com/sooth-smt/sooth/sat/tractable"
	"github.com/sooth-smt/sooth/theory"
)

const (
	// The first search ends after so many conflicts, or after so many
	// propagations, plus some for each literal of the formula.
	firstConflicts    = 1000
	firstPropagations = 20_000
	firstPasses       = 4
	// roundConflicts, times the square of its number, is the length of a round
	// of search between simplifications.
	roundConflicts = 4000
	unlimited      = 1 << 60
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
	o := newOneShot(env, f)
	return o.result(o.solve(ctx))
}

// settles reports whether the result of a method that writes no proof will do.
func settles(env *run.Env, result cnf.Result) bool {
	return result.Status == Satisfiable || result.Status == Unsatisfiable && env.Proof == nil
}

// oneShot drives a Solver that has no theory, scopes or assumptions. An
// eliminated variable keeps its number, and gets an arbitrary value at level 0.
type oneShot struct {
	*Solver
	formula *cnf.Formula // the clauses that were last loaded
	rounds  []*simplify.Result
	model   cnf.Model // of formula, once one is found
	modes   modeSchedule
	targets phaseTargets
	walked  int64 // the propagations at the last local search
	vivifier
}

func newOneShot(env *run.Env, f *cnf.Formula) *oneShot {
	o := &oneShot{Solver: NewIn(env), targets: phaseTargets{rephaseAt: rephaseConflicts}}
	o.reserveVars(f.Vars())
	for range f.Vars() {
		o.NewVar()
	}
	o.load(f)
	o.meetPartner()
	return o
}

// solve searches briefly before anything dearer: most formulas are easy.
func (o *oneShot) solve(ctx context.Context) Result {
	if looksRandom(o.formula) {
		return o.solveRandom(ctx)
	}
	if result := o.searchFor(ctx, firstConflicts, firstPropagations+firstPasses*int64(o.formula.Size())); result != Unknown || o.env.Stopped() {
		return result
	}
	if result := tractable.SolveXOR(ctx, o.formula); settles(o.env, result) {
		o.model = result.Model
		return result.Status
	}
	for round := int64(1); !o.env.Stopped(); round++ {
		o.simplify()
		if result := o.searchFor(ctx, roundConflicts*round*round, unlimited); result != Unknown {
			return result
		}
	}
	return Unknown
}

func (o *oneShot) result(status Result) cnf.Result {
	if status == Satisfiable {
		for _, round := range slices.Backward(o.rounds) {
			round.Extend(o.model)
		}
	}
	return cnf.Result{Status: status, Model: o.model, Steps: o.env.Stats.Decisions}
}

// load replaces all clauses by those of f, in which none may repeat a variable.
func (o *oneShot) load(f *cnf.Formula) {
	o.formula, o.learned, o.propagated = f, o.learned[:0], 0
	o.arena = slices.Grow(o.arena[:0], (f.Size()+headerSize*f.Len())*5/4)
	o.reserveWatches(f)
	for _, binary := range [...]bool{true, false} {
		for _, clause := range f.All() {
			if len(clause) >= 2 && binary == (len(clause) == 2) {
				o.store(clause, 0)
			} else if len(clause) < 2 && binary {
				o.addFact(clause)
			}
		}
	}
}

// reserveWatches cuts all watch lists from one allocation.
func (o *oneShot) reserveWatches(f *cnf.Formula) {
	const spare = 3
	counts := make([]int32, len(o.watches))
	for _, clause := range f.All() {
		if len(clause) >= 2 {
			counts[clause[0]]++
			counts[clause[1]]++
		}
	}
	slab := make([]watch, 5*f.Len()/2+spare*len(counts))
	for l, count := range counts {
		room := count + count/4 + spare
		o.watches[l], slab = slab[:0:room], slab[room:]
	}
}

// addFact takes, at level 0, a unit or empty clause that the proof already has.
func (o *oneShot) addFact(clause []Lit) {
	if len(clause) == 0 || o.values[clause[0]] == theory.False {
		o.conflict = append(o.conflict[:0], clause...)
		o.prove(nil, o.conflict)
		o.contradict()
	} else if o.values[clause[0]] == theory.Unassigned {
		o.assign(clause[0], noReason)
	}
}

// settle returns to level 0 and makes its literals independent of their
// reasons, so that any clause may go. It reports false at a contradiction.
func (o *oneShot) settle() bool {
	o.backtrack(0)
	if !o.contradicted && !o.propagateUnits() {
		o.resolveConflict()
	}
	o.proveFacts()
	for _, l := range o.trail {
		o.assignments[l.Var()].reason = noReason
	}
	return !o.contradicted
}

// simplify passes the problem's own clauses through the simplifier, and keeps
// the learned ones that survive it.
func (o *oneShot) simplify() {
	if !o.settle() {
		return
	}
	var given, learned cnf.Formula
	var metas []clauseMeta
	given.Declare(o.NumVars())
	for _, l := range o.trail {
		given.Add(l)
	}
	for c := clauseRef(0); int(c) < len(o.arena); c = o.next(c) {
		if meta := o.meta(c); meta&metaLearned == 0 {
			given.Add(o.literals(c)...)
		} else {
			learned.Add(o.literals(c)...)
			metas = append(metas, meta)
		}
	}
	round := simplify.RunIn(o.env, &given)
	o.load(round.Formula)
	for _, l := range round.Units {
		o.addFact([]Lit{l})
	}
	for v := range Var(o.NumVars()) {
		if round.Eliminated(v) {
			o.assign(v.Neg(), noReason)
		}
	}
	isGone := func(l Lit) bool { return round.Eliminated(l.Var()) || o.values[l] == theory.True }
	for i, clause := range learned.All() {
		if !slices.ContainsFunc(clause, isGone) {
			o.store(clause, metas[i])
		} else if o.env.Proof != nil {
			o.env.Proof.Delete(clause)
		}
	}
	round.Formula = nil
	o.rounds = append(o.rounds, round)
	o.targets.forget()
}
