package products

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

const (
	firstTurn    = 12  // rounds of free search; each later turn has half as many again
	boxConflicts = 400 // for each round of a turn
	widestBox    = 64
)

// boxes looks for models in which one factor of each product is a small integer, so
// that the product is linear in each case (Borralleras, Lucas, Oliveras,
// Rodríguez-Carbonell and Rubio, "SAT Modulo Linear Arithmetic for Solving
// Polynomial Constraints"). A new Boolean constant guards each box. The search
// takes turns between deciding that first, and ignoring it.
type boxes struct {
	radius   int64
	guard    term.ID
	guardLit theory.Lit
	isInside bool
	boxed    map[term.ID]bool // the products and the factors that the guard covers

	turn          int // its length in rounds
	lastRound     int
	lastConflicts int64
}

func (s *solver) Propagate([]theory.Lit) bool {
	if s.isInside && s.Env.Stats.Conflicts < s.lastConflicts && s.Core.Values()[s.guardLit] == theory.Unassigned {
		s.Core.Prefer(s.guardLit)
	}
	return true
}

// byGuard is the certificate of a lemma about a box. A proof takes the guard to be false.
func (b *boxes) byGuard() engine.Certificate {
	return engine.Certificate{Rule: engine.ByNewSymbol, Terms: []term.ID{b.guard.Not()}}
}

// chooseBox reports whether it has undone the decisions.
func (s *solver) chooseBox(products []product) bool {
	isRefuted := s.isInside && s.Core.Values()[s.guardLit] == theory.False && s.Env.Stats.Conflicts < s.lastConflicts
	switch {
	case s.turn == 0:
		s.turn, s.lastRound = firstTurn, s.rounds+firstTurn
		return false
	case s.isInside && !isRefuted && s.rounds < s.lastRound && s.Env.Stats.Conflicts < s.lastConflicts:
		s.fillBox(products)
		return false
	case s.isInside:
		s.addClause(s.byGuard(), s.guard.Not())
		s.isInside, s.turn = false, s.turn+s.turn/2
		s.lastRound = s.rounds + s.turn
	case s.rounds < s.lastRound || s.radius >= widestBox:
		return false
	default:
		s.guard = s.Terms.FreshConstant(term.Bool)
		s.guardLit, s.radius, s.boxed = s.Encoder().Condition(s.guard), max(1, 2*s.radius), map[term.ID]bool{}
		s.isInside, s.lastRound, s.lastConflicts = true, s.rounds+s.turn, s.Env.Stats.Conflicts+int64(s.turn)*boxConflicts
		s.fillBox(products)
	}
	s.Core.Restart()
	return true
}

// fillBox bounds the factors that cover the most products, as long as some product has none.
func (s *solver) fillBox(products []product) {
	uses := map[term.ID]int{}
	for _, p := range products {
		uses[p.left.x]++
		uses[p.right.x]++
	}
	rank := func(x term.ID) int {
		switch {
		case s.boxed[x] && s.Terms.Kind(x) != term.Mul:
			return 2 * len(products)
		case s.Terms.Kind(x) == term.Mul || s.Terms.Kind(x) == term.Linear:
			return -1
		}
		return uses[x]
	}
	for _, p := range slices.Backward(products) {
		if s.boxed[p.whole.x] || s.Env.Stopped() {
			continue
		}
		if rank(p.right.x) > rank(p.left.x) {
			p.left, p.right = p.right, p.left
		}
		s.boxed[p.whole.x] = true
		s.boxFactor(p.left.x)
		for value := -s.radius; value <= s.radius; value++ {
			fixed := s.shifted(p, num.Int(value), num.Rat{})
			unless := [...]term.ID{s.guard.Not(), s.hasWeakSign(fixed.left.x, 1).Not(), s.hasWeakSign(fixed.left.x, -1).Not()}
			s.addClause(s.byGuard(), append(unless[:], s.hasWeakSign(fixed.whole.x, 1))...)
			s.addClause(s.byGuard(), append(unless[:], s.hasWeakSign(fixed.whole.x, -1))...)
		}
	}
}

func (s *solver) boxFactor(x term.ID) {
	if s.boxed[x] && s.Terms.Kind(x) != term.Mul {
		return
	}
	t := s.Terms
	s.boxed[x] = s.boxed[x] || t.Kind(x) != term.Mul
	number := func(value int64) term.ID { return t.Number(num.Int(value), t.Sort(x)) }
	restrict := func(clause ...term.ID) {
		s.Formulas.AddInstance(t.Or(append(clause, s.guard.Not())...), s.byGuard())
	}
	restrict(t.Le(number(-s.radius), x))
	restrict(t.Le(x, number(s.radius)))
	for value := -s.radius; value < s.radius && t.Sort(x) == term.Real; value++ {
		restrict(t.Le(x, number(value)), t.Le(number(value+1), x))
	}
}
