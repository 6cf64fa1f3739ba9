package interpolation

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/proof/interpolant"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A speller turns a formula in normal form into an equivalent one as a person would
// write it: with and, or, strict comparisons, differences and remainders.
type speller struct {
	*interpolant.Algebra
	terms   *term.Table
	lengths map[term.ID]int
	walk    term.Walk
}

func newSpeller(terms *term.Table) *speller {
	return &speller{Algebra: interpolant.NewAlgebra(terms, run.NewEnv(0)), terms: terms, lengths: map[term.ID]int{}}
}

// length measures the text of a formula once it is spelled, with each subterm written once.
func (s *speller) length(formula term.ID) int {
	length, isKnown := s.lengths[formula]
	if !isKnown {
		spelled := s.spell(formula)
		for _, x := range s.walk.Order(s.terms, func(term.ID) bool { return true }, spelled) {
			if length += len(s.terms.Args(x)); s.terms.Kind(x) == term.Number {
				length += s.terms.Value(x).BitLen() / 8
			}
		}
		s.lengths[formula] = length
	}
	return length
}

func (s *speller) spell(root term.ID) term.ID {
	parents := map[term.ID]int{}
	for _, x := range s.walk.Order(s.terms, func(x term.ID) bool { return isConnective(s.terms, x) }, root) {
		for _, arg := range s.terms.Args(x) {
			parents[arg.Positive()]++
		}
	}
	spelled, operands := map[term.ID]term.ID{}, map[term.ID][]term.ID{}
	for stack := []term.ID{root}; len(stack) > 0; {
		x := stack[len(stack)-1]
		if _, isDone := spelled[x]; isDone {
			flat.Pop(&stack)
		} else if !isConnective(s.terms, x) {
			spelled[x] = s.spellLiteral(x)
		} else if list, isBegun := operands[x]; !isBegun {
			operands[x] = s.operands(x, parents)
			stack = append(stack, operands[x]...)
		} else {
			for at, operand := range list {
				list[at] = spelled[operand]
			}
			spelled[x] = s.connect(x, list)
		}
	}
	return spelled[root]
}

// operands returns those of a connective, with a negation pushed into them, and a nest of one connective flattened.
func (s *speller) operands(x term.ID, parents map[term.ID]int) (operands []term.ID) {
	switch args := s.terms.Args(x); s.terms.Kind(x) {
	case term.Xor:
		return slices.Clone(args)
	case term.Ite:
		return []term.ID{args[0], args[1].NotIf(x.Negated()), args[2].NotIf(x.Negated())}
	default:
	}
	for nest := []term.ID{x}; len(nest) > 0; {
		for _, arg := range s.terms.Args(flat.Pop(&nest)) {
			if s.terms.Kind(arg) == term.Or && !arg.Negated() && parents[arg] == 1 {
				nest = append(nest, arg)
			} else {
				operands = append(operands, arg.Not())
			}
		}
	}
	slices.Sort(operands)
	operands = s.withEquations(slices.Compact(operands))
	for at := range operands {
		operands[at] = operands[at].NotIf(!x.Negated())
	}
	return operands
}

// withEquations replaces the conjuncts that bound a sum to one value.
func (s *speller) withEquations(conjuncts []term.ID) []term.ID {
	for at := 0; at < len(conjuncts); at++ {
		if bound := conjuncts[at]; s.terms.Kind(bound) == term.Le && !bound.Negated() {
			sides := s.terms.Args(bound)
			if other := slices.Index(conjuncts, s.Compare(term.Ge, sides[0], sides[1])); other >= 0 {
				conjuncts[at], conjuncts[other] = s.Compare(term.Eq, sides[0], sides[1]), term.True
			}
		}
	}
	return slices.DeleteFunc(conjuncts, func(x term.ID) bool { return x == term.True })
}

func (s *speller) connect(x term.ID, operands []term.ID) term.ID {
	switch kind := s.terms.Kind(x); {
	case kind == term.Or && x.Negated():
		return s.terms.And(operands...)
	case kind == term.Or:
		return s.terms.Or(operands...)
	case kind == term.Xor && x.Negated():
		return s.terms.Eq(operands[0], operands[1])
	default:
		return s.terms.Make(kind, term.Bool, operands...)
	}
}

func (s *speller) spellLiteral(literal term.ID) term.ID {
	if !isBound(s.terms, literal) && !isEquation(s.terms, literal) {
		return literal
	}
	sides := s.terms.Args(literal)
	atom := s.Compare(s.terms.Kind(literal), s.Term(s.withRemainders(s.Difference(sides[0], sides[1]))), s.terms.Number(num.Rat{}, term.Int))
	if literal = s.boundOnRemainder(atom.NotIf(literal.Negated())); literal.Positive() == term.True {
		return literal
	}
	relation, difference := s.terms.Kind(literal), s.Difference(s.terms.Args(literal)[0], s.terms.Args(literal)[1])
	sort, limit := s.terms.Sort(s.Term(difference)), difference.Constant.Neg()
	switch {
	case relation == term.Eq || !literal.Negated():
	case relation == term.Ge:
		relation = term.Lt
	case sort == term.Int && !limit.IsZero():
		relation, limit = term.Ge, limit.Add(num.One())
	default:
		relation = term.Gt
	}
	if relation == term.Le && sort == term.Int && limit.Equal(num.Int(-1)) {
		relation, limit = term.Lt, num.Rat{}
	}
	left, right := s.summands(difference, 1, sort), s.summands(difference, -1, sort)
	if len(right) > 0 && !limit.IsZero() {
		left, right = []term.ID{s.terms.Make(term.Sub, sort, append([]term.ID{s.sum(left, sort)}, right...)...)}, nil
	}
	if len(right) == 0 {
		right = []term.ID{s.terms.Number(limit, sort)}
	}
	return s.terms.Make(relation, term.Bool, s.sum(left, sort), s.sum(right, sort)).NotIf(relation == term.Eq && literal.Negated())
}

// withRemainders writes x div d as (x - x mod d)/d wherever that makes a sum shorter.
func (s *speller) withRemainders(f interpolant.Form) interpolant.Form {
	for _, m := range slices.Backward(f.Sum) {
		if quotient := term.ID(m.Var); s.terms.Kind(quotient) == term.IntDiv {
			args := s.terms.Args(quotient)
			multiple := s.Difference(args[0], s.terms.Make(term.Mod, term.Int, args...))
			zero := interpolant.Plus(s.FormOf(quotient), s.terms.Value(args[1]).Inv().Neg(), multiple)
			if other := interpolant.Plus(f, interpolant.Weight(f, quotient).Neg(), zero); len(other.Sum) < len(f.Sum) {
				f = other
			}
		}
	}
	return f
}

// boundOnRemainder makes an equation of a bound that leaves a remainder one value, or all but one.
func (s *speller) boundOnRemainder(literal term.ID) term.ID {
	if s.terms.Kind(literal) != term.Le || s.terms.Kind(s.terms.Args(literal)[0]) != term.Mod {
		return literal
	}
	remainder, limit := s.terms.Args(literal)[0], s.terms.Value(s.terms.Args(literal)[1])
	switch greatest := s.terms.Value(s.terms.Args(remainder)[1]).Sub(num.One()); {
	case limit.IsZero():
		return s.terms.Eq(remainder, s.terms.Number(limit, term.Int)).NotIf(literal.Negated())
	case limit.Add(num.One()).Equal(greatest):
		return s.terms.Eq(remainder, s.terms.Number(greatest, term.Int)).NotIf(!literal.Negated())
	}
	return literal
}

// summands returns the monomials that have a sign, without it.
func (s *speller) summands(f interpolant.Form, sign int, sort term.Sort) (summands []term.ID) {
	for _, m := range f.Sum {
		if m.Coefficient.Sign() != sign {
			continue
		}
		x := term.ID(m.Var)
		if s.terms.Sort(x) != sort {
			x = s.terms.Make(term.ToReal, sort, x)
		}
		if !m.Coefficient.IsUnit() {
			x = s.terms.Make(term.Mul, sort, s.terms.Number(m.Coefficient.Abs(), sort), x)
		}
		summands = append(summands, x)
	}
	return summands
}

func (s *speller) sum(summands []term.ID, sort term.Sort) term.ID {
	if len(summands) == 1 {
		return summands[0]
	}
	return s.terms.Make(term.Add, sort, summands...)
}
