package rewrite

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A pseudo-Boolean constraint becomes its decision diagram, on which unit
// propagation finds every forced literal (Abío, Nieuwenhuis, Oliveras,
// Rodríguez-Carbonell and Mayer-Eichberger, "A New Look at BDDs for
// Pseudo-Boolean Constraints"). With equal weights that is Sinz's sequential
// counter. A diagram that would be too wide is left to the arithmetic.
const (
	meanDiagramWidth = 16
	heaviest         = 1 << 32 // sums of such weights fit a word
)

// A weighted formula adds a positive weight to a sum if it is true.
type weighted struct {
	formula term.ID
	weight  int64
}

// counting returns x <= y without arithmetic, or term.None.
func (b *Builder) counting(x, y term.ID) term.ID {
	items, bound, ok := b.weightedFormulas(b.difference(x, y))
	if !ok {
		return term.None
	}
	slices.SortStableFunc(items, func(p, q weighted) int { return cmp.Compare(q.weight, p.weight) })
	rest := make([]int64, len(items)+1) // the weight of the items from each on
	for at, item := range slices.Backward(items) {
		rest[at] = rest[at+1] + item.weight
	}
	slacks := openSlacks(items, rest, bound)
	if slacks == nil {
		return term.None
	}
	var below []term.ID
	// exceeds says that the items from one on weigh more than a slack.
	exceeds := func(from int, slack int64) term.ID {
		if at, isOpen := slices.BinarySearch(slacks[from], slack); isOpen {
			return below[at]
		}
		return term.True.NotIf(slack >= 0)
	}
	for at, item := range slices.Backward(items) {
		row := make([]term.ID, len(slacks[at]))
		for i, slack := range slacks[at] {
			without, with := exceeds(at+1, slack), exceeds(at+1, slack-item.weight)
			if row[i] = without; with != without {
				row[i] = b.Or(without, b.and(item.formula, with))
			}
		}
		below = row
	}
	return exceeds(0, bound).Not()
}

// openSlacks lists for each item, in order, what may be left of the bound
// before it while the outcome is still open. It returns nil if those are too many.
func openSlacks(items []weighted, rest []int64, bound int64) [][]int64 {
	slacks := make([][]int64, len(items)+1)
	budget := meanDiagramWidth * len(items)
	for at, next := 0, []int64{bound}; at < len(items); at++ {
		next = slices.DeleteFunc(next, func(slack int64) bool { return slack < 0 || slack >= rest[at] })
		slices.Sort(next)
		slacks[at] = slices.Compact(next)
		if budget -= len(slacks[at]); budget < 0 {
			return nil
		}
		next = slices.Clone(slacks[at])
		for _, slack := range slacks[at] {
			next = append(next, slack-items[at].weight)
		}
	}
	return slacks
}

// weightedFormulas spells p <= 0 as a bound on the weight of some formulas, if
// every leaf of p chooses between two numbers.
func (b *Builder) weightedFormulas(p *polynomial) (items []weighted, bound int64, ok bool) {
	p.collect()
	for at, m := range p.monomials {
		condition, then, otherwise, isChoice := b.numberChoice(m.Var)
		if !isChoice {
			return nil, 0, false
		}
		p.constant = p.constant.Add(m.Coefficient.Mul(otherwise))
		p.monomials[at] = times(m.Coefficient.Mul(then.Sub(otherwise)), condition)
	}
	if p.collect(); len(p.monomials) == 0 {
		return nil, 0, false
	}
	p.scale(p.content().Inv())
	for _, m := range p.monomials {
		if m.Coefficient.Sign() < 0 {
			p.constant, m = p.constant.Add(m.Coefficient), times(m.Coefficient.Neg(), m.Var.Not())
		}
		if m.Coefficient.Cmp(num.Int(heaviest)) > 0 {
			return nil, 0, false
		}
		weight, _ := m.Coefficient.Int64()
		items = append(items, weighted{m.Var, weight})
	}
	bound, ok = p.constant.Neg().Floor().Int64()
	return items, bound, ok
}
