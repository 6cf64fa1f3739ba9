package products

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// The work of one final check on pairs of products.
const (
	mostPairs        = 20_000
	lemmasPerProduct = 2
)

// factors lists those of a power product, with repeats.
func (s *solver) factors(x term.ID) (factors []term.ID) {
	const mostFactors = 16
	for ; s.Terms.Kind(x) == term.Mul && len(factors) < mostFactors; x = s.Terms.Args(x)[1] {
		factors = append(factors, s.Terms.Args(x)[0])
	}
	return append(factors, x)
}

// splittings returns the ways to write a product as one factor, on the right, times
// a term that has a value.
func (s *solver) splittings(p product) []product {
	found := []product{{p.whole, p.right, p.left}}
	factors := s.factors(p.whole.x)
	for at, factor := range factors {
		if at == 0 || factor == factors[at-1] {
			continue
		}
		others := slices.Concat(factors[:at], factors[at+1:])
		rest := s.Formulas.Normal(s.Terms.Make(term.Mul, s.Terms.Sort(p.whole.x), others...))
		if splitting, hasValues := s.product(p.whole.x, rest, factor); hasValues {
			found = append(found, splitting)
		}
	}
	return found
}

// compareProducts checks each wrong product against the others.
func (s *solver) compareProducts(wrong, exact []product) {
	byFactor := map[term.ID][]product{}
	all := slices.Concat(wrong, exact)
	splittings := make([][]product, len(all))
	for at, p := range untilStopped(s, all) {
		splittings[at] = s.splittings(p)
		for _, splitting := range splittings[at] {
			byFactor[splitting.right.x] = append(byFactor[splitting.right.x], splitting)
		}
	}
	pairsLeft := mostPairs
	withinBudget := func(others []product) []product {
		others = others[:min(len(others), pairsLeft)]
		pairsLeft -= len(others)
		return others
	}
	for at := range wrong {
		limit := s.lemmas + lemmasPerProduct
		for _, p := range splittings[at] {
			if !p.isExact() && len(s.factors(p.whole.x)) > 2 {
				s.checkSign(p)
			}
			for _, q := range withinBudget(byFactor[p.right.x]) {
				if s.lemmas < limit {
					s.checkOrder(p, q)
				}
			}
		}
		for _, q := range withinBudget(all) {
			if s.lemmas < limit {
				s.checkMonotonicity(wrong[at], q)
				s.checkMonotonicity(q, wrong[at])
			}
		}
	}
}

// checkOrder takes two multiples of one factor, whose difference is another.
func (s *solver) checkOrder(p, q product) {
	left, whole := p.left.value.Cmp(&q.left.value), p.whole.value.Cmp(&q.whole.value)
	if whole != left*p.right.sign() {
		s.checkSign(product{s.minus(p.whole, q.whole), s.minus(p.left, q.left), p.right})
	}
}

func (q quantity) size() num.Delta { return q.value.Scale(num.Int(int64(q.sign()))) }

func isAtMost(a, b num.Delta) bool { return a.Cmp(&b) <= 0 }

// checkMonotonicity sees that p is no larger than q, without signs, if its factors are not.
func (s *solver) checkMonotonicity(p, q product) {
	if isAtMost(p.whole.size(), q.whole.size()) {
		return
	}
	if !isAtMost(p.left.size(), q.left.size()) || !isAtMost(p.right.size(), q.right.size()) {
		q.left, q.right = q.right, q.left
	}
	if !isAtMost(p.left.size(), q.left.size()) || !isAtMost(p.right.size(), q.right.size()) || p.whole.sign() == 0 {
		return
	}
	scaled := func(x quantity, sign int) quantity {
		return quantity{x: s.Terms.Affine(term.Real, num.Int(int64(sign)), x.x, num.Rat{})}
	}
	unsigned := func(p product) product {
		return product{scaled(p.whole, p.left.sign()*p.right.sign()), scaled(p.left, p.left.sign()), scaled(p.right, p.right.sign())}
	}
	small, large := unsigned(p), unsigned(q)
	s.addClause(s.byGrowth(small, large),
		s.hasWeakSign(p.left.x, p.left.sign()).Not(), s.Terms.Le(small.left.x, large.left.x).Not(),
		s.hasWeakSign(p.right.x, p.right.sign()).Not(), s.Terms.Le(small.right.x, large.right.x).Not(),
		s.Terms.Le(small.whole.x, large.whole.x))
}

// byGrowth lets first one factor grow, and then the other.
func (s *solver) byGrowth(p, q product) engine.Certificate {
	if !engine.IsProving(s.Core) {
		return engine.Certificate{}
	}
	between := quantity{x: s.Terms.Make(term.Mul, term.Real, p.left.x, q.right.x)}
	return s.bySigns(
		product{s.minus(between, p.whole), p.left, s.minus(q.right, p.right)},
		product{s.minus(q.whole, between), s.minus(q.left, p.left), q.right})
}
