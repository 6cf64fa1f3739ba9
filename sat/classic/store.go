// Package classic has the complete methods that came before clause learning:
// DPLL, the Davis-Putnam procedure, bucket elimination and saturation by
// resolution. They are for study and comparison; package sat is far faster.
// Each answers Unknown if its context ends first.
package classic

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// Inference is a clause that a resolution method keeps. Clauses are numbered
// from 1 in the order in which they are reported.
type Inference struct {
	Clause []theory.Lit
	// Premises are the numbers of the two clauses that were resolved on Pivot,
	// or zeros for a clause of the formula.
	Premises [2]int
	Pivot    theory.Var
}

// ResolutionOptions configure the methods that derive clauses by resolution.
// The Steps of those are the resolvents that they computed.
type ResolutionOptions struct {
	// Observe, if set, is told of every clause that is kept. It may keep the
	// literals, but not change them.
	Observe func(Inference)
}

// stored is a sorted clause with no variable twice.
type stored struct {
	lits      []theory.Lit
	signature uint64 // a bit for each literal, modulo 64
	number    int
	removed   bool
}

func (c *stored) subsumes(other *stored) bool {
	if c.signature&^other.signature != 0 || len(c.lits) > len(other.lits) {
		return false
	}
	rest := c.lits
	for _, l := range other.lits {
		if len(rest) > 0 && rest[0] == l {
			rest = rest[1:]
		}
	}
	return len(rest) == 0
}

// store is a set of clauses of which none subsumes another.
type store struct {
	ResolutionOptions
	containing [][]*stored // by literal; may still list removed clauses
	starting   [][]*stored // the same, for first literals only
	counts     []int       // by literal: the clauses that contain it
	kept       int
	resolvents int64
	refuted    bool
	scratch    []theory.Lit
}

// newStore stores the formula, and passes each clause that it keeps to added.
func newStore(ctx context.Context, f *cnf.Formula, options ResolutionOptions, added func(*stored)) *store {
	lits := 2 * f.Vars()
	s := &store{
		ResolutionOptions: options, counts: make([]int, lits),
		containing: make([][]*stored, lits), starting: make([][]*stored, lits),
	}
	for _, clause := range f.All() {
		if !s.running(ctx) {
			break
		}
		if normal, ok := clauses.Normalize(slices.Clone(clause)); ok {
			if c := s.add(Inference{Clause: normal}); c != nil {
				added(c)
			}
		}
	}
	return s
}

func (s *store) running(ctx context.Context) bool { return !s.refuted && ctx.Err() == nil }

func live(list *[]*stored) []*stored {
	*list = slices.DeleteFunc(*list, func(c *stored) bool { return c.removed })
	return *list
}

// add returns nil for a clause that is empty or that the store subsumes.
func (s *store) add(inference Inference) *stored {
	candidate := stored{lits: inference.Clause}
	for _, l := range candidate.lits {
		candidate.signature |= 1 << (l % 64)
	}
	for _, l := range candidate.lits {
		for _, c := range s.starting[l] {
			if !c.removed && c.subsumes(&candidate) {
				return nil
			}
		}
	}
	s.kept++
	inference.Clause = slices.Clone(inference.Clause)
	c := &stored{lits: inference.Clause, signature: candidate.signature, number: s.kept}
	if s.Observe != nil {
		s.Observe(inference)
	}
	if s.refuted = len(c.lits) == 0; s.refuted {
		return nil
	}
	rarest := slices.MinFunc(c.lits, func(a, b theory.Lit) int { return s.counts[a] - s.counts[b] })
	for _, other := range live(&s.containing[rarest]) {
		if c.subsumes(other) {
			s.remove(other)
		}
	}
	for _, l := range c.lits {
		s.containing[l] = append(s.containing[l], c)
		s.counts[l]++
	}
	s.starting[c.lits[0]] = append(live(&s.starting[c.lits[0]]), c)
	return c
}

func (s *store) remove(c *stored) {
	if !c.removed {
		c.removed = true
		for _, l := range c.lits {
			s.counts[l]--
		}
	}
}

// resolve adds a resolvent, and returns it if it is kept.
func (s *store) resolve(a, b *stored, pivot theory.Var) *stored {
	s.resolvents++
	s.scratch = append(append(s.scratch[:0], a.lits...), b.lits...)
	resolvent, ok := clauses.Normalize(slices.DeleteFunc(s.scratch, func(l theory.Lit) bool { return l.Var() == pivot }))
	if !ok {
		return nil
	}
	return s.add(Inference{resolvent, [2]int{a.number, b.number}, pivot})
}

// bucket holds the clauses in which a variable is positive, and whose other
// variables all get their values before it.
type bucket struct {
	variable theory.Var
	positive []*stored
}

// result reads a model off the buckets, from the last to the first. A variable
// is true only if a clause needs that; no clause then needs it false, or the
// resolvent of the two would already be false.
func (s *store) result(ctx context.Context, buckets []bucket) cnf.Result {
	switch {
	case s.refuted:
		return cnf.Result{Status: cnf.Unsatisfiable, Steps: s.resolvents}
	case ctx.Err() != nil:
		return cnf.Result{Steps: s.resolvents}
	}
	model := make(cnf.Model, len(s.counts)/2)
	for _, b := range slices.Backward(buckets) {
		model[b.variable] = slices.ContainsFunc(b.positive, func(c *stored) bool { return !model.SatisfiesClause(c.lits) })
	}
	return cnf.Result{Status: cnf.Satisfiable, Model: model, Steps: s.resolvents}
}
