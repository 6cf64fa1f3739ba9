package euf

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
)

// history is what it takes to undo levels and scopes.
type history struct {
	merges       []union
	redundancies []node
	sharings     []sharing
	levels       []levelMark
	scopes       []scopeMark

	// Applications made during the search leave the table when the search
	// backtracks past them. The first lateFiled of them are in it.
	late      []node
	lateFiled int
	// So it is with shared nodes, and with literals that were true before they had triggers.
	sharingsEntered int
	backlog         engine.Backlog
}

// A union joined the class of a root to another, by an edge between two of their members.
type union struct {
	absorbed node
	edge     pair
}

// sharing records a shared node with the root that it had then.
type sharing struct{ shared, root node }

type levelMark struct{ merges, redundancies, signatures, lateFiled, sharings, backlog int32 }

type scopeMark struct{ nodes, atoms, triggers, distincts, shared, late int }

// enter files a new application.
func (g *graph) enter(n node) {
	if g.isDeciding() {
		g.late = append(g.late, n)
	} else {
		g.file(n)
	}
}

func (g *graph) isDeciding() bool { return len(g.levels) > len(g.scopes) }

func (g *graph) reenterLateNodes() {
	for _, n := range g.late[g.lateFiled:] {
		if !g.redundant[n] {
			g.file(n)
		}
	}
	g.lateFiled = len(g.late)
}

func (g *graph) NewLevel() {
	g.levels = append(g.levels, levelMark{
		int32(len(g.merges)), int32(len(g.redundancies)), int32(len(g.signatures.filled)), int32(g.lateFiled),
		int32(g.sharingsEntered), g.backlog.Mark(),
	})
}

func (g *graph) Backtrack(level int) {
	mark := g.levels[level]
	g.levels = g.levels[:level]
	g.undoMerges(int(mark.merges))
	for _, s := range g.sharings[mark.sharings:g.sharingsEntered] {
		if c := &g.classes[s.root]; c.shared == s.shared {
			c.shared = noNode
		}
	}
	if g.sharingsEntered = int(mark.sharings); mark.backlog < g.backlog.Mark() || len(g.backlog.Pending()) > 0 {
		g.backlog.Backtrack(mark.backlog, g.core.Values())
	}
	for _, n := range g.redundancies[mark.redundancies:] {
		g.redundant[n] = false
	}
	g.redundancies = g.redundancies[:mark.redundancies]
	g.signatures.truncate(int(mark.signatures))
	g.lateFiled = int(mark.lateFiled)
	g.pending, g.sharedEqualities, g.clash = g.pending[:0], g.sharedEqualities[:0], merge{}
}

func (g *graph) undoMerges(count int) {
	for at := len(g.merges) - 1; at >= count; at-- {
		record := g.merges[at]
		absorbed := record.absorbed
		from, into := &g.classes[absorbed], &g.classes[g.roots[absorbed]]
		from.next, into.next = into.next, from.next
		into.weight -= from.weight
		into.apart &^= from.apart
		if into.shared == from.shared {
			into.shared = noNode
		}
		for member := absorbed; ; {
			g.roots[member] = absorbed
			if member = g.classes[member].next; member == absorbed {
				break
			}
		}
		g.unlink(record.edge)
	}
	g.merges = g.merges[:count]
}

func (g *graph) PushScope() {
	g.scopes = append(g.scopes, scopeMark{
		len(g.shapes), len(g.atoms.filled), len(g.triggers.list), len(g.distincts), len(g.sharings), len(g.late),
	})
}

func (g *graph) PopScope() {
	mark := flat.Pop(&g.scopes)
	for len(g.distincts) > mark.distincts {
		g.dropDistinct()
	}
	for len(g.sharings) > mark.shared {
		g.shapes[flat.Pop(&g.sharings).shared].shared = false
	}
	g.triggers.truncate(mark.triggers)
	g.atoms.truncate(mark.atoms)
	g.late = g.late[:mark.late]
	g.ackermann.reset()
	for len(g.shapes) > mark.nodes {
		g.dropNode()
	}
}

func (g *graph) dropNode() {
	n := node(len(g.shapes) - 1)
	for _, arg := range g.argsOf(n) {
		flat.Pop(&g.uses[arg])
		g.classes[g.roots[arg]].weight--
	}
	s := flat.Pop(&g.shapes)
	g.bySymbol.drop(n, s.symbol)
	if s.symbol == engine.EqualSymbol {
		g.triggers.bindAtom(s.lit.Var(), noNode)
	}
	g.args = g.args[:s.first]
	g.roots, g.classes, g.uses, g.redundant, g.edges = g.roots[:n], g.classes[:n], g.uses[:n], g.redundant[:n], g.edges[:n]
}
