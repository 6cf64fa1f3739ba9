package rewrite

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/rewrite/bitvec"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const flattenWidth = 8

// A Rewriter maps terms to their normal forms under one growing substitution.
type Rewriter struct {
	*Builder
	normal      term.Map[term.ID]
	uses        term.Uses
	keeps       func(term.ID) bool // may be nil
	isNormal    func(term.ID) bool // likewise
	candidates  map[term.ID]candidate
	proposer    term.ID                // the formula in which a definition is being sought
	sources     map[term.ID]Definition // of the candidates, if a proof is wanted
	deciders    map[term.ID]term.ID    // likewise: the true operand of each disjunction that was cut short
	scopes      []scopeMark
	keepsCounts bool

	frames   []frame
	operands []operand
	unfolded []operand
	args     []term.ID
}

type scopeMark struct{ terms, tables int }

// frame is a term whose operands are being rewritten.
type frame struct {
	x           term.ID
	first, next int32 // in operands; its last operand is the last there
}

// operand is an argument of a term, or of the sums or disjunctions dissolved in it.
type operand struct {
	x      term.ID
	weight num.Rat
}

// New returns a rewriter with the empty substitution.
func New(builder *Builder) *Rewriter { return &Rewriter{Builder: builder} }

// KeepingCounts makes r leave pseudo-Boolean constraints as comparisons, and returns r.
func (r *Rewriter) KeepingCounts() *Rewriter {
	r.keepsCounts = true
	return r
}

// NewKeeping is like New, for a rewriter that must not eliminate some constants.
func NewKeeping(builder *Builder, keeps func(term.ID) bool) *Rewriter {
	return &Rewriter{Builder: builder, keeps: keeps}
}

// NewForLemmas returns a rewriter that eliminates no constant, and leaves as they
// are the terms of which it is told that they are normal. A lemma must go on
// speaking of the very terms that a theory knows.
func NewForLemmas(builder *Builder, isNormal func(term.ID) bool) *Rewriter {
	return &Rewriter{Builder: builder, keeps: func(term.ID) bool { return true }, isNormal: isNormal}
}

// Push opens a scope, with which the terms from a mark on may be freed.
func (r *Rewriter) Push(terms term.Mark) {
	r.normal.Push()
	r.scopes = append(r.scopes, scopeMark{terms.Nodes, len(r.tables)})
}

// Pop forgets the terms rewritten and the constants eliminated in the innermost scope.
func (r *Rewriter) Pop() {
	r.normal.Pop()
	mark := flat.Pop(&r.scopes)
	r.uses.Truncate(mark.terms)
	r.forgetFrom(mark.tables)
}

// Definition returns the normal term that has replaced a constant, or term.None.
func (r *Rewriter) Definition(x term.ID) term.ID {
	if definition := r.normal.Get(x); definition != x {
		return definition
	}
	return term.None
}

// Term returns the normal form of x, or term.None if the run was stopped. The
// rewriter is then of no further use.
func (r *Rewriter) Term(x term.ID) term.ID {
	r.uses.Count(r.terms, x)
	return r.rewrite(x)
}

func (r *Rewriter) known(x term.ID) term.ID {
	if normal := r.normal.Get(x); normal != term.None {
		return normal ^ x&1
	}
	return term.None
}

func (r *Rewriter) rewrite(root term.ID) term.ID {
	r.visit(root)
	for len(r.frames) > 0 {
		f := &r.frames[len(r.frames)-1]
		if int(f.next) < len(r.operands) {
			if f.next > f.first {
				r.skipDeadOperands(f)
			}
			f.next++
			r.visit(r.operands[f.next-1].x)
			continue
		}
		// A cycle of definitions may have led through the term a second time.
		if r.normal.Get(f.x) == term.None {
			r.normal.Set(f.x, r.build(f.x, r.operands[f.first:]))
		}
		if r.env.Stopped() { // the term may have been left half built
			return term.None
		}
		r.operands, r.frames = r.operands[:f.first], r.frames[:len(r.frames)-1]
	}
	return r.known(root)
}

// skipDeadOperands spares the branch that an ite does not take, and the rest of
// a disjunction that is true.
func (r *Rewriter) skipDeadOperands(f *frame) {
	last := r.known(r.operands[f.next-1].x)
	if last.Positive() != term.True {
		return
	}
	switch kind := r.terms.Kind(f.x); {
	case kind == term.Ite && f.next == f.first+1:
		branches := r.operands[f.next:]
		branches[1-last] = branches[last]
	case last == term.True && (kind == term.Or || kind == term.And || kind == term.Implies):
		r.noteDecider(f.x, r.operands[f.next-1].x)
		r.operands = append(r.operands[:f.next], operand{x: term.True})
	}
}

// visit schedules x, unless its normal form is at hand.
func (r *Rewriter) visit(x term.ID) {
	if x = x.Positive(); r.normal.Get(x) != term.None {
		return
	}
	if r.isNormal != nil && r.isNormal(x) {
		r.normal.Set(x, x)
		return
	}
	first := int32(len(r.operands))
	args := r.terms.Args(x)
	if len(args) == 0 {
		definition := r.beginElimination(x)
		if definition == term.None {
			r.normal.Set(x, x)
			return
		}
		r.operands = append(r.operands, operand{x: definition})
	} else if r.isProving && bitvec.IsDerived(r.terms.Kind(x)) {
		r.operands = append(r.operands, operand{x: bitvec.Definition(r.terms, x)})
	} else if r.isSum(x) {
		r.unfoldSum(x)
	} else if kind := r.terms.Kind(x); kind == term.Or || kind == term.And || kind == term.Implies {
		r.unfoldDisjunction(x.NotIf(kind == term.And))
	} else {
		for _, arg := range args {
			r.operands = append(r.operands, operand{x: arg})
		}
	}
	r.frames = append(r.frames, frame{x, first, first})
}

// isDissolvable reports that only one parent needs x.
func (r *Rewriter) isDissolvable(x term.ID) bool {
	return r.uses.Of(x) == 1 && r.normal.Get(x) == term.None && (r.isNormal == nil || !r.isNormal(x))
}

func (r *Rewriter) isDisjunction(x term.ID) bool {
	kind := r.terms.Kind(x)
	if x.Negated() {
		return kind == term.And
	}
	return kind == term.Or || kind == term.Implies
}

func (r *Rewriter) unfoldDisjunction(x term.ID) {
	for r.args = append(r.args[:0], x); len(r.args) > 0; {
		x = flat.Pop(&r.args)
		kind, args := r.terms.Kind(x), r.terms.Args(x)
		for at, arg := range args {
			arg = arg.NotIf(kind == term.And || kind == term.Implies && at < len(args)-1)
			if r.isDisjunction(arg) && r.isDissolvable(arg) {
				r.args = append(r.args, arg)
			} else {
				r.operands = append(r.operands, operand{x: arg})
			}
		}
	}
}

// isSum reports whether x is evidently a weighted sum of its arguments.
func (r *Rewriter) isSum(x term.ID) bool {
	switch r.terms.Kind(x) {
	case term.Add, term.Sub, term.Neg, term.ToReal, term.Linear:
		return true
	case term.Mul:
		args := r.terms.Args(x)
		return len(args) == 2 && (r.terms.Kind(args[0]) == term.Number || r.terms.Kind(args[1]) == term.Number)
	default:
		return false
	}
}

func (r *Rewriter) unfoldSum(x term.ID) {
	include := func(arg term.ID, weight num.Rat) {
		if r.isSum(arg) && r.isDissolvable(arg) {
			r.unfolded = append(r.unfolded, operand{arg, weight})
		} else {
			r.operands = append(r.operands, operand{arg, weight})
		}
	}
	for r.unfolded = append(r.unfolded, operand{x, num.One()}); len(r.unfolded) > 0; {
		sum := flat.Pop(&r.unfolded)
		switch kind, args := r.terms.Kind(sum.x), r.terms.Args(sum.x); kind {
		case term.Mul:
			factor, other := args[0], args[1]
			if r.terms.Kind(factor) != term.Number {
				factor, other = other, factor
			}
			include(other, sum.weight.Mul(r.terms.Value(factor)))
		case term.Linear:
			include(r.terms.Number(r.terms.Value(sum.x), term.Real), sum.weight)
			for at, weight := range r.terms.Coefficients(sum.x) {
				include(args[at], sum.weight.Mul(weight))
			}
		default:
			for at, arg := range args {
				if kind == term.Neg || kind == term.Sub && (at > 0 || len(args) == 1) {
					include(arg, sum.weight.Neg())
				} else {
					include(arg, sum.weight)
				}
			}
		}
	}
}

// build returns the normal form of x, whose operands have theirs.
func (r *Rewriter) build(x term.ID, operands []operand) term.ID {
	if r.isSum(x) {
		p := r.poly.reset()
		for _, o := range operands {
			p.add(r.terms, o.weight, r.known(o.x))
		}
		r.collectIndicators(p)
		r.mergeChoices(p)
		return r.linear(p, r.terms.Sort(x))
	}
	args := r.args[:0]
	for _, o := range operands {
		args = append(args, r.known(o.x))
	}
	r.args = args
	switch kind := r.terms.Kind(x); {
	case r.terms.IsConstant(x):
		return r.finishElimination(x, args[0])
	case r.isProving && bitvec.IsDerived(kind):
		return args[0]
	case kind == term.Or || kind == term.And || kind == term.Implies:
		return r.flatOr(args).NotIf(kind == term.And)
	case r.terms.IsCounting(x) && !r.keepsCounts:
		if diagram := r.Diagram(args[0], args[1]); diagram != nil {
			exceeds, _ := diagram.Exceeds(0, diagram.Bound)
			return exceeds.Not()
		}
	}
	return r.apply(x, args)
}

// flatOr also absorbs shared disjunctions, if they are short.
func (r *Rewriter) flatOr(args []term.ID) term.ID {
	for at, arg := range args {
		if inner := r.terms.Args(arg); r.terms.Kind(arg) == term.Or && !arg.Negated() && len(inner) <= flattenWidth {
			args = append(args, inner...)
			args[at] = term.False
		}
	}
	r.args = args
	return r.Or(args...)
}
