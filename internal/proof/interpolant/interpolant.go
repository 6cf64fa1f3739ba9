// Package interpolant computes a Craig interpolant of two formulas A and B from
// a refutation of their conjunction.
//
// Each clause of the proof gets a partial interpolant, by the rules of McMillan,
// "An Interpolating Theorem Prover". A literal belongs to A if it has a symbol that B
// lacks, or if only A has its atom; otherwise it belongs to B. The theories also make
// literals that are mixed: they have a symbol of A alone and one of B alone. Those
// are treated as in Christ, Hoenicke and Nutz, "Proof Tree Preserving Interpolation":
// an auxiliary constant stands for A's share of the literal, which cuts it into a
// projection for each side.
//
// Invariant: let C be the negation of a clause and I its partial interpolant.
// Then A and A's projection of C imply I; B and B's projection of C contradict I; and
// I has only shared symbols, and the auxiliary constants of C.
package interpolant

import (
	"context"
	"errors"
	"fmt"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/proof"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// ErrMixedCuts reports a proof that another search may improve on.
var ErrMixedCuts = errors.New("the cuts of the proof mix the parts too much")

// A Partition is the two formulas, which have been asserted as they are.
type Partition struct {
	A, B    term.ID
	Colours *Colouring
}

type interpolator struct {
	*Algebra
	Partition
	ctx        context.Context //nolint:containedctx // of the one call that it serves
	resolution *proof.Resolution
	partial    []term.ID // by clause
	literals   map[theory.Var]literal
	atomsOfA   map[term.ID]bool // that B does not have
	rows       map[term.ID][]row
	patterns
}

const clausesPerEffort = 1 << 10 // each so many, counted as premises too, earn the effort again

// abort unwinds an interpolation that cannot go on.
type abort struct{ err error }

func unjustified(what string) { panic(abort{fmt.Errorf("%w: %s", proof.ErrUnjustified, what)}) }

// Of returns an interpolant in normal form. The refutation may have no
// assumptions, and must have eliminated no shared constant. Mixed literals may
// take so many steps of effort, and more in a long proof.
func Of(ctx context.Context, terms *term.Table, refutation proof.Refutation, p Partition, effort int) (result term.ID, err error) {
	defer func() {
		cause := recover()
		if stop, isAbort := cause.(abort); isAbort {
			result, err = term.None, stop.err
		} else if cause != nil {
			panic(cause)
		}
	}()
	in := &interpolator{
		Algebra: NewAlgebra(terms, run.NewEnv(0)), Partition: p, ctx: ctx,
		resolution: proof.NewResolution(refutation), patterns: newPatterns(terms, effort),
		literals: map[theory.Var]literal{}, rows: map[term.ID][]row{},
	}
	if err := in.findAtomsOfA(); err != nil {
		return term.None, err
	}
	visit := func(c *proof.Clause) {
		in.effort += effort / clausesPerEffort * (1 + len(c.Chain))
		in.partial = append(in.partial, in.interpolate(c))
	}
	if err := in.resolution.Visit(ctx, visit); err != nil {
		return term.None, err
	}
	if result = in.partial[len(in.partial)-1]; !p.Colours.IsShared(result) {
		unjustified("an interpolant has a symbol that is not shared")
	}
	return result, nil
}

func (in *interpolator) interpolate(c *proof.Clause) term.ID {
	if c.Ground == proof.Resolvent {
		return in.resolveChain(in.partial[c.First], c.Chain)
	}
	conflict := make([]literal, len(c.Lits))
	var colours colour
	for at, l := range c.Lits {
		conflict[at] = in.literalOf(l.Not())
		colours |= conflict[at].colour
	}
	switch {
	case c.Ground == proof.Consequence && c.Formula == in.B:
		return in.partOfA(conflict)
	case c.Ground == proof.Consequence && c.Formula == in.A && colours&ofB == 0:
		return in.sharedPart(conflict)
	case c.Ground == proof.Consequence:
		unjustified("a clause belongs to neither part")
	case c.Ground == proof.Definition || colours&ofA == 0:
		return in.ofOneSide(conflict...)
	case c.Ground == proof.SplitLemma:
		return in.bySplit(conflict, c.Formula)
	case c.Rule == engine.ByFarkas:
		return in.byFarkas(conflict)
	case c.Rule == engine.ByCongruence:
		return in.byCongruence(conflict)
	}
	unjustified("a lemma is of a theory without interpolants")
	return term.None
}

// sharedPart is the partial interpolant of a conflict that A contradicts, and that has nothing of B alone.
func (in *interpolator) sharedPart(conflict []literal) term.ID {
	var disjuncts []term.ID
	for _, l := range conflict {
		if l.colour == shared {
			disjuncts = append(disjuncts, in.normalLiteral(l.formula).Not())
		}
	}
	return in.Or(disjuncts...)
}

// partOfA is the partial interpolant of a conflict that B contradicts, and that has no symbol of A alone.
func (in *interpolator) partOfA(conflict []literal) term.ID {
	var conjuncts []term.ID
	for _, l := range conflict {
		if l.colour&ofA == 0 {
			continue
		}
		if conjuncts = append(conjuncts, in.normalLiteral(l.formula)); !in.Colours.IsShared(l.formula) {
			unjustified("a clause has symbols of both parts")
		}
	}
	return in.And(conjuncts...)
}

// ofOneSide is the partial interpolant of a contradiction that one of the sides could state.
func (in *interpolator) ofOneSide(conflict ...literal) term.ID {
	var colours colour
	for _, l := range conflict {
		colours |= l.colour
	}
	switch colours {
	case mixed:
		return in.partOfA(conflict)
	case ofA:
		return in.sharedPart(conflict)
	}
	return term.True
}

// resolveChain makes one disjunction or conjunction of each run of pivots that belong to one side.
func (in *interpolator) resolveChain(first term.ID, chain []proof.Link) term.ID {
	operands, isOr := []term.ID{first}, true
	join := func() term.ID {
		if isOr {
			return in.Or(operands...)
		}
		return in.And(operands...)
	}
	for _, link := range chain {
		pivot, premise := in.literalOf(link.Pivot), in.partial[link.Clause]
		switch {
		case pivot.colour == mixed:
			operands = append(operands[:0], in.resolve(pivot, premise, join()))
		case isOr == (pivot.colour == ofA):
			operands = append(operands, premise)
		default:
			operands, isOr = append(operands[:0], join(), premise), !isOr
		}
	}
	return join()
}

// resolve joins the partial interpolants of a clause that derives the pivot and of one that denies it.
func (in *interpolator) resolve(pivot literal, deriving, denying term.ID) term.ID {
	switch {
	case pivot.colour == ofA:
		return in.Or(deriving, denying)
	case pivot.colour != mixed:
		return in.And(deriving, denying)
	case in.terms.Kind(pivot.formula) != term.Eq:
		return in.resolveBound(pivot.auxiliary, deriving, denying)
	case pivot.formula.Negated():
		return in.resolveEquality(pivot.auxiliary, denying, deriving)
	}
	return in.resolveEquality(pivot.auxiliary, deriving, denying)
}
