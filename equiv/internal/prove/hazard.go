package prove

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/equiv/internal/oracle"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/symbolic"
)

// A proof of equal outcomes assumes that both versions are defined and end. What
// is here asks whether the new one is and does, wherever the old one is and does.

// maxSingled is how many hazards are searched one by one.
const maxSingled = 24

// isSafe reports whether the new version's hazards let a proof stand. A strict
// comparison needs each to be excluded, and any other only that none is seen to do harm.
func (in *induction) isSafe() bool {
	if in.pair.Strict {
		return in.ends() && in.isDefined()
	}
	in.searchHarm()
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

// searchHarm asks the solver for inputs on which only the new version does harm, and runs them.
func (in *induction) searchHarm() {
	before, after := in.both[pair.Old], in.both[pair.New]
	granted := in.granted(len(before.Assumptions))
	var goals []*node
	for _, h := range after.Hazards {
		if p := in.replace(after.Assumptions[h.Index]); h.Harmful && !granted[p] && p != in.world.True {
			goals, granted[p] = append(goals, in.world.Not(p)), true
		}
	}
	if goals == nil {
		return
	}
	// The search has time of its own, and its queries are no part of the proof.
	search := *in.attempt
	ctx, cancel := context.WithTimeout(in.outer, 4*in.patience)
	defer cancel()
	search.ctx, search.oracle = ctx, in.oracle.Unrecorded()
	facts := in.known([2]int{len(before.Assumptions), 0}, [2]int{len(before.Loops), len(after.Loops)})
	if !in.pair.Nullable() {
		facts = append(facts, in.world.NotNull()...)
	}
	ask := func(goal *node) sooth.Result {
		result, _ := search.refute(in.comparison, oracle.Query{Goal: goal, Assumptions: facts, Refinements: 2})
		return result
	}
	if ask(in.world.Or(goals...)) == sooth.Unsat {
		return
	}
	for _, goal := range goals[:min(len(goals), maxSingled)] {
		if in.Witness == nil && len(goals) > 1 && ctx.Err() == nil {
			ask(goal)
		}
	}
	in.Sample(in.outer, 3*firstSteps)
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
