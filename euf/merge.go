package euf

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// merge is an equality with its cause.
type merge struct {
	a, b node
	why  cause
}

func (g *graph) enqueue(a, b node, why cause) {
	if g.roots[a] != g.roots[b] {
		g.pending = append(g.pending, merge{a, b, why})
	}
}

// close carries out the pending merges and all that follow from them.
func (g *graph) close() bool {
	for at := 0; at < len(g.pending); at++ {
		if !g.merge(g.pending[at]) {
			g.pending = g.pending[:0]
			return false
		}
	}
	g.pending = g.pending[:0]
	return true
}

func (g *graph) merge(m merge) bool {
	absorbed, root := g.roots[m.a], g.roots[m.b]
	if absorbed == root {
		return true
	}
	from, into := &g.classes[absorbed], &g.classes[root]
	if from.apart&into.apart != 0 {
		g.reportClash(m)
		return false
	}
	if from.outranks(into) {
		m.a, m.b, absorbed, root, from, into = m.b, m.a, root, absorbed, into, from
	}
	g.env.Stats.Merges++
	g.link(m)
	g.merges = flat.Push(g.merges, union{absorbed, pair{A: m.a, B: m.b}})
	if from.shared != noNode {
		g.joinShared(m, from, into)
	}

	for member := absorbed; ; {
		g.roots[member] = root
		if root <= engine.FalseNode {
			g.implyValue(member, root)
		}
		if member = g.classes[member].next; member == absorbed {
			break
		}
	}
	gainsApartness := from.apart != 0
	into.apart |= from.apart
	into.weight += from.weight
	for member := absorbed; ; {
		if len(g.uses[member]) > 0 {
			g.revisitUses(member, root)
		}
		if member = g.classes[member].next; member == absorbed {
			break
		}
	}
	if gainsApartness {
		g.refuteEqualities(root)
	}
	from.next, into.next = into.next, from.next
	return true
}

// outranks tells which class keeps its root. A constant always does, so true
// and false are roots; a class that is apart from others would cost a visit to
// both classes if absorbed; else the heavier.
func (c *class) outranks(other *class) bool {
	switch {
	case c.constant != other.constant:
		return c.constant != noNode
	case (c.apart == 0) != (other.apart == 0):
		return c.apart != 0
	}
	return c.weight > other.weight
}

func (g *graph) joinShared(m merge, from, into *class) {
	if into.shared == noNode {
		into.shared = from.shared
		return
	}
	// The merged nodes themselves are the likeliest to have an atom already.
	equality := pair{A: from.shared, B: into.shared}
	if g.shapes[m.a].shared {
		equality.A = m.a
	}
	if g.shapes[m.b].shared {
		equality.B = m.b
	}
	g.sharedEqualities = append(g.sharedEqualities, equality)
}

// implyValue passes on that a Boolean node has joined true or false. If its
// literal has the other value, the clash comes when that literal is asserted.
func (g *graph) implyValue(n, value node) {
	if l := g.shapes[n].lit; l != noLit && g.values[l] == theory.Unassigned {
		g.core.Imply(l^theory.Lit(value), theory.Reason(n))
	}
}

// revisitUses files the parents of a node under its new root.
func (g *graph) revisitUses(n, root node) {
	for _, u := range g.uses[n] {
		switch {
		case g.redundant[u.parent]:
		case u.other == noNode:
			g.fileApplication(u.parent)
		default:
			g.fileEquality(u.parent, root, g.roots[u.other])
		}
	}
}

func (g *graph) file(n node) {
	if s := &g.shapes[n]; s.symbol == engine.EqualSymbol {
		g.fileEquality(n, g.roots[g.args[s.first]], g.roots[g.args[s.first+1]])
	} else {
		g.fileApplication(n)
	}
}

func (g *graph) fileApplication(n node) {
	if twin := g.findCongruent(n); twin != noNode && twin != n {
		g.makeRedundant(n, twin, byCongruence)
	}
}

func (g *graph) fileEquality(atom, a, b node) {
	if a == b {
		g.makeRedundant(atom, engine.TrueNode, bySidesEqual)
	} else if common := g.classes[a].apart & g.classes[b].apart; common != 0 {
		g.makeRedundant(atom, engine.FalseNode, bySidesApart(common))
	} else if twin := g.signatures.findOrInsert(equalitySignature(a, b), atom); twin != noNode && twin != atom {
		why := byCongruence
		if g.roots[g.args[g.shapes[atom].first]] != g.roots[g.args[g.shapes[twin].first]] {
			why = bySymmetry
		}
		g.makeRedundant(atom, twin, why)
	}
}

// makeRedundant merges an application with a node that can stand for it from now on.
func (g *graph) makeRedundant(n, twin node, why cause) {
	g.redundant[n] = true
	g.redundancies = flat.Push(g.redundancies, n)
	g.enqueue(n, twin, why)
}
