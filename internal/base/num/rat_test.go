package num

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

// edges returns integers of both signs around each size at which a word, or a
// product or sum of words, overflows.
func edges(shifts ...uint) []*big.Int {
	list := []*big.Int{big.NewInt(0), big.NewInt(6), big.NewInt(-15), big.NewInt(3037000500)}
	for _, shift := range shifts {
		for offset := int64(-1); offset <= 1; offset++ {
			n := new(big.Int).Lsh(big.NewInt(1), shift)
			n.Add(n, big.NewInt(offset))
			list = append(list, n, new(big.Int).Neg(n))
		}
	}
	return list
}

func edgeFractions() (list []*big.Rat) {
	for _, n := range edges(1, 32, 62, 63, 64) {
		for _, d := range edges(1, 63) {
			if d.Sign() > 0 {
				list = append(list, new(big.Rat).SetFrac(n, d))
			}
		}
	}
	return list
}

// same checks the value, and that it has its one representation.
func same(t *testing.T, want *big.Rat, got Rat, op string, operands ...*big.Rat) {
	t.Helper()
	canonical := FromBigRat(want)
	fits := want.Num().BitLen() < 64 && want.Denom().BitLen() < 64
	if got.BigRat().Cmp(want) != 0 || !got.Equal(canonical) || got.Hash() != canonical.Hash() || got.IsWide() == fits {
		t.Fatalf("%s%v = %v (%#v), want %v", op, operands, got, got, want)
	}
}

func whole(n *big.Int) *big.Rat { return new(big.Rat).SetInt(n) }

func floor(x *big.Rat) *big.Rat { return whole(new(big.Int).Div(x.Num(), x.Denom())) }

func TestUnaryOperations(t *testing.T) {
	for _, x := range edgeFractions() {
		a, negated := FromBigRat(x), new(big.Rat).Neg(x)
		same(t, negated, a.Neg(), "Neg", x)
		same(t, new(big.Rat).Abs(x), a.Abs(), "Abs", x)
		same(t, floor(x), a.Floor(), "Floor", x)
		same(t, new(big.Rat).Neg(floor(negated)), a.Ceil(), "Ceil", x)
		same(t, floor(new(big.Rat).Add(x, big.NewRat(1, 2))), a.Round(), "Round", x)
		same(t, whole(x.Num()), a.Num(), "Num", x)
		same(t, whole(x.Denom()), a.Den(), "Den", x)
		if x.Sign() != 0 {
			same(t, new(big.Rat).Inv(x), a.Inv(), "Inv", x)
		}
		same(t, x, a, "the operand, afterwards", x)

		require.Equal(t, x.Sign(), a.Sign())
		require.Equal(t, x.Sign() == 0, a.IsZero())
		require.Equal(t, x.IsInt(), a.IsInt())
		require.Equal(t, x.RatString() == "1", a.IsOne())
		require.Equal(t, x.RatString() == "1" || x.RatString() == "-1", a.IsUnit())
		require.Equal(t, x.RatString(), a.String())
		require.Equal(t, max(x.Num().BitLen(), x.Denom().BitLen()), a.BitLen())
		require.Zero(t, x.Num().Cmp(a.BigNum(new(big.Int))))
		approximation, _ := x.Float64()
		require.InDelta(t, approximation, a.Float64(), math.Abs(approximation)*1e-15)
		n, ok := a.Int64()
		require.Equal(t, x.IsInt() && x.Num().BitLen() < 64, ok)
		require.True(t, !ok || n == x.Num().Int64())
	}
	require.Panics(t, func() { Rat{}.Inv() })
}

func TestBinaryOperations(t *testing.T) {
	fractions := edgeFractions()
	for _, x := range fractions {
		a := FromBigRat(x)
		for _, y := range fractions {
			b := FromBigRat(y)
			same(t, new(big.Rat).Add(x, y), a.Add(b), "Add", x, y)
			same(t, new(big.Rat).Sub(x, y), a.Sub(b), "Sub", x, y)
			same(t, new(big.Rat).Mul(x, y), a.Mul(b), "Mul", x, y)
			if y.Sign() != 0 {
				same(t, new(big.Rat).Quo(x, y), a.Div(b), "Div", x, y)
			}
			left, right := new(big.Int).Mul(x.Num(), y.Denom()), new(big.Int).Mul(y.Num(), x.Denom())
			common := new(big.Rat).SetFrac(left.GCD(nil, nil, left, right), right.Mul(x.Denom(), y.Denom()))
			same(t, common, GCD(a, b), "GCD", x, y)
			if order := x.Cmp(y); a.Cmp(b) != order || a.Equal(b) != (order == 0) {
				t.Fatalf("%v and %v compare wrongly", x, y)
			}
		}
		same(t, x, a, "the operand, afterwards", x)
	}
}

func TestIntegerOperations(t *testing.T) {
	integers := edges(1, 31, 32, 62, 63, 64, 127)
	for _, x := range integers {
		for _, y := range integers {
			if x.IsInt64() && y.IsInt64() {
				checkWords(t, x, y)
			}
			if y.Sign() != 0 {
				a, b, operands := FromBigInt(x), FromBigInt(y), []*big.Rat{whole(x), whole(y)}
				same(t, whole(new(big.Int).Div(x, y)), a.EuclideanDiv(b), "EuclideanDiv", operands...)
				same(t, whole(new(big.Int).Mod(x, y)), a.EuclideanMod(b), "EuclideanMod", operands...)
				same(t, new(big.Rat).SetFrac(x, y), FromBigFrac(x, y), "FromBigFrac", operands...)
			}
		}
	}
}

func checkWords(t *testing.T, x, y *big.Int) {
	a, b := x.Int64(), y.Int64()
	same(t, whole(x), Int(a), "Int", whole(x))
	if b != 0 {
		same(t, big.NewRat(1, 1).SetFrac(x, y), Frac(a, b), "Frac", whole(x), whole(y))
	}
	agrees := func(want *big.Int) func(int64, bool) {
		return func(got int64, ok bool) {
			require.Equal(t, want.BitLen() < 64, ok, "%d and %d", a, b)
			require.True(t, !ok || got == want.Int64(), "%d and %d", a, b)
		}
	}
	agrees(new(big.Int).Add(x, y))(Add64(a, b))
	agrees(new(big.Int).Mul(x, y))(Mul64(a, b))
	if a != math.MinInt64 && b != math.MinInt64 {
		agrees(new(big.Int).GCD(nil, nil, x, y))(GCD64(a, b), true)
	}
}

func TestBigNumbersAreCopied(t *testing.T) {
	x := whole(new(big.Int).Lsh(big.NewInt(1), 70))
	a, b := FromBigRat(x), FromBigInt(x.Num())
	for _, n := range []*big.Int{x.Num(), a.BigRat().Num(), b.BigNum(new(big.Int))} {
		n.SetBit(n, 0, 1)
	}
	require.Equal(t, "1180591620717411303424", a.String())
	require.Equal(t, "1180591620717411303424", b.String())
}

func TestWordsAllocateNothing(t *testing.T) {
	a, b := Frac(1<<20+1, 3), Frac(-7, 1<<20)
	require.Zero(t, testing.AllocsPerRun(10, func() { a.Add(b).Mul(b).Div(a).Floor().Cmp(GCD(a, b)) }))
}

// TestDelta compares each operation with its meaning at a very small δ.
func TestDelta(t *testing.T) {
	var deltas []Delta
	for n := range int64(7) {
		for eps := range int64(3) {
			deltas = append(deltas, Delta{Frac(n-3, 2), Int(2*eps - 2)})
		}
	}
	tiny, k := Frac(1, 1000), Frac(-2, 3)
	for _, a := range deltas {
		x := a.At(tiny)
		require.Equal(t, x.Floor(), a.Floor())
		require.Equal(t, x.Ceil(), a.Ceil())
		require.Equal(t, x.IsInt(), a.IsInt())
		require.Equal(t, x.IsZero(), a.IsZero())
		for _, b := range deltas {
			y := b.At(tiny)
			sum, difference, inPlace := a.Add(b.Scale(k)), a.Sub(b), a
			inPlace.AddScaled(k, &b)
			require.Equal(t, x.Add(y.Mul(k)), sum.At(tiny))
			require.Equal(t, sum, inPlace)
			require.Equal(t, x.Sub(y), difference.At(tiny))
			require.Equal(t, x.Cmp(y), a.Cmp(&b))
			require.Equal(t, x.Equal(y), a.Equal(&b))
		}
	}
}
