package euf

import (
	"math/bits"
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// apartness has a bit for each set of pairwise different nodes that a class
// has a member of. Classes that share a bit cannot merge.
type apartness uint64

const constantsApart apartness = 1

const maxDistincts = 63 // the bits that remain

type distinctSet struct {
	premise theory.Lit
	members []node
	roots   []node // of the members, when the set was asserted
}

func (g *graph) DistinctIf(l theory.Lit, nodes []node) bool {
	if len(g.distincts) == maxDistincts {
		return false
	}
	roots := make([]node, len(nodes))
	for at, n := range nodes {
		roots[at] = g.roots[n]
	}
	g.distincts = append(g.distincts, distinctSet{l, slices.Clone(nodes), roots})
	set := len(g.distincts)
	for _, n := range nodes {
		c := &g.classes[g.roots[n]]
		if c.apart>>set&1 != 0 {
			g.clash = merge{g.memberOf(set, n), n, asserted(l)}
			return true
		}
		c.apart |= 1 << set
	}
	for _, n := range nodes {
		g.refuteEqualities(g.roots[n])
	}
	return true
}

// dropDistinct forgets the newest set, once the merges since are undone.
func (g *graph) dropDistinct() {
	set := len(g.distincts)
	for _, root := range g.distincts[set-1].roots {
		g.classes[root].apart &^= 1 << set
	}
	g.distincts = g.distincts[:set-1]
}

// refuteEqualities falsifies the atoms between a class and those apart from it.
func (g *graph) refuteEqualities(root node) {
	apart := g.classes[root].apart
	for member := root; ; {
		for _, u := range g.uses[member] {
			if u.other == noNode || g.redundant[u.parent] {
				continue
			}
			other := g.roots[u.other]
			if common := apart & g.classes[other].apart; common != 0 && other != root {
				g.makeRedundant(u.parent, engine.FalseNode, bySidesApart(common))
			}
		}
		if member = g.classes[member].next; member == root {
			return
		}
	}
}

func (a apartness) firstSet() int { return bits.TrailingZeros64(uint64(a)) }

// memberOf returns the member that the class of n has of a set.
func (g *graph) memberOf(set int, n node) node {
	root := g.roots[n]
	if set == 0 {
		return g.classes[root].constant
	}
	members := g.distincts[set-1].members
	return members[slices.IndexFunc(members, func(m node) bool { return g.roots[m] == root })]
}
