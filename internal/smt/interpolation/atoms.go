package interpolation

import (
	"cmp"
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/proof/interpolant"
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
// shortest first. They are those of a formula, the bounds in its equations,
// and the remainders that its quotients speak of.
func (s *simplifier) vocabulary(ctx context.Context, formula term.ID) (atoms []term.ID) {
	var walk term.Walk
	unrounded := map[term.ID]interpolant.Form{} // by quotient
	for _, x := range walk.Order(s.terms, func(term.ID) bool { return true }, formula) {
		switch args := s.terms.Args(x); {
		case s.terms.Kind(x) == term.IntDiv:
			unrounded[x] = s.unround(x, unrounded)
			atoms = append(atoms, s.remainders(unrounded[x])...)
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
	lengths := map[term.ID]int{}
	for at := 0; at < len(atoms) && ctx.Err() == nil; at++ {
		lengths[atoms[at]] = s.length(atoms[at])
	}
	slices.SortStableFunc(atoms, func(x, y term.ID) int { return cmp.Compare(lengths[x], lengths[y]) })
	return atoms[:min(len(atoms), mostAtoms)]
}

// unround returns what a quotient would be if no division in it were rounded.
func (s *simplifier) unround(quotient term.ID, inner map[term.ID]interpolant.Form) interpolant.Form {
	args := s.terms.Args(quotient)
	dividend := s.FormOf(args[0])
	exact := interpolant.Form{Constant: dividend.Constant}
	for _, m := range dividend.Sum {
		summand, isQuotient := inner[term.ID(m.Var)]
		if !isQuotient {
			summand = s.FormOf(term.ID(m.Var))
		}
		exact = interpolant.Plus(exact, m.Coefficient, summand)
	}
	return interpolant.Scaled(s.terms.Value(args[1]).Inv(), exact)
}

// remainders returns atoms about the remainder that an unrounded quotient leaves.
// If that has many values, they tell only where the quotient is about to change.
func (s *simplifier) remainders(quotient interpolant.Form) (atoms []term.ID) {
	modulus := interpolant.Content(quotient).Den()
	if modulus.IsOne() {
		return nil
	}
	count, isSmall := modulus.Int64()
	if isSmall = isSmall && count <= largestModulus; !isSmall {
		count = 2
	}
	dividend := interpolant.Scaled(modulus, quotient)
	for offset := range count {
		multiple := withUnitWeight(interpolant.Form{Sum: dividend.Sum, Constant: dividend.Constant.Floor().Add(num.Int(offset))}, modulus)
		sum, value := interpolant.Form{Sum: multiple.Sum}, s.terms.Number(multiple.Constant.Neg().EuclideanMod(modulus), term.Int)
		remainder := s.Term(interpolant.Plus(sum, modulus.Neg(), s.Floor(interpolant.Scaled(modulus.Inv(), sum))))
		atoms = append(atoms, s.Compare(term.Eq, remainder, value))
		if limit, _ := s.terms.Value(value).Int64(); isSmall && 0 < limit && limit < count-2 { // any other bound is an equation
			atoms = append(atoms, s.Compare(term.Le, remainder, value))
		}
	}
	return atoms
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
