package prove

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/oracle"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/symbolic"
)

// A proof of equal outcomes assumes that both versions are defined and end. What
// is here asks whether the new one is and does, wherever the old one is and does.

// How many hazards are searched one by one, and for how many iterations.
const (
	maxSingled = 24
	harmBound  = 4
)

// isSafe reports whether the new version's hazards let a proof stand. A strict
// comparison needs each to be excluded, and any other only that none is seen to do harm.
func (in *induction) isSafe() bool {
	if in.pair.Strict {
		return in.ends() && in.isDefined()
	}
	// A model of a loop's summary may be of no run, and one of a closed function tells nothing of its inside.
	if !in.searchHarm() && len(in.both[pair.New].Loops) > 0 {
		in.searchHarmBy(symbolic.Plan{Bound: harmBound, Abstract: true})
	}
	if in.hidesAllocation() || !in.excludesClosed() {
		in.searchHarmBy(symbolic.Plan{})
	}
	return in.Witness == nil
}

// granted returns the old version's first assumptions as a set.
func (in *induction) granted(n int) map[*node]bool {
	set := map[*node]bool{}
	for _, p := range in.both[pair.Old].Assumptions[:n] {
		set[in.replace(p)] = true
	}
	return set
}

// unshared returns the negations of some hazards of the new version, but for those that the old one has too.
func (in *induction) unshared(wanted func(symbolic.Hazard) bool) (goals []*node) {
	after, granted := in.both[pair.New], in.granted(len(in.both[pair.Old].Assumptions))
	for _, h := range after.Hazards {
		if p := in.replace(after.Assumptions[h.Index]); wanted(h) && !granted[p] && p != in.world.True {
			goals, granted[p] = append(goals, in.world.Not(p)), true
		}
	}
	return goals
}

// search returns a copy with time of its own, whose queries are no part of the proof.
func (in *induction) search() (*induction, context.CancelFunc) {
	ctx, cancel := context.WithTimeout(in.outer, 4*in.patience)
	a, search := *in.attempt, *in
	a.ctx, a.oracle, search.attempt = ctx, in.oracle.Unrecorded(), &a
	return &search, cancel
}

// excludes reports whether a goal is false wherever the old version is defined. It runs the solver's models.
func (in *induction) excludes(goal *node) bool {
	before, after := in.both[pair.Old], in.both[pair.New]
	facts := in.known([2]int{len(before.Assumptions), 0}, [2]int{len(before.Loops), len(after.Loops)})
	result, _ := in.refute(in.comparison, oracle.Query{Goal: goal, Assumptions: facts, Refinements: 2})
	return result == sooth.Unsat
}

// searchHarm asks the solver for inputs on which only the new version does harm, and runs them. It reports whether there are none.
func (in *induction) searchHarm() (excluded bool) {
	goals := in.unshared(func(h symbolic.Hazard) bool { return h.Harmful })
	if goals == nil || in.searchAmong(goals, in.oracle.BitVectors) ||
		!in.oracle.BitVectors && in.pair.SuitsBitVectors() && in.Witness == nil && in.searchAmong(goals, true) {
		return true
	}
	in.Sample(in.outer, 3*firstSteps)
	return false
}

// searchAmong tries to reach each of some goals, and reports whether none can be.
func (in *induction) searchAmong(goals []*node, bitVectors bool) (excluded bool) {
	search, cancel := in.search()
	defer cancel()
	if search.oracle.BitVectors = bitVectors; search.excludes(in.world.Or(goals...)) {
		return true
	}
	for _, goal := range goals[:min(len(goals), maxSingled)] {
		if in.Witness == nil && len(goals) > 1 && search.ctx.Err() == nil {
			search.excludes(goal)
		}
	}
	return false
}

// excludesClosed reports whether the new version calls the functions that were left closed only as the old one does.
func (in *induction) excludesClosed() bool {
	goals := in.unshared(func(h symbolic.Hazard) bool { return h.Closed })
	search, cancel := in.search()
	defer cancel()
	return goals == nil || search.excludes(in.world.Or(goals...))
}

// hidesAllocation reports whether a function that was left closed allocates, so that the size of its buffer is not known.
func (in *induction) hidesAllocation() bool {
	allocates := func(f *ir.Func) bool { return f.Is(ir.Malloc) || f.Is(ir.Realloc) }
	return in.abstract && slices.ContainsFunc(in.pair.Footprints[pair.New].Funcs, func(f *ir.Func) bool {
		return in.layout.Abstracts(f) && slices.ContainsFunc(f.Footprint().Funcs, allocates)
	})
}

// searchHarmBy is searchHarm for the executions of another plan.
func (in *induction) searchHarmBy(plan symbolic.Plan) {
	if in.Witness != nil {
		return
	}
	in.take(in.outer, func(a *attempt) bool {
		a.oracle = a.oracle.Unrecorded()
		if both, ok := a.execute(a.pair, plan); ok {
			if other := a.newInduction(a.comparison, both, plan); other.settle() {
				other.searchHarm()
			}
		}
		return false
	}, 4*in.patience)
}

// unitOf returns the unit in which a loop of the new version has a partner, or nil.
func (in *induction) unitOf(loop *symbolic.Loop) *unit {
	if i := slices.IndexFunc(in.units, func(u *unit) bool { return u.isJoint() && u.loops[pair.New] == loop }); i >= 0 {
		return in.units[i]
	}
	return nil
}

// ends proves that each loop of the new version goes on only while one of the old version does.
func (in *induction) ends() bool {
	w := in.world
	if calls := in.both[pair.New].Calls; len(calls) > 0 {
		in.Reason = "it was not shown that the recursion of " + calls[0].Func.Name + " ends wherever the old version does"
		return false
	}
	for _, loop := range in.both[pair.New].Loops {
		u := in.unitOf(loop)
		holds := func(step bool, goal *node) bool {
			result, _ := in.lemma(oracle.Query{Purpose: "a loop ends if the old one does", Goal: in.replace(goal), Assumptions: in.before(u, step), Refinements: 2})
			return result == sooth.Unsat
		}
		if u == nil || !holds(false, w.And(loop.Guard, w.Not(u.loops[pair.Old].Guard))) ||
			!holds(true, w.And(loop.Guard, loop.Continue, w.Not(u.loops[pair.Old].Continue))) {
			in.Reason = "it was not shown that " + describe(loop.Site.Loop) + " ends wherever the old version does"
			return false
		}
	}
	return true
}

// isDefined proves each hazard of the new version from what comes before it. In a
// loop, that is the old version only up to the end of the same iteration.
func (in *induction) isDefined() bool {
	before, after := in.both[pair.Old], in.both[pair.New]
	granted := map[int]map[*node]bool{}
	begun := func(loops []*symbolic.Loop, limit int) (n int) {
		for n < len(loops) && loops[n].Start < limit {
			n++
		}
		return n
	}
	for _, h := range after.Hazards {
		limit, loops := len(before.Assumptions), len(before.Loops)
		if h.Loop != nil {
			partner := in.unitOf(h.Loop).loops[pair.Old]
			limit, loops = partner.End, max(begun(before.Loops, partner.End), in.order[partner]+1)
		}
		if granted[limit] == nil {
			granted[limit] = in.granted(limit)
		}
		p := in.replace(after.Assumptions[h.Index])
		if granted[limit][p] {
			continue
		}
		result, _ := in.refute(in.comparison, oracle.Query{
			Purpose: "the new version is defined at one more point", Goal: in.world.Not(p), Refinements: 8,
			Assumptions: in.known([2]int{limit, h.Index}, [2]int{loops, begun(after.Loops, h.Index+1)}),
		})
		if result != sooth.Unsat {
			in.Reason = "it was not shown that the new version is defined wherever the old one is"
			return false
		}
	}
	return true
}
