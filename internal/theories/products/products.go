// Package products handles products of variables and divisions by them by
// incremental linearisation, after Cimatti, Griggio, Irfan, Roveri and Sebastiani,
// "Incremental Linearization for Satisfiability and Verification Modulo Nonlinear
// Arithmetic and Transcendental Functions".
//
// A product is a variable to the arithmetic and a function to the E-graph. A
// division is defined by a product. Where the value of a relevant product is not
// that of its factors, linear lemmas rule the values out. This need not end, so a
// check has a budget; in particular no irrational solution is ever found.
//
// Invariant, after a check that adds nothing and leaves no doubt: each relevant
// division has its definition, and each relevant product is exact for every δ.
package products

import (
	"iter"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// The final checks that may be refined in one check. Those who send quantifiers wait for
// unknown, and the rounds are then granted in steps, between those of the instances.
const (
	mostRounds           = 3000
	mostRoundsQuantified = 200
	roundsPerStep        = 15
)

type solver struct {
	engine.Lazy
	engine.Host

	nonlinear []term.ID // that have nodes
	scopes    []int
	added     term.Set // lemmas, and the divisions that are defined
	boxes

	effort
	values engine.Valuation
	lemmas int              // in this final check
	cited  []engine.Product // by the last certificate
}

// effort is that of one check.
type effort struct {
	rounds, grantedRounds               int
	derived                             int // lemmas with new products
	nextSubstitution, substitutionPause int // in rounds
	isInDoubt                           bool
}

// A quantity is a term with its present value.
type quantity struct {
	x     term.ID
	value num.Delta
}

// A product says that whole = left·right.
type product struct{ whole, left, right quantity }

// New returns a solver for the products and divisions among the nodes of a host.
func New(host engine.Host) engine.Plugin { return &solver{Host: host} }

func (s *solver) Register(n engine.Node) {
	if f, _ := s.Graph().Application(n); f.IsNonlinear() {
		s.nonlinear = append(s.nonlinear, s.Nodes.TermOf(n))
	}
}

func (s *solver) PushScope() {
	s.scopes = append(s.scopes, len(s.nonlinear))
	s.added.Push()
	s.boxes = boxes{}
}

func (s *solver) PopScope() {
	s.nonlinear = s.nonlinear[:flat.Pop(&s.scopes)]
	s.added.Pop()
	s.boxes = boxes{}
}

func (s *solver) Value(engine.Node, engine.Model) (value term.ID, isOwn bool) {
	return term.None, false
}

func (s *solver) BeginCheck() { s.effort, s.boxes = effort{}, boxes{} }

func (s *solver) Deepen() bool {
	if !s.isInDoubt || s.hasBudget() || s.rounds >= mostRoundsQuantified {
		return false
	}
	s.grantedRounds += roundsPerStep
	s.nextSubstitution, s.substitutionPause = 0, 0
	return true
}

func (s *solver) Doubt() search.Incomplete {
	if s.isInDoubt {
		return search.IncompleteArithmetic
	}
	return ""
}

// CheckValues leaves it to the lemmas that wait to make the search go on.
func (s *solver) CheckValues(values engine.Valuation) theory.Verdict {
	s.values, s.lemmas = values, 0
	var exact, wrong []product
	for _, x := range s.nonlinear {
		switch {
		case !s.Formulas.IsRelevant(x):
		case s.Terms.Kind(x) != term.Mul:
			s.defineDivision(x)
		default:
			if p, _ := s.product(x, s.Terms.Args(x)[0], s.Terms.Args(x)[1]); p.isExact() {
				exact = append(exact, p)
			} else {
				wrong = append(wrong, p)
			}
		}
	}
	if s.isInDoubt = len(wrong) > 0; s.isInDoubt && s.lemmas == 0 && s.hasBudget() {
		s.rounds++
		s.refine(wrong, exact)
		if s.chooseBox(append(wrong, exact...)) {
			return theory.Continue
		}
	}
	return theory.Consistent
}

func (s *solver) hasBudget() bool {
	if s.Terms.Seen()&term.HasQuantifier != 0 {
		return s.rounds < roundsPerStep+s.grantedRounds
	}
	return s.rounds < mostRounds
}

// refine tries the lemmas that say most first.
func (s *solver) refine(wrong, exact []product) {
	for _, p := range untilStopped(s, wrong) {
		s.checkSign(p)
	}
	if s.lemmas > 0 || s.Env.Stopped() {
		return
	}
	facts := s.facts()
	s.substitute(facts)
	s.multiplyFacts(facts)
	s.factorFacts(facts)
	s.compareProducts(wrong, exact)
	bounds := s.bounds(facts)
	for _, p := range untilStopped(s, wrong) {
		if !s.addEnvelope(p, bounds) {
			s.addTangent(p)
		}
	}
}

// untilStopped yields the items of a list, unless the run is stopped. The doubt then stays.
func untilStopped[T any](s *solver, items []T) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for at := 0; at < len(items) && !s.Env.Stopped() && yield(at, items[at]); at++ {
		}
	}
}

func (s *solver) quantity(x term.ID) (q quantity, hasValue bool) {
	form, hasValue := s.Formulas.Form(x)
	return quantity{x, s.values.Number(form)}, hasValue
}

func (s *solver) product(whole, left, right term.ID) (p product, hasValues bool) {
	var has [3]bool
	p.whole, has[0] = s.quantity(whole)
	p.left, has[1] = s.quantity(left)
	p.right, has[2] = s.quantity(right)
	return p, has == [3]bool{true, true, true}
}

// times multiplies up to the square of δ.
func times(a, b num.Delta) num.Delta {
	return num.Delta{Real: a.Real.Mul(b.Real), Eps: a.Real.Mul(b.Eps).Add(a.Eps.Mul(b.Real))}
}

func (p product) isExact() bool {
	wanted := times(p.left.value, p.right.value)
	return (p.left.value.Eps.IsZero() || p.right.value.Eps.IsZero()) && p.whole.value.Equal(&wanted)
}

// bySigns is the certificate of a lemma that the rule of signs gives for some products.
func (s *solver) bySigns(products ...product) engine.Certificate {
	s.cited = s.cited[:0]
	for _, p := range products {
		s.cited = append(s.cited, engine.Product{Left: p.left.x, Right: p.right.x, Whole: p.whole.x})
	}
	return engine.Certificate{Rule: engine.ByProducts, Products: s.cited}
}

// addClause adds a lemma that makes no term relevant.
func (s *solver) addClause(why engine.Certificate, clause ...term.ID) {
	if lemma := s.Terms.Or(clause...); s.added.Add(lemma) {
		s.lemmas++
		s.Env.Stats.ProductLemmas++
		s.Formulas.AddInstance(lemma, why)
	}
}

func (s *solver) defineDivision(x term.ID) {
	t, sort := s.Terms, s.Terms.Sort(x)
	if s.added.Has(x) {
		return
	}
	dividend, divisor, zero := t.Args(x)[0], t.Args(x)[1], t.Number(num.Rat{}, sort)
	isByZero := t.Eq(divisor, zero)
	define := func(kind term.Kind) term.ID {
		result := t.Make(kind, sort, dividend, divisor)
		s.added.Add(result)
		s.addDefinition(result, isByZero.Not(), t.Eq(result, t.Apply(term.ByZero(kind), dividend)))
		return result
	}
	if sort == term.Real {
		s.addDefinition(x, isByZero, t.Eq(dividend, t.Make(term.Mul, sort, divisor, define(term.Div))))
		return
	}
	quotient, remainder := define(term.IntDiv), define(term.Mod)
	s.addDefinition(quotient, isByZero, t.Eq(dividend, t.Make(term.Add, sort, t.Make(term.Mul, sort, divisor, quotient), remainder)))
	s.addDefinition(quotient, isByZero, t.Le(zero, remainder))
	s.addDefinition(quotient, t.Le(divisor, zero), t.Le(divisor, remainder).Not())
	s.addDefinition(quotient, t.Le(zero, divisor), t.Le(t.Make(term.Neg, sort, divisor), remainder).Not())
}

func (s *solver) addDefinition(division term.ID, clause ...term.ID) {
	s.lemmas++
	s.Env.Stats.ProductLemmas++
	s.Formulas.AddLemma(s.Terms.Or(clause...), engine.Certificate{Rule: engine.ByDivision, Terms: []term.ID{division}})
}
