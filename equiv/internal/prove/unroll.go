package prove

import (
	"context"
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/oracle"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/symbolic"
)

const (
	maxBound = 256
	// From this bound on, the early exits of a loop make a query hard as bit-vectors.
	longBound = 16
)

func unrollingTurn(abstract bool) turn {
	bound := 1
	return func(a *attempt) bool {
		if abstract && !a.canAbstract() {
			return a.round < 2
		}
		for ; (!a.exact || a.abstracted && !abstract) && a.Method == "" && bound <= maxBound; bound *= 2 {
			first := len(a.queries)
			same, complete := a.unroll(symbolic.Plan{Bound: bound, Abstract: abstract})
			if complete {
				a.file(first)
				a.succeed("by unrolling")
			}
			if a.ctx.Err() != nil || a.Witness != nil || a.Err != nil || a.stale {
				return true
			}
			if !same && bound >= 8 {
				break
			}
		}
		return false
	}
}

// unroll compares the runs that stay within a bound. It reports whether they are
// the same, and whether they are all the runs.
func (a *attempt) unroll(plan symbolic.Plan) (same, complete bool) {
	bound := plan.Bound
	both, ok := a.execute(a.pair, plan)
	if !ok {
		return false, false
	}
	w := a.world
	cuts := slices.Concat(both[pair.Old].Cuts, both[pair.New].Cuts)
	var guards []*node
	for _, cut := range cuts {
		guards = append(guards, cut.Guard)
	}
	simplify := func(n *node) *node { return n }
	if a.oracle.BitVectors && bound >= longBound {
		simplify = a.withoutNeedlessChoices()
	}
	q := oracle.Query{
		Purpose: fmt.Sprintf("the outcomes are the same for up to %d iterations", bound), Refinements: 30,
		Goal:        w.And(w.Not(w.Or(guards...)), w.Not(w.Agreement(both, simplify))),
		Assumptions: slices.Concat(both[pair.Old].Assumptions, both[pair.New].Assumptions),
	}
	if result, _ := a.refute(a.comparison, q); result != sooth.Unsat {
		return false, false
	}
	result, model := a.lemma(oracle.Query{
		Purpose: fmt.Sprintf("no run has more than %d iterations", bound), Goal: w.Or(guards...), Assumptions: q.Assumptions,
	})
	if result == sooth.Unsat {
		safe := a.newInduction(a.comparison, both, plan).isSafe()
		return safe, safe
	}
	cut := cuts[max(0, slices.IndexFunc(cuts, func(c symbolic.Cut) bool { return model != nil && model.Holds(c.Guard) }))]
	if cut.Loop != nil {
		a.Established = fmt.Sprintf("the same for up to %d iterations of %s", bound, describe(cut.Loop))
	} else {
		a.Established = fmt.Sprintf("the same for up to %d levels of recursion in %s", bound, cut.Func.Name)
	}
	if slices.ContainsFunc(cuts, func(c symbolic.Cut) bool { return c.Loop != cut.Loop || c.Func != cut.Func }) {
		a.Established += ", and as many of every other"
	}
	return true, false
}

// withoutNeedlessChoices returns a function that drops the outermost choices of a term, as far as one
// side would do for both. A loop often stops early only because the rest would change nothing.
func (a *attempt) withoutNeedlessChoices() func(*node) *node {
	const maxFailures = 6
	w, failures, done := a.world, 0, map[*node]*node{}
	isEqualWhere := func(p, x, y *node) bool {
		ctx, cancel := context.WithTimeout(a.ctx, a.patience/8)
		defer cancel()
		result, _ := a.oracle.Solve(ctx, oracle.Query{Purpose: "a choice is needless", Goal: w.And(p, w.Not(w.Identical(x, y)))})
		return result == sooth.Unsat
	}
	var simplify func(n *node) *node
	simplify = func(n *node) *node {
		if n.Op != formula.Ite || n.IsArray || n.Args[1].IsConstant() && n.Args[2].IsConstant() {
			return n
		}
		if done[n] == nil {
			// The younger side is that of more iterations.
			p, early, late := n.Args[0], n.Args[1], n.Args[2]
			if early.ID > late.ID {
				p, early, late = w.Not(p), late, early
			}
			late = simplify(late)
			if done[n] = late; failures > maxFailures || !isEqualWhere(p, early, late) {
				done[n], failures = w.Ite(p, early, late), failures+1
			}
		}
		return done[n]
	}
	return simplify
}
