// Package scalar computes with floating-point numbers: as IEEE 754 does, and
// as real numbers at high precision.
package scalar

import (
	"math"
	"strings"
)

// SingleSuffix ends the name of the float form of a function that is not exact.
const SingleSuffix = "/float"

// IsExact reports whether IEEE 754 fixes the results of a function of the
// maths library. Those of the others depend on the library.
func IsExact(name string) bool {
	switch name {
	case "sqrt", "fabs", "floor", "ceil", "trunc", "round", "rint", "nearbyint", "logb",
		"fmod", "remainder", "fmin", "fmax", "copysign", "ldexp":
		return true
	}
	return false
}

// Arity returns the number of arguments of a function of the maths library, or
// 0 if the name is unknown.
func Arity(name string) int {
	switch {
	case unary(name) != nil:
		return 1
	case binary(name) != nil:
		return 2
	}
	return 0
}

// Library applies a function of the maths library. The result is sure if
// every library gives it; a good one is otherwise within a few ulps.
func Library(name string, args ...float64) (result float64, sure bool) {
	name = strings.TrimSuffix(name, SingleSuffix)
	x := args[0]
	if len(args) == 1 {
		result = unary(name)(x)
		special := math.IsNaN(x) || (x == 0 || x == 1 || math.IsInf(x, 0)) && result == math.Trunc(result)
		return result, IsExact(name) || special
	}
	y := args[1]
	result = binary(name)(x, y)
	switch name {
	case "fmin", "fmax": // either zero may be chosen
		return result, x != y || math.Signbit(x) == math.Signbit(y)
	case "copysign":
		return result, !math.IsNaN(y) || math.IsNaN(x)
	case "pow":
		whole := x == math.Trunc(x) && y == math.Trunc(y)
		return result, y == 0 || y == 1 || x == 1 || whole && (x == 2 || y > 0 && math.Abs(result) < 1<<24)
	}
	return result, IsExact(name)
}

func unary(name string) func(float64) float64 {
	switch name {
	case "sqrt":
		return math.Sqrt
	case "fabs":
		return math.Abs
	case "floor":
		return math.Floor
	case "ceil":
		return math.Ceil
	case "trunc":
		return math.Trunc
	case "round":
		return math.Round
	case "rint", "nearbyint":
		return math.RoundToEven
	case "logb":
		return math.Logb
	case "cbrt":
		return math.Cbrt
	case "exp":
		return exp
	case "exp2":
		return math.Exp2
	case "expm1":
		return math.Expm1
	case "log":
		return log
	case "log2":
		return math.Log2
	case "log10":
		return func(x float64) float64 { return log(x) / math.Ln10 }
	case "log1p":
		return math.Log1p
	case "erf":
		return math.Erf
	case "erfc":
		return math.Erfc
	case "tgamma":
		return math.Gamma
	case "lgamma":
		return logGamma
	}
	return circular(name)
}

// exp avoids the early overflow of Go's assembly.
func exp(x float64) float64 {
	if x > 709 {
		return math.Exp(x-1) * math.E
	}
	return math.Exp(x)
}

// log scales subnormal numbers, which Go's assembly does not expect.
func log(x float64) float64 {
	if 0 < x && x < 0x1p-1022 {
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}

func logGamma(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.Inf(1)
	}
	y, _ := math.Lgamma(x)
	return y
}

func circular(name string) func(float64) float64 {
	switch name {
	case "sin":
		return math.Sin
	case "cos":
		return math.Cos
	case "tan":
		return math.Tan
	case "asin":
		return math.Asin
	case "acos":
		return math.Acos
	case "atan":
		return math.Atan
	case "sinh":
		return math.Sinh
	case "cosh":
		return math.Cosh
	case "tanh":
		return math.Tanh
	case "asinh":
		return math.Asinh
	case "acosh":
		return math.Acosh
	case "atanh":
		return math.Atanh
	}
	return nil
}

func binary(name string) func(x, y float64) float64 {
	switch name {
	case "pow":
		return math.Pow
	case "atan2":
		return math.Atan2
	case "hypot":
		return math.Hypot
	case "fmod":
		return math.Mod
	case "remainder":
		return math.Remainder
	case "copysign":
		return math.Copysign
	case "ldexp":
		return func(x, y float64) float64 { return math.Ldexp(x, int(max(-1e4, min(y, 1e4)))) }
	case "fmin", "fmax":
		return func(x, y float64) float64 {
			if math.IsNaN(y) || !math.IsNaN(x) && x < y == (name == "fmin") {
				return x
			}
			return y
		}
	}
	return nil
}
