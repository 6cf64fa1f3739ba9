package interp

import (
	"math"
	"math/big"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/scalar"
)

// Rounded returns x as a value of a floating kind.
func Rounded(k ir.Kind, x float64) Value {
	if k == ir.Float {
		x = float64(float32(x))
	}
	return Float(x)
}

// onFloats computes in double even for float: with more than twice the digits,
// rounding twice does no harm (Figueroa, 1995).
func onFloats(op ir.Op, k ir.Kind, x, y float64) Value {
	switch op {
	case ir.Neg:
		return Float(-x)
	case ir.Add:
		return Rounded(k, x+y)
	case ir.Sub:
		return Rounded(k, x-y)
	case ir.Mul:
		return Rounded(k, x*y)
	case ir.Div:
		return Rounded(k, x/y)
	}
	return truth(op != ir.Equal && x < y || op != ir.Less && x == y)
}

func (m *machine) convert(e *ir.Expr, x Value) Value {
	from, to := e.Args[0].Type.Kind, e.Type.Kind
	switch {
	case from.IsInteger() && to.IsInteger():
		return Value{Bits: to.Wrap(x.Bits)}
	case from == ir.Uint64 && to == ir.Float:
		return Float(float64(float32(uint64(x.Bits))))
	case from == ir.Uint64:
		return Float(float64(uint64(x.Bits)))
	case from.IsInteger() && to == ir.Float:
		return Float(float64(float32(x.Bits)))
	case from.IsInteger():
		return Float(float64(x.Bits))
	case to.IsFloating():
		return Rounded(to, x.Float())
	case to == ir.Bool:
		return truth(x.Float() != 0)
	}
	whole := math.Trunc(x.Float())
	least, beyond := 0.0, math.Ldexp(1, int(to.Bits()))
	if to.IsSigned() {
		least, beyond = -beyond/2, beyond/2
	}
	if fits := least <= whole && whole < beyond; !fits {
		m.stop(Undefined, e.Pos, "conversion out of the range of "+to.String())
	}
	if to == ir.Uint64 {
		return Value{Bits: int64(uint64(whole))}
	}
	return Value{Bits: int64(whole)}
}

func (m *machine) reinterpret(e *ir.Expr, x Value) Value {
	value := cell{x, e.Args[0].Type.Kind}.as(e.Type.Kind, m.setup.Precision != 0)
	if value.secret {
		m.stop(Abandoned, e.Pos, "the bits of the number are not known")
	}
	return value
}

func (m *machine) library(e *ir.Expr) Value {
	var floats []float64
	var reals []*scalar.Real
	for _, arg := range e.Args {
		if value := m.eval(arg); m.setup.Precision != 0 {
			reals = append(reals, value.real())
		} else {
			floats = append(floats, value.Float())
		}
	}
	if m.setup.Precision != 0 {
		m.spend(5000)
		result, fault := m.setup.Precision.Library(e.Text, reals...)
		m.heed(e, fault)
		return Value{Real: result}
	}
	result, sure := scalar.Library(e.Text, floats...)
	switch {
	case sure:
	case scalar.IsExact(e.Text):
		m.stop(Abandoned, e.Pos, "the sign of the result is not specified")
	case result != 0 && !math.IsInf(result, 0) && !math.IsNaN(result):
		ulp := int64(1)
		if strings.HasSuffix(e.Text, scalar.SingleSuffix) {
			ulp = 1 << 29
		}
		m.run.Skewed = true
		return Float(Float(result).plus(m.setup.Skew * ulp).Float())
	}
	return Float(result)
}

func (m *machine) heed(e *ir.Expr, fault scalar.Fault) {
	switch fault {
	case scalar.Undefined:
		m.stop(Undefined, e.Pos, "an operation with no real result")
	case scalar.Unsure:
		m.stop(Abandoned, e.Pos, "the precision does not suffice")
	case scalar.OK:
	}
}

func (m *machine) onReals(e *ir.Expr, x, y Value) Value {
	m.spend(100)
	from, to, p := e.Args[0].Type.Kind, e.Type.Kind, m.setup.Precision
	switch {
	case from.IsInteger():
		return Rational(new(big.Rat).SetInt(from.Big(x.Bits)))
	case to == ir.Bool:
		sign, fault := p.Compare(x.real(), y.real())
		m.heed(e, fault)
		if e.Op == ir.Convert {
			return truth(sign != 0)
		}
		return truth(e.Op != ir.Equal && sign < 0 || e.Op != ir.Less && sign == 0)
	case to.IsInteger():
		whole, fault := p.Library("trunc", x.real())
		m.heed(e, fault)
		n := to.Small(whole.Rat.Num())
		if to.Big(n).Cmp(whole.Rat.Num()) != 0 {
			m.stop(Undefined, e.Pos, "conversion out of the range of "+to.String())
		}
		return Value{Bits: n}
	case e.Op == ir.Convert:
		return x
	case e.Op == ir.Neg:
		return Value{Real: &scalar.Real{Rat: new(big.Rat).Neg(x.real().Rat), Approx: x.real().Approx}}
	}
	result, fault := p.Apply("+-*/"[e.Op-ir.Add], x.real(), y.real())
	m.heed(e, fault)
	return Value{Real: result}
}
