package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A long sum is not substituted for a constant that is much used: the tableau
// would fill, and a chain of such definitions would grow quadratically.
const (
	longestFreeSum = 8
	mostFill       = 200 // monomials
)

// A candidate is a term that may replace a constant.
type candidate struct {
	definition term.ID
	begun      bool
	isInverse  bool // of an unconstrained term. No equation would stay in its place, so it has to be used.
}

// Assertions returns the conjuncts of the formulas' normal forms. Constants
// that they define, and that the rewriter has not met before, are eliminated.
// It reports false if the run was stopped.
func (r *Rewriter) Assertions(formulas []term.ID) ([]term.ID, bool) {
	formulas = Conjuncts(r.terms, formulas)
	r.normal.Reserve(r.terms.Len())
	r.candidates = nil
	for _, formula := range formulas {
		r.uses.Count(r.terms, formula)
		r.propose(formula)
	}
	unconstrained := r.replaceUnconstrained(formulas)
	defer r.words.ShareSums()()
	for at, formula := range formulas {
		// A defining equation becomes true, or stays if its constant does.
		if formulas[at] = r.rewrite(formula); formulas[at] == term.None {
			return nil, false
		}
	}
	for _, x := range unconstrained {
		if r.rewrite(x) == term.None {
			return nil, false
		}
	}
	r.candidates = nil
	return Conjuncts(r.terms, formulas), true
}

// Conjuncts splits formulas as far as they are conjunctions, and drops repeats.
func Conjuncts(terms *term.Table, formulas []term.ID) []term.ID {
	conjuncts := make([]term.ID, 0, len(formulas))
	seen := newTermSet(terms, len(formulas))
	stack := slices.Clone(formulas)
	for slices.Reverse(stack); len(stack) > 0; {
		x := flat.Pop(&stack)
		if x == term.True || !seen.add(x) {
			continue
		}
		kind, args := terms.Kind(x), terms.Args(x)
		if kind == term.And && !x.Negated() || (kind == term.Or || kind == term.Implies) && x.Negated() {
			for at, arg := range slices.Backward(args) {
				stack = append(stack, arg.NotIf(kind == term.Or || kind == term.Implies && at == len(args)-1))
			}
		} else {
			conjuncts = append(conjuncts, x)
		}
	}
	return conjuncts
}

// termSet is a bitmap, unless the table is too large to pay for one.
type termSet struct {
	bits   []uint64
	sparse map[term.ID]bool
}

func newTermSet(terms *term.Table, expected int) termSet {
	if words := terms.Len()/32 + 1; words <= 256*(expected+1) {
		return termSet{bits: make([]uint64, words)}
	}
	return termSet{sparse: map[term.ID]bool{}}
}

// add reports whether x is new.
func (s termSet) add(x term.ID) bool {
	if s.has(x) {
		return false
	}
	if s.sparse != nil {
		s.sparse[x] = true
	} else {
		s.bits[x/64] |= 1 << (x % 64)
	}
	return true
}

func (s termSet) has(x term.ID) bool {
	return int(x/64) < len(s.bits) && s.bits[x/64]>>(x%64)&1 != 0 || s.sparse[x]
}

func (r *Rewriter) isEliminable(x term.ID) bool {
	if !r.terms.IsConstant(x) || r.normal.Get(x) != term.None || r.keeps != nil && r.keeps(x) {
		return false
	}
	_, taken := r.candidates[x.Positive()]
	return !taken
}

// define makes x = definition a candidate, if x is a constant that is free for it.
func (r *Rewriter) define(x, definition term.ID) bool {
	if !r.isEliminable(x) || r.terms.Sort(x) == term.Int && r.terms.Sort(definition) != term.Int {
		return false
	}
	// The E-graph merges such terms for nothing, and the constant may be one of a symmetric set.
	if r.terms.IsUninterpreted(r.terms.Sort(x)) && r.terms.Kind(definition) == term.App && !r.terms.IsConstant(definition) {
		return false
	}
	// An application that went with its constant could no longer match a trigger.
	if r.terms.Seen()&term.HasQuantifier != 0 && r.terms.Features(definition)&(term.HasFunction|term.HasArray) != 0 {
		return false
	}
	r.addCandidate(x.Positive(), candidate{definition: definition.NotIf(x.Negated())})
	r.noteSource(x.Positive(), definition.NotIf(x.Negated()))
	r.uses.Count(r.terms, definition)
	return true
}

func (r *Rewriter) addCandidate(x term.ID, c candidate) {
	if r.candidates == nil {
		r.candidates = map[term.ID]candidate{}
	}
	r.candidates[x] = c
}

// propose looks for a definition in an asserted formula.
func (r *Rewriter) propose(formula term.ID) {
	r.proposer = formula
	kind, args := r.terms.Kind(formula), r.terms.Args(formula)
	switch {
	case kind == term.App:
		r.define(formula, term.True)
	case kind == term.Xor || kind == term.Eq && r.terms.Sort(args[0]) == term.Bool:
		differ := (kind == term.Xor) != formula.Negated()
		_ = r.define(args[0], args[1].NotIf(differ)) || r.define(args[1], args[0].NotIf(differ))
	case kind == term.Eq && r.terms.Width(args[0]) > 0:
		r.proposeBits(args[0], args[1], !formula.Negated())
	case kind != term.Eq || formula.Negated():
	case r.terms.Kind(args[0]) == term.Linear && r.terms.Kind(args[1]) == term.Number:
		r.solve(args[0], args[1])
	default:
		// The newer constant goes, so that a chain keeps its start.
		first, second := max(args[0], args[1]), min(args[0], args[1])
		_ = r.define(first, second) || r.define(second, first)
	}
}

// solve isolates a constant of a normal equation, the last that it can.
func (r *Rewriter) solve(sum, value term.ID) {
	leaves, weights := r.terms.Args(sum), r.terms.Coefficients(sum)
	for at, x := range slices.Backward(leaves) {
		sort := r.terms.Sort(x)
		if r.isEliminable(x) && (sort == term.Real || r.terms.Sort(sum) == term.Int && weights[at].IsUnit()) {
			p := r.difference(value, sum)
			p.scale(weights[at].Inv())
			r.define(x, r.linear(p.add(r.terms, num.One(), x), sort))
			return
		}
	}
}

// Cycles through a shared term stack its operands once for each of its
// constants. Past so many operands for each term, the other constants stay.
const operandsPerTerm = 8

// beginElimination returns what x is to be replaced by, or term.None. Meeting
// x again inside that term breaks the cycle: x then stays.
func (r *Rewriter) beginElimination(x term.ID) term.ID {
	c, proposed := r.candidates[x]
	if !proposed || c.begun || !c.isInverse && len(r.operands) > operandsPerTerm*r.terms.Len() {
		return term.None
	}
	c.begun = true
	r.candidates[x] = c
	return c.definition
}

func (r *Rewriter) finishElimination(x, definition term.ID) term.ID {
	if length := len(r.terms.Args(definition)); r.terms.Kind(definition) == term.Linear &&
		length > longestFreeSum && length*r.uses.Of(x) > mostFill {
		return x
	}
	r.env.Stats.Eliminated++
	return r.asSort(definition, r.terms.Sort(x))
}

// HasDefinitions reports whether another rewriter would find enough to
// eliminate from normal conjuncts to repay a pass over them.
func (b *Builder) HasDefinitions(conjuncts []term.ID, keeps func(term.ID) bool) bool {
	const worthwhile = 2000 // terms that one elimination pays for
	trial := NewKeeping(b, keeps)
	for _, formula := range conjuncts {
		trial.propose(formula)
	}
	return len(trial.candidates) > 0 && len(trial.candidates)*worthwhile >= b.terms.Len()
}
