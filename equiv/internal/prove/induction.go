package prove

import (
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/equiv/internal/oracle"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/symbolic"
)

// An induction finds invariants for the loops of two executions.
//
// Two paired loops run in step; when one ends, it waits at its last iteration
// for the other (Felsing et al., "Automating regression verification", 2014).
// Guesses that fail on entry or across a step are weakened until all the rest
// hold together (Flanagan and Leino, "Houdini", 2001).
//
// A match is not stated as an equation: the new side's variable is replaced by
// the old one's, so that equal computations become the same node. Where only one
// of the loops is reached, the other's variable is free to take that value.
type induction struct {
	*attempt
	both    [2]*symbolic.Execution
	units   []*unit
	order   map[*symbolic.Loop]int
	replace func(*node) *node
	// abstract tells that unchanged functions were left closed.
	abstract bool
}

func (a *attempt) newInduction(c *comparison, both [2]*symbolic.Execution, plan symbolic.Plan) *induction {
	in := &induction{attempt: a, both: both, order: map[*symbolic.Loop]int{}, abstract: plan.Abstract}
	for side, execution := range both {
		for i, loop := range execution.Loops {
			if in.order[loop] = i; a.strength >= linear {
				u := &unit{}
				u.loops[side] = loop
				in.units = append(in.units, u)
			}
		}
	}
	pairs := couple(both, [2]*symbolic.Loop{})
	slices.SortFunc(pairs, func(x, y [2]*symbolic.Loop) int { return in.order[x[pair.Old]] - in.order[y[pair.Old]] })
	for _, loops := range pairs {
		in.units = append(in.units, &unit{loops: loops})
	}
	traces := c.Traces
	if plan.Case != nil { // the runs of other cases would refute what holds in this one
		traces = nil
	}
	for _, u := range in.units {
		sightings := u.sightings(traces, plan.Peel)
		if u.relation = (&relation{}); a.strength >= linear {
			u.guessRelation(sightings, a.strength)
		}
		if u.isJoint() {
			u.guessMatches(sightings)
		}
	}
	in.substitute()
	return in
}

func (in *induction) substitute() {
	image := map[*node]*node{}
	for _, u := range in.units {
		for _, match := range u.matches {
			image[match[pair.New].Head] = match[pair.Old].Head
		}
	}
	if in.replace = in.world.Substitution(image); len(image) == 0 {
		in.replace = func(n *node) *node { return n }
	}
}

// settle weakens the guesses until they are all proved, and reports whether there was time.
func (in *induction) settle() bool {
	for changed := true; changed; {
		changed = false
		for _, u := range in.units {
			for in.weaken(u, false) || in.weaken(u, true) {
				if changed = true; in.ctx.Err() != nil {
					return false
				}
			}
		}
	}
	return true
}

// reached says that all the loops of a unit are reached.
func (in *induction) reached(u *unit) *node {
	var guards []*node
	for _, loop := range u.loops {
		if loop != nil {
			guards = append(guards, in.replace(loop.Guard))
		}
	}
	return in.world.And(guards...)
}

// known returns what is known of each side from its first assumptions, and from
// the invariants of its first loops.
func (in *induction) known(assumptions, loops [2]int) (facts []*node) {
	for side, execution := range in.both {
		for _, p := range execution.Assumptions[:assumptions[side]] {
			facts = append(facts, in.replace(p))
		}
	}
	for _, u := range in.units {
		usable := true
		for side, loop := range u.loops {
			usable = usable && (loop == nil || in.order[loop] < loops[side])
		}
		if !usable {
			continue
		}
		heads := make([]*node, len(u.columns))
		for i, c := range u.columns {
			heads[i] = in.replace(c.Head)
		}
		facts = append(facts, in.world.Implies(in.reached(u), u.relation.of(in.world.Builder, withProducts(u, heads, in.world.Mul))))
	}
	return facts
}

// all returns what is known at the end.
func (in *induction) all() []*node {
	x, y := in.both[pair.Old], in.both[pair.New]
	return in.known([2]int{len(x.Assumptions), len(y.Assumptions)}, [2]int{len(x.Loops), len(y.Loops)})
}

// before returns what is known on entry to a unit, or at the end of a step of it.
func (in *induction) before(u *unit, step bool) []*node {
	var assumptions, loops [2]int
	for side, loop := range u.loops {
		if loop == nil {
			continue
		}
		if assumptions[side], loops[side] = loop.Start, in.order[loop]; step {
			all := in.both[side].Loops
			assumptions[side], loops[side] = loop.End, loops[side]+1
			for loops[side] < len(all) && all[loops[side]].Parent != nil && in.order[all[loops[side]].Parent] >= in.order[loop] {
				loops[side]++
			}
		}
	}
	return in.known(assumptions, loops)
}

// weaken checks a unit's guesses on entry or across a step, and reports whether any had to go.
func (in *induction) weaken(u *unit, step bool) bool {
	w, premise := in.world, in.reached(u)
	continues := [2]*node{w.False, w.False}
	for side, loop := range u.loops {
		if loop != nil {
			continues[side] = in.replace(loop.Continue)
		}
	}
	purpose := "an invariant holds on entry"
	if step {
		purpose, premise = "an iteration keeps an invariant", w.And(premise, w.Or(continues[:]...))
	}
	value := func(side int, v symbolic.Variable) *node {
		switch {
		case !step:
			return in.replace(v.Entry)
		case !u.isJoint() || continues[pair.Old] == continues[pair.New]:
			return in.replace(v.Next)
		}
		return w.Ite(continues[side], in.replace(v.Next), in.replace(v.Head))
	}
	var facts []*node
	refute := func(claim *node) (sooth.Result, *oracle.Model) {
		goal := w.And(premise, w.Not(claim))
		if goal == w.False {
			return sooth.Unsat, nil
		}
		if facts == nil {
			facts = in.before(u, step)
		}
		return in.lemma(oracle.Query{Purpose: purpose, Goal: goal, Assumptions: facts, Refinements: 2})
	}

	columns := make([]*node, len(u.columns))
	for i, c := range u.columns {
		columns[i] = value(c.side, c.Variable)
	}
	if in.tighten(u.relation, withProducts(u, columns, w.Mul), refute) {
		return true
	}
	for i, match := range u.matches {
		x, y := value(pair.Old, match[pair.Old]), value(pair.New, match[pair.New])
		// A variable of another type is not free to take every value, so its loop must be reached too.
		alone := match[pair.Old].Kind != match[pair.New].Kind && in.replace(u.loops[pair.Old].Guard) != in.replace(u.loops[pair.New].Guard)
		if result, _ := refute(w.Match(match[pair.Old], x, y)); result != sooth.Unsat || alone {
			u.matches = slices.Delete(u.matches, i, i+1)
			in.substitute()
			return true
		}
	}
	return false
}

// tighten checks a relation of some terms. If it fails, it is weakened, and tighten reports that.
func (a *attempt) tighten(r *relation, columns []*node, refute func(claim *node) (sooth.Result, *oracle.Model)) bool {
	claim := r.of(a.world.Builder, columns)
	result, model := refute(claim)
	if result == sooth.Unsat {
		return false
	}
	if model != nil {
		point := make([]number, len(columns))
		for i, c := range columns {
			point[i] = model.Value(c)
		}
		before := len(r.equations) + len(r.bounds)
		if r.add(point); len(r.equations)+len(r.bounds) < before {
			return true
		}
	}
	r.forget()
	return true
}
