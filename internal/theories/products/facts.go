package products

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// This file follows Reynolds, Tinelli, Jovanović and Barrett, "Designing Theory
// Solvers with Extensions".

const (
	longestFact   = 12 // summands
	mostMultiples = 50 // lemmas in one final check
	// Lemmas that bring new products are few in a check, and of low degree.
	mostDerived    = 300
	highestDerived = 4
)

// A fact is a comparison of a sum with zero on which the search relies.
type fact struct {
	sum    quantity
	leaves []term.ID
	// equalIf is a true formula that makes the sum zero, or None for an inequality.
	equalIf term.ID
}

func (s *solver) facts() (facts []fact) {
	t := s.Terms
	for _, x := range untilStopped(s, s.Formulas.Relevant()) {
		kind, args, f := t.Kind(x), t.Args(x), fact{equalIf: term.None}
		switch truth := s.Formulas.Truth(x); {
		case len(args) == 0 || !t.Sort(args[len(args)-1]).IsNumeric():
			continue
		case kind == term.Eq && truth == theory.True:
			f.equalIf = x
		case kind == term.Ite && s.Formulas.Truth(args[0]) == theory.True:
			f.equalIf, args = args[0], []term.ID{x, args[1]}
		case kind == term.Ite && s.Formulas.Truth(args[0]) == theory.False:
			f.equalIf, args = args[0].Not(), []term.ID{x, args[2]}
		case kind == term.Le && truth == theory.False && t.Sort(args[1]) == term.Int:
			args = []term.ID{args[0], t.Number(t.Value(args[1]).Add(num.One()), term.Int)}
		case kind != term.Le && kind != term.Ge:
			continue
		}
		sum, hasValue := s.quantity(s.difference(args[0], args[1]))
		if f.sum, f.leaves = sum, s.leaves(sum.x); len(f.leaves) == 0 {
			continue
		}
		if (hasValue || f.equalIf != term.None) && len(f.leaves) <= longestFact {
			facts = append(facts, f)
		}
	}
	return facts
}

// difference takes normal terms, and returns one.
func (s *solver) difference(x, y term.ID) term.ID {
	return s.Formulas.Normal(s.Terms.Make(term.Sub, max(s.Terms.Sort(x), s.Terms.Sort(y)), x, y))
}

func (s *solver) leaves(sum term.ID) []term.ID {
	if kind := s.Terms.Kind(sum); kind == term.Linear || kind == term.Number {
		return s.Terms.Args(sum)
	}
	return []term.ID{sum}
}

// multiplyFacts multiplies each by the factors that turn one of its summands into a wrong product.
func (s *solver) multiplyFacts(facts []fact) {
	multipliers := map[term.ID][]quantity{}
	for _, x := range s.nonlinear {
		p, _ := s.product(x, s.Terms.Args(x)[0], s.Terms.Args(x)[1])
		if s.Terms.Kind(x) != term.Mul || p.isExact() {
			continue
		}
		for _, splitting := range s.splittings(p) {
			multipliers[splitting.left.x] = append(multipliers[splitting.left.x], splitting.right)
			if s.Terms.Kind(splitting.left.x) == term.Mul {
				multipliers[splitting.right.x] = append(multipliers[splitting.right.x], splitting.left)
			}
		}
	}
	limit := s.lemmas + mostMultiples
	for _, f := range facts {
		for _, leaf := range f.leaves {
			for _, factor := range multipliers[leaf] {
				if s.lemmas >= limit || s.Env.Stopped() {
					return
				}
				s.multiplyFact(f, factor)
			}
		}
	}
}

func (s *solver) multiplyFact(f fact, factor quantity) {
	t := s.Terms
	whole := s.Formulas.Normal(t.Make(term.Mul, max(t.Sort(f.sum.x), t.Sort(factor.x)), f.sum.x, factor.x))
	p, hasValues := s.product(whole, f.sum.x, factor.x)
	isHigh := func(leaf term.ID) bool { return len(s.factors(leaf))+len(s.factors(factor.x)) > highestDerived }
	switch before := s.lemmas; {
	case hasValues && f.equalIf == term.None:
		s.checkSign(p)
	case hasValues && p.whole.sign() != 0:
		s.addClause(s.bySigns(p), f.equalIf.Not(), s.hasSign(whole, 0))
	case !hasValues && f.equalIf != term.None && s.derived < mostDerived && !slices.ContainsFunc(f.leaves, isHigh):
		s.addClause(s.bySigns(p), f.equalIf.Not(), s.hasSign(whole, 0))
		s.derived += s.lemmas - before
	}
}

// factorFacts takes each common factor out of the summands that have it.
func (s *solver) factorFacts(facts []fact) {
	limit := s.lemmas + mostMultiples
	for _, f := range untilStopped(s, facts) {
		var factors []term.ID
		for _, leaf := range f.leaves {
			if s.Terms.Kind(leaf) == term.Mul && len(f.leaves) > 1 {
				factors = append(factors, s.factors(leaf)...)
			}
		}
		slices.Sort(factors)
		for _, factor := range slices.Compact(factors) {
			if p, ok := s.factorOut(f.sum.x, factor); ok && s.lemmas < limit && !p.isExact() && !s.checkSign(p) {
				s.addTangent(p)
			}
		}
	}
}

// factorOut returns the summands that have a factor, if there are several, as a product.
func (s *solver) factorOut(sum, factor term.ID) (p product, ok bool) {
	t, weights := s.Terms, []num.Rat{{}}
	var wholes, rests []term.ID
	for at, leaf := range t.Args(sum) {
		factors := s.factors(leaf)
		if position := slices.Index(factors, factor); position >= 0 {
			factors[position] = t.Number(num.One(), term.Int)
			weights, wholes, rests = append(weights, t.Coefficients(sum)[at]), append(wholes, leaf), append(rests, t.Make(term.Mul, t.Sort(leaf), factors...))
		}
	}
	if len(wholes) < 2 {
		return p, false
	}
	return s.product(s.Formulas.Normal(t.Linear(term.Real, weights, wholes)), s.Formulas.Normal(t.Linear(term.Real, weights, rests)), factor)
}

// bounds returns for each leaf the nearest numbers below and above its value with which it is compared.
func (s *solver) bounds(facts []fact) map[term.ID]interval {
	bounds := map[term.ID]interval{}
	for _, f := range facts {
		if _, hasValue := s.Formulas.Form(f.sum.x); !hasValue || len(f.leaves) != 1 {
			continue
		}
		var bound num.Rat
		side, known := f.sum.sign(), bounds[f.leaves[0]]
		if s.Terms.Kind(f.sum.x) == term.Linear {
			weight := s.Terms.Coefficients(f.sum.x)[0]
			bound, side = s.Terms.Value(f.sum.x).Neg().Div(weight), side*weight.Sign()
		}
		if side >= 0 && (known[0] == nil || known[0].Cmp(bound) < 0) {
			known[0] = &bound
		}
		if side <= 0 && (known[1] == nil || known[1].Cmp(bound) > 0) {
			known[1] = &bound
		}
		bounds[f.leaves[0]] = known
	}
	return bounds
}

// An interval has its lower and its upper end, or nil.
type interval [2]*num.Rat

// addEnvelope takes the tangent at a corner of the bounds, if one cuts off the present values (McCormick).
func (s *solver) addEnvelope(p product, bounds map[term.ID]interval) (isCut bool) {
	for _, a := range bounds[p.left.x] {
		for _, b := range bounds[p.right.x] {
			if a != nil && b != nil && p.breaksSignAt(*a, *b) {
				return s.checkSign(s.shifted(p, *a, *b))
			}
		}
	}
	return false
}
