// Package rewrite brings assertions into a normal form, and simplifies them.
//
// In normal form a formula is built from Or, Xor, Ite and negation over atoms.
// The arguments of symmetric operators are sorted. A numeric term is a Number,
// a leaf (App, Select, Ite, IntDiv by a positive number, ToInt, UBVToInt, a product
// of or a division by such terms), or a Linear of leaves.
// A comparison is Le, Ge or Eq between a Number and a leaf or a Linear
// with coprime integer weights, the first positive, and no constant; or Eq
// between two leaves of one sort. An Int leaf stands for a Real only inside a
// Linear or a comparison. Package bitvec gives the forms of bit-vectors.
//
// Every step keeps the assertions satisfiable, and the definitions of the
// eliminated constants extend a model of the result to one of the originals.
package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/rewrite/bitvec"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A Builder makes terms in normal form from terms in normal form.
type Builder struct {
	terms *term.Table
	env   *run.Env
	// isProving leaves out the rules that package proof cannot retrace.
	isProving bool
	// isElementary leaves out all rules of words.
	isElementary bool
	// KeepsTesters is for terms that a user is to see, who knows no tags.
	KeepsTesters bool
	words        *bitvec.Builder

	disjuncts []term.ID
	poly      polynomial
	weights   []num.Rat
	leaves    []term.ID
	refuted   []term.ID

	tables     []*caseTable
	tabulated  []term.ID // the ite of each table
	tableAt    []int32   // by term: one more than the position of its table
	lifted     map[comparisonKey]term.ID
	runLengths map[comparisonKey]int // nil unless proving
	stores     storeIndex
	lookups    int // the entries that reads have been spelled out over
}

// NewBuilder returns a builder of terms in a table.
func NewBuilder(terms *term.Table, env *run.Env) *Builder {
	b := &Builder{terms: terms, env: env}
	b.words = bitvec.NewBuilder(terms, b)
	return b
}

// Or returns the disjunction of its arguments.
func (b *Builder) Or(args ...term.ID) term.ID {
	b.disjuncts = append(b.disjuncts[:0], args...)
	list := b.disjuncts
	slices.Sort(list)
	kept := list[:0]
	for _, x := range list {
		switch last := len(kept) - 1; {
		case x == term.True || last >= 0 && kept[last] == x.Not():
			return term.True
		case x != term.False && (last < 0 || kept[last] != x):
			kept = append(kept, x)
		}
	}
	switch len(kept) {
	case 0:
		return term.False
	case 1:
		return kept[0]
	}
	return b.terms.Make(term.Or, term.Bool, kept...)
}

func (b *Builder) and(p, q term.ID) term.ID { return b.Or(p.Not(), q.Not()).Not() }

func (b *Builder) xor(p, q term.ID) term.ID {
	negate := p.Negated() != q.Negated()
	p, q = min(p, q).Positive(), max(p, q).Positive()
	switch p {
	case q:
		return term.False.NotIf(negate)
	case term.True:
		return q.NotIf(!negate)
	}
	return b.terms.Make(term.Xor, term.Bool, p, q).NotIf(negate)
}

// Eq returns x = y, for terms of any sort.
func (b *Builder) Eq(x, y term.ID) term.ID {
	switch sort := b.terms.Sort(x); {
	case x == y:
		return term.True
	case sort == term.Bool:
		return b.xor(x, y).Not()
	case sort.IsNumeric():
		return b.compare(term.Eq, x, y)
	case b.terms.IsBitVec(sort) && !b.isElementary:
		return b.words.Eq(x, y)
	case b.terms.IsDatatype(sort):
		return b.equalRecords(x, y)
	case b.terms.Kind(x) == term.Element && b.terms.Kind(y) == term.Element:
		return term.False
	}
	return b.terms.Make(term.Eq, term.Bool, min(x, y), max(x, y))
}

// distinct may reorder its arguments, which are of one sort.
func (b *Builder) distinct(args []term.ID) term.ID {
	if len(args) == 2 {
		return b.Eq(args[0], args[1]).Not()
	}
	slices.Sort(args)
	sort := b.terms.Sort(args[0])
	if (sort == term.Bool || b.terms.IsBitVec(sort) && !b.isProving) && len(args) > b.terms.LeastSize(sort) || len(slices.Compact(args)) < len(args) {
		return term.False
	}
	return b.terms.Make(term.Distinct, term.Bool, args...)
}

func (b *Builder) ite(condition, then, otherwise term.ID) term.ID {
	if condition.Negated() {
		condition, then, otherwise = condition.Not(), otherwise, then
	}
	then, otherwise = b.assuming(condition, then), b.assuming(condition.Not(), otherwise)
	sort := b.terms.Sort(then)
	switch {
	case condition == term.True || then == otherwise:
		return then
	case sort == term.Bool:
		return b.formulaIte(condition, then, otherwise)
	case b.terms.IsBitVec(sort) && !b.isElementary:
		return b.words.Ite(condition, then, otherwise)
	}
	if sort == term.Int {
		if x := b.factoredIte(condition, then, otherwise); x != term.None {
			return x
		}
	}
	x := b.terms.Make(term.Ite, sort, condition, then, otherwise)
	if sort.IsNumeric() {
		b.tabulate(x, then, otherwise)
	}
	return x
}

// assuming simplifies a branch of an ite that tests the same condition again.
func (b *Builder) assuming(condition, x term.ID) term.ID {
	if x.Positive() == condition.Positive() {
		return term.True.NotIf(x != condition)
	}
	if b.terms.Kind(x) == term.Ite {
		if args := b.terms.Args(x); args[0] == condition.Positive() {
			return args[1+condition&1].NotIf(x.Negated())
		}
	}
	return x
}

func (b *Builder) formulaIte(condition, then, otherwise term.ID) term.ID {
	switch {
	case then == term.True:
		return b.Or(condition, otherwise)
	case then == term.False:
		return b.and(condition.Not(), otherwise)
	case otherwise == term.True:
		return b.Or(condition.Not(), then)
	case otherwise == term.False:
		return b.and(condition, then)
	case then == otherwise.Not():
		return b.xor(condition, otherwise)
	}
	negate := then.Negated()
	return b.terms.Make(term.Ite, term.Bool, condition, then.NotIf(negate), otherwise.NotIf(negate)).NotIf(negate)
}
