package encode

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

const longestGuard = 3 // literals, before a variable stands for them

func (e *Encoder) variable(leaf term.ID) engine.Variable {
	x := e.variables.Get(leaf)
	if x >= 0 {
		return x
	}
	x = e.theories.Arithmetic().NewVariable(e.terms.Sort(leaf) == term.Int)
	e.variables.Set(leaf, x)
	if e.recorder != nil {
		e.recorder.Variable(leaf, x)
	}
	if e.NodeOf(leaf) != engine.NoNode {
		e.share(leaf)
	}
	if !e.isFree(leaf) {
		e.schedule(leaf, asVariable)
	}
	return x
}

// addTo appends the monomials of x or of -x to a list, and returns the constant.
func (e *Encoder) addTo(sum engine.Sum, x term.ID, negate bool) (engine.Sum, num.Rat) {
	signed := func(k num.Rat) num.Rat {
		if negate {
			return k.Neg()
		}
		return k
	}
	switch e.terms.Kind(x) {
	case term.Number:
	case term.Linear:
		weights := e.terms.Coefficients(x)
		for at, leaf := range e.terms.Args(x) {
			sum = append(sum, engine.Monomial{Coefficient: signed(weights[at]), Var: e.variable(leaf)})
		}
	default:
		return append(sum, engine.Monomial{Coefficient: signed(num.One()), Var: e.variable(x)}), num.Rat{}
	}
	return sum, signed(e.terms.Value(x))
}

// difference returns x - y as sum - limit. The sum is valid until the next call.
func (e *Encoder) difference(x, y term.ID) (sum engine.Sum, limit num.Rat) {
	sum, first := e.addTo(e.sum[:0], x, false)
	sum, second := e.addTo(sum, y, true)
	e.sum = num.Collect(sum)
	return e.sum, first.Add(second).Neg()
}

// bounds returns x <= y and x >= y, for terms that differ by more than a constant.
func (e *Encoder) bounds(x, y term.ID) (atMost, atLeast theory.Lit) {
	sum, limit := e.difference(x, y)
	arithmetic := e.theories.Arithmetic()
	return arithmetic.AtMost(sum, limit), arithmetic.AtLeast(sum, limit)
}

func (e *Encoder) defineVariable(x term.ID) {
	switch kind, args := e.terms.Kind(x), e.terms.Args(x); {
	case kind == term.App || kind == term.Select:
		e.node(x)
	case kind == term.Ite:
		e.defineChoice(x)
	case kind == term.ToInt:
		e.defineFloor(x, args[0], num.One())
	case kind == term.IntDiv && e.terms.Kind(args[1]) == term.Number:
		e.defineFloor(x, args[0], e.terms.Value(args[1]))
		e.relateQuotients(x)
	case kind == term.UBVToInt:
		e.theories.Owner(e.terms.Sort(args[0])).Define(e.node(x))
		sum := engine.Sum{{Coefficient: num.One(), Var: e.variable(x)}}
		e.addConsequence(nil, e.theories.Arithmetic().AtLeast(sum, num.Rat{}))
		e.addConsequence(nil, e.theories.Arithmetic().AtLeast(sum, num.PowerOfTwo(e.terms.Width(args[0]))).Not())
	case engine.SymbolOf(e.terms, x).IsNonlinear() && e.terms.Features(x)&term.HasNonlinear != 0: // which starts its theory
		e.node(x)
		e.addTo(nil, args[0], false) // so that they have values
		e.addTo(nil, args[1], false)
	default:
		panic("encode: no theory takes the operator " + kind.String())
	}
}

// defineFloor asserts 0 <= dividend - divisor·quotient < divisor.
func (e *Encoder) defineFloor(quotient, dividend term.ID, divisor num.Rat) {
	sum, constant := e.addTo(nil, dividend, false)
	sum = num.Collect(append(sum, engine.Monomial{Coefficient: divisor.Neg(), Var: e.variable(quotient)}))
	arithmetic := e.theories.Arithmetic()
	e.addConsequence(nil, arithmetic.AtLeast(sum, constant.Neg()))
	e.addConsequence(nil, arithmetic.AtLeast(sum, divisor.Sub(constant)).Not())
}

// relateQuotients says that x div ab is (x div a) div b, for the last few quotients of
// one dividend. Branching is slow to find that.
func (e *Encoder) relateQuotients(x term.ID) {
	const mostRelated = 16
	dividend := e.terms.Args(x)[0]
	divisor := func(quotient term.ID) num.Rat { return e.terms.Value(e.terms.Args(quotient)[1]) }
	for _, other := range e.quotients[max(0, len(e.quotients)-mostRelated):] {
		fine, coarse := x, other
		if divisor(fine).Cmp(divisor(coarse)) > 0 {
			fine, coarse = coarse, fine
		}
		if ratio := divisor(coarse).Div(divisor(fine)); e.terms.Args(other)[0] == dividend && ratio.IsInt() {
			e.defineFloor(coarse, fine, ratio)
		}
	}
	e.quotients = append(e.quotients, x)
}

// branch is a part of an ite, which is its value if all of unless are false.
type branch struct {
	x      term.ID
	unless []theory.Lit
}

// defineChoice gives a whole tree of unshared ites one variable, with a guarded
// equation for each leaf.
func (e *Encoder) defineChoice(root term.ID) {
	if least, greatest, known := e.builder.Range(root); known {
		sum := engine.Sum{{Coefficient: num.One(), Var: e.variable(root)}}
		e.addConsequence(nil, e.theories.Arithmetic().AtLeast(sum, least))
		e.addConsequence(nil, e.theories.Arithmetic().AtMost(sum, greatest))
		e.guideCondition(root, sum, least)
	}
	for branches := []branch{{x: root}}; len(branches) > 0; {
		b := flat.Pop(&branches)
		if b.x != root && (e.terms.Kind(b.x) != term.Ite || e.uses.Of(b.x) != 1 || e.variables.Get(b.x) >= 0) {
			atMost, atLeast := e.bounds(root, b.x)
			if e.recorder != nil {
				e.recorder.Choosing(root, b.x)
			}
			e.addConsequence(b.unless, atMost)
			e.addConsequence(b.unless, atLeast)
			continue
		}
		if len(b.unless) >= longestGuard {
			skipped := e.core.NewVar().Pos()
			if e.recorder != nil {
				e.recorder.Guarding(root, b.x, skipped, b.unless)
			}
			e.defineOr(skipped, b.unless)
			b.unless = []theory.Lit{skipped}
		}
		args, unless := e.terms.Args(b.x), slices.Clip(b.unless)
		condition := e.condition(args[0])
		branches = append(branches, branch{args[1], append(unless, condition.Not())}, branch{args[2], append(unless, condition)})
	}
}

// guideCondition has the condition of ite(c, 1, 0) follow the linear relaxation.
func (e *Encoder) guideCondition(x term.ID, sum engine.Sum, least num.Rat) {
	args := e.terms.Args(x)
	simplex, isSimplex := e.theories.Arithmetic().(engine.Simplex)
	if isSimplex && e.terms.Kind(args[1]) == term.Number && e.terms.Kind(args[2]) == term.Number && e.terms.Value(args[2]).Equal(least) {
		simplex.Guide(e.condition(args[0]).Not(), simplex.AtMost(sum, least))
	}
}

// Form returns a numeric term in normal form over the arithmetic's variables,
// unless one of its leaves has none.
func (e *Encoder) Form(x term.ID) (form engine.Form, ok bool) {
	leaves := []term.ID{x}
	if kind := e.terms.Kind(x); kind == term.Linear || kind == term.Number {
		leaves = e.terms.Args(x)
	}
	if slices.ContainsFunc(leaves, func(leaf term.ID) bool { return e.variables.Get(leaf) < 0 }) {
		return form, false
	}
	sum, constant := e.addTo(nil, x, false)
	return engine.Form{Sum: num.Collect(sum), Constant: constant}, true
}
