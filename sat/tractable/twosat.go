package tractable

import (
	"github.com/sooth-smt/sooth/internal/clauses"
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
	g := implications{formula: f, occurrences: clauses.NewOccurrences(f), nodes: make([]node, 2*f.Vars())}
	for l := range g.nodes {
		if g.nodes[l].low == 0 {
			g.explore(theory.Lit(l))
		}
	}
	model := make(cnf.Model, f.Vars())
	for v := range theory.Var(f.Vars()) {
		positive, negative := g.nodes[v.Pos()].component, g.nodes[v.Neg()].component
		if positive == negative {
			return cnf.Result{Status: cnf.Unsatisfiable, Steps: int64(g.components)}
		}
		model[v] = positive < negative
	}
	return cnf.Result{Status: cnf.Satisfiable, Model: model, Steps: int64(g.components)}
}

// implications is the state of Tarjan's algorithm, without recursion.
type implications struct {
	formula     *cnf.Formula
	occurrences clauses.Occurrences
	nodes       []node       // by literal
	path        []visit      // the depth-first stack
	open        []theory.Lit // visited, and not yet in a component
	visits      int32
	components  int32
}

type node struct {
	low       int32 // the earliest visit known to be reachable, or 0 if unvisited
	component int32 // from 1, in reverse topological order
}

type visit struct {
	lit      theory.Lit
	number   int32
	nextEdge int32
}

func (g *implications) enter(l theory.Lit) {
	g.visits++
	g.nodes[l].low = g.visits
	g.path = append(g.path, visit{lit: l, number: g.visits})
	g.open = append(g.open, l)
}

func (g *implications) explore(root theory.Lit) {
	for g.enter(root); len(g.path) > 0; {
		top := &g.path[len(g.path)-1]
		from := &g.nodes[top.lit]
		edges := g.occurrences.Of(top.lit.Not())
		if int(top.nextEdge) == len(edges) {
			if from.low == top.number {
				g.closeComponent(top.lit)
			}
			g.path = g.path[:len(g.path)-1]
			continue
		}
		clause := g.formula.Clause(int(edges[top.nextEdge]))
		implied := clause[0] ^ clause[len(clause)-1] ^ top.lit.Not()
		if g.nodes[implied].low == 0 {
			g.enter(implied) // the edge is looked at again on the way back
			continue
		}
		if to := g.nodes[implied]; to.component == 0 {
			from.low = min(from.low, to.low)
		}
		top.nextEdge++
	}
}

func (g *implications) closeComponent(root theory.Lit) {
	g.components++
	for g.nodes[root].component == 0 {
		g.nodes[g.open[len(g.open)-1]].component = g.components
		g.open = g.open[:len(g.open)-1]
	}
}
