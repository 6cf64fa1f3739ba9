package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/rewrite/bitvec"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A rewriting is a term's normal form, and the clause that equates the two.
type rewriting struct {
	normal term.ID
	clause clauseRef
}

// equation returns the clause that equates x, less its negation, with its
// normal form. There is none if they are the same.
func (p *prover) equation(r *rewrite.Rewriter, x term.ID) clauseRef {
	x = x.Positive()
	y := r.Normal(x)
	if x == y {
		return 0
	}
	done := p.rewritten[r]
	if done == nil {
		done = new([]rewriting)
		p.rewritten[r] = done
	}
	if known := at(*done, x.Index(), rewriting{}); known.normal == y && p.isUsable(known.clause) {
		return known.clause
	}
	c := p.descend(func() clauseRef { return p.retrace(r, x, y) })
	put(done, x.Index(), rewriting{y, c}, rewriting{})
	return c
}

func (p *prover) retrace(r *rewrite.Rewriter, x, y term.ID) clauseRef {
	kind, args := p.terms.Kind(x), p.terms.Args(x)
	switch {
	case y == term.None:
		unjustified("a term has no normal form")
	case len(args) == 0:
		return p.elimination(r, x, y)
	case kind == term.Or || kind == term.And || kind == term.Implies:
		d := p.draft()
		if !p.shortCut(d, r, x) {
			p.unfoldNormal(p.flattening(d, r, x, y), y)
		}
		return d.split(x).equate("rup", x, y)
	case kind == term.Ite && r.Normal(args[0]).Positive() == term.True:
		return p.takenBranch(r, x, y)
	case kind == term.Abs:
		isPositive := p.terms.Make(term.Ge, term.Bool, args[0], p.zero())
		ite := p.terms.Make(term.Ite, p.terms.Sort(x), isPositive, args[0], p.terms.Make(term.Neg, p.terms.Sort(x), args[0]))
		r.Term(ite)
		return p.equation(r, ite)
	case kind == term.Forall:
		return p.rewrittenBody(r, x, y)
	case bitvec.IsDerived(kind): // which the checker reads as its definition
		return p.equation(r, bitvec.Definition(p.terms, x))
	case kind == term.Mul:
		return p.rewrittenProduct(r, x, y)
	case kind.IsCalculation():
		return p.summands(p.draft(), r, x).equate("linear", x, y)
	}
	normal := make([]term.ID, len(args))
	d := p.draft()
	for at, arg := range args {
		normal[at] = r.Normal(arg)
		d.cite(p.equation(r, arg))
	}
	if p.terms.IsCounting(x) {
		if diagram := p.builder.Diagram(normal[0], normal[1]); diagram != nil {
			plain := p.terms.WithArgs(x, normal)
			return p.via(d, x, plain, y, p.counted(plain, diagram, y))
		}
	}
	return p.application(d, x, normal, y)
}

// application equates x with y, the normal form of its operator over the
// normal arguments. The draft equates those with the arguments of x.
func (p *prover) application(d *draft, x term.ID, normal []term.ID, y term.ID) clauseRef {
	kind := p.terms.Kind(x)
	isRelation := kind == term.Eq || kind == term.Distinct || kind == term.Xor
	isConstructed := func(x term.ID) bool { return p.terms.Kind(x) == term.Construct }
	switch {
	case p.isWordOperation(x) && !p.IsElementary():
		plain := p.terms.WithArgs(x, normal)
		return p.via(d, x, plain, y, p.wordRule(plain, y))
	case p.roleOf(x) == term.Tests:
		plain := p.terms.WithArgs(x, normal)
		return p.via(d.congruent(p.tagOf(p.terms.Args(x)[0]), p.tagOf(normal[0])), x, plain, y, p.tested(plain, y))
	case p.roleOf(x) != term.Uninterpreted && isConstructed(normal[0]) && (p.roleOf(x) == term.Tag || p.constructorOf(x) == p.constructorOf(normal[0])):
		d.congruent(x, p.terms.WithArgs(x, normal)).unfold(normal[0])
	case isRelation && len(normal) == 2 && normal[0] != normal[1] && isConstructed(normal[0]) && isConstructed(normal[1]):
		return p.via(d, x, p.terms.WithArgs(x, normal), y, p.decomposed(p.equality(normal[0], normal[1]), y.NotIf(kind == term.Distinct)))
	case p.isComparison(x):
		plain := p.plain.Apply(x, normal)
		if plain == y {
			return d.equate("linear", x, y)
		}
		return p.draft().cite(d.equate("linear", x, plain), p.tabulated(plain.Positive())).equate("equality", x, y)
	case isRelation && p.terms.Sort(normal[0]) == term.Bool, kind == term.Ite && p.terms.Sort(x) == term.Bool:
		return p.unfoldChoice(d.unfold(x), normal, y).split(x).split(normal[0]).equate("rup", x, y)
	case kind == term.Eq && y == term.False: // of two tags
		return p.draft().cite(d.by("equality", x.Not())).equate("rup", x, y)
	case isRelation && y.Positive() == term.True:
		d.unfold(x)
	case kind == term.Ite && (p.terms.Kind(y) != term.Ite || !slices.Equal(p.terms.Args(y), normal)):
		if p.terms.Sort(x).IsNumeric() {
			return d.split(normal[0]).equate("linear", x, y)
		}
		return p.byCondition(d, x, normal, y)
	case kind == term.Select && !p.reads(y, normal[0]):
		p.readOverStores(d, x, normal, y)
	default:
		d.congruent(x, y)
	}
	return d.equate("equality", x, y)
}

// via equates x with y by way of its operator over other arguments. The draft
// equates the arguments, and the clause that term with y.
func (p *prover) via(d *draft, x, between, y term.ID, rest clauseRef) clauseRef {
	if x == between && p.terms.Kind(x) != term.Distinct {
		return rest
	}
	return d.cite(rest).congruent(x, between).equate("equality", x, y)
}

// normalForm returns the normal form of a relation between normal terms.
func (p *prover) normalForm(x term.ID) term.ID {
	return p.builder.Apply(x, slices.Clone(p.terms.Args(x)))
}

// normalized returns the clause that equates such a relation with its normal form, if they differ.
func (p *prover) normalized(x term.ID) clauseRef {
	return p.once(lemmaKey{comparisonLemma, x, term.None}, func() clauseRef {
		if y := p.normalForm(x); y != x {
			return p.application(p.draft(), x, slices.Clone(p.terms.Args(x)), y)
		}
		return 0
	})
}

// unfoldChoice cites the definitions that show how y came from a connective over normal arguments.
func (p *prover) unfoldChoice(d *draft, normal []term.ID, y term.ID) *draft {
	isArgument := false
	for _, arg := range normal {
		if p.testsAgain(arg, normal[0]) {
			d.unfold(arg)
		}
		isArgument = isArgument || arg.Positive() == y.Positive()
	}
	if isArgument {
		return d
	}
	return p.unfoldNormal(d, y)
}

func (p *prover) testsAgain(x, condition term.ID) bool {
	return p.terms.Kind(x) == term.Ite && p.terms.Args(x)[0] == condition.Positive()
}

func (p *prover) unfoldNormal(d *draft, y term.ID) *draft {
	if kind := p.terms.Kind(y); kind == term.Or || kind == term.Xor || kind == term.Ite {
		d.unfold(y)
	}
	return d
}

// flattening cites the connectives that were dissolved in x, the equations of
// the others, and the disjunctions that y has absorbed.
func (p *prover) flattening(d *draft, r *rewrite.Rewriter, x, y term.ID) *draft {
	isKept := func(disjunct term.ID) bool {
		_, found := slices.BinarySearch(p.terms.Args(y), disjunct)
		return found
	}
	d.unfold(x)
	for _, arg := range disjuncts(p.terms, x) {
		normal := r.Normal(arg)
		if normal == term.None {
			p.flattening(d, r, arg, y)
			continue
		}
		d.cite(p.equation(r, arg))
		if p.terms.Kind(normal) == term.Or && (!isKept(normal) || isKept(p.terms.Args(normal)[0])) {
			d.unfold(normal)
		}
	}
	return d
}

// shortCut cites the one true disjunct for which x was not rewritten further, if there is one.
func (p *prover) shortCut(d *draft, r *rewrite.Rewriter, x term.ID) bool {
	decider, found := r.Decider(x)
	if !found {
		return false
	}
	root := x.NotIf(p.terms.Kind(x) == term.And)
	places := map[term.ID]place{}
	for queue := []term.ID{root}; len(queue) > 0; queue = queue[1:] {
		for position, disjunct := range disjuncts(p.terms, queue[0]) {
			if disjunct == decider {
				d.cite(p.equation(r, decider)).unfoldUpTo(root, place{queue[0], position}, places)
				return true
			}
			if _, seen := places[disjunct]; !seen && isDisjunction(p.terms, disjunct) {
				places[disjunct], queue = place{queue[0], position}, append(queue, disjunct)
			}
		}
	}
	return false
}

// takenBranch equates an ite whose condition is constant with the normal form of one branch.
func (p *prover) takenBranch(r *rewrite.Rewriter, x, y term.ID) clauseRef {
	args := p.terms.Args(x)
	d := p.draft().cite(p.equation(r, args[0]), p.equation(r, args[1+r.Normal(args[0])]))
	switch sort := p.terms.Sort(x); {
	case sort == term.Bool:
		return d.unfold(x).split(x).equate("rup", x, y)
	case sort.IsNumeric():
		return d.equate("linear", x, y)
	}
	return d.unfold(x).equate("equality", x, y)
}

// summands cites the equations of the terms that x, and the sums dissolved in it, are made of.
func (p *prover) summands(d *draft, r *rewrite.Rewriter, x term.ID) *draft {
	for _, arg := range p.terms.Args(x) {
		if r.Normal(arg) == term.None {
			p.summands(d, r, arg)
		} else {
			d.cite(p.equation(r, arg))
		}
	}
	return d
}

// byCondition equates an ite with y in both cases of its condition.
func (p *prover) byCondition(d *draft, x term.ID, normal []term.ID, y term.ID) clauseRef {
	d.unfold(x)
	for _, ite := range [...]term.ID{normal[1], normal[2], y} {
		if p.testsAgain(ite, normal[0]) {
			d.unfold(ite)
		}
	}
	again := p.draft()
	again.text, again.support = append(again.text, d.text...), d.support
	goal, condition := p.out.newTerm("=", p.ref(x), p.ref(y)), p.ref(normal[0])
	return p.draft().cite(d.conclude("equality", condition, goal), again.conclude("equality", -condition, goal)).conclude("rup", goal)
}

func (p *prover) reads(x, array term.ID) bool {
	return p.terms.Kind(x) == term.Select && !x.Negated() && p.terms.Args(x)[0] == array
}

// readOverStores cites the path from a select, past stores to other offsets, to the read that gives y.
func (p *prover) readOverStores(d *draft, x term.ID, normal []term.ID, y term.ID) {
	indexSort, _ := p.terms.ArrayParts(p.terms.Sort(normal[0]))
	array, index := normal[0], p.builder.AsSort(normal[1], indexSort)
	path := []term.ID{x}
	for p.terms.Kind(array) == term.Store && p.terms.Args(array)[1] != index && !p.reads(y, array) {
		d.cite(p.offsets(p.terms.Args(array)[1], index))
		path, array = append(path, array), p.terms.Args(array)[0]
	}
	if p.reads(y, array) {
		array = y
	}
	d.path(index, append(path, array))
}

// offsets returns the clause that two terms differ, unless both are values.
func (p *prover) offsets(i, j term.ID) clauseRef {
	if kind := p.terms.Kind(i); kind == p.terms.Kind(j) && (kind == term.Number || kind == term.BitVec) {
		return 0
	}
	return p.once(lemmaKey{offsetLemma, i, j}, func() clauseRef {
		if p.terms.Width(i) > 0 {
			return p.wordOffsets(i, j)
		}
		return p.byArithmetic([]term.ID{p.equality(i, j).Not()})
	})
}

// elimination equates a constant with the normal form of its definition.
func (p *prover) elimination(r *rewrite.Rewriter, x, y term.ID) clauseRef {
	source := r.Source(x)
	d := p.draft().cite(p.equation(r, source.Term))
	fact := p.fact(source.Formula)
	if p.terms.Sort(x) == term.Bool {
		return d.cite(fact).split(x).equate("rup", x, y)
	}
	switch solved, sides := p.equality(x, source.Term), p.terms.Args(source.Formula); {
	case slices.Contains(sides, x) && slices.Contains(sides, source.Term) && !source.Formula.Negated():
	case p.terms.Width(x) > 0:
		fact = p.draft().cite(fact, p.solvedWords(source.Formula, solved)).rup(solved)
	default:
		fact = p.draft().cite(fact, p.draft().equate("linear", source.Formula, solved)).rup(solved)
	}
	return d.cite(fact).equate("equality", x, y)
}
