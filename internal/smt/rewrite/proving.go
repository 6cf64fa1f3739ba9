package rewrite

import (
	"github.com/sooth-smt/sooth/internal/smt/rewrite/bitvec"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// This file lets package proof retrace the steps of rewriting. A rule that it
// cannot retrace has to be skipped while proving.

// Prove has a new builder keep to the rules that can be retraced. An elementary
// one serves the proofs of the rules of words, and so has none of those.
func (b *Builder) Prove(isElementary bool) {
	b.isProving, b.isElementary, b.words.IsProving = true, isElementary, true
	b.runLengths = map[comparisonKey]int{}
}

// IsElementary reports whether the builder is.
func (b *Builder) IsElementary() bool { return b.isElementary }

// Words returns the builder of bit-vectors.
func (b *Builder) Words() *bitvec.Builder { return b.words }

// A Definition is a term that an asserted formula equates with a constant.
type Definition struct{ Formula, Term term.ID }

func (r *Rewriter) noteSource(x, definition term.ID) {
	if !r.isProving {
		return
	}
	if r.sources == nil {
		r.sources = map[term.ID]Definition{}
	}
	r.sources[x] = Definition{r.proposer, definition}
}

func (r *Rewriter) noteDecider(x, disjunct term.ID) {
	if !r.isProving {
		return
	}
	if r.deciders == nil {
		r.deciders = map[term.ID]term.ID{}
	}
	r.deciders[x] = disjunct
}

// Decider returns the true disjunct after which the rest of x was not rewritten.
// If x is a conjunction, it is a disjunct of its negation. It may be left over
// from a scope that was popped.
func (r *Rewriter) Decider(x term.ID) (disjunct term.ID, found bool) {
	disjunct, found = r.deciders[x]
	return disjunct, found && r.known(disjunct) == term.True
}

// Source returns why a constant was eliminated.
func (r *Rewriter) Source(x term.ID) Definition { return r.sources[x] }

// Normal returns the normal form of x, or term.None if x was dissolved in its parent.
func (r *Rewriter) Normal(x term.ID) term.ID { return r.known(x) }

// Apply returns the normal form of x's operator over normal arguments, which it may change.
func (b *Builder) Apply(x term.ID, args []term.ID) term.ID { return b.apply(x, args) }

// Compare returns x = y, x <= y or x >= y.
func (b *Builder) Compare(relation term.Kind, x, y term.ID) term.ID { return b.compare(relation, x, y) }

// Atom returns the normal form of a comparison between a branch of an ite and a number.
func (b *Builder) Atom(relation term.Kind, x, number term.ID) term.ID {
	return b.atom(comparison{relation, x, number})
}

// AsSort turns an Int into a Real if need be.
func (b *Builder) AsSort(x term.ID, sort term.Sort) term.ID { return b.asSort(x, sort) }

// IsSettled reports whether such a comparison is not pushed into the branches.
func (b *Builder) IsSettled(relation term.Kind, x, number term.ID) bool {
	return b.byValues(comparison{relation, x, number}) != term.None
}

// Run returns where a comparison that is pushed goes first, past ites with only one
// possible branch. It lists the conditions that would lead elsewhere, until the next call.
func (b *Builder) Run(relation term.Kind, x, number term.ID) (last term.ID, refuted []term.ID) {
	last = b.followRun(comparison{relation, x, number})
	return last, b.refuted
}
