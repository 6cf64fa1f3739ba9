package num

import (
	"math"
	"math/big"

	"github.com/sooth-smt/sooth/internal/base/flat"
)

// fraction is a number in lowest terms that does not fit words. It is never
// changed once a Rat points to it, so fractions may share digits.
type fraction struct{ num, den big.Int }

// FromBigInt returns n as a Rat, which keeps no reference to n.
func FromBigInt(n *big.Int) Rat {
	if fitsWord(n) {
		return Rat{num: n.Int64()}
	}
	f := new(fraction)
	f.num.Set(n)
	f.den.SetInt64(1)
	return f.rat()
}

// FromBigRat returns r as a Rat, which keeps no reference to r.
func FromBigRat(r *big.Rat) Rat {
	if r.IsInt() {
		return FromBigInt(r.Num())
	}
	f := new(fraction)
	f.num.Set(r.Num())
	f.den.Set(r.Denom())
	return f.rat()
}

// FromBigFrac returns n/d. The denominator must not be zero.
func FromBigFrac(n, d *big.Int) Rat {
	f := new(fraction)
	var common big.Int
	common.GCD(nil, nil, n, d)
	if d.Sign() < 0 {
		common.Neg(&common)
	}
	f.num.Quo(n, &common)
	f.den.Quo(d, &common)
	return f.rat()
}

// BigRat returns a as a new big.Rat.
func (a Rat) BigRat() *big.Rat {
	if a.wide != nil {
		return new(big.Rat).SetFrac(&a.wide.num, &a.wide.den)
	}
	return big.NewRat(a.num, a.denm1+1)
}

// BigNum stores the numerator of a in z and returns z.
func (a Rat) BigNum(z *big.Int) *big.Int {
	if a.wide != nil {
		return z.Set(&a.wide.num)
	}
	return z.SetInt64(a.num)
}

func fitsWord(n *big.Int) bool { return n.IsInt64() && n.Int64() != math.MinInt64 }

func isOne(n *big.Int) bool {
	digits := n.Bits()
	return len(digits) == 1 && digits[0] == 1
}

// rat wraps f, or unwraps it if it fits words.
func (f *fraction) rat() Rat {
	if fitsWord(&f.num) && fitsWord(&f.den) {
		return Rat{num: f.num.Int64(), denm1: f.den.Int64() - 1}
	}
	if f.num.Sign() == 0 {
		return Rat{}
	}
	return Rat{num: int64(f.num.Sign()), denm1: -1, wide: f}
}

// widen views a as a fraction, using scratch if a is word-sized.
func (a Rat) widen(scratch *fraction) *fraction {
	if a.wide != nil {
		return a.wide
	}
	scratch.num.SetInt64(a.num)
	scratch.den.SetInt64(a.denm1 + 1)
	return scratch
}

func (f *fraction) isInt() bool { return isOne(&f.den) }

func (f *fraction) equal(g *fraction) bool {
	return f.num.Cmp(&g.num) == 0 && f.den.Cmp(&g.den) == 0
}

func (f *fraction) neg() Rat {
	g := *f
	g.num.Neg(&g.num)
	return g.rat()
}

func (f *fraction) inv() Rat {
	g := fraction{num: f.den, den: f.num}
	if g.den.Sign() < 0 {
		g.num.Neg(&g.num)
		g.den.Neg(&g.den)
	}
	return g.rat()
}

func (f *fraction) hash() uint64 {
	h := uint64(f.num.Sign())
	for _, part := range [][]big.Word{f.num.Bits(), f.den.Bits()} {
		for _, digit := range part {
			h = flat.Mix(h, uint64(digit))
		}
	}
	return h
}

func addWide(a, b Rat) Rat {
	var aScratch, bScratch fraction
	x, y := a.widen(&aScratch), b.widen(&bScratch)
	sum := new(fraction)
	var common, xDen, yDen, product big.Int
	common.GCD(nil, nil, &x.den, &y.den)
	xDen.Quo(&x.den, &common)
	yDen.Quo(&y.den, &common)
	sum.num.Add(sum.num.Mul(&x.num, &yDen), product.Mul(&y.num, &xDen))
	if !isOne(&common) {
		common.GCD(nil, nil, &sum.num, &common)
		sum.num.Quo(&sum.num, &common)
		yDen.Quo(&y.den, &common)
	}
	sum.den.Mul(&xDen, &yDen)
	return sum.rat()
}

func mulWide(a, b Rat) Rat {
	var aScratch, bScratch fraction
	x, y := a.widen(&aScratch), b.widen(&bScratch)
	xNum, yDen := cancel(&x.num, &y.den)
	yNum, xDen := cancel(&y.num, &x.den)
	product := new(fraction)
	product.num.Mul(xNum, yNum)
	product.den.Mul(xDen, yDen)
	return product.rat()
}

// cancel divides n and d by their common factor without changing them.
func cancel(n, d *big.Int) (*big.Int, *big.Int) {
	if isOne(d) {
		return n, d
	}
	var common big.Int
	if isOne(common.GCD(nil, nil, n, d)) {
		return n, d
	}
	return new(big.Int).Quo(n, &common), new(big.Int).Quo(d, &common)
}

func cmpWide(a, b Rat) int {
	var aScratch, bScratch fraction
	x, y := a.widen(&aScratch), b.widen(&bScratch)
	var left, right big.Int
	return left.Mul(&x.num, &y.den).Cmp(right.Mul(&y.num, &x.den))
}

func gcdWide(a, b Rat) Rat {
	var aScratch, bScratch fraction
	return FromBigInt(new(big.Int).GCD(nil, nil, &a.widen(&aScratch).num, &b.widen(&bScratch).num))
}

// PowerOfTwo returns 2 to a power that is not negative.
func PowerOfTwo(exponent int) Rat { return FromBigInt(new(big.Int).Lsh(big.NewInt(1), uint(exponent))) }
