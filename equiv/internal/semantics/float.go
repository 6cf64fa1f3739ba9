package semantics

import (
	"math"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/scalar"
)

// A double is an Int, its key: 0 for NaN, and otherwise one more than the bits
// of its magnitude, with its sign. So the zeros are 1 and -1, the order of keys
// is that of the numbers, and negation, fabs and comparisons are linear and
// exact. A float has the key of the same double; its operations are those of
// double, rounded again.

const infinity = 0x7ff0000000000001

// Key returns the key of a double.
func Key(x float64) int64 {
	switch {
	case math.IsNaN(x):
		return 0
	case math.Signbit(x):
		return -Key(-x)
	}
	return int64(math.Float64bits(x)) + 1
}

// FromKey is the inverse of [Key].
func FromKey(key number) float64 {
	n, _ := key.Int64()
	if n == 0 {
		return math.NaN()
	}
	return math.Copysign(math.Float64frombits(uint64(max(n, -n)-1)), float64(n))
}

func (a *Algebra) float(x float64) *node { return a.Int(Key(x)) }

func (a *Algebra) isNaN(x *node) *node { return a.Eq(x, a.Int(0)) }

func (a *Algebra) isSigned(x *node) *node { return a.Lt(x, a.Int(0)) }

func (a *Algebra) hasMagnitude(x *node, magnitude float64) *node {
	return a.Or(a.Eq(x, a.float(magnitude)), a.Eq(x, a.float(-magnitude)))
}

func (a *Algebra) onFloats(op ir.Op, k ir.Kind, x, y *node) *node {
	switch op {
	case ir.Neg:
		return a.Neg(x)
	case ir.Add:
		x = a.floatAdd(x, y)
	case ir.Sub:
		x = a.floatAdd(x, a.Neg(y))
	case ir.Mul, ir.Div:
		x = a.floatScale(op, x, y)
	default:
		return a.Indicator(a.compareFloats(op, x, y))
	}
	if k == ir.Float {
		return a.narrow(x)
	}
	return x
}

func (a *Algebra) compareFloats(op ir.Op, x, y *node) *node {
	if p := a.compareWhole(op, x, y); p != nil {
		return p
	}
	zeros := func(x, y *node) *node { return a.And(a.Eq(x, a.Int(-1)), a.Eq(y, a.Int(1))) }
	ordered := a.And(a.Not(a.isNaN(x)), a.Not(a.isNaN(y)))
	switch op {
	case ir.Less:
		return a.And(ordered, a.Lt(x, y), a.Not(zeros(x, y)))
	case ir.LessEq:
		return a.And(ordered, a.Or(a.Le(x, y), zeros(y, x)))
	}
	return a.And(ordered, a.Or(a.Eq(x, y), zeros(x, y), zeros(y, x)))
}

// floatSymbol returns a function on doubles, which build folds on constants.
func (a *Algebra) floatSymbol(name string, build func(...*node) *node, axiom func(*node) *node) *formula.Symbol {
	return a.symbol("float."+name, formula.Int, func(s *formula.Symbol) {
		s.Range, s.Build, s.Axiom, s.Refine = a.ranges[ir.Double], build, axiom, a.byEvaluation
	})
}

func (a *Algebra) floatAdd(x, y *node) *node {
	if y.IsConstant() || !x.IsConstant() && x.ID > y.ID {
		x, y = y, x
	}
	switch {
	case y.IsConstant():
		return a.float(FromKey(x.Value) + FromKey(y.Value))
	case x.Is(0):
		return x
	case x.Is(-1):
		return y
	case x == y:
		return a.floatScale(ir.Mul, a.float(2), x)
	case x.IsConstant() && y.IsChoice():
		return a.Lift(y, func(y *node) *node { return a.floatAdd(x, y) })
	}
	return a.Apply(a.floatSymbol("add", func(args ...*node) *node { return a.floatAdd(args[0], args[1]) }, a.addAxiom), x, y)
}

func (a *Algebra) addAxiom(sum *node) *node {
	x, y := sum.Args[0], sum.Args[1]
	opposite := a.Eq(x, a.Neg(y))
	invalid := a.Or(a.isNaN(x), a.isNaN(y), a.And(opposite, a.hasMagnitude(x, math.Inf(1))))
	facts := []*node{
		a.Eq(opposite, a.And(a.Eq(sum, a.Int(1)), a.Not(a.Eq(x, y)))), a.Eq(a.isSigned(sum), a.isSigned(a.Add(x, y))),
		a.Implies(a.hasMagnitude(sum, 0), a.Or(opposite, a.And(a.Eq(x, sum), a.Eq(y, sum)))),
	}
	for range 2 {
		facts = append(facts, a.Ite(a.isSigned(y), a.Or(opposite, a.Le(sum, x)), a.Le(x, sum)),
			a.Implies(a.And(a.hasMagnitude(y, 0), a.Not(opposite), a.Not(a.Eq(x, a.Int(1)))), a.Eq(sum, x)))
		x, y = y, x
	}
	return a.And(a.commutes(sum), a.Ite(invalid, a.isNaN(sum), a.And(append(facts, a.Not(a.isNaN(sum)))...)))
}

// unsigned takes a visible minus sign off x.
func (a *Algebra) unsigned(x *node) (rest *node, sign int64) {
	constant, coefficients, _ := x.Linear()
	if constant.Sign() < 0 || len(coefficients) > 0 && coefficients[0].Sign() < 0 {
		return a.Neg(x), -1
	}
	return x, 1
}

// floatScale multiplies or divides. Rounding to nearest is symmetric, so signs move out.
func (a *Algebra) floatScale(op ir.Op, x, y *node) *node {
	x, s := a.unsigned(x)
	y, t := a.unsigned(y)
	if op == ir.Mul && (x.IsConstant() || !y.IsConstant() && x.ID > y.ID) {
		x, y = y, x
	}
	build := func(args ...*node) *node { return a.floatScale(op, args[0], args[1]) }
	var result *node
	u, v := FromKey(x.Value), FromKey(y.Value)
	fraction, exponent := math.Frexp(v)
	switch inner, absolute := a.Magnitude(x); {
	case x.IsConstant() && y.IsConstant() && op == ir.Mul:
		result = a.float(u * v)
	case x.IsConstant() && y.IsConstant():
		result = a.float(u / v)
	case y.IsConstant() && v == 1:
		result = x
	case y.IsConstant() && x.IsChoice():
		result = a.Lift(x, func(x *node) *node { return build(x, y) })
	case op == ir.Div && y.IsConstant() && fraction == 0.5 && max(exponent, -exponent) < 1000:
		result = a.floatScale(ir.Mul, x, a.float(1/v))
	case op == ir.Div:
		result = a.Apply(a.floatSymbol("div", build, a.divAxiom), x, y)
	case x == y && absolute:
		result = build(inner, inner)
	default:
		result = a.Apply(a.floatSymbol("mul", build, a.mulAxiom), x, y)
	}
	return a.Scale(result, formula.N(s*t))
}

// signRule gives the sign of a product or quotient, which is NaN just if it is invalid.
func (a *Algebra) signRule(app, invalid *node) *node {
	x, y := app.Args[0], app.Args[1]
	return a.Ite(a.Or(a.isNaN(x), a.isNaN(y), invalid), a.isNaN(app),
		a.Ite(a.Eq(a.isSigned(x), a.isSigned(y)), a.Lt(a.Int(0), app), a.isSigned(app)))
}

func (a *Algebra) mulAxiom(app *node) *node {
	x, y, inf := app.Args[0], app.Args[1], math.Inf(1)
	invalid := a.Or(a.And(a.hasMagnitude(x, 0), a.hasMagnitude(y, inf)), a.And(a.hasMagnitude(x, inf), a.hasMagnitude(y, 0)))
	grows := a.True
	if y.IsConstant() && !y.Is(0) {
		smaller, larger := a.Abs(x), a.Abs(app)
		if math.Abs(FromKey(y.Value)) < 1 {
			smaller, larger = larger, smaller
		}
		grows = a.Or(invalid, a.Le(smaller, larger))
	}
	return a.And(a.commutes(app), a.signRule(app, invalid), grows,
		a.Implies(a.Or(a.hasMagnitude(x, 0), a.hasMagnitude(y, 0)), a.In(app, formula.Between(formula.N(-1), formula.N(1)))),
		a.Implies(a.Eq(x, a.float(1)), a.Eq(app, y)), a.Implies(a.Eq(y, a.float(1)), a.Eq(app, x)))
}

func (a *Algebra) divAxiom(app *node) *node {
	x, y, inf := app.Args[0], app.Args[1], math.Inf(1)
	invalid := a.Or(a.And(a.hasMagnitude(x, 0), a.hasMagnitude(y, 0)), a.And(a.hasMagnitude(x, inf), a.hasMagnitude(y, inf)))
	return a.And(a.signRule(app, invalid), a.Implies(a.Eq(y, a.float(1)), a.Eq(app, x)))
}

func (a *Algebra) floatLibrary(name string, args ...*node) *node {
	x, y := args[0], args[len(args)-1]
	var constants []float64
	for _, arg := range args {
		if arg.IsConstant() {
			constants = append(constants, FromKey(arg.Value))
		}
	}
	if len(constants) == len(args) {
		if value, sure := scalar.Library(name, constants...); sure {
			return a.float(value)
		}
	}
	switch {
	case name == "fabs":
		return a.Abs(x)
	case name == "pow" && y == a.float(1):
		return x
	}
	build := func(args ...*node) *node { return a.floatLibrary(name, args...) }
	return a.Apply(a.floatSymbol(name, build, func(app *node) *node { return a.libraryAxiom(name, app) }), args...)
}

func (a *Algebra) libraryAxiom(name string, app *node) *node {
	x, y := app.Args[0], app.Args[len(app.Args)-1]
	switch name {
	case "sqrt":
		return a.Ite(a.Lt(x, a.Int(-1)), a.isNaN(app), a.Ite(a.Le(x, a.Int(1)), a.Eq(app, x), a.Lt(a.Int(1), app)))
	case "floor", "ceil", "trunc", "round", "rint", "nearbyint":
		return a.And(a.Eq(a.isNaN(app), a.isNaN(x)), a.Eq(a.isSigned(app), a.isSigned(x)))
	case "copysign":
		return a.Or(a.isNaN(y), a.Eq(app, a.Ite(a.isSigned(y), a.Neg(a.Abs(x)), a.Abs(x))))
	case "fmin", "fmax":
		chosen := a.Ite(a.Eq(a.Lt(x, y), a.Bool(name == "fmin")), x, y)
		chosen = a.Ite(a.isNaN(x), y, a.Ite(a.isNaN(y), x, chosen))
		return a.Ite(a.And(a.hasMagnitude(x, 0), a.hasMagnitude(y, 0)), a.Or(a.Eq(app, x), a.Eq(app, y)), a.Eq(app, chosen))
	}
	return a.True
}
