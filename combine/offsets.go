package combine

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// So many terms at constant distances from each other are avoided by bounds, not one by one.
const fewestForRange = 3

// hasForm is false while proving, since a lemma is then to belong to one theory.
func (c *combination) hasForm(n node) bool {
	return c.certifier == nil && c.SortOf(n).IsNumeric() && c.graph.IsShared(n)
}

func (c *combination) AreOffsets(a, b node) bool {
	if !c.hasForm(a) || !c.hasForm(b) {
		return false
	}
	sum, value := c.equation(a, b)
	return len(sum) == 0 && !value.IsZero()
}

func (c *combination) AppendClashes(out []theory.Lit, n node, others []node) []theory.Lit {
	var numeric []node
	for _, other := range others {
		if len(others) >= fewestForRange && c.hasForm(n) && c.hasForm(other) {
			numeric = append(numeric, other)
		} else {
			out = append(out, engine.Woken(c.core, c.graph.Equal(n, other)))
		}
	}
	bySum := func(a, b node) int { return slices.CompareFunc(c.formOf(a).Sum, c.formOf(b).Sum, compareMonomials) }
	for slices.SortStableFunc(numeric, bySum); len(numeric) > 0; {
		size := 1
		for size < len(numeric) && bySum(numeric[0], numeric[size]) == 0 {
			size++
		}
		if size >= fewestForRange {
			out = c.appendRange(out, n, numeric[:size])
		} else {
			for _, other := range numeric[:size] {
				out = append(out, engine.Woken(c.core, c.graph.Equal(n, other)))
			}
		}
		numeric = numeric[size:]
	}
	return out
}

func compareMonomials(a, b engine.Monomial) int {
	return cmp.Or(num.ByVar(a, b), a.Coefficient.Cmp(b.Coefficient))
}

// appendRange appends the bounds by which n would reach the nearest of some
// offsets of one term, from above and from below.
func (c *combination) appendRange(out []theory.Lit, n node, offsets []node) []theory.Lit {
	slices.SortFunc(offsets, func(a, b node) int { return c.formOf(a).Constant.Cmp(c.formOf(b).Constant) })
	value := c.Number(c.formOf(n))
	above, _ := slices.BinarySearchFunc(offsets, &value, func(other node, value *num.Delta) int {
		own := c.Number(c.formOf(other))
		return own.Cmp(value)
	})
	if sum, _ := c.equation(n, offsets[0]); len(sum) == 0 {
		return out
	}
	if above > 0 {
		out = append(out, c.decided(c.arithmetic.AtMost(c.equation(n, offsets[above-1]))))
	}
	if above < len(offsets) {
		out = append(out, c.decided(c.arithmetic.AtLeast(c.equation(n, offsets[above]))))
	}
	return out
}
