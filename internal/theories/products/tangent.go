package products

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A point with longer numbers gets no tangent. They can double with each round.
const longestPoint = 600 // bits

func (q quantity) sign() int { return q.value.Cmp(&num.Delta{}) }

// combine returns a + k·b.
func (s *solver) combine(a quantity, k num.Rat, b quantity) quantity {
	x := s.Terms.Linear(term.Real, []num.Rat{{}, num.One(), k}, []term.ID{a.x, b.x})
	return quantity{x, a.value.Add(b.value.Scale(k))}
}

func (s *solver) minus(a, b quantity) quantity { return s.combine(a, num.Int(-1), b) }

func (s *solver) constant(value num.Rat) quantity {
	return quantity{s.Terms.Number(value, term.Real), num.Delta{Real: value}}
}

// hasSign returns sign·x > 0, or x = 0 for the sign 0.
func (s *solver) hasSign(x term.ID, sign int) term.ID {
	if sign == 0 {
		return s.Terms.Eq(x, s.Terms.Number(num.Rat{}, s.Terms.Sort(x)))
	}
	return s.hasWeakSign(x, -sign).Not()
}

// hasWeakSign returns sign·x >= 0.
func (s *solver) hasWeakSign(x term.ID, sign int) term.ID {
	zero := s.Terms.Number(num.Rat{}, s.Terms.Sort(x))
	if sign < 0 {
		return s.Terms.Le(x, zero)
	}
	return s.Terms.Le(zero, x)
}

// checkSign adds the rule of signs for the present signs of the factors, if that
// is broken. Most other lemmas are this rule for a product of differences.
func (s *solver) checkSign(p product) (isBroken bool) {
	left, right := p.left.sign(), p.right.sign()
	switch found := p.whole.sign(); {
	case found == left*right:
		return false
	case p.left.x == p.right.x && found < 0:
		s.addClause(s.bySigns(p), s.hasWeakSign(p.whole.x, 1))
	case found == 0:
		s.addClause(s.bySigns(p), s.hasSign(p.left.x, left).Not(), s.hasSign(p.right.x, right).Not(), s.hasSign(p.whole.x, left*right))
	default:
		s.excludeSign(p, found)
	}
	return true
}

// excludeSign adds the quadrants, with their edges, that have the present point
// and in which a product does not have a sign.
func (s *solver) excludeSign(p product, sign int) {
	for _, left := range [...]int{1, -1} {
		if right := -sign * left; p.left.sign() != -left && p.right.sign() != -right {
			s.addClause(s.bySigns(p), s.hasWeakSign(p.left.x, left).Not(), s.hasWeakSign(p.right.x, right).Not(), s.hasWeakSign(p.whole.x, -sign))
		}
	}
	if p.left.sign() == 0 && p.right.sign() != 0 || p.right.sign() == 0 && p.left.sign() != 0 {
		zero := p.left
		if zero.sign() != 0 {
			zero = p.right
		}
		s.addClause(s.bySigns(p), s.hasSign(zero.x, 0).Not(), s.hasSign(p.whole.x, 0))
	}
}

// shifted returns (left - a)·(right - b).
func (s *solver) shifted(p product, a, b num.Rat) product {
	whole := s.combine(s.combine(s.combine(p.whole, a.Neg(), p.right), b.Neg(), p.left), a, s.constant(b))
	return product{whole, s.minus(p.left, s.constant(a)), s.minus(p.right, s.constant(b))}
}

// breaksSignAt reports whether a shifted product would break the rule of signs.
func (p product) breaksSignAt(a, b num.Rat) bool {
	left, right := p.left.value.Sub(num.Delta{Real: a}), p.right.value.Sub(num.Delta{Real: b})
	whole := p.whole.value.Sub(p.right.value.Scale(a)).Sub(left.Scale(b))
	return whole.Cmp(&num.Delta{}) != left.Cmp(&num.Delta{})*right.Cmp(&num.Delta{})
}

// addTangent takes the plane at a simple point that cuts off the present values.
func (s *solver) addTangent(p product) {
	a, b := p.left.value.Real, p.right.value.Real
	if p.left.x == p.right.x {
		s.addSecant(p)
	}
	for grid := num.One(); grid.BitLen() < longestPoint; grid = grid.Mul(grid).Mul(num.Int(2)) {
		for _, nearA := range neighbours(a, grid) {
			for _, nearB := range neighbours(b, grid) {
				if max(nearA.BitLen(), nearB.BitLen()) < longestPoint && p.breaksSignAt(nearA, nearB) {
					s.checkSign(s.shifted(p, nearA, nearB))
					return
				}
			}
		}
		if a.IsInt() && b.IsInt() {
			break
		}
	}
	s.leaveInfinitesimals(p)
}

// neighbours returns the nearest multiples of 1/grid, or a itself if it is as simple.
func neighbours(a, grid num.Rat) []num.Rat {
	if a.Den().Cmp(grid) <= 0 {
		return []num.Rat{a}
	}
	return []num.Rat{a.Mul(grid).Floor().Div(grid), a.Mul(grid).Ceil().Div(grid)}
}

// addSecant bounds a square by the chords to the neighbouring integers: from
// above between them, and for an integer also from below.
func (s *solver) addSecant(p product) {
	low := p.left.value.Floor()
	chord := s.shifted(p, low, low.Add(num.One()))
	if low.BitLen() >= longestPoint {
		return
	}
	if chord.whole.sign() > 0 {
		s.checkSign(chord)
	} else if chord.whole.sign() < 0 && s.Terms.Sort(p.left.x) == term.Int {
		s.addClause(s.bySigns(chord), s.hasWeakSign(chord.whole.x, 1))
	}
}

// leaveInfinitesimals serves a product of two values with δ, which no plane need cut
// off. It has the search try a factor at a nearby number.
func (s *solver) leaveInfinitesimals(p product) {
	if p.left.value.Eps.IsZero() || p.left.value.Real.BitLen() >= longestPoint {
		return
	}
	step := num.Frac(int64(p.left.value.Eps.Sign()), 1<<(s.rounds%32))
	fixed := s.shifted(p, p.left.value.Real.Add(step), num.Rat{})
	isFixed := s.Formulas.Normal(s.hasSign(fixed.left.x, 0))
	s.addClause(s.bySigns(fixed), isFixed.Not(), s.hasSign(fixed.whole.x, 0))
	s.Formulas.Prefer(isFixed)
}
