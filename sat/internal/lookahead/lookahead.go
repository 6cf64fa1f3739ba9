// Package lookahead decides 3-SAT by a backtracking search that tries out the
// promising literals at each node before it branches (Heule and van Maaren,
// "Look-Ahead Based SAT Solvers"). It learns nothing, and so beats clause
// learning only where there is no structure to learn: on random formulas.
//
// A literal's weight estimates what making it false would set off, by the
// recursive measure of Mijnders, de Wilde and Heule, "Symbiosis of Search and
// Heuristics for Random 3-SAT". A trial is scored by the binary clauses that it
// makes, each counting for the product of its literals' weights.
package lookahead

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

const (
	binaryWeight = 3.5 // of a binary clause against a ternary one
	leastWeight  = 0.1
)

// value is such that a clause forces something exactly if the values of two of
// its literals have a negative sum, the third being false; and that it is
// satisfied exactly if all three have a positive sum.
type value int8

const (
	free    value = 0
	isFalse value = -1
	isTrue  value = 3
)

type pair [2]theory.Lit

// node is a point of choice on the current branch.
type node struct {
	open     [][3]theory.Lit // the clauses not yet satisfied
	weights  []float32       // by literal
	trail    int             // its length before the decision
	decision theory.Lit
	flipped  bool
}

// Search is a search that can be continued.
type Search struct {
	triggers   [][]pair // by literal: the rest of each clause that it shortens
	values     []value  // by literal
	factors    []float32
	weights    []float32 // by literal, at the current node
	trail      []theory.Lit
	path       []node // the first stands for the formula; those beyond depth are spare
	depth      int
	candidates []uint64
	sums       []float32
	result     cnf.Result
	prover
}

// New prepares for a formula with three distinct variables in every clause. The
// proof may be nil.
func New(f *cnf.Formula, proof search.ClausalProof) *Search {
	lits := 2 * f.Vars()
	s := &Search{
		triggers: make([][]pair, lits), values: make([]value, lits),
		factors: make([]float32, lits), sums: make([]float32, lits), trail: make([]theory.Lit, 0, f.Vars()),
		prover: prover{proof: proof, earlier: make([]bool, lits), needed: make([]bool, f.Vars())},
		path:   []node{{weights: slices.Repeat([]float32{1}, lits)}},
	}
	for _, clause := range f.All() {
		s.path[0].open = append(s.path[0].open, [3]theory.Lit(clause))
		for i, l := range clause {
			s.triggers[l.Not()] = append(s.triggers[l.Not()], pair{clause[(i+1)%3], clause[(i+2)%3]})
		}
	}
	return s
}

// Run visits up to so many more nodes. The result's Steps count all so far.
func (s *Search) Run(ctx context.Context, nodes int64) cnf.Result {
	for ; nodes > 0 && s.result.Status == cnf.Unknown && ctx.Err() == nil; nodes-- {
		s.result.Steps++
		if !s.expand() && !s.backtrack() {
			s.result.Status = cnf.Unsatisfiable
		}
	}
	return s.result
}

// expand goes one node deeper, and reports false at a dead end.
func (s *Search) expand() bool {
	if s.depth+1 == len(s.path) {
		s.path = append(s.path, node{weights: make([]float32, len(s.values))})
	}
	parent, n := &s.path[s.depth], &s.path[s.depth+1]
	if n.open = s.stillOpen(n.open, parent.open); len(n.open) == 0 {
		s.result.Status, s.result.Model = cnf.Satisfiable, make(cnf.Model, len(s.values)/2)
		for _, l := range s.trail {
			s.result.Model.Set(l)
		}
		return true
	}
	s.weigh(n, parent.weights)
	s.weigh(n, n.weights)
	s.weights = n.weights
	decision, alive := s.choose()
	if alive && decision >= 0 {
		n.trail, n.decision, n.flipped = len(s.trail), decision, false
		s.depth++
		alive = s.commit(decision)
	}
	return alive
}

func (s *Search) stillOpen(room, clauses [][3]theory.Lit) [][3]theory.Lit {
	room = slices.Grow(room[:0], len(clauses))[:len(clauses)]
	kept, values := 0, s.values
	for _, c := range clauses {
		room[kept] = c
		if values[c[0]]+values[c[1]]+values[c[2]] <= 0 {
			kept++
		}
	}
	return room[:kept]
}

// backtrack takes the next branch, and reports false if there is none.
func (s *Search) backtrack() bool {
	for ; s.depth > 0; s.depth-- {
		if n := &s.path[s.depth]; !n.flipped {
			n.flipped = true
			s.undo(n.trail)
			if s.retireLemmas(); s.commit(n.decision.Not()) {
				return true
			}
		}
	}
	return false
}

// weigh refines the weights of the free literals by one round.
func (s *Search) weigh(n *node, previous []float32) {
	factors, sums := s.factors, s.sums
	var total, count float32
	for l, v := range s.values {
		if v == free {
			total += previous[l]
			count++
		}
	}
	scale := count / total
	for l, v := range s.values {
		factors[l], sums[l] = previous[l]*scale, leastWeight
		if v != free {
			factors[l] = binaryWeight
		}
	}
	for _, c := range n.open {
		a, b, d := factors[c[0]], factors[c[1]], factors[c[2]]
		sums[c[0]^1] += b * d
		sums[c[1]^1] += a * d
		sums[c[2]^1] += a * b
	}
	copy(n.weights, sums)
}

func (s *Search) assign(l theory.Lit) {
	s.values[l], s.values[l.Not()] = isTrue, isFalse
	s.trail = append(s.trail, l)
}

func (s *Search) undo(length int) {
	for _, l := range s.trail[length:] {
		s.values[l], s.values[l.Not()] = free, free
	}
	s.trail = s.trail[:length]
}

// commit propagates a literal that is not just on trial, and reports false at a conflict.
func (s *Search) commit(l theory.Lit) bool {
	_, alive := s.propagate(l)
	if !alive {
		s.refute()
	}
	return alive
}

// propagate makes a free literal true, with all that it forces.
func (s *Search) propagate(l theory.Lit) (score float32, alive bool) {
	next := len(s.trail)
	values, weights := s.values, s.weights
	counted := [4]float32{1} // by the union of two values: 1 if both are free
	for s.assign(l); next < len(s.trail); next++ {
		for _, p := range s.triggers[s.trail[next]] {
			a, b := values[p[0]], values[p[1]]
			switch {
			case a+b >= 0:
				score += counted[(a|b)&3] * weights[p[0]] * weights[p[1]]
			case a == b:
				s.conflict = [3]theory.Lit{s.trail[next].Not(), p[0], p[1]}
				return 0, false
			default:
				s.assign(p[b&1^1])
			}
		}
	}
	return score, true
}
