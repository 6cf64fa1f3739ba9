package model

import (
	"math/big"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A bit-vector is its value without sign. Each operator is worked out over the
// integers, and the result is taken modulo a power of two.

func powerOfTwo(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }

// wrapped returns n modulo 2^width.
func wrapped(n *big.Int, width int) *big.Int {
	if n.Sign() >= 0 && n.BitLen() <= width {
		return n
	}
	mask := powerOfTwo(width)
	return mask.And(n, mask.Sub(mask, big.NewInt(1)))
}

// signed reads a bit-vector in two's complement.
func signed(n *big.Int, width int) *big.Int {
	if n.Bit(width-1) == 0 {
		return n
	}
	return new(big.Int).Sub(n, powerOfTwo(width))
}

func (e *Evaluator) bitVector(id term.ID, args []value) value {
	kind := e.terms.Kind(id)
	if kind == term.BitVec {
		return e.integer(e.terms.WordOf(id).Big())
	}
	x, width := e.numbers[args[0]].Num(), e.terms.Width(e.terms.Args(id)[0])
	if e.terms.Sort(id) == term.Bool {
		return boolean(bitPredicate(kind, x, e.numbers[args[len(args)-1]].Num(), width))
	}
	switch kind {
	case term.UBVToInt:
		return args[0]
	case term.SBVToInt:
		return e.integer(signed(x, width))
	case term.ZeroExtend, term.IntToBV:
	case term.SignExtend:
		x = signed(x, width)
	case term.Extract:
		x = new(big.Int).Rsh(x, uint(e.terms.LowestBit(id)))
	case term.BVNot:
		x = new(big.Int).Not(x)
	case term.BVNeg:
		x = new(big.Int).Neg(x)
	default:
		for at, arg := range e.terms.Args(id)[1:] {
			e.poll()
			x = wrapped(bitOperation(kind, x, e.numbers[args[at+1]].Num(), e.terms.Width(arg)), e.terms.Width(id))
		}
	}
	return e.integer(wrapped(x, e.terms.Width(id)))
}

// bitOperation is given the width of y.
func bitOperation(kind term.Kind, x, y *big.Int, width int) *big.Int {
	z, distance := new(big.Int), uint(width)
	if y.IsUint64() {
		distance = uint(min(y.Uint64(), uint64(width)))
	}
	switch kind {
	case term.Concat:
		return z.Or(z.Lsh(x, uint(width)), y)
	case term.BVAnd:
		return z.And(x, y)
	case term.BVOr:
		return z.Or(x, y)
	case term.BVXor:
		return z.Xor(x, y)
	case term.BVAdd:
		return z.Add(x, y)
	case term.BVSub:
		return z.Sub(x, y)
	case term.BVMul:
		return z.Mul(x, y)
	case term.BVShl:
		return z.Lsh(x, distance)
	case term.BVLShr:
		return z.Rsh(x, distance)
	case term.BVAShr:
		return z.Rsh(signed(x, width), distance)
	case term.BVUDiv, term.BVURem:
		return bitDivision(kind, x, y)
	case term.BVSDiv, term.BVSRem, term.BVSMod:
		return bitDivision(kind, signed(x, width), signed(y, width))
	default:
		panic("model: no meaning for the operator " + kind.String())
	}
}

func bitDivision(kind term.Kind, x, y *big.Int) *big.Int {
	isQuotient := kind == term.BVUDiv || kind == term.BVSDiv
	switch {
	case y.Sign() == 0 && !isQuotient:
		return x
	case y.Sign() == 0 && x.Sign() < 0:
		return big.NewInt(1)
	case y.Sign() == 0:
		return big.NewInt(-1)
	case isQuotient:
		return new(big.Int).Quo(x, y)
	}
	remainder := new(big.Int).Rem(x, y)
	if kind == term.BVSMod && remainder.Sign() == -y.Sign() {
		remainder.Add(remainder, y)
	}
	return remainder
}

func bitPredicate(kind term.Kind, x, y *big.Int, width int) bool {
	z, sx, sy := new(big.Int), signed(x, width), signed(y, width)
	overflows := func(n *big.Int) bool { return wrapped(n, width).Cmp(n) != 0 }
	overflowsSigned := func(n *big.Int) bool { return signed(wrapped(n, width), width).Cmp(n) != 0 }
	switch kind {
	case term.BVULt:
		return x.Cmp(y) < 0
	case term.BVULe:
		return x.Cmp(y) <= 0
	case term.BVUGt:
		return x.Cmp(y) > 0
	case term.BVUGe:
		return x.Cmp(y) >= 0
	case term.BVSLt:
		return sx.Cmp(sy) < 0
	case term.BVSLe:
		return sx.Cmp(sy) <= 0
	case term.BVSGt:
		return sx.Cmp(sy) > 0
	case term.BVSGe:
		return sx.Cmp(sy) >= 0
	case term.BVUAddO:
		return overflows(z.Add(x, y))
	case term.BVUSubO:
		return overflows(z.Sub(x, y))
	case term.BVUMulO:
		return overflows(z.Mul(x, y))
	case term.BVNegO:
		return overflowsSigned(z.Neg(sx))
	case term.BVSAddO:
		return overflowsSigned(z.Add(sx, sy))
	case term.BVSSubO:
		return overflowsSigned(z.Sub(sx, sy))
	case term.BVSMulO:
		return overflowsSigned(z.Mul(sx, sy))
	case term.BVSDivO:
		return y.Sign() != 0 && overflowsSigned(z.Quo(sx, sy))
	default:
		panic("model: no meaning for the operator " + kind.String())
	}
}
