package interp

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/scalar"
)

// A Value is the content of a cell.
type Value struct {
	// Bits is an integer, the bits of a double, or the offset of a pointer in its target, or from null.
	Bits int64
	// Real stands for Bits if floating types are read as reals; nil is zero.
	Real   *scalar.Real
	target *object
	// A value is secret if it is made of bits that the language leaves open.
	unset, secret bool
}

// Float returns the value of a float or double.
func Float(x float64) Value {
	if math.IsNaN(x) {
		x = math.NaN()
	}
	return Value{Bits: int64(math.Float64bits(x))}
}

// Rational returns the value of a real number.
func Rational(r *big.Rat) Value { return Value{Real: scalar.Exactly(r)} }

// Float returns the number in a floating value, rounded if it is a real.
func (v Value) Float() float64 {
	if v.Real != nil {
		x, _ := v.Real.Rat.Float64()
		return x
	}
	return math.Float64frombits(uint64(v.Bits))
}

func (v Value) real() *scalar.Real {
	if v.Real == nil {
		return scalar.Exactly(new(big.Rat))
	}
	return v.Real
}

// Format writes a value of kind k as C would read it.
func (v Value) Format(k ir.Kind) string {
	switch {
	case v.unset:
		return "indeterminate"
	case v.Real != nil:
		return v.Real.String()
	case k.IsFloating():
		text := strconv.FormatFloat(v.Float(), 'g', -1, int(k.Bits()))
		return strings.NewReplacer("NaN", "NAN", "+Inf", "INFINITY", "-Inf", "-INFINITY").Replace(zeroWithSign(text))
	case k == ir.Pointer && v.target == nil && v.Bits == 0:
		return "NULL"
	case k == ir.Pointer && v.target == nil:
		return "(void *)" + strconv.FormatInt(v.Bits, 10)
	case k == ir.Pointer && v.Bits == 0:
		return v.target.address()
	case k == ir.Pointer:
		if path, t := v.target.typ.Find(v.Bits, ir.Void); t != nil {
			return "&" + v.target.name + path
		}
		return "(char *)" + v.target.address() + " + " + strconv.FormatInt(v.Bits, 10)
	case k == ir.Uint64:
		return strconv.FormatUint(uint64(v.Bits), 10)
	}
	return strconv.FormatInt(v.Bits, 10)
}

// Exact is Format, but never gives two numbers the same text.
func (v Value) Exact(k ir.Kind) string {
	text := v.Format(k)
	if v.Real != nil && strings.HasSuffix(text, "...") {
		return v.Real.Rat.String()
	}
	return text
}

// zeroWithSign keeps C from reading -0 as the integer 0.
func zeroWithSign(text string) string {
	if text == "-0" {
		return "-0.0"
	}
	return text
}
