package scalar

import (
	"math/big"
	"strings"
	"sync"

	"github.com/ALTree/bigfloat"
)

// piCache guards the digits of pi that bigfloat keeps in a global.
var piCache sync.Mutex

// A calculation is a chain of operations that remembers its first fault.
type calculation struct {
	p     Precision
	fault Fault
}

func (c *calculation) keep(x *Real, fault Fault) *Real {
	if c.fault == OK {
		c.fault = fault
	}
	if c.fault != OK {
		return whole(1)
	}
	return x
}

func (c *calculation) do(x *Real, operator byte, y *Real) *Real {
	return c.keep(c.p.Apply(operator, x, y))
}

func (c *calculation) sign(x *Real) int {
	sign, fault := c.p.Compare(x, whole(0))
	c.keep(x, fault)
	return sign
}

// Library applies a function of the maths library to real numbers.
func (p Precision) Library(name string, args ...*Real) (*Real, Fault) {
	piCache.Lock()
	defer piCache.Unlock()
	c := &calculation{p: p}
	name = strings.TrimSuffix(name, SingleSuffix)
	var result *Real
	if len(args) == 1 {
		result = c.unary(name, args[0])
	} else {
		result = c.binary(name, args[0], args[1])
	}
	return result, c.fault
}

func (c *calculation) unary(name string, x *Real) *Real {
	one, two := whole(1), whole(2)
	switch name {
	case "fabs":
		return &Real{new(big.Rat).Abs(x.Rat), x.Approx}
	case "floor", "ceil", "trunc", "round":
		return c.keep(c.p.round(name, x))
	case "sqrt":
		return c.sqrt(x)
	case "exp":
		return c.exp(x)
	case "exp2":
		return c.pow(two, x)
	case "expm1":
		return c.do(c.exp(x), '-', one)
	case "log":
		return c.log(x)
	case "log2":
		return c.do(c.log(x), '/', c.log(two))
	case "log10":
		return c.do(c.log(x), '/', c.log(whole(10)))
	case "log1p":
		return c.log(c.do(x, '+', one))
	case "sinh":
		return c.do(c.do(c.exp(x), '-', c.exp(c.do(whole(0), '-', x))), '/', two)
	case "cosh":
		return c.do(c.do(c.exp(x), '+', c.exp(c.do(whole(0), '-', x))), '/', two)
	case "tanh":
		return c.do(c.unary("sinh", x), '/', c.unary("cosh", x))
	case "sin":
		return c.wave(x, 1)
	case "cos":
		return c.wave(x, 0)
	case "tan":
		return c.do(c.wave(x, 1), '/', c.wave(x, 0))
	case "atan":
		return c.atan(x)
	case "asin":
		return c.do(two, '*', c.atan(c.do(x, '/', c.do(one, '+', c.sqrt(c.do(one, '-', c.do(x, '*', x)))))))
	case "acos":
		return c.do(c.do(two, '*', c.atan(one)), '-', c.unary("asin", x))
	}
	return c.keep(nil, Unsure)
}

func (c *calculation) binary(name string, x, y *Real) *Real {
	switch name {
	case "pow":
		return c.pow(x, y)
	case "ldexp":
		return c.do(x, '*', c.pow(whole(2), y))
	case "hypot":
		return c.sqrt(c.do(c.do(x, '*', x), '+', c.do(y, '*', y)))
	case "fmod":
		return c.do(x, '-', c.do(y, '*', c.unary("trunc", c.do(x, '/', y))))
	case "fmin", "fmax":
		if x.Rat.Cmp(y.Rat) < 0 == (name == "fmin") {
			return &Real{x.Rat, x.Approx || y.Approx}
		}
		return &Real{y.Rat, x.Approx || y.Approx}
	case "copysign":
		return c.do(c.unary("fabs", x), '*', whole(int64(c.sign(y)|1)))
	case "atan2":
		if c.sign(y) > 0 {
			return c.atan(c.do(x, '/', y))
		}
		if c.sign(x) != 0 {
			return c.do(whole(2), '*', c.atan(c.do(c.do(c.binary("hypot", x, y), '-', y), '/', x)))
		}
	}
	return c.keep(nil, Unsure)
}

func (c *calculation) sqrt(x *Real) *Real {
	if c.sign(x) < 0 || c.fault != OK {
		return c.keep(nil, Undefined)
	}
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(x.Rat.Num()), new(big.Int).Sqrt(x.Rat.Denom()))
	if new(big.Rat).Mul(root, root).Cmp(x.Rat) == 0 {
		return &Real{root, x.Approx}
	}
	f := c.p.float(x)
	return c.keep(approximately(f.Sqrt(f)))
}

func (c *calculation) exp(x *Real) *Real {
	if x.Rat.Sign() == 0 {
		return &Real{big.NewRat(1, 1), x.Approx}
	}
	if c.p.float(x).MantExp(nil) > 9 {
		return c.keep(nil, Unsure)
	}
	return c.keep(approximately(bigfloat.Exp(c.p.float(x))))
}

func (c *calculation) log(x *Real) *Real {
	if c.sign(x) <= 0 {
		return c.keep(nil, Undefined)
	}
	if x.Rat.Cmp(big.NewRat(1, 1)) == 0 {
		return &Real{new(big.Rat), x.Approx}
	}
	return c.keep(approximately(bigfloat.Log(c.p.float(x))))
}

func (c *calculation) pow(x, y *Real) *Real {
	if !y.Approx && y.Rat.IsInt() && y.Rat.Num().BitLen() < 32 {
		result, n := whole(1), y.Rat.Num().Int64()
		if n < 0 {
			x, n = c.do(result, '/', x), -n
		}
		for ; n > 0; n >>= 1 {
			if n&1 == 1 {
				result = c.do(result, '*', x)
			}
			if n > 1 {
				x = c.do(x, '*', x)
			}
		}
		return result
	}
	if c.sign(x) == 0 && c.sign(y) > 0 {
		return x
	}
	if c.sign(x) <= 0 || c.p.float(c.do(y, '*', c.log(x))).MantExp(nil) > 9 || c.fault != OK {
		return c.keep(nil, Unsure)
	}
	return c.keep(approximately(bigfloat.Pow(c.p.float(x), c.p.float(y))))
}

// wave sums the Taylor series of cos, from power 0, or of sin, from power 1.
func (c *calculation) wave(x *Real, power int64) *Real {
	if x.Rat.Sign() == 0 {
		return &Real{big.NewRat(1-power, 1), x.Approx}
	}
	if c.p.float(x).MantExp(nil) > 7 {
		return c.keep(nil, Unsure)
	}
	wide := c.p + 256 // the terms grow to e^128 before they cancel
	term, sum := wide.float(whole(1)), wide.float(whole(0))
	if power == 1 {
		term = wide.float(x)
	}
	square := wide.float(x)
	square.Neg(square.Mul(square, square))
	for n := power; n < 4 || term.MantExp(nil) > -int(wide); n += 2 {
		sum.Add(sum, term)
		term.Quo(term.Mul(term, square), wide.float(whole((n+1)*(n+2))))
	}
	return c.keep(approximately(sum.SetPrec(uint(c.p))))
}

// atan halves the angle until Gregory's series converges quickly.
func (c *calculation) atan(x *Real) *Real {
	if x.Rat.Sign() == 0 {
		return x
	}
	const halvings = 8
	wide := c.p + 64
	t, one := wide.float(x), wide.float(whole(1))
	for range halvings {
		secant := new(big.Float).Mul(t, t)
		t.Quo(t, secant.Add(secant.Sqrt(secant.Add(secant, one)), one))
	}
	square, sum := new(big.Float).Mul(t, t), wide.float(whole(0))
	square.Neg(square)
	for n := int64(1); n < int64(wide)/4; n += 2 {
		sum.Add(sum, new(big.Float).Quo(t, wide.float(whole(n))))
		t.Mul(t, square)
	}
	return c.keep(approximately(sum.SetMantExp(sum, halvings).SetPrec(uint(c.p))))
}
