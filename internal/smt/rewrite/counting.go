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

// A Weighted formula adds a positive weight to a sum if it is true.
type Weighted struct {
	Formula term.ID
	Weight  int64
}

// A Diagram decides whether some items weigh more than a bound.
type Diagram struct {
	Items []Weighted
	Bound int64
	// Slacks lists for each item what may be left of the bound before it while the outcome is open.
	Slacks [][]int64
	nodes  [][]term.ID // likewise
}

// Exceeds returns the formula that the items from one on weigh more than a slack, and whether that is open.
func (d *Diagram) Exceeds(from int, slack int64) (formula term.ID, isOpen bool) {
	if at, isOpen := slices.BinarySearch(d.Slacks[from], slack); isOpen {
		return d.nodes[from][at], true
	}
	return term.True.NotIf(slack >= 0), false
}

// Diagram returns that of x <= y, or nil.
func (b *Builder) Diagram(x, y term.ID) *Diagram {
	items, bound, ok := b.weightedFormulas(b.difference(x, y))
	if !ok {
		return nil
	}
	slices.SortStableFunc(items, func(p, q Weighted) int { return cmp.Compare(q.Weight, p.Weight) })
	rest := make([]int64, len(items)+1) // the weight of the items from each on
	for at, item := range slices.Backward(items) {
		rest[at] = rest[at+1] + item.Weight
	}
	d := &Diagram{items, bound, openSlacks(items, rest, bound), make([][]term.ID, len(items))}
	if d.Slacks == nil {
		return nil
	}
	for at, item := range slices.Backward(items) {
		for _, slack := range d.Slacks[at] {
			node, _ := d.Exceeds(at+1, slack)
			if with, _ := d.Exceeds(at+1, slack-item.Weight); with != node {
				node = b.Or(node, b.and(item.Formula, with))
			}
			d.nodes[at] = append(d.nodes[at], node)
		}
	}
	return d
}

// openSlacks returns those of a diagram, in order, or nil if they are too many.
func openSlacks(items []Weighted, rest []int64, bound int64) [][]int64 {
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
			next = append(next, slack-items[at].Weight)
		}
	}
	return slacks
}

// weightedFormulas spells p <= 0 as a bound on the weight of some formulas, if
// every leaf of p chooses between two numbers.
func (b *Builder) weightedFormulas(p *polynomial) (items []Weighted, bound int64, ok bool) {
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
		items = append(items, Weighted{m.Var, weight})
	}
	bound, ok = p.constant.Neg().Floor().Int64()
	return items, bound, ok
}
