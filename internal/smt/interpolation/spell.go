package interpolation

import (
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/proof/interpolant"
	"github.com/sooth-smt/sooth/internal/smt/engine"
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
	return s.spellSums(spelled[root])
}

// spellSums writes the sums inside other terms with + and -.
func (s *speller) spellSums(root term.ID) term.ID {
	for _, x := range s.walk.Order(s.terms, func(term.ID) bool { return true }, root) {
		y := s.terms.WithArgs(x, s.walk.Images(s.terms.Args(x)))
		if s.terms.Kind(y) == term.Linear {
			y = s.spellSum(s.FormOf(y), s.terms.Sort(y))
		}
		s.walk.Set(x, y)
	}
	return s.walk.Image(root)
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

// withEquations replaces, among sorted conjuncts, each two that bound a sum to one value.
func (s *speller) withEquations(conjuncts []term.ID) []term.ID {
	joined := slices.Clone(conjuncts)
	for at, bound := range conjuncts {
		if s.terms.Kind(bound) == term.Le && !bound.Negated() {
			sides := s.terms.Args(bound)
			if other, found := slices.BinarySearch(conjuncts, s.Compare(term.Ge, sides[0], sides[1])); found {
				joined[at], joined[other] = s.Compare(term.Eq, sides[0], sides[1]), term.True
			}
		}
	}
	return slices.DeleteFunc(joined, func(x term.ID) bool { return x == term.True })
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
	if literal = s.plainCongruence(s.boundOnRemainder(atom.NotIf(literal.Negated()))); literal.Positive() == term.True {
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
	difference.Constant = num.Rat{}
	left, right := s.spellSum(difference, sort), s.terms.Number(limit, sort)
	if negative := s.summands(difference, -1, sort); limit.IsZero() && len(negative) > 0 {
		left, right = s.sum(s.summands(difference, 1, sort), sort), s.sum(negative, sort)
	}
	return s.terms.Make(relation, term.Bool, left, right).NotIf(relation == term.Eq && literal.Negated())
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

// plainCongruence writes an equation of a remainder with no constant in its dividend, and with small weights.
func (s *speller) plainCongruence(literal term.ID) term.ID {
	sides := s.terms.Args(literal)
	if s.terms.Kind(literal) != term.Eq || s.terms.Kind(sides[0]) != term.Mod || s.terms.Kind(sides[1]) != term.Number {
		return literal
	}
	args, value := s.terms.Args(sides[0]), s.terms.Value(sides[1])
	dividend, modulus := s.FormOf(args[0]), s.terms.Value(args[1])
	dividend.Constant = dividend.Constant.Sub(value)
	multiple := withUnitWeight(dividend, modulus)
	if len(multiple.Sum) == 0 || !value.EuclideanMod(modulus).Equal(value) {
		return literal
	}
	remainder := s.terms.Make(term.Mod, term.Int, s.Term(interpolant.Form{Sum: multiple.Sum}), args[1])
	return s.terms.Eq(remainder, s.terms.Number(multiple.Constant.Neg().EuclideanMod(modulus), term.Int)).NotIf(literal.Negated())
}

// withUnitWeight returns a form that a modulus divides just if it divides f. Its first weight is 1 if it can be.
func withUnitWeight(f interpolant.Form, modulus num.Rat) (multiple interpolant.Form) {
	factor := num.One()
	if inverse := new(big.Int).ModInverse(f.Sum[0].Coefficient.BigRat().Num(), modulus.BigRat().Num()); inverse != nil && inverse.IsInt64() {
		factor = num.Int(inverse.Int64())
	}
	for _, m := range f.Sum {
		weight := m.Coefficient.Mul(factor).EuclideanMod(modulus)
		if weight.Add(weight).Cmp(modulus) > 0 {
			weight = weight.Sub(modulus)
		}
		if !weight.IsZero() {
			multiple.Sum = append(multiple.Sum, engine.Monomial{Coefficient: weight, Var: m.Var})
		}
	}
	multiple.Constant = f.Constant.Mul(factor)
	return multiple
}

func (s *speller) spellSum(f interpolant.Form, sort term.Sort) term.ID {
	positive, negative := s.summands(f, 1, sort), s.summands(f, -1, sort)
	switch {
	case len(negative) == 0:
		return s.sum(positive, sort)
	case len(positive) == 0:
		return s.terms.Make(term.Neg, sort, s.sum(negative, sort))
	}
	return s.terms.Make(term.Sub, sort, append([]term.ID{s.sum(positive, sort)}, negative...)...)
}

// summands returns those that have a sign, without it.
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
	if f.Constant.Sign() == sign {
		summands = append(summands, s.terms.Number(f.Constant.Abs(), sort))
	}
	return summands
}

func (s *speller) sum(summands []term.ID, sort term.Sort) term.ID {
	switch len(summands) {
	case 0:
		return s.terms.Number(num.Rat{}, sort)
	case 1:
		return summands[0]
	}
	return s.terms.Make(term.Add, sort, summands...)
}
