package semantics

import (
	"math"
	"math/big"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// exactName is the conversion of an integer of at most 32 bits, which loses nothing.
const exactName = "from.int"

func (a *Algebra) convertFloat(from, to ir.Kind, x *node) (value, defined *node) {
	switch {
	case to.IsInteger():
		value = a.toInteger(x)
		return value, a.In(value, a.ranges[to])
	case from.IsInteger() && from.Bits() == 64:
		return a.fromInteger("from.long."+to.String(), to, x), a.True
	case from.IsInteger():
		x = a.fromInteger(exactName, ir.Double, x)
	}
	if to == ir.Float {
		x = a.narrow(x)
	}
	return x, a.True
}

func (a *Algebra) fromInteger(name string, k ir.Kind, x *node) *node {
	build := func(args ...*node) *node { return a.fromInteger(name, k, args[0]) }
	if x.IsChoice() {
		return a.Lift(x, func(x *node) *node { return build(x) })
	}
	if !x.IsConstant() {
		s := a.floatSymbol(name, build, func(app *node) *node {
			x := app.Args[0]
			return a.Ite(a.Eq(x, a.Int(0)), a.Eq(app, a.float(0)), a.Ite(a.isSigned(x), a.Le(app, a.float(-1)), a.Le(a.float(1), app)))
		})
		a.single[s] = k == ir.Float
		return a.Apply(s, x)
	}
	if k == ir.Float {
		rounded, _ := x.Value.Rat().Float32()
		return a.float(float64(rounded))
	}
	rounded, _ := x.Value.Rat().Float64()
	return a.float(rounded)
}

// whole returns the Int that a double was made from without loss, or nil. The
// result is good where the program that made x is defined.
func (a *Algebra) whole(x *node) *node {
	if x.Op == formula.Apply && x.Symbol == a.symbols["float."+exactName] {
		return x.Args[0]
	}
	return nil
}

// compareWhole compares as integers, if the doubles came from such or are constant.
func (a *Algebra) compareWhole(op ir.Op, x, y *node) *node {
	left, right := a.whole(x), a.whole(y)
	// near is the integer to compare with instead of a constant, or nil.
	near := func(constant *node, up bool) *node {
		value := FromKey(constant.Value)
		if small := math.Abs(value) < 1<<62; !constant.IsConstant() || !small || op == ir.Equal && value != math.Floor(value) {
			return nil
		}
		if up {
			return a.Int(int64(math.Ceil(value)))
		}
		return a.Int(int64(math.Floor(value)))
	}
	if left != nil && right == nil {
		right = near(y, op == ir.Less)
	} else if left == nil && right != nil {
		left = near(x, op != ir.Less)
	}
	if left == nil || right == nil {
		return nil
	}
	value, _ := a.Operate(op, ir.Int64, left, right)
	return a.Truth(value)
}

// toInteger truncates. What is not finite gives a number beyond every type.
func (a *Algebra) toInteger(x *node) *node {
	if n := a.whole(x); n != nil {
		return n
	}
	if x.IsConstant() {
		value := FromKey(x.Value)
		if small := math.Abs(value) < 0x1p70; !small {
			value = math.Copysign(0x1p70, float64(x.Value.Sign()))
		}
		return a.Number(formula.Int, formula.FromRat(new(big.Rat).SetFloat64(math.Trunc(value))))
	}
	return a.Apply(a.symbol("float.to.int", formula.Int, func(s *formula.Symbol) {
		s.Build, s.Refine = func(args ...*node) *node { return a.toInteger(args[0]) }, a.byEvaluation
		s.Axiom = func(app *node) *node {
			x := app.Args[0]
			return a.Ite(a.isNaN(x), a.Eq(app, a.toInteger(a.Int(0))), a.And(
				a.Eq(a.Le(a.float(1), x), a.Lt(a.Int(0), app)), a.Eq(a.Le(x, a.float(-1)), a.isSigned(app))))
		}
	}), x)
}

// isSingle reports whether a double is plainly a float as well.
func (a *Algebra) isSingle(x *node, depth int) bool {
	switch x, _ = a.unsigned(x); x.Op {
	case formula.Constant:
		return a.narrow(x) == x
	case formula.Ite:
		return depth > 0 && a.isSingle(x.Args[1], depth-1) && a.isSingle(x.Args[2], depth-1)
	}
	return x.Op == formula.Apply && a.single[x.Symbol]
}

func (a *Algebra) isSingleAxiom(x *node) *node { return a.Eq(x, a.Apply(a.narrowing(), x)) }

// narrow rounds a double to a float.
func (a *Algebra) narrow(x *node) *node {
	switch {
	case x.IsConstant():
		return a.float(float64(float32(FromKey(x.Value))))
	case a.isSingle(x, 3):
		return x
	}
	x, sign := a.unsigned(x)
	return a.Scale(a.Apply(a.narrowing(), x), formula.N(sign))
}

func (a *Algebra) narrowing() *formula.Symbol {
	s := a.floatSymbol("narrow", func(args ...*node) *node { return a.narrow(args[0]) }, func(app *node) *node {
		x := app.Args[0]
		return a.And(a.Eq(a.isNaN(app), a.isNaN(x)), a.Eq(a.isSigned(app), a.isSigned(x)))
	})
	if !a.single[s] {
		a.single[s], s.Refine = true, a.refineNarrowing
	}
	return s
}

// refineNarrowing adds that no float lies between two neighbours.
func (a *Algebra) refineNarrowing(app *node, args []number) *node {
	x := FromKey(args[0])
	near := float32(x)
	if math.IsNaN(x) || float64(near) == x {
		return a.byEvaluation(app, args)
	}
	far := math.Nextafter32(near, float32(math.Copysign(math.Inf(1), x-float64(near))))
	below, above := a.float(float64(min(near, far))), a.float(float64(max(near, far)))
	return a.And(a.byEvaluation(app, args), a.Or(a.Le(app, below), a.Le(above, app)))
}

// Reinterpret returns the bits of a floating value as an integer, or the reverse.
func (a *Algebra) Reinterpret(from, to ir.Kind, x *node) *node {
	if a.Reals || from.Bits() == 32 {
		name := "bits." + from.String() + "." + to.String()
		if a.symbols[name] == nil {
			a.symbols[name] = a.Unknown(name, to)
		}
		return a.Apply(a.symbols[name], x)
	}
	top, one := formula.PowerOfTwo(63), formula.N(1)
	if from == ir.Double {
		bits := a.Ite(a.isSigned(x), a.Shift(a.Neg(x), top), a.Ite(a.isNaN(x), a.Int(infinity+1<<51), x))
		return a.wrap(to, a.Shift(bits, one.Neg()))
	}
	key := a.Shift(a.Mod(x, top), one)
	return a.Ite(a.Lt(a.Int(infinity), key), a.Int(0), a.Ite(a.isSigned(a.wrap(ir.Int64, x)), a.Neg(key), key))
}
