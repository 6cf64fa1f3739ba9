package encode

import (
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// require notes that the assertions may rely on a formula being true. The
// arithmetic hears only of literals that are required, so an atom that occurs
// with one sign costs nothing while it has the other.
func (e *Encoder) require(formula term.ID) {
	if e.hasNumbers(formula) && e.required.Add(formula) {
		e.schedule(formula, asRequirement)
	}
}

func (e *Encoder) hasNumbers(formula term.ID) bool {
	return e.terms.Features(formula)&(term.HasInt|term.HasReal) != 0
}

// condition returns the literal of a formula on which either value has a bearing.
func (e *Encoder) condition(formula term.ID) theory.Lit {
	e.require(formula)
	e.require(formula.Not())
	return e.literal(formula)
}

func (e *Encoder) passRequirement(formula term.ID) {
	args, sign := e.terms.Args(formula), formula&1
	switch e.terms.Kind(formula) {
	case term.Or:
		for _, arg := range args {
			e.require(arg ^ sign)
		}
	case term.Xor:
		e.condition(args[0])
		e.condition(args[1])
	case term.Ite:
		e.condition(args[0])
		e.require(args[1] ^ sign)
		e.require(args[2] ^ sign)
	case term.Distinct:
		if e.isNumbered(formula) {
			return
		}
		for _, equality := range e.pairwise(args) {
			e.require(equality.Not() ^ sign)
		}
	case term.Le, term.Ge:
		l := e.literal(formula)
		e.theories.Arithmetic().Need(l)
	case term.Eq:
		if e.isEquation(formula) {
			e.defineEquation(formula)
		}
	default:
	}
}

// defineEquation ties an equality, or its negation, to the two inequalities.
func (e *Encoder) defineEquation(formula term.ID) {
	sides, unless := e.terms.Args(formula), e.literal(formula).Not()
	atMost, atLeast := e.bounds(sides[0], sides[1])
	if formula.Negated() {
		e.theories.Arithmetic().Need(engine.Woken(e.core.Core(), atLeast.Not()))
		e.addConsequence(append(e.clause[:0], unless, atLeast.Not()), engine.Woken(e.core.Core(), atMost.Not()))
		return
	}
	e.addConsequence(append(e.clause[:0], unless), atMost)
	e.addConsequence(append(e.clause[:0], unless), atLeast)
}

// addConsequence asserts an arithmetic literal unless one of the others is
// true. The search need not decide it: once the others have values, the clause
// is true or forces it.
func (e *Encoder) addConsequence(unless []theory.Lit, l theory.Lit) {
	e.theories.Arithmetic().Need(l)
	e.core.AddClause(append(unless, l)...)
}

// isEquation reports whether an equality has gone to the arithmetic. Whether
// new ones do may have changed since.
func (e *Encoder) isEquation(equality term.ID) bool {
	if e.literals.Get(equality) < 0 {
		return e.isArithmetic(e.terms.Args(equality))
	}
	return e.equations.Has(equality.Positive())
}
