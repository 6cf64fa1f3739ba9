package euf

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// cause is why two nodes were merged: an asserted literal, or a rule.
type cause int32

const (
	byCongruence cause = -1 - iota
	bySymmetry         // congruence of two equalities with their sides swapped
	bySidesEqual
	byFirstApartSet // and below: an equality's sides are in this set
)

func asserted(l theory.Lit) cause { return cause(l) }

func bySidesApart(common apartness) cause { return byFirstApartSet - cause(common.firstSet()) }

// edge leads from a node towards the root of its proof tree.
type edge struct {
	to       node
	why      cause
	visited  uint32 // stamp of the last search for a common ancestor
	expanded uint32 // stamp of the last explanation that used the edge
}

// link adds the edge of a merge, after turning a's tree to be rooted at a.
func (g *graph) link(m merge) {
	for n, to, why := m.a, m.b, m.why; n != noNode; {
		e := &g.edges[n]
		e.to, e.why, n, to, why = to, why, e.to, n, e.why
	}
}

// unlink removes an edge, whichever way it now points.
func (g *graph) unlink(ends pair) {
	if g.edges[ends.A].to == ends.B {
		g.edges[ends.A].to = noNode
	} else {
		g.edges[ends.B].to = noNode
	}
}

// explainer is the scratch space of an explanation.
type explainer struct {
	goals             []pair
	lits              []theory.Lit
	conflict          []theory.Lit
	visit, generation uint32
}

func (g *graph) Explain(_ theory.Lit, why theory.Reason, out []theory.Lit) []theory.Lit {
	g.beginExplanation(out)
	g.need(node(why), g.roots[why])
	return g.finishExplanation()
}

func (g *graph) Because(equalities []pair, out []theory.Lit) []theory.Lit {
	g.beginExplanation(out)
	g.explainer.goals = append(g.explainer.goals, equalities...)
	return g.finishExplanation()
}

// reportClash explains why a merge would join classes that are apart.
func (g *graph) reportClash(m merge) {
	g.beginExplanation(g.explainer.conflict[:0])
	g.explainMerge(m)
	g.explainApart(m.a, m.b, (g.classes[g.roots[m.a]].apart & g.classes[g.roots[m.b]].apart).firstSet())
	g.explainer.conflict = g.finishExplanation()
	g.core.Conflict(g.explainer.conflict)
}

// reportDistinctClash explains why two nodes asserted distinct were equal already.
func (g *graph) reportDistinctClash() {
	g.core.Conflict(g.Because([]pair{{A: g.clash.a, B: g.clash.b}}, []theory.Lit{theory.Lit(g.clash.why)}))
}

func (g *graph) beginExplanation(out []theory.Lit) {
	x := &g.explainer
	x.lits = out
	x.generation++
	if max(x.visit, x.generation) > 1<<31 {
		for n := range g.edges {
			g.edges[n].visited, g.edges[n].expanded = 0, 0
		}
		x.visit, x.generation = 0, 1
	}
}

func (g *graph) need(a, b node) {
	if a != b {
		g.explainer.goals = append(g.explainer.goals, pair{A: a, B: b})
	}
}

func (g *graph) finishExplanation() []theory.Lit {
	x := &g.explainer
	for len(x.goals) > 0 {
		goal := flat.Pop(&x.goals)
		ancestor := g.commonAncestor(goal.A, goal.B)
		g.explainPath(goal.A, ancestor)
		g.explainPath(goal.B, ancestor)
	}
	return x.lits
}

// commonAncestor climbs from both nodes in turn, so it never walks much
// further than the path between them.
func (g *graph) commonAncestor(a, b node) node {
	g.explainer.visit++
	for stamp := g.explainer.visit; ; a, b = b, a {
		if a == noNode {
			continue
		}
		e := &g.edges[a]
		if e.visited == stamp {
			return a
		}
		e.visited, a = stamp, e.to
	}
}

func (g *graph) explainPath(from, ancestor node) {
	for n := from; n != ancestor; n = g.edges[n].to {
		if e := &g.edges[n]; e.expanded != g.explainer.generation {
			e.expanded = g.explainer.generation
			g.explainMerge(merge{n, e.to, e.why})
		}
	}
}

func (g *graph) explainMerge(m merge) {
	switch m.why {
	case byCongruence:
		others := g.argsOf(m.b)
		for at, arg := range g.argsOf(m.a) {
			g.need(arg, others[at])
		}
		if g.shapes[m.a].symbol != engine.EqualSymbol {
			g.ackermann.count(m.a, m.b)
		}
	case bySymmetry:
		sides, others := g.argsOf(m.a), g.argsOf(m.b)
		g.need(sides[0], others[1])
		g.need(sides[1], others[0])
	default:
		if m.why >= 0 {
			g.explainer.lits = append(g.explainer.lits, theory.Lit(m.why))
			return
		}
		sides := g.argsOf(max(m.a, m.b)) // the other end is true or false
		if m.why == bySidesEqual {
			g.need(sides[0], sides[1])
		} else {
			g.explainApart(sides[0], sides[1], int(byFirstApartSet-m.why))
		}
	}
}

func (g *graph) explainApart(a, b node, set int) {
	g.need(a, g.memberOf(set, a))
	g.need(b, g.memberOf(set, b))
	if set > 0 {
		g.explainer.lits = append(g.explainer.lits, g.distincts[set-1].premise)
	}
}
