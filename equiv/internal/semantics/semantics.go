// Package semantics gives C's operators their meaning as formulas.
//
// An integer is an Int with its true value. What has no linear form is an
// uninterpreted function, with axioms and with lemmas that refine it on demand.
// Each stands for one total function of the mathematical integers, so that its
// axioms hold even for the nonsense that is computed on paths not taken.
package semantics

import (
	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

type (
	node   = formula.Node
	number = formula.Number
)

// An Algebra builds the values of C expressions.
type Algebra struct {
	*formula.Builder
	// Reals reads floating types as real numbers.
	Reals bool

	symbols    map[string]*formula.Symbol
	single     map[*formula.Symbol]bool // its values are floats
	rings      map[uint]*ring           // by bits
	reductions int                      // by cancel, for the present operation
	ranges     [ir.Pointer + 1]formula.Interval
}

// New returns an algebra with its own builder.
func New(reals bool) *Algebra {
	a := &Algebra{
		Builder: formula.NewBuilder(), Reals: reals,
		symbols: map[string]*formula.Symbol{}, single: map[*formula.Symbol]bool{}, rings: map[uint]*ring{},
	}
	for k := ir.Bool; k <= ir.Uint64; k++ {
		least, greatest := k.Range()
		a.ranges[k] = formula.Between(formula.FromInt(least), formula.FromInt(greatest))
	}
	if !reals {
		a.ranges[ir.Float] = formula.Between(formula.N(-infinity), formula.N(infinity))
		a.ranges[ir.Double] = a.ranges[ir.Float]
	}
	return a
}

// symbol returns the built-in function of a name, which define describes on first use.
func (a *Algebra) symbol(name string, sort formula.Sort, define func(*formula.Symbol)) *formula.Symbol {
	s := a.symbols[name]
	if s == nil {
		s = &formula.Symbol{Name: name, Sort: sort}
		a.symbols[name] = s
		define(s)
	}
	return s
}

// Unknown returns a new symbol whose values are of kind k. Those of a pointer are offsets.
func (a *Algebra) Unknown(name string, k ir.Kind) *formula.Symbol {
	s := &formula.Symbol{Name: name, Sort: formula.Int, Range: a.ranges[k]}
	if k.IsFloating() && a.Reals {
		s.Sort = formula.Real
	} else if k == ir.Float {
		a.single[s], s.Axiom = true, a.isSingleAxiom
	}
	return s
}

// Constant returns the value of an ir.Const.
func (a *Algebra) Constant(e *ir.Expr) *node {
	switch k := e.Type.Kind; {
	case k.IsInteger() && (e.Int >= 0 || k != ir.Uint64):
		return a.Int(e.Int)
	case k.IsInteger():
		return a.Number(formula.Int, formula.FromInt(k.Big(e.Int)))
	case k.IsFloating() && a.Reals:
		return a.Number(formula.Real, formula.FromRat(e.Exact))
	case k.IsFloating():
		return a.float(e.Float)
	}
	return a.Zero(e.Type.Kind)
}

// Zero returns the zero of a kind.
func (a *Algebra) Zero(k ir.Kind) *node {
	switch {
	case k == ir.Pointer:
		return a.Pointer(a.Int(0), a.Int(0))
	case k.IsFloating() && a.Reals:
		return a.Number(formula.Real, formula.N(0))
	case k.IsFloating():
		return a.float(0)
	}
	return a.Int(0)
}

// Truth says that a Bool is 1.
func (a *Algebra) Truth(x *node) *node { return a.Not(a.Eq(x, a.Int(0))) }

// Operate applies an arithmetic, bitwise or comparison operator to values of
// kind k; y is nil if there is one operand. It also says when the result is defined.
func (a *Algebra) Operate(op ir.Op, k ir.Kind, x, y *node) (value, defined *node) {
	switch {
	case k.IsFloating() && !a.Reals:
		return a.onFloats(op, k, x, y), a.True
	case op == ir.Less:
		return a.Indicator(a.Lt(x, y)), a.True
	case op == ir.LessEq:
		return a.Indicator(a.Le(x, y)), a.True
	case op == ir.Equal:
		return a.Indicator(a.Eq(x, y)), a.True
	case k.IsFloating():
		value, defined = a.onReals(op, x, y)
		return a.canonical(value, exactRing), defined
	}
	return a.onIntegers(op, k, x, y)
}

// Convert converts between arithmetic kinds, and says when that is defined.
func (a *Algebra) Convert(from, to ir.Kind, x *node) (value, defined *node) {
	switch {
	case to == ir.Bool:
		isZero, _ := a.Operate(ir.Equal, from, x, a.Zero(from))
		return a.Indicator(a.Not(a.Truth(isZero))), a.True
	case from.IsInteger() && to.IsInteger():
		if a.ranges[from].Within(a.ranges[to]) {
			return x, a.True
		}
		return a.wrap(to, x), a.True
	case !a.Reals:
		return a.convertFloat(from, to, x)
	case from.IsInteger():
		return a.ToReal(x), a.True
	case to.IsInteger():
		value = a.truncate(x, formula.N(1))
		return value, a.In(value, a.ranges[to])
	}
	return x, a.True
}

// Library applies a function of the maths library, and says when that is defined.
func (a *Algebra) Library(name string, args []*node) (value, defined *node) {
	if a.Reals {
		return a.realLibrary(name, args)
	}
	return a.floatLibrary(name, args...), a.True
}

// at returns the lemma that gives an application its value at one point.
func (a *Algebra) at(app *node, args []number, value *node) *node {
	var premises []*node
	for i, arg := range app.Args {
		premises = append(premises, a.Eq(arg, a.Number(arg.Sort, args[i])))
	}
	return a.Implies(a.And(premises...), a.Eq(app, value))
}

// byEvaluation refines a symbol whose Build folds constants.
func (a *Algebra) byEvaluation(app *node, args []number) *node {
	constants := make([]*node, len(args))
	for i, arg := range args {
		constants[i] = a.Number(app.Args[i].Sort, arg)
	}
	if value := app.Symbol.Build(constants...); value.IsConstant() {
		return a.at(app, args, value)
	}
	return a.True
}

// byOperand refines a binary symbol whose Build is linear if an operand is constant.
func (a *Algebra) byOperand(app *node, args []number) *node {
	x, y := app.Args[0], app.Args[1]
	u, v := a.Number(x.Sort, args[0]), a.Number(y.Sort, args[1])
	lemma := a.Implies(a.Eq(y, v), a.Eq(app, app.Symbol.Build(x, v)))
	if left := app.Symbol.Build(u, y); left.Symbol != app.Symbol && app.Symbol.Name != quotientName {
		lemma = a.And(lemma, a.Implies(a.Eq(x, u), a.Eq(app, left)))
	}
	return lemma
}

// commutes says that the order of an application's two arguments does not matter.
func (a *Algebra) commutes(app *node) *node {
	return a.Eq(app, a.Apply(app.Symbol, app.Args[1], app.Args[0]))
}
