package tractable

import (
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// solveTwoSAT follows Aspvall, Plass and Tarjan (1979). The clause (a b) gives
// the implications ¬a → b and ¬b → a. The formula is unsatisfiable exactly if a
// literal shares a strongly connected component with its negation; otherwise
// the one of the two that is later in topological order can be true.
func solveTwoSAT(f *cnf.Formula) cnf.Result {
	for _, clause := range f.All() {
		if len(clause) == 0 {
			return cnf.Result{Status: cnf.Unsatisfiable}
		}
	}
	g := newImplications(f)
	for l := range theory.Lit(2 * f.Vars()) {
		if g.nodes[l].low == 0 && !g.explore(l) {
			return cnf.Result{Status: cnf.Unsatisfiable, Steps: int64(g.components)}
		}
	}
	model := make(cnf.Model, f.Vars())
	for v := range theory.Var(f.Vars()) {
		model[v] = g.nodes[v.Pos()].component < g.nodes[v.Neg()].component
	}
	return cnf.Result{Status: cnf.Satisfiable, Model: model, Steps: int64(g.components)}
}

// implications is the graph, with the state of Tarjan's algorithm.
type implications struct {
	nodes      []node       // by literal, and one more
	implied    []theory.Lit // the edges of each node in turn
	path       []visit      // the depth-first stack
	open       []theory.Lit // visited, and not yet in a component
	visits     int32
	components int32
}

type node struct {
	firstEdge int32
	low       int32 // the earliest visit known to be reachable, or 0 if unvisited
	component int32 // from 1, in reverse topological order
}

type visit struct {
	lit      theory.Lit
	number   int32
	nextEdge int32
}

// newImplications takes a unit clause (a) as ¬a → a.
func newImplications(f *cnf.Formula) *implications {
	lits := 2 * f.Vars()
	g := &implications{
		nodes: make([]node, lits+1), implied: make([]theory.Lit, f.Size()),
		path: make([]visit, 0, lits), open: make([]theory.Lit, 0, lits),
	}
	for _, clause := range f.All() {
		for _, l := range clause {
			g.nodes[l.Not()].firstEdge++
		}
	}
	for l := range lits {
		g.nodes[l+1].firstEdge += g.nodes[l].firstEdge
	}
	for _, clause := range f.All() {
		for at, l := range clause {
			from := &g.nodes[l.Not()]
			from.firstEdge--
			g.implied[from.firstEdge] = clause[len(clause)-1-at]
		}
	}
	return g
}

func (g *implications) enter(l theory.Lit) {
	g.visits++
	g.nodes[l].low = g.visits
	g.path = append(g.path, visit{l, g.visits, g.nodes[l].firstEdge})
	g.open = append(g.open, l)
}

// explore reports false if it finds a contradictory component.
func (g *implications) explore(root theory.Lit) bool {
	for g.enter(root); len(g.path) > 0; {
		top := &g.path[len(g.path)-1]
		from := &g.nodes[top.lit]
		if top.nextEdge == g.nodes[top.lit+1].firstEdge {
			if from.low == top.number && !g.closeComponent(top.lit) {
				return false
			}
			g.path = g.path[:len(g.path)-1]
			continue
		}
		to := g.nodes[g.implied[top.nextEdge]]
		if to.low == 0 {
			g.enter(g.implied[top.nextEdge]) // the edge is looked at again on the way back
			continue
		}
		if to.component == 0 {
			from.low = min(from.low, to.low)
		}
		top.nextEdge++
	}
	return true
}

// closeComponent reports false if the component has a literal and its negation.
// By symmetry it then has the negation of every member.
func (g *implications) closeComponent(root theory.Lit) bool {
	g.components++
	for g.nodes[root].component == 0 {
		g.nodes[g.open[len(g.open)-1]].component = g.components
		g.open = g.open[:len(g.open)-1]
	}
	return g.nodes[root.Not()].component != g.components
}
