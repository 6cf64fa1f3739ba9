package encode

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// assert spares a conjunct the variable that would stand for it.
func (e *Encoder) assert(formula term.ID) {
	kind, args := e.terms.Kind(formula), e.terms.Args(formula)
	sign := theory.Lit(formula & 1)
	if kind != term.Distinct || sign != 0 || e.literals.Get(formula) >= 0 || e.isObserved {
		e.require(formula)
	}
	switch {
	case e.literals.Get(formula) >= 0:
		e.core.AddClause(e.literal(formula))
	case kind == term.Or && sign == 0:
		e.core.AddClause(e.disjuncts(formula)...)
	case kind == term.Xor:
		p, q := e.literal(args[0]), e.literal(args[1])^sign
		e.core.AddClause(p, q)
		e.core.AddClause(p.Not(), q.Not())
	case kind == term.Ite:
		condition := e.literal(args[0])
		e.core.AddClause(condition.Not(), e.literal(args[1])^sign)
		e.core.AddClause(condition, e.literal(args[2])^sign)
	case e.isObserved:
		e.core.AddClause(e.literal(formula))
	case e.theories.Interpreter(formula) != nil && e.recorder == nil:
		e.theories.Interpreter(formula).Assert(formula)
	case kind == term.Eq && sign == 0 && !e.isArithmetic(args) && e.recorder == nil:
		e.theories.Equality().MergeIf(e.scopeTruth(), e.node(args[0]), e.node(args[1]))
	case kind == term.Distinct && sign == 0:
		e.assertDistinct(args)
	default:
		e.core.AddClause(e.literal(formula))
	}
}

// assertClause is assert with no shortcut that needs the decisions undone.
func (e *Encoder) assertClause(formula term.ID) {
	if e.terms.Kind(formula) == term.Or {
		e.assert(formula)
		return
	}
	e.require(formula)
	e.core.AddClause(e.literal(formula))
}

// isArithmetic tells which theory gets an equality.
func (e *Encoder) isArithmetic(sides []term.ID) bool {
	return e.terms.Sort(sides[0]).IsNumeric() && (!e.hasFunctions || e.terms.Kind(sides[0]) == term.Linear)
}

// literalsOf returns scratch space.
func (e *Encoder) literalsOf(formulas []term.ID) []theory.Lit {
	e.clause = e.clause[:0]
	for at := 0; at < len(formulas) && !e.env.Stopped(); at++ {
		e.clause = append(e.clause, e.literal(formulas[at]))
	}
	return e.clause
}

// disjuncts is literalsOf for the arguments of an Or. It dissolves the
// disjunctions among them that nothing else uses.
func (e *Encoder) disjuncts(x term.ID) []theory.Lit {
	e.clause = e.clause[:0]
	for e.nested = append(e.nested, x); len(e.nested) > 0; {
		for _, arg := range e.terms.Args(flat.Pop(&e.nested)) {
			if e.terms.Kind(arg) == term.Or && !arg.Negated() && e.uses.Of(arg) == 1 && e.literals.Get(arg) < 0 {
				if e.nested = append(e.nested, arg); e.recorder != nil {
					e.recorder.Dissolved(arg)
				}
			} else {
				e.clause = append(e.clause, e.literal(arg))
			}
		}
	}
	return e.clause
}

// Literal returns that of a formula, if it has one.
func (e *Encoder) Literal(formula term.ID) (l theory.Lit, ok bool) {
	l = e.literals.Get(formula)
	return l ^ theory.Lit(formula&1), l >= 0
}

// Truth is Unassigned for a formula with no literal.
func (e *Encoder) Truth(formula term.ID) theory.Truth {
	if l, ok := e.Literal(formula); ok {
		return e.core.Core().Values()[l]
	}
	return theory.Unassigned
}

func (e *Encoder) literal(formula term.ID) theory.Lit {
	l := e.literals.Get(formula)
	if l < 0 {
		l = e.newLiteral(formula.Positive())
		e.literals.Set(formula, l)
		if e.recorder != nil {
			e.recorder.Literal(formula.Positive(), l)
		}
	}
	return l ^ theory.Lit(formula&1)
}

func (e *Encoder) newLiteral(x term.ID) theory.Lit {
	if owner := e.theories.Interpreter(x); owner != nil {
		return owner.Literal(x)
	}
	switch kind, args := e.terms.Kind(x), e.terms.Args(x); {
	case e.isFree(x):
		return e.core.NewVar().Pos()
	case kind == term.Forall: // its theory hears of the node
		e.node(x)
		return e.core.NewVar().Pos()
	case kind == term.App || kind == term.Select:
		n := e.node(x)
		return e.theories.Equality().Lit(n)
	case kind == term.Le:
		return engine.Woken(e.core.Core(), e.theories.Arithmetic().AtMost(e.difference(args[0], args[1])))
	case kind == term.Ge:
		return engine.Woken(e.core.Core(), e.theories.Arithmetic().AtLeast(e.difference(args[0], args[1])))
	case kind == term.Eq && !e.isArithmetic(args):
		sides := engine.Pair{A: e.node(args[0]), B: e.node(args[1])}
		if sort := e.terms.Sort(args[0]); sort.IsNumeric() || e.theories.Owner(sort) != nil {
			e.equalities = append(e.equalities, sides)
		}
		return engine.Woken(e.core.Core(), e.theories.Equality().Equal(sides.A, sides.B))
	case kind == term.Eq: // defined as far as it is required
		e.equations.Add(x)
		return e.core.NewVar().Pos()
	}
	if e.terms.Kind(x) == term.Distinct && e.isNumbered(x) {
		e.numbered.Add(x)
	}
	e.schedule(x, asLiteral)
	return e.core.NewVar().Pos()
}

func (e *Encoder) defineLiteral(x term.ID) {
	l, args := e.literal(x), e.terms.Args(x)
	switch e.terms.Kind(x) {
	case term.Or:
		e.defineOr(l, e.disjuncts(x))
	case term.Distinct:
		e.defineDistinct(x)
	case term.Xor:
		q := e.literal(args[1])
		e.defineIte(l, e.literal(args[0]), q.Not(), q)
	default:
		e.defineIte(l, e.literal(args[0]), e.literal(args[1]), e.literal(args[2]))
	}
}

// defineOr may append to the disjuncts.
func (e *Encoder) defineOr(l theory.Lit, disjuncts []theory.Lit) {
	for at := 0; at < len(disjuncts) && !e.env.Stopped(); at++ {
		e.core.AddClause(l, disjuncts[at].Not())
	}
	e.core.AddClause(append(disjuncts, l.Not())...)
}

func (e *Encoder) defineIte(l, condition, then, otherwise theory.Lit) {
	e.core.AddClause(condition.Not(), then.Not(), l)
	e.core.AddClause(condition.Not(), then, l.Not())
	e.core.AddClause(condition, otherwise.Not(), l)
	e.core.AddClause(condition, otherwise, l.Not())
}
