package interpolant

import (
	"encoding/binary"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A closure is a naive congruence closure over the terms of one conflict. Its edges
// form a forest, as in Nieuwenhuis and Oliveras, "Proof-Producing Congruence Closure".
//
// Invariant: the paths that justify an edge have only older edges.
type closure struct {
	terms   *term.Table
	standIn func(term.ID) term.ID
	nodes   map[term.ID]*node
	entered []term.ID
	edges   []edge
}

type node struct {
	class  *node // towards the representative
	parent term.ID
	edge   edgeID // to the parent, unless that is None
}

type edgeID int

type edge struct {
	x, y    term.ID
	kind    edgeKind
	literal literal // that is given
}

type edgeKind uint8

const (
	given      edgeKind = iota
	congruent           // the arguments are equal
	chosen              // x is an ite, whose condition has the value that chooses y
	equivalent          // formulas that share a literal
)

// A hop follows an edge.
type hop struct {
	edge edgeID
	to   term.ID
}

// enter adds a term, and the arguments that congruence looks at.
func (c *closure) enter(root term.ID) {
	for stack := []term.ID{root}; len(stack) > 0; {
		x := flat.Pop(&stack)
		if c.nodes[x] != nil {
			continue
		}
		c.nodes[x], c.entered = &node{parent: term.None}, append(c.entered, x)
		switch {
		case c.isApplication(x):
			stack = append(stack, c.terms.Args(x)...)
		case c.isChoice(x):
			stack = append(stack, c.terms.Args(x)[0])
		}
	}
}

func (c *closure) isApplication(x term.ID) bool {
	return c.terms.Kind(x) == term.App && !x.Negated() && len(c.terms.Args(x)) > 0
}

func (c *closure) isChoice(x term.ID) bool {
	return c.terms.Kind(x) == term.Ite && c.terms.Sort(x) != term.Bool
}

func (c *closure) isValue(x term.ID) bool {
	kind := c.terms.Kind(x)
	return kind == term.KindTrue || kind == term.Number
}

func (c *closure) find(x term.ID) *node {
	n := c.nodes[x]
	for ; n.class != nil; n = n.class {
		if n.class.class != nil {
			n.class = n.class.class
		}
	}
	return n
}

func (c *closure) merge(e edge) {
	c.enter(e.x)
	c.enter(e.y)
	from, to := c.find(e.x), c.find(e.y)
	if from == to {
		return
	}
	from.class = to
	for x, parent, id := e.x, e.y, edgeID(len(c.edges)); x != term.None; {
		n := c.nodes[x]
		x, parent, id, n.parent, n.edge = n.parent, x, n.edge, parent, id
	}
	c.edges = append(c.edges, e)
}

// infer makes one pass over the terms, and reports whether it has found anything.
func (c *closure) infer() bool {
	edges, entered := len(c.edges), len(c.entered)
	signatures, numbers := map[string]term.ID{}, map[*node]uint32{}
	for _, x := range slices.Sorted(slices.Values(c.entered)) {
		args := c.terms.Args(x)
		switch {
		case c.isApplication(x):
			signature := binary.LittleEndian.AppendUint32(nil, uint32(c.terms.Func(x)))
			for _, arg := range args {
				class := c.find(arg)
				if _, isNumbered := numbers[class]; !isNumbered {
					numbers[class] = uint32(len(numbers))
				}
				signature = binary.LittleEndian.AppendUint32(signature, numbers[class])
			}
			if other, found := signatures[string(signature)]; found {
				c.merge(edge{x: x, y: other, kind: congruent})
			}
			signatures[string(signature)] = x
		case c.isChoice(x) && c.find(args[0]) == c.find(term.True):
			c.merge(edge{x: x, y: args[1], kind: chosen})
		case c.isChoice(x) && c.find(args[0]) == c.find(term.False):
			c.merge(edge{x: x, y: args[2], kind: chosen})
		}
		if c.terms.Sort(x) == term.Bool {
			c.merge(edge{x: x, y: c.standIn(x), kind: equivalent})
		}
	}
	return len(c.edges) > edges || len(c.entered) > entered
}

// equalPair returns two of the terms that are in one class, if there are such.
func (c *closure) equalPair(terms []term.ID) (x, y term.ID, found bool) {
	members := map[*node]term.ID{}
	for _, y := range terms {
		if x, found := members[c.find(y)]; found {
			return x, y, true
		}
		members[c.find(y)] = y
	}
	return term.None, term.None, false
}

// path leads from a term to another of its class.
func (c *closure) path(from, to term.ID) (hops []hop) {
	lengths := map[term.ID]int{from: 0}
	for n := c.nodes[from]; n.parent != term.None; n = c.nodes[n.parent] {
		hops = append(hops, hop{n.edge, n.parent})
		lengths[n.parent] = len(hops)
	}
	var descent []hop
	for {
		if length, isAncestor := lengths[to]; isAncestor {
			slices.Reverse(descent)
			return append(hops[:length], descent...)
		}
		descent, to = append(descent, hop{c.nodes[to].edge, to}), c.nodes[to].parent
	}
}

// premises returns the pairs of terms whose equalities justify an edge.
func (c *closure) premises(e edge) (pairs [][2]term.ID) {
	args := c.terms.Args(e.x)
	switch e.kind {
	case congruent:
		for at, other := range c.terms.Args(e.y) {
			pairs = append(pairs, [2]term.ID{args[at], other})
		}
	case chosen:
		pairs = append(pairs, [2]term.ID{args[0], term.True.NotIf(e.y != args[1])})
	case given, equivalent:
	}
	return pairs
}
