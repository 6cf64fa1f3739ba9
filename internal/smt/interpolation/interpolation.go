// Package interpolation finds Craig interpolants for a tree of formulas.
//
// It takes the nodes bottom up. The interpolant of a node is a binary one: between its
// children's interpolants and its own formula on one side, and on the other the formulas
// still to come and the interpolants that they will meet. Each binary problem is refuted by
// a pipeline of its own, which eliminates no shared constant, so that rewriting does not
// mix the sides. Package interpolant reads a formula off that proof, and a search among
// its atoms then looks for a shorter one.
//
// Invariant: the formulas still to come contradict the interpolants that have not been used.
package interpolation

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/proof/interpolant"
	"github.com/sooth-smt/sooth/internal/smt/pipeline"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// The errors, besides the cause of a context's end and proof.ErrUnjustified.
var (
	ErrSatisfiable = errors.New("the parts are satisfiable together")
	ErrGaveUp      = errors.New("no interpolant was found")
	ErrInvalid     = errors.New("an interpolant fails its check")
)

// A Tree has a formula at each node. A node comes before its parent, and the last is the root.
type Tree struct {
	Parts   []term.ID
	Parents []int // of all but the root
}

// Interpolants returns one for each node but the root. Of all the terms that it
// makes, only those stay in the table.
func Interpolants(ctx context.Context, terms *term.Table, seed uint64, tree Tree) ([]term.ID, error) {
	var found []term.ID
	for node := range tree.Parents {
		a, b := tree.premises(found, node), slices.Clone(tree.Parts[node+1:])
		for earlier, formula := range found {
			if tree.Parents[earlier] > node {
				b = append(b, formula)
			}
		}
		snapshot := terms.Snapshot()
		scratch := snapshot.Table()
		formula, err := newPair(scratch, scratch.And(a...), scratch.And(b...)).interpolate(ctx, seed)
		if errors.Is(err, ErrSatisfiable) && node > 0 {
			return nil, fmt.Errorf("%w: it does not contradict the other parts", ErrInvalid)
		} else if err != nil {
			return nil, err
		}
		found = append(found, term.NewImporter(scratch, terms, snapshot.Mark()).Term(formula))
	}
	return found, nil
}

// premises returns the interpolants of a node's children, and its own formula.
func (t Tree) premises(interpolants []term.ID, node int) (formulas []term.ID) {
	for child, parent := range t.Parents[:node] {
		if parent == node {
			formulas = append(formulas, interpolants[child])
		}
	}
	return append(formulas, t.Parts[node])
}

// A pair is a binary problem.
type pair struct {
	terms *term.Table
	interpolant.Partition
}

func newPair(terms *term.Table, a, b term.ID) pair {
	return pair{terms, interpolant.Partition{A: a, B: b, Colours: interpolant.NewColouring(terms, a, b)}}
}

func (p pair) tree() Tree { return Tree{[]term.ID{p.A, p.B}, []int{1}} }

const (
	attempts    = 6
	firstEffort = 1 << 18
)

func (p pair) interpolate(ctx context.Context, seed uint64) (term.ID, error) {
	for attempt := range attempts {
		env := run.NewEnv(seed + uint64(attempt))
		formula, err := p.readOffProof(ctx, env, firstEffort<<attempt)
		if errors.Is(err, interpolant.ErrMixedCuts) {
			continue
		}
		if run.SelfChecks && err == nil { // since simplifying may hide a fault
			err = Check(ctx, p.terms, seed, p.tree(), []term.ID{formula})
		}
		if err != nil {
			return term.None, err
		}
		return p.simplify(ctx, env, formula), context.Cause(ctx)
	}
	return term.None, fmt.Errorf("%w: %w", ErrGaveUp, interpolant.ErrMixedCuts)
}

func (p pair) readOffProof(ctx context.Context, env *run.Env, effort int) (term.ID, error) {
	solver := pipeline.New(p.terms, env)
	solver.Configure(true, search.Hooks{})
	solver.Keep(p.Colours.IsShared)
	solver.Assert(p.A)
	solver.Assert(p.B)
	if err := refute(ctx, solver); err != nil {
		return term.None, err
	}
	return interpolant.Of(ctx, p.terms, solver.Refutation(nil), p.Partition, effort)
}

func refute(ctx context.Context, solver *pipeline.Solver) error {
	switch answer := solver.Check(ctx, 1, nil); {
	case answer == pipeline.Unsat:
		return nil
	case answer == pipeline.Sat:
		return ErrSatisfiable
	case ctx.Err() != nil:
		return context.Cause(ctx)
	}
	return fmt.Errorf("%w: the search gave up", ErrGaveUp)
}
