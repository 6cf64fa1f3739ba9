package lra

import (
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
)

// wideRow holds the numbers of a row that has outgrown words. They change in
// place and are swapped, never copied, so that their digits are used again.
type wideRow struct {
	denominator  big.Int
	coefficients []big.Int // parallel to the entries
}

type wideScratch struct {
	spareWide                                 []*wideRow
	scale, factor, common, product, remainder big.Int
	word                                      big.Int
}

func (w *wideRow) resize(n int) {
	w.coefficients = slices.Grow(w.coefficients, max(0, n-len(w.coefficients)))[:n]
}

// exchange swaps the basic variable's number with that at a position, moving
// each to the other side of the equation.
func (w *wideRow) exchange(at int) {
	c := &w.coefficients[at]
	*c, w.denominator = w.denominator, *c
	c.Neg(c)
	w.denominator.Neg(&w.denominator)
}

func (w *wideRow) negate() {
	w.denominator.Neg(&w.denominator)
	for at := range w.coefficients {
		w.coefficients[at].Neg(&w.coefficients[at])
	}
}

func (t *tableau) widen(r *row) {
	if len(t.spareWide) == 0 {
		t.spareWide = append(t.spareWide, new(wideRow))
	}
	r.wide = flat.Pop(&t.spareWide)
	r.wide.resize(len(r.entries))
	r.wide.denominator.SetInt64(r.denominator)
	for at, e := range r.entries {
		r.wide.coefficients[at].SetInt64(e.coefficient)
	}
}

func (t *tableau) releaseWide(r *row) {
	if r.wide != nil {
		t.spareWide, r.wide = append(t.spareWide, r.wide), nil
	}
}

// wideCoefficient reads a number of any row. The result is valid until the next call.
func (t *tableau) wideCoefficient(r *row, at int) *big.Int {
	if r.wide != nil {
		return &r.wide.coefficients[at]
	}
	return t.word.SetInt64(r.entries[at].coefficient)
}

func (t *tableau) removeWideEntry(r *row, at int) {
	t.removeEntry(r, at)
	numbers, end := r.wide.coefficients, len(r.entries)
	numbers[at], numbers[end] = numbers[end], numbers[at]
	r.wide.coefficients = numbers[:end]
}

// substituteWide is substitute for numbers of any size.
func (t *tableau) substituteWide(occurrence cell, source *row) {
	r := &t.rows[occurrence.row]
	if r.wide == nil {
		t.widen(r)
	}
	w := r.wide
	denominator := t.word.SetInt64(source.denominator)
	if source.wide != nil {
		denominator = &source.wide.denominator
	}
	t.common.GCD(nil, nil, denominator, &w.coefficients[occurrence.at])
	t.scale.QuoRem(denominator, &t.common, &t.remainder)
	t.factor.QuoRem(&w.coefficients[occurrence.at], &t.common, &t.remainder)
	t.removeWideEntry(r, int(occurrence.at))

	t.scaleWide(&w.denominator)
	for at := len(r.entries) - 1; at >= 0; at-- {
		c := &w.coefficients[at]
		t.scaleWide(c)
		if position := t.sourceAt[r.entries[at].x]; position != 0 {
			t.matched[position-1] = true
			if c.Add(c, t.product.Mul(&t.factor, t.wideCoefficient(source, int(position-1)))).Sign() == 0 {
				t.removeWideEntry(r, at)
			}
		}
	}
	for at, e := range source.entries {
		if t.matched[at] {
			t.matched[at] = false
			continue
		}
		t.appendEntry(occurrence.row, e.x, 0)
		w.resize(len(r.entries))
		w.coefficients[len(r.entries)-1].Mul(&t.factor, t.wideCoefficient(source, at))
	}
	t.reduceWide(w)
	t.narrow(r)
}

func isOne(n *big.Int) bool { return len(n.Bits()) == 1 && n.Bits()[0] == 1 }

func (t *tableau) scaleWide(n *big.Int) {
	if !isOne(&t.scale) {
		t.product.Mul(n, &t.scale)
		*n, t.product = t.product, *n
	}
}

// reduceWide divides by a guess at the common divisor as it goes, and mends the
// earlier quotients in the rare case that the guess has to shrink.
func (t *tableau) reduceWide(w *wideRow) {
	if len(w.coefficients) == 0 {
		return
	}
	t.common.GCD(nil, nil, &w.denominator, &w.coefficients[0])
	for at := 0; at < len(w.coefficients) && !isOne(&t.common); {
		c := &w.coefficients[at]
		if t.product.QuoRem(c, &t.common, &t.remainder); t.remainder.Sign() == 0 {
			*c, t.product = t.product, *c
			at++
			continue
		}
		t.factor.GCD(nil, nil, &t.common, &t.remainder)
		t.scale.QuoRem(&t.common, &t.factor, &t.remainder)
		t.common.Set(&t.factor)
		for earlier := range at {
			t.scaleWide(&w.coefficients[earlier])
		}
	}
	t.product.QuoRem(&w.denominator, &t.common, &t.remainder)
	w.denominator, t.product = t.product, w.denominator
}

// narrow returns a row to words if it fits, and else refreshes its signs.
func (t *tableau) narrow(r *row) {
	w := r.wide
	fits := w.denominator.BitLen() <= wordBits
	for at := range w.coefficients {
		fits = fits && w.coefficients[at].BitLen() <= wordBits
		r.entries[at].coefficient = int64(w.coefficients[at].Sign())
	}
	r.denominator = 1
	if !fits {
		return
	}
	r.denominator = w.denominator.Int64()
	r.magnitude = uint64(r.denominator)
	for at := range w.coefficients {
		r.entries[at].coefficient = w.coefficients[at].Int64()
		r.magnitude |= absolute(r.entries[at].coefficient)
	}
	t.releaseWide(r)
}
