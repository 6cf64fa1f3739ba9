package euf

import (
	"iter"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// symbolIndex lists the nodes by their symbols. It is brought up to date when
// it is read, so that a problem that never asks pays nothing.
type symbolIndex struct {
	nodes   [][]node
	indexed node // the nodes below are listed
}

func (x *symbolIndex) drop(n node, f engine.Symbol) {
	if n < x.indexed {
		x.indexed = n
		flat.Pop(&x.nodes[f])
	}
}

func (g *graph) Applications(f engine.Symbol) []node {
	x := &g.bySymbol
	for ; int(x.indexed) < len(g.shapes); x.indexed++ {
		symbol := g.shapes[x.indexed].symbol
		x.nodes = flat.Extend(x.nodes, int(symbol)+1, nil)
		x.nodes[symbol] = append(x.nodes[symbol], x.indexed)
	}
	if int(f) >= len(x.nodes) {
		return nil
	}
	return x.nodes[f]
}

func (g *graph) AreApart(a, b node) bool {
	a, b = g.roots[a], g.roots[b]
	if a == b || g.classes[a].apart&g.classes[b].apart != 0 {
		return a != b
	}
	atom := g.signatures.find(equalitySignature(a, b))
	return atom != noNode && g.roots[atom] == engine.FalseNode
}

func (g *graph) Apart() iter.Seq[[]node] {
	return func(yield func([]node) bool) {
		values := g.core.Values()
		for n := range g.shapes {
			s := &g.shapes[n]
			if s.symbol == engine.EqualSymbol && values[s.lit] == theory.False && !yield(g.argsOf(node(n))) {
				return
			}
		}
		for _, set := range g.distincts {
			if !yield(set.members) {
				return
			}
		}
	}
}
