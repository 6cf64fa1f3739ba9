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
	// Bits is an integer, the bits of a double, or the offset of a pointer.
	Bits int64
	// Real stands for Bits if floating types are read as reals; nil is zero.
	Real   *scalar.Real
	target *object
	unset  bool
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

// IsSet reports whether the value is not indeterminate.
func (v Value) IsSet() bool { return !v.unset }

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
	case k == ir.Pointer && v.target == nil:
		return "NULL"
	case k == ir.Pointer && v.Bits == 0:
		return v.target.address()
	case k == ir.Pointer:
		return "&" + v.target.name + v.target.typ.PathTo(v.Bits)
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

// A Space is a class of inputs.
type Space uint8

// The spaces.
const (
	Param   Space = iota // a parameter that is no pointer
	IsNull               // whether a pointer parameter is null
	Pointee              // memory reached through a parameter
	Global
	Opaque // the result of a call of a function with no body
)

// A Place names one scalar of the input, alike for both programs.
type Place struct {
	Space Space
	Kind  ir.Kind
	Name  string // of an Opaque call, with its arguments
	Cell  int64
}

// Inputs give a value to every place, and remember which were asked for.
type Inputs struct {
	Values map[Place]Value
	// Fill, if not nil, chooses the values that are missing. They are zero otherwise.
	Fill func(Place) Value
	// FromStart makes globals hold their initial values.
	FromStart bool

	// Read lists the places asked for, in order, and Labels names them in C.
	Read   []Place
	Labels map[Place]string
}

func (in *Inputs) at(place Place, whole *ir.Type) Value {
	if in.Labels == nil {
		in.Labels = map[Place]string{}
	}
	if in.Values == nil {
		in.Values = map[Place]Value{}
	}
	value, known := in.Values[place]
	if !known && in.Fill != nil {
		value = in.Fill(place)
	}
	if _, read := in.Labels[place]; !read {
		in.Values[place], in.Labels[place] = value, place.Name+whole.PathTo(place.Cell)
		in.Read = append(in.Read, place)
	}
	return value
}

// CallName returns the Name of the places that hold the result of a call.
func CallName(function string, args []string) string {
	return function + "(" + strings.Join(args, ", ") + ")"
}
