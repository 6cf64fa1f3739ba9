package semantics

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/scalar"
)

const inverseName = "real.inverse"

// Limits on cancelling: the terms of a divisor, and the steps for one product.
const (
	maxDivisorTerms = 8
	maxReductions   = 200
)

func (a *Algebra) real(numerator, denominator int64) *node {
	return a.Number(formula.Real, formula.FromRat(big.NewRat(numerator, denominator)))
}

func (a *Algebra) onReals(op ir.Op, x, y *node) (value, defined *node) {
	a.reductions = 0
	switch op {
	case ir.Neg:
		return a.Neg(x), a.True
	case ir.Add:
		return a.Add(x, y), a.True
	case ir.Sub:
		return a.Sub(x, y), a.True
	case ir.Mul:
		return a.Mul(x, y), a.True
	}
	return a.Mul(x, a.inverse(y)), a.Not(a.Eq(y, a.real(0, 1)))
}

// inverse returns 1 / x, and 0 for 0.
func (a *Algebra) inverse(x *node) *node {
	constant, coefficients, atoms := x.Linear()
	switch {
	case x.Is(0):
		return a.real(0, 1)
	case x.IsConstant():
		return a.Number(formula.Real, formula.N(1).Quo(constant))
	case a.Lazy:
	case !coefficients[0].Is(1):
		k := formula.N(1).Quo(coefficients[0])
		return a.Scale(a.inverse(a.Scale(a.ToReal(x), k)), k)
	case len(atoms) == 1 && constant.Is(0) && atoms[0].Op == formula.Apply:
		switch app := atoms[0]; app.Symbol {
		case a.symbols[inverseName]:
			return app.Args[0]
		case a.product(app.Sort):
			return a.Mul(a.inverse(app.Args[0]), a.inverse(app.Args[1]))
		}
	}
	return a.Apply(a.symbol(inverseName, formula.Real, func(s *formula.Symbol) {
		s.Build, s.Refine = func(args ...*node) *node { return a.inverse(args[0]) }, a.byEvaluation
		s.Axiom = func(app *node) *node {
			x, zero := app.Args[0], a.real(0, 1)
			return a.And(a.Eq(a.Lt(zero, x), a.Lt(zero, app)), a.Eq(a.Lt(x, zero), a.Lt(app, zero)),
				a.Or(a.Eq(x, zero), a.Eq(a.Mul(x, app), a.real(1, 1))))
		}
	}), a.ToReal(x))
}

// cancel reduces a product by the law s * (1/s) = 1, if it holds the inverse of a
// sum s and the leading monomial of s. Otherwise it returns nil. A program that
// computes the inverse of zero is undefined from there on, so the law may be used.
func (a *Algebra) cancel(factors []*node) *node {
	for i, factor := range factors {
		if factor.Op != formula.Apply || factor.Symbol.Name != inverseName {
			continue
		}
		sum := factor.Args[0]
		_, coefficients, atoms := sum.Linear()
		leading := slices.MaxFunc(atoms, func(x, y *node) int {
			u, v := a.factors(x), a.factors(y)
			return cmp.Or(cmp.Compare(len(u), len(v)), slices.CompareFunc(u, v, formula.ByID))
		})
		rest, divides := slices.Delete(slices.Clone(factors), i, i+1), len(atoms) <= maxDivisorTerms
		for _, part := range a.factors(leading) {
			j := slices.Index(rest, part)
			if divides = divides && j >= 0; divides {
				rest = slices.Delete(rest, j, j+1)
			}
		}
		if divides && a.reductions < maxReductions {
			a.reductions++
			k := coefficients[slices.Index(atoms, leading)]
			others := a.Sub(sum, a.Scale(a.ToReal(leading), k))
			return a.Mul(a.multiply(rest), a.Scale(a.Sub(a.real(1, 1), a.Mul(others, factor)), formula.N(1).Quo(k)))
		}
	}
	return nil
}

func (a *Algebra) realLibrary(name string, args []*node) (value, defined *node) {
	x, y, zero, one := args[0], args[len(args)-1], a.real(0, 1), formula.N(1)
	defined = a.True
	switch name = strings.TrimSuffix(name, scalar.SingleSuffix); name {
	case "fabs":
		return a.Abs(x), defined
	case "fmin":
		return a.Ite(a.Le(x, y), x, y), defined
	case "fmax":
		return a.Ite(a.Le(x, y), y, x), defined
	case "floor":
		return a.ToReal(a.Div(x, one)), defined
	case "ceil":
		return a.ToReal(a.Neg(a.Div(a.Neg(x), one))), defined
	case "trunc":
		return a.ToReal(a.truncate(x, one)), defined
	case "hypot":
		return a.realFunction("sqrt", a.Add(a.Mul(x, x), a.Mul(y, y))), defined
	case "sqrt":
		defined = a.Le(zero, x)
	case "log", "log2", "log10":
		defined = a.Lt(zero, x)
	case "pow":
		if n, small := y.Value.Int64(); y.IsConstant() && small && max(n, -n) <= maxDegree {
			value = a.real(1, 1)
			for range max(n, -n) {
				value = a.Mul(value, x)
			}
			if n < 0 {
				return a.onReals(ir.Div, a.real(1, 1), value)
			}
			return value, defined
		}
		if y == a.real(1, 2) {
			return a.realLibrary("sqrt", args[:1])
		}
	}
	return a.realFunction(name, args...), defined
}

func (a *Algebra) realFunction(name string, args ...*node) *node {
	var constants []*scalar.Real
	for _, arg := range args {
		if arg.IsConstant() {
			constants = append(constants, scalar.Exactly(arg.Value.Rat()))
		}
	}
	if len(constants) == len(args) {
		if value, fault := scalar.Precision(64).Library(name, constants...); fault == scalar.OK && !value.Approx {
			return a.Number(formula.Real, formula.FromRat(value.Rat))
		}
	}
	if _, coefficients, _ := args[0].Linear(); len(coefficients) > 0 && coefficients[0].Sign() < 0 {
		switch name {
		case "sin", "tan", "atan", "asin", "sinh", "tanh":
			return a.Neg(a.realFunction(name, a.Neg(args[0])))
		case "cos", "cosh":
			return a.realFunction(name, a.Neg(args[0]))
		}
	}
	return a.Apply(a.symbol("real."+name, formula.Real, func(s *formula.Symbol) {
		s.Build, s.Refine = func(args ...*node) *node { return a.realFunction(name, args...) }, a.byEvaluation
		s.Axiom = func(app *node) *node { return a.realAxiom(name, app) }
	}), args...)
}

func (a *Algebra) realAxiom(name string, app *node) *node {
	x, zero, one := app.Args[0], a.real(0, 1), a.real(1, 1)
	switch name {
	case "sqrt":
		return a.And(a.Le(zero, app), a.Implies(a.Le(zero, x), a.Eq(a.Mul(app, app), x)))
	case "exp":
		return a.And(a.Lt(zero, app), a.Le(a.Add(x, one), app))
	case "sin", "cos":
		sin, cos := a.realFunction("sin", x), a.realFunction("cos", x)
		return a.And(a.Le(a.Abs(app), one), a.Eq(a.Add(a.Mul(sin, sin), a.Mul(cos, cos)), one))
	}
	return a.True
}
