package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/rewrite/bitvec"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A rule of words is an identity of polynomials, or else it looks only a short way
// into its arguments and is proved as a schema, by bit-blasting.

// deepestRule bounds how far that is.
const deepestRule = 512

// isWordOperation reports whether the rules of words apply to x.
func (p *prover) isWordOperation(x term.ID) bool {
	switch kind, args := p.terms.Kind(x), p.terms.Args(x); kind {
	case term.Eq, term.Ite, term.Distinct:
		return p.terms.Width(args[1]) > 0 && (kind != term.Distinct || len(args) == 2)
	default:
		return kind.IsBitVector()
	}
}

// wordRule equates such an operation on normal terms with its normal form.
func (p *prover) wordRule(x, y term.ID) clauseRef {
	kind, args := p.terms.Kind(x), p.terms.Args(x)
	isOpen := func(x term.ID) bool { return p.terms.Kind(x) != term.BitVec && x.Positive() != term.True }
	switch d := p.draft(); {
	case x == y:
		return 0
	case kind == term.Distinct:
		return p.wordRule(p.equality(args[0], args[1]), y.Not())
	case kind == term.Eq && args[0] == args[1]:
		return d.unfold(x).equate("equality", x, y)
	case kind == term.Eq && y == p.equality(args[1], args[0]):
		return d.congruent(x, y).equate("equality", x, y)
	case kind == term.IntToBV || kind == term.UBVToInt:
		return d.unfold(x).equate("rup", x, y)
	case !slices.ContainsFunc(args, isOpen):
		equation := p.equality(x, y)
		return d.hint("b", equation).rup(equation)
	case (kind == term.BVAdd || kind == term.BVMul) && !p.builder.Words().IsByCases(args):
		if kind == term.BVMul {
			d.word("*")
		}
		return d.equate("ring", x, y)
	case kind == term.Eq:
		if c, isSimpler := p.builder.Words().Cancel(args[0], args[1]); isSimpler {
			return p.cancelled(x, c, y)
		}
	}
	return p.lawOfWords(x, y)
}

// cancelled equates an equation with y, the normal form of the one that is left of it.
func (p *prover) cancelled(x term.ID, c bitvec.Cancellation, y term.ID) clauseRef {
	rest := p.equality(c.Left, c.Right)
	d := p.draft().cite(p.multiplied(x, c.Multiplier, rest, c.IsExpanded))
	if y != term.False || c.Multiplier.Bit(0) {
		d.cite(p.multiplied(rest, c.Multiplier.Inverse(), x, c.IsExpanded))
	}
	if rest != y {
		d.cite(p.lawOfWords(rest, y))
	}
	return d.split(x).equate("rup", x, y)
}

// multiplied returns the clause that an equation of words implies a multiple of it.
func (p *prover) multiplied(equation term.ID, k word.Word, multiple term.ID, opensProducts bool) clauseRef {
	d := p.draft().multiple(num.FromBigInt(k.Big()), equation)
	if opensProducts {
		d.word("*")
	}
	return d.by("ring", equation.Not(), multiple)
}

// wordOffsets returns the clause that two sums differ, as their constants do.
func (p *prover) wordOffsets(i, j term.ID) clauseRef {
	t, zero := p.terms, word.Zero(p.terms.Width(i))
	offset := func(x term.ID) word.Word {
		if t.Kind(x) == term.BVAdd && t.Kind(t.Args(x)[0]) == term.BitVec {
			return t.WordOf(t.Args(x)[0])
		}
		return zero
	}
	equation, clash := p.equality(i, j), p.equality(t.Word(offset(i)), t.Word(offset(j)))
	return p.draft().cite(p.multiplied(equation, word.One(zero.Width()), clash, false), p.draft().by("equality", clash.Not())).rup(equation.Not())
}

// solvedWords returns the clause that an equation of words, or the negation of one of bits, defines a constant.
func (p *prover) solvedWords(formula, solved term.ID) clauseRef {
	sides, constant := p.terms.Args(formula), p.terms.Args(solved)[0]
	if p.terms.Width(constant) == 1 {
		return p.byBlasting([]term.ID{formula.Not(), solved}, formula.Positive(), solved)
	}
	return p.multiplied(formula, p.builder.Words().Coefficient(sides[0], sides[1], constant), solved, false)
}

func (p *prover) lawOfWords(x, y term.ID) clauseRef {
	return p.byBlasting([]term.ID{p.equality(x, y)}, x, y)
}

// byBlasting proves a clause that relates two terms. It opens them ever further, and what they share least.
func (p *prover) byBlasting(clause []term.ID, x, y term.ID) clauseRef {
	for depth := 2; depth <= deepestRule; depth *= 2 {
		opened := p.topOf(x, y, depth)
		opens := func(x term.ID) bool { return opened[x] || p.terms.Kind(x) == term.BitVec || x == clause[0] }
		if c, _ := p.bySchema(clause, opens); c != 0 {
			return c
		}
	}
	unjustified("a rule for %v is no law of words", p.terms.Kind(x))
	return 0
}

// topOf returns the subterms of x and y that are less than so deep, or that a rule has made of those of x.
func (p *prover) topOf(x, y term.ID, limit int) (opened map[term.ID]bool) {
	type reach struct {
		depth        int
		isInX, isInY bool
	}
	x, y = x.Positive(), y.Positive()
	reached, newestArgument := map[term.ID]reach{}, slices.Max(p.terms.Args(x))
	var pending []term.ID // sorted, so that a term comes after all its parents
	visit := func(x term.ID, how reach) {
		if before, isKnown := reached[x]; isKnown {
			how = reach{min(how.depth, before.depth), how.isInX || before.isInX, how.isInY || before.isInY}
		} else {
			position, _ := slices.BinarySearch(pending, x)
			pending = slices.Insert(pending, position, x)
		}
		reached[x] = how
	}
	visit(x, reach{isInX: true})
	visit(y, reach{isInY: true})
	for opened = map[term.ID]bool{}; len(pending) > 0; {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		how, isNew := reached[next], next > newestArgument|1
		if how.isInX && how.isInY && next != x {
			how.depth = 4*how.depth + 2
		}
		if next == x || p.hasSmallCircuit(next) && (how.depth < limit || isNew && !how.isInX) || how.depth == 0 && p.terms.Kind(next) == p.terms.Kind(x) {
			opened[next], how.depth = true, reached[next].depth+1
			for _, arg := range p.terms.Args(next) {
				visit(arg.Positive(), how)
			}
		}
	}
	return opened
}

// hasSmallCircuit is false of a multiplier or a divider, into which no rule looks, and of what has no circuit.
func (p *prover) hasSmallCircuit(x term.ID) bool {
	switch kind, args := p.terms.Kind(x), p.terms.Args(x); kind {
	case term.Or, term.Xor:
		return true
	case term.Ite, term.Eq:
		return p.terms.Width(args[1]) > 0 || p.terms.Sort(args[1]) == term.Bool
	case term.BVMul:
		return len(args) == 2 && p.terms.Kind(args[0]) == term.BitVec
	case term.BVUDiv, term.BVURem, term.IntToBV, term.UBVToInt:
		return false
	default:
		return kind.IsBitVector() && !bitvec.IsDerived(kind)
	}
}

// boundOnConversion justifies a clause that bounds the integer of a word.
func (p *prover) boundOnConversion(x term.ID, clause []term.ID) clauseRef {
	limit := p.terms.Number(num.PowerOfTwo(p.terms.Width(p.terms.Args(x)[0])), term.Int)
	outside := []term.ID{p.terms.Le(p.zero(), x).Not(), p.terms.Le(limit, x)}
	return p.draft().unfold(x).cite(p.byArithmetic(append(outside, clause...))).rup(clause...)
}
