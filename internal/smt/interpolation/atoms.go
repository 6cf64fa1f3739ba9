package interpolation

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/proof/interpolant"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	mostAtoms      = 400
	largestModulus = 32 // for which every remainder is tried
)

func isConnective(terms *term.Table, x term.ID) bool {
	kind := terms.Kind(x)
	return kind == term.Or || kind == term.Xor || kind == term.Ite && terms.Sort(x) == term.Bool
}

func isBound(terms *term.Table, x term.ID) bool {
	return terms.Kind(x) == term.Le || terms.Kind(x) == term.Ge
}

func isEquation(terms *term.Table, x term.ID) bool {
	return terms.Kind(x) == term.Eq && terms.Sort(terms.Args(x)[0]).IsNumeric()
}

// vocabulary returns the atoms from which a shorter interpolant is to be built, the
// shortest first. They are those of a formula, the bounds in its equations, the
// equations that its bounds make, and the remainders that its quotients speak of.
func (s *simplifier) vocabulary(formula term.ID) (atoms []term.ID) {
	var walk term.Walk
	for _, x := range slices.Clone(walk.Order(s.terms, func(term.ID) bool { return true }, formula)) {
		switch args := s.terms.Args(x); {
		case s.terms.Kind(x) == term.IntDiv:
			atoms = append(atoms, s.remainders(s.FormOf(args[0]), s.terms.Value(args[1]))...)
		case s.terms.Sort(x) != term.Bool || isConnective(s.terms, x):
		case isEquation(s.terms, x):
			atoms = append(atoms, x, s.Compare(term.Le, args[0], args[1]), s.Compare(term.Ge, args[0], args[1]))
		default:
			atoms = append(atoms, x)
		}
	}
	for at, atom := range atoms {
		atoms[at] = atom.Positive()
	}
	slices.Sort(atoms)
	atoms = slices.DeleteFunc(slices.Compact(atoms), func(x term.ID) bool { return x == term.True })
	slices.SortStableFunc(atoms, func(x, y term.ID) int { return cmp.Compare(s.length(x), s.length(y)) })
	return atoms[:min(len(atoms), mostAtoms)]
}

// remainders returns equations that give the remainder of a dividend.
func (s *simplifier) remainders(dividend interpolant.Form, divisor num.Rat) (atoms []term.ID) {
	modulus, isSmall := divisor.Int64()
	if !isSmall || modulus > largestModulus {
		return []term.ID{s.isMultiple(dividend, divisor)}
	}
	dividend = withUnitWeight(dividend, modulus)
	remainder := interpolant.Plus(dividend, divisor.Neg(), s.Floor(interpolant.Scaled(divisor.Inv(), dividend)))
	for value := range modulus {
		if modulus > 2 || value == 0 {
			atoms = append(atoms, s.Compare(term.Eq, s.Term(remainder), s.terms.Number(num.Int(value), term.Int)))
		}
	}
	return atoms
}

func (s *simplifier) isMultiple(dividend interpolant.Form, divisor num.Rat) term.ID {
	return s.Sign(term.Eq, interpolant.Plus(dividend, divisor.Neg(), s.Floor(interpolant.Scaled(divisor.Inv(), dividend))))
}

// withUnitWeight returns a sum whose remainder tells that of a dividend. Its first weight is 1 if it can be.
func withUnitWeight(dividend interpolant.Form, modulus int64) (sum interpolant.Form) {
	divisor, factor := num.Int(modulus), num.One()
	for k := range modulus {
		if dividend.Sum[0].Coefficient.Mul(num.Int(k)).EuclideanMod(divisor).IsOne() {
			factor = num.Int(k)
		}
	}
	for _, m := range dividend.Sum {
		weight := m.Coefficient.Mul(factor).EuclideanMod(divisor)
		if weight.Add(weight).Cmp(divisor) > 0 {
			weight = weight.Sub(divisor)
		}
		if !weight.IsZero() {
			sum.Sum = append(sum.Sum, engine.Monomial{Coefficient: weight, Var: m.Var})
		}
	}
	return sum
}

// implicant returns literals of a formula that are true in a side's last sample, and that imply the formula.
func (s *simplifier) implicant(from *side, formula term.ID) (literals []term.ID) {
	seen := map[term.ID]bool{}
	for stack := []term.ID{formula}; len(stack) > 0; {
		x := flat.Pop(&stack)
		if seen[x] {
			continue
		}
		seen[x] = true
		switch args := s.terms.Args(x); {
		case !isConnective(s.terms, x):
			literals = append(literals, x)
		case s.terms.Kind(x) == term.Or && !x.Negated():
			if at := slices.IndexFunc(args, func(arg term.ID) bool { return from.trueLiteral(arg) == arg }); at >= 0 {
				stack = append(stack, args[at])
			}
		default:
			for _, arg := range args {
				stack = append(stack, from.trueLiteral(arg))
			}
		}
	}
	return literals
}

// weakerBounds returns the literals of the vocabulary that bound a sum as one does, but less tightly. The weakest is first.
func (s *simplifier) weakerBounds(literal term.ID) (weaker []term.ID) {
	if !isBound(s.terms, literal) {
		return nil
	}
	for _, atom := range s.atoms {
		if isBound(s.terms, atom) && s.terms.Args(atom)[0] == s.terms.Args(literal)[0] {
			if other := atom.NotIf(s.isUpper(atom) != s.isUpper(literal)); s.compareSlack(other, literal) > 0 {
				weaker = append(weaker, other)
			}
		}
	}
	slices.SortFunc(weaker, func(x, y term.ID) int { return s.compareSlack(y, x) })
	return weaker
}

func (s *simplifier) isUpper(bound term.ID) bool {
	return (s.terms.Kind(bound) == term.Le) != bound.Negated()
}

// compareSlack orders bounds on one sum, and from one side, by how much they allow.
func (s *simplifier) compareSlack(x, y term.ID) int {
	order := s.terms.Value(s.terms.Args(x)[1]).Cmp(s.terms.Value(s.terms.Args(y)[1]))
	if !s.isUpper(x) {
		order = -order
	}
	return cmp.Or(order, int(y&1-x&1)) // a negated bound is strict
}
