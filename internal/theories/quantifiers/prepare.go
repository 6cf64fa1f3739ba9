package quantifiers

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	mostCases  = 256 // into which a quantifier is expanded
	mostPulled = 256 // quantifiers that are joined to one in a step, since shared ones count each time
)

// A step returns a formula that is equivalent to a quantifier, and nearer to having triggers.
type step func(*solver, term.Quantifier) term.ID

// A derivation is what the step at hand has done, for its certificate.
type derivation struct {
	opened []engine.Instance // on which the next body rests
	closed []engine.Generalisation
}

// plan gives a quantifier triggers, or a step, or neither. The user's patterns come before
// all else: verifiers have axioms that are contradictory but for their patterns.
func (s *solver) plan(q *quantifier) ([]*trigger, step) {
	if triggers := s.userTriggers(q); len(triggers) > 0 {
		return triggers, nil
	}
	if cases, isWhole := s.finiteVariables(q.Quantifier, q.body.uses); isWhole && len(cases) > 0 {
		return nil, (*solver).expand
	}
	if !slices.Contains(q.body.uses, true) {
		return nil, (*solver).dropVariables
	}
	if s.isUniversal(q.Body) {
		return nil, (*solver).pullQuantifiers
	}
	if variable, _ := s.definedVariable(q.Quantifier); variable >= 0 {
		return nil, (*solver).resolveEquality
	}
	candidates := s.candidates(q)
	for worst := uninterpreted; worst <= nonlinear; worst++ {
		minimal := s.minimalCandidates(candidates, worst)
		triggers := s.singleTriggers(q, minimal)
		if len(triggers) == 0 && s.Terms.Kind(q.Body) == term.Or && q.Body.Negated() {
			return nil, (*solver).splitConjunction
		}
		if len(triggers) == 0 {
			triggers = s.multiTriggers(q, minimal)
		}
		if len(triggers) > 0 {
			return triggers, nil
		}
	}
	return nil, s.lastResort(q)
}

func (s *solver) lastResort(q *quantifier) step {
	if cases, _ := s.finiteVariables(q.Quantifier, q.body.uses); len(cases) > 0 {
		return (*solver).expand
	}
	if slices.ContainsFunc(s.disjuncts(q.Body), s.isUniversal) {
		return (*solver).pullQuantifiers
	}
	return nil
}

func (s *solver) isUniversal(x term.ID) bool { return s.Terms.Kind(x) == term.Forall && !x.Negated() }

func (s *solver) disjuncts(x term.ID) []term.ID {
	if s.Terms.Kind(x) == term.Or && !x.Negated() {
		return s.Terms.Args(x)
	}
	return []term.ID{x}
}

// open puts some constants, or new ones, in the place of the variables.
func (s *solver) open(q term.Quantifier, constants []term.ID) term.Quantifier {
	if constants == nil {
		constants = s.Terms.FreshConstants(q.Variables)
	}
	if engine.IsProving(s.Core) {
		s.opened = append(s.opened, engine.Instance{Forall: s.Terms.Forall(q), Values: constants})
	}
	opened := term.Quantifier{Variables: constants, Weight: q.Weight, Name: q.Name}
	opened.Body = s.Terms.Instance(&s.walk, q.Body, q.Variables, constants)
	for _, hint := range q.Hints {
		opened.Hints = append(opened.Hints, s.Terms.Instance(&s.walk, hint, q.Variables, constants))
	}
	return opened
}

// close binds those of the constants that the body has, and keeps the hints that have no other.
func (s *solver) close(q term.Quantifier, constants []term.ID) term.ID {
	oldest := slices.Min(constants)
	occurring := func(x term.ID) []term.ID {
		s.walk.Order(s.Terms, func(x term.ID) bool { return x >= oldest }, x)
		return slices.DeleteFunc(slices.Clone(constants), func(c term.ID) bool { return !s.walk.Has(c) })
	}
	q.Variables = occurring(q.Body)
	s.closed = append(s.closed, engine.Generalisation{Instances: s.opened, Constants: q.Variables, Body: q.Body})
	if len(q.Variables) == 0 {
		return q.Body
	}
	isFree := func(c term.ID) bool { return !slices.Contains(q.Variables, c) }
	q.Hints = slices.DeleteFunc(slices.Clone(q.Hints), func(hint term.ID) bool { return slices.ContainsFunc(occurring(hint), isFree) })
	return s.Terms.Bind(&s.walk, q)
}

func (s *solver) dropVariables(q term.Quantifier) term.ID {
	q = s.open(q, nil)
	return s.close(q, q.Variables)
}

// finiteVariables returns the positions of as many variables as may be expanded,
// and whether those are all.
func (s *solver) finiteVariables(q term.Quantifier, uses []bool) (positions []int, isWhole bool) {
	cases := 1
	isWhole = true
	for at, variable := range q.Variables {
		sort := s.Terms.Sort(variable)
		if uses[at] && s.Terms.LeastSize(sort) <= mostCases/cases && s.Terms.IsListable(sort) {
			positions, cases = append(positions, at), cases*s.Terms.LeastSize(sort)
		} else if uses[at] {
			isWhole = false
		}
	}
	return positions, isWhole
}

// expand lists the cases of the variables of small sorts.
func (s *solver) expand(q term.Quantifier) term.ID {
	positions, _ := s.finiteVariables(q, s.compileBody(q).uses)
	constants := s.Terms.FreshConstants(q.Variables)
	var cases []term.ID
	for number := 0; !s.Env.Stopped(); number++ {
		values, rest := slices.Clone(constants), number
		for _, at := range positions {
			sort := s.Terms.Sort(values[at])
			values[at], rest = s.Terms.NthValue(sort, rest%s.Terms.LeastSize(sort)), rest/s.Terms.LeastSize(sort)
		}
		if rest > 0 {
			break
		}
		cases, s.opened = append(cases, s.close(s.open(q, values), constants)), nil
	}
	return s.Terms.And(cases...)
}

func (s *solver) splitConjunction(q term.Quantifier) term.ID {
	q = s.open(q, nil)
	var parts []term.ID
	for _, arg := range s.Terms.Args(q.Body) {
		part := q
		part.Body = arg.Not()
		parts = append(parts, s.close(part, q.Variables))
	}
	return s.Terms.And(parts...)
}

// pullQuantifiers joins to a quantifier those that are disjuncts of its body.
func (s *solver) pullQuantifiers(q term.Quantifier) term.ID {
	q = s.open(q, nil)
	var disjuncts []term.ID
	for bodies, at := []term.ID{q.Body}, 0; at < len(bodies); at++ {
		for _, x := range s.disjuncts(bodies[at]) {
			if !s.isUniversal(x) || len(bodies) > mostPulled {
				disjuncts = append(disjuncts, x)
				continue
			}
			inner := s.open(s.Terms.Quantifier(x), nil)
			q.Variables, q.Hints, bodies = append(q.Variables, inner.Variables...), append(q.Hints, inner.Hints...), append(bodies, inner.Body)
		}
	}
	q.Body = s.Terms.Or(disjuncts...)
	return s.close(q, q.Variables)
}

// definedVariable finds a disjunct that is true unless a variable equals a term
// without it. It returns the position of the variable, or -1.
func (s *solver) definedVariable(q term.Quantifier) (position int, equation term.ID) {
	t := s.Terms
	for _, x := range s.disjuncts(q.Body) {
		if t.Kind(x) != term.Eq || !x.Negated() {
			continue
		}
		for at, variable := range q.Variables {
			if s.solution(x.Positive(), variable) != term.None {
				return at, x.Positive()
			}
		}
	}
	return -1, term.None
}

// solution returns the value of a variable at which the sides of a comparison are equal, or None.
func (s *solver) solution(comparison, variable term.ID) term.ID {
	t, sides := s.Terms, s.Terms.Args(comparison)
	if at := slices.Index(sides, variable); at >= 0 && t.Sort(sides[1-at]) == t.Sort(variable) {
		if s.walk.Order(t, t.HasVariable, sides[1-at]); !s.walk.Has(variable) {
			return sides[1-at]
		}
	}
	if !s.isSolvable(sides[0], variable) || t.Kind(sides[1]) != term.Number {
		return term.None
	}
	return s.isolate(sides[0], variable, sides[1])
}

// isolate solves sum = value for one of the summands.
func (s *solver) isolate(sum, summand, value term.ID) term.ID {
	t := s.Terms
	at := slices.Index(t.Args(sum), summand)
	inverse := t.Coefficients(sum)[at].Inv()
	weights, leaves := append(make([]num.Rat, 0, 8), t.Value(sum).Mul(inverse).Neg()), slices.Clone(t.Args(sum))
	for _, weight := range t.Coefficients(sum) {
		weights = append(weights, weight.Mul(inverse).Neg())
	}
	weights[at+1], leaves[at] = inverse, value
	return t.Linear(t.Sort(sum), weights, leaves)
}

// resolveEquality is destructive equality resolution.
func (s *solver) resolveEquality(q term.Quantifier) term.ID {
	at, equation := s.definedVariable(q)
	constants := s.Terms.FreshConstants(q.Variables)
	values := slices.Clone(constants)
	values[at] = s.Terms.Instance(&s.walk, s.solution(equation, q.Variables[at]), q.Variables, constants)
	return s.close(s.open(q, values), constants)
}
