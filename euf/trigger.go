package euf

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// triggerTable tells what the assignment of a variable means to the graph.
type triggerTable struct {
	byVar []varMeaning
	list  []trigger
}

type varMeaning struct {
	atom  node  // the equality that the variable stands for
	first int32 // the variable's newest trigger
}

const noTrigger = -1

// trigger merges two nodes when a literal becomes true.
type trigger struct {
	when  theory.Lit
	nodes pair
	next  int32
}

func (t *triggerTable) meaning(v theory.Var) *varMeaning {
	t.byVar = flat.Extend(t.byVar, int(v)+1, varMeaning{noNode, noTrigger})
	return &t.byVar[v]
}

func (t *triggerTable) bindAtom(v theory.Var, atom node) { t.meaning(v).atom = atom }

func (t *triggerTable) add(when theory.Lit, nodes pair) {
	meaning := t.meaning(when.Var())
	t.list = flat.Push(t.list, trigger{when, nodes, meaning.first})
	meaning.first = int32(len(t.list) - 1)
}

func (t *triggerTable) truncate(count int) {
	for len(t.list) > count {
		last := flat.Pop(&t.list)
		t.byVar[last.when.Var()].first = last.next
	}
}

func (g *graph) Mentions(v theory.Var) bool {
	return int(v) < len(g.triggers.byVar) && g.triggers.byVar[v] != varMeaning{noNode, noTrigger}
}

// fire queues the merges that follow from l.
func (g *graph) fire(l theory.Lit) {
	if int(l.Var()) >= len(g.triggers.byVar) {
		return
	}
	meaning := g.triggers.byVar[l.Var()]
	if atom := meaning.atom; atom != noNode {
		if l.Negated() {
			g.enqueue(atom, engine.FalseNode, asserted(l))
		} else if g.roots[atom] != engine.TrueNode {
			sides := g.argsOf(atom)
			g.enqueue(atom, engine.TrueNode, asserted(l))
			g.enqueue(sides[0], sides[1], asserted(l))
		}
	}
	for at := meaning.first; at != noTrigger; at = g.triggers.list[at].next {
		if t := &g.triggers.list[at]; t.when == l {
			g.enqueue(t.nodes.A, t.nodes.B, asserted(l))
		}
	}
}
