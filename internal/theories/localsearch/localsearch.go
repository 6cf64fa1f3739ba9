// Package localsearch looks for a model of bit-vector formulas without
// bit-blasting, as in Niemetz and Preiner, "Ternary Propagation-Based Local
// Search for More Bit-Precise Reasoning". It cannot refute.
//
// The formulas are a graph of operations with at most three operands, in which a
// formula is a word of one bit. A move takes the value that a false formula should
// have down to the constants, inverting one operation after another.
//
// Invariants: operands come before their operation; and between moves each
// node has the value of its operation on those of its operands.
package localsearch

import (
	"math/bits"
	"math/rand/v2"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A search may evaluate one operation for so many gates that the circuit would have.
const gatesPerStep = 2

type search struct {
	graph
	random  *rand.Rand
	steps   int      // that are left
	stale   []uint64 // a set of nodes whose operands have changed
	unmet   []nodeID // has every false root, and perhaps true ones
	pending []goal
}

// A goal is a value that a node should have.
type goal struct {
	node  nodeID
	value word.Word
}

// Solve returns a model of formulas in normal form, or nil. They must have no
// theory but bit-vectors, and no functions.
func Solve(terms *term.Table, env *run.Env, formulas []term.ID) model.Source {
	s := &search{graph: graph{terms: terms}, random: rand.New(rand.NewPCG(1, uint64(len(formulas))))}
	for _, formula := range formulas {
		root := s.add(formula, env)
		if root == noNode {
			return nil
		}
		s.nodes[root].isRoot = true
		s.noteIfUnmet(root)
	}
	s.steps, s.stale = s.gates/gatesPerStep, make([]uint64, len(s.nodes)/64+1)
	for s.steps > 0 && !env.Stopped() {
		root := s.falseRoot()
		if root == noNode {
			return assignment{graph: &s.graph}
		}
		s.move(root)
		s.update(env)
	}
	return nil
}

func (s *search) noteIfUnmet(id nodeID) {
	if n := &s.nodes[id]; n.isRoot && !n.isListed && n.value.IsZero() {
		n.isListed, s.unmet = true, append(s.unmet, id)
	}
}

// falseRoot returns a random one, or noNode.
func (s *search) falseRoot() nodeID {
	for len(s.unmet) > 0 {
		at := s.random.IntN(len(s.unmet))
		root := s.unmet[at]
		if s.nodes[root].value.IsZero() {
			return root
		}
		s.nodes[root].isListed, s.unmet[at] = false, s.unmet[len(s.unmet)-1]
		flat.Pop(&s.unmet)
	}
	return noNode
}

// move changes some constants so as to make a root true.
func (s *search) move(root nodeID) {
	for s.pending = append(s.pending[:0], goal{root, word.One(1)}); len(s.pending) > 0 && s.steps > 0; {
		g := flat.Pop(&s.pending)
		n := &s.nodes[g.node]
		s.steps -= n.cost()
		switch {
		case n.value.Equal(g.value) || n.free.IsZero():
		case n.kind == term.App:
			s.assign(g.node, g.value)
		case n.kind == term.Concat:
			s.pending = append(s.pending, goal{n.operands[0], s.candidate(n, 0, g.value)}, goal{n.operands[1], s.candidate(n, 1, g.value)})
		default:
			s.pending = append(s.pending, s.subgoal(n, g.value))
		}
	}
}

func (s *search) assign(id nodeID, value word.Word) {
	s.nodes[id].value = value
	s.noteIfUnmet(id)
	for _, parent := range s.nodes[id].parents {
		s.stale[parent/64] |= 1 << (parent % 64)
	}
}

func (s *search) update(env *run.Env) {
	s.steps -= len(s.stale) / 64
	for at := range s.stale {
		for s.stale[at] != 0 && !env.Stopped() {
			id := nodeID(64*at + bits.TrailingZeros64(s.stale[at]))
			s.stale[at] &= s.stale[at] - 1
			n := &s.nodes[id]
			s.steps -= n.cost()
			if value := n.apply(s.operandValues(n)); !value.Equal(n.value) {
				s.assign(id, value)
			}
		}
	}
}

type assignment struct {
	model.Open
	graph *graph
}

func (a assignment) Constant(x term.ID) term.ID {
	g := a.graph
	switch id := g.nodeOf[0].Get(x); {
	case id == noNode:
		return term.None
	case g.terms.Sort(x) == term.Bool:
		return term.True.NotIf(g.nodes[id].value.IsZero())
	default:
		return g.terms.Word(g.nodes[id].value)
	}
}
