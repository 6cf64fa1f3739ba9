package prove

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/oracle"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/symbolic"
)

type (
	node   = formula.Node
	number = formula.Number
)

const maxConditions = 2

// shortLoop is how far a loop without a partner is peeled, in the hope that it ends by then.
const shortLoop = 8

// A strength is what invariants may say.
type strength int

const (
	equalities strength = iota
	linear
	reading // linear, in the elements that a loop reads too
	modular // linear, as unsigned numbers wrap
	quadratic
)

// An attempt is one try at a proof, in a world of its own.
type attempt struct {
	*Prover
	// ctx ends with the attempt's time, and outer with all time.
	ctx, outer context.Context
	world      *symbolic.World
	oracle     *oracle.Oracle
	// patience is the time for a query that the attempt can do without.
	patience  time.Duration
	strength  strength
	contracts []contract
	proved    map[uint64][]*node // lemmas, as their goal and assumptions
	queries   []Query
	// hurried tells that more time might have helped.
	hurried bool
	// stale tells that the layout of memory has changed, so that the attempt must start again.
	stale bool
}

func (p *Prover) newAttempt(ctx context.Context, patience time.Duration) *attempt {
	a := &attempt{Prover: p, ctx: ctx, outer: ctx, world: symbolic.NewWorld(p.pair.Reals, &p.layout), patience: patience, proved: map[uint64][]*node{}}
	a.oracle = &oracle.Oracle{Builder: a.world.Builder, Proofs: p.keep == Proofs}
	if p.keep != Nothing {
		a.oracle.Record = a.record
	}
	return a
}

// lemma asks a query on the way to a proof.
func (a *attempt) lemma(q oracle.Query) (sooth.Result, *oracle.Model) {
	whole, hash := append([]*node{q.Goal}, q.Assumptions...), uint64(0)
	for _, p := range whole {
		hash = hash*1_000_003 + uint64(p.ID)
	}
	if slices.Equal(a.proved[hash], whole) {
		return sooth.Unsat, nil
	}
	ctx, cancel := context.WithTimeout(a.ctx, a.patience)
	defer cancel()
	result, model := a.oracle.Solve(ctx, q)
	if result == sooth.Unsat {
		a.proved[hash] = whole
	}
	a.hurried = a.hurried || ctx.Err() != nil
	return result, model
}

// refute looks for an input of a comparison that satisfies a goal, and runs each that the solver offers.
func (a *attempt) refute(c *comparison, q oracle.Query) (sooth.Result, *oracle.Model) {
	suffices := q.Accept
	q.Accept = func(m *oracle.Model) bool {
		return c.Replay(a.ctx, a.world.Inputs(m.Applications(), m.Value)) || suffices != nil && suffices(m)
	}
	result, model := a.oracle.Solve(a.ctx, q)
	if result == sooth.Sat && c.Witness == nil && q.Refinements > 0 {
		ctx, cancel := context.WithTimeout(a.ctx, a.patience)
		defer cancel()
		quiet := a.oracle.Unrecorded()
		q.Assumptions = slices.Clip(q.Assumptions)
		if spread := a.world.Spread(model.Applications()); spread != nil {
			q.Assumptions = append(q.Assumptions, spread...)
			if quiet.Solve(ctx, q); c.Witness != nil {
				return result, model
			}
		}
		// Large numbers make runs that are too long, and products that are hard to refine.
		small := formula.Between(formula.N(-40), formula.N(40))
		for _, n := range a.world.Numbers(model.Applications()) {
			q.Assumptions = append(q.Assumptions, a.world.In(n, small))
		}
		quiet.Solve(ctx, q)
	}
	return result, model
}

func (a *attempt) execute(p *pair.Pair, plan symbolic.Plan) (both [2]*symbolic.Execution, ok bool) {
	for side := range both {
		var err error
		if a.stale {
			return both, false
		}
		if both[side], err = a.world.Execute(a.ctx, p, side, plan); err != nil {
			if a.stale = errors.Is(err, symbolic.ErrLayout); !a.stale && a.ctx.Err() == nil {
				a.Reason = err.Error()
			}
			return both, false
		}
	}
	return both, true
}

// induct tries to prove the pair equivalent, with summaries for loops and recursion.
func (a *attempt) induct(plan symbolic.Plan) bool {
	if a.strength >= linear {
		a.contracts = nil
		a.findContracts()
		plan.Contract = a.promised
	}
	plan.Coupled = a.coupled(plan)
	return a.prove(a.comparison, plan)
}

// split is induct for each case of the first few conditions under which loops are reached.
func (a *attempt) split(plan symbolic.Plan) bool {
	both, ok := a.execute(a.pair, plan)
	if !ok {
		return false
	}
	var conditions []*node
	var gather func(p *node)
	gather = func(p *node) {
		switch {
		case p.Op == formula.And || p.Op == formula.Not:
			for _, arg := range p.Args[:min(len(p.Args), maxConditions)] {
				if len(conditions) < maxConditions {
					gather(arg)
				}
			}
		case !p.IsConstant() && !slices.Contains(conditions, p):
			conditions = append(conditions, p)
		}
	}
	for _, loop := range slices.Concat(both[pair.Old].Loops, both[pair.New].Loops) {
		if loop.Parent == nil && len(conditions) < maxConditions {
			gather(loop.Guard)
		}
	}
	for choice := range 1 << len(conditions) {
		plan.Case = nil
		for i, p := range conditions {
			plan.Case = append(plan.Case, a.world.Eq(p, a.world.Bool(choice>>i&1 == 1)))
		}
		if conditions == nil || !a.induct(plan) {
			return false
		}
	}
	return true
}

func (a *attempt) prove(c *comparison, plan symbolic.Plan) bool {
	both, ok := a.execute(c.pair, plan)
	if !ok {
		return false
	}
	if c == a.comparison && !plan.Summarize && (a.peeled == nil || a.abstracted && !plan.Abstract) {
		a.abstracted = plan.Abstract
		a.survey(both)
	}
	in := a.newInduction(c, both, plan)
	if !in.settle() {
		return false
	}
	q := oracle.Query{
		Purpose: "the outcomes of " + c.pair.Funcs[pair.Old].Name + " are the same", Refinements: 8,
		Goal: a.world.Not(a.world.Agreement(both, in.replace)), Assumptions: in.all(),
	}
	for _, joint := range a.contracts {
		for _, fact := range joint.facts(a.world.Builder, [2][]symbolic.Call{both[pair.Old].Calls, both[pair.New].Calls}) {
			q.Assumptions = append(q.Assumptions, in.replace(fact))
		}
	}
	if a.exact {
		q.Refinements = 200
	}
	result, _ := a.refute(c, q)
	if result != sooth.Unsat || c != a.comparison {
		return result == sooth.Unsat
	}
	return in.isSafe()
}

// survey notes, from the plainest executions, what other attempts should try.
func (a *attempt) survey(both [2]*symbolic.Execution) {
	a.exact, a.Reason = true, "the solver cannot tell whether the outcomes are the same: it knows only some laws of products, "+
		"bit operations, floating-point operations and the maths library"
	if a.layout.Flat {
		a.Reason = "the solver found a difference that no run confirms: it knows little of bit operations, of products, " +
			"of which pointers may be equal and of what other functions do"
	}
	a.aligned, a.peeled, a.unpaired = map[ir.LoopSite]int{}, map[ir.LoopSite]int{}, map[ir.LoopSite]int{}
	for _, execution := range both {
		for _, call := range execution.Calls {
			a.exact, a.recursion, a.Reason = false, true, "no induction was found for the recursion of "+call.Func.Name
		}
		for _, loop := range slices.Backward(execution.Loops) {
			a.peeled[loop.Site], a.unpaired[loop.Site] = 1, shortLoop
			a.wraps = a.wraps || slices.ContainsFunc(loop.Variables, func(v symbolic.Variable) bool { return v.Kind == ir.Uint32 || v.Kind == ir.Uint64 })
			a.exact, a.Reason = false, "no invariant was found that is strong enough for "+describe(loop.Site.Loop)
		}
	}
	for _, loops := range couple(both, [2]*symbolic.Loop{}) {
		a.unpaired[loops[pair.Old].Site], a.unpaired[loops[pair.New].Site] = 1, 1
		if n := lag(loops, a.Traces); n > 0 {
			a.aligned[loops[pair.Old].Site] = n
		} else if n < 0 {
			a.aligned[loops[pair.New].Site] = -n
		}
	}
	for site, n := range a.aligned {
		a.peeled[site] += n
	}
}

func describe(loop *ir.Stmt) string {
	return fmt.Sprintf("the loop at line %d of %s", loop.Pos.Line, loop.Pos.Filename)
}
