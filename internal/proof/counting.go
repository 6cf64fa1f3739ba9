package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Each node of a decision diagram is equated with a bound on the sum of the items from
// its own on. That follows by a schema from the same for its two children.

// A suffix is such a sum, with what has been proved of it.
type suffix struct {
	sum    term.ID
	weight int64
	bounds [2]term.ID            // that it is at least 0, and at most its weight
	units  map[term.ID]clauseRef // of the bounds, and of the equations of its nodes
}

// counted equates a comparison of normal terms with y, the root of its diagram.
func (p *prover) counted(comparison term.ID, diagram *rewrite.Diagram, y term.ID) clauseRef {
	t := p.terms
	atMost := func(sum term.ID, limit int64) term.ID { return t.Le(sum, p.integer(limit)) }
	// claim is the equation of a node, or else the bound that settles it.
	claim := func(s suffix, from int, slack int64) term.ID {
		if node, isOpen := diagram.Exceeds(from, slack); isOpen {
			return t.Eq(atMost(s.sum, slack), node.Not())
		}
		return s.bounds[min(1, max(0, slack+1))]
	}
	below := suffix{sum: p.zero(), bounds: [2]term.ID{term.True, term.True}}
	for from, item := range slices.Backward(diagram.Items) {
		offset, factor := num.Rat{}, num.Int(item.Weight)
		if item.Formula.Negated() {
			offset, factor = factor, factor.Neg()
		}
		here := suffix{weight: below.weight + item.Weight, units: map[term.ID]clauseRef{}}
		here.sum = t.Linear(term.Int, []num.Rat{offset, factor, num.One()}, []term.ID{p.indicator(item.Formula), below.sum})
		here.bounds = [2]term.ID{t.Le(p.zero(), here.sum), atMost(here.sum, here.weight)}
		for side, bound := range here.bounds {
			here.units[bound] = p.followsFrom(below, bound, []term.ID{below.bounds[side]}, item.Formula)
		}
		for _, slack := range diagram.Slacks[from] {
			without, _ := diagram.Exceeds(from+1, slack)
			with, _ := diagram.Exceeds(from+1, slack-item.Weight)
			goal, premises := claim(here, from, slack), []term.ID{claim(below, from+1, slack), claim(below, from+1, slack-item.Weight)}
			here.units[goal] = p.followsFrom(below, goal, premises, item.Formula, with, without)
		}
		below = here
	}
	root, bounded := claim(below, 0, diagram.Bound), atMost(below.sum, diagram.Bound)
	node := p.followsFrom(below, t.Eq(bounded, y), []term.ID{root}, y)
	return p.draft().cite(p.overIndicators(comparison).equate("linear", comparison, bounded), node).equate("equality", comparison, y)
}

func (p *prover) integer(n int64) term.ID { return p.terms.Number(num.Int(n), term.Int) }

// indicator is 1 if a formula, less its negation, is true, and else 0.
func (p *prover) indicator(formula term.ID) term.ID {
	return p.terms.Make(term.Ite, term.Int, formula.Positive(), p.integer(1), p.zero())
}

// followsFrom returns the unit clause of a goal, whatever the sum of a suffix and some formulas are.
func (p *prover) followsFrom(s suffix, goal term.ID, premises []term.ID, formulas ...term.ID) clauseRef {
	d, clause := p.draft(), []term.ID{goal}
	for _, premise := range premises {
		clause = append(clause, premise.Not())
		d.cite(s.units[premise])
	}
	c, _ := p.bySchema(clause, func(x term.ID) bool {
		return p.terms.Kind(x) == term.Number || x != s.sum && !slices.Contains(formulas, x) && !slices.Contains(formulas, x.Not())
	})
	if c == 0 {
		unjustified("a node of a diagram does not follow from its children")
	}
	return d.cite(c).rup(goal)
}

// overIndicators cites for each choice between two numbers in a comparison that it is linear in its indicator.
func (p *prover) overIndicators(comparison term.ID) *draft {
	t, d := p.terms, p.draft()
	for _, side := range t.Args(comparison) {
		leaves := []term.ID{side}
		if t.Kind(side) == term.Linear {
			leaves = t.Args(side)
		}
		for _, x := range leaves {
			if args := t.Args(x); t.Kind(x) == term.Ite && t.Kind(args[1]) == term.Number && t.Kind(args[2]) == term.Number {
				linear := t.Affine(term.Real, t.Value(args[1]).Sub(t.Value(args[2])), p.indicator(args[0]), t.Value(args[2]))
				d.cite(p.draft().split(args[0]).equate("linear", x, linear))
			}
		}
	}
	return d
}
