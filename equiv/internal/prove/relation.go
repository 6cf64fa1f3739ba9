package prove

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
)

// maxCoefficientBits keeps accidents of a few points from becoming guesses.
const maxCoefficientBits = 24

// A relation is the strongest conjunction, of linear equations and of some given
// inequalities, that holds at all the points added to it. The equations span the
// affine hull of the points (Karr, 1976). Adding a point that it does not hold at
// weakens it, which can happen only finitely often.
type relation struct {
	// equations have a coefficient for each column, and last a constant.
	equations [][]number
	bounds    []bound
	// bits, if not zero, makes the equations hold modulo 2 to the bits.
	bits uint
}

// A bound says that column left is at most column right plus slack. Column -1 is zero.
type bound struct {
	left, right int
	slack       int64
}

// newRelation returns the relation of no points, which is false.
func newRelation(columns int, bounds []bound) *relation {
	r := &relation{bounds: bounds}
	for i := range columns + 1 {
		equation := make([]number, columns+1)
		equation[i] = formula.N(1)
		r.equations = append(r.equations, equation)
	}
	return r
}

// comparisons returns the bounds between a column and another, either way round.
func comparisons(i, j int, offset int64) (bounds []bound) {
	for slack := int64(-1); slack <= 1; slack++ {
		bounds = append(bounds, bound{i, j, offset + slack}, bound{j, i, slack - offset})
	}
	return bounds
}

func (r *relation) add(point []number) {
	at := func(column int) number {
		if column < 0 {
			return formula.N(0)
		}
		return point[column]
	}
	r.bounds = slices.DeleteFunc(r.bounds, func(b bound) bool { return at(b.left).Cmp(at(b.right).Add(formula.N(b.slack))) > 0 })

	if r.bits > 0 { // numbers that have wrapped are best taken for small negative ones
		half := formula.PowerOfTwo(r.bits - 1)
		point = slices.Clone(point)
		for i, x := range point {
			point[i] = x.Add(half).Mod(formula.PowerOfTwo(r.bits)).Sub(half)
		}
	}

	// The last equation that fails is used up in mending the others.
	var pivot []number
	var miss number
	for i, equation := range slices.Backward(r.equations) {
		residue := equation[len(point)]
		for column, x := range point {
			residue = residue.Add(x.Mul(equation[column]))
		}
		switch {
		case residue.Is(0):
		case pivot == nil:
			pivot, miss = equation, residue
			r.equations = slices.Delete(r.equations, i, i+1)
		default:
			divisor := formula.N(0)
			for column := range equation {
				equation[column] = equation[column].Mul(miss).Sub(pivot[column].Mul(residue))
				divisor = divisor.GCD(equation[column])
			}
			for column := range equation {
				equation[column] = equation[column].Quo(divisor)
			}
		}
	}
}

// of says that the relation holds of some terms.
func (r *relation) of(b *formula.Builder, columns []*node) *node {
	var claims []*node
	for _, equation := range r.equations {
		if slices.ContainsFunc(equation[:len(columns)], func(c number) bool { return c.Size() > maxCoefficientBits }) {
			continue
		}
		sum := b.Combine(formula.Int, equation[len(columns)], equation, columns)
		if r.bits > 0 {
			sum = b.Mod(sum, formula.PowerOfTwo(r.bits))
		}
		claims = append(claims, b.Eq(sum, b.Int(0)))
	}
	padded := append([]*node{b.Int(0)}, columns...)
	for _, limit := range r.bounds {
		claims = append(claims, b.Le(padded[limit.left+1], b.Shift(padded[limit.right+1], formula.N(limit.slack))))
	}
	return b.And(claims...)
}

// forget makes the relation true.
func (r *relation) forget() { *r = relation{} }
