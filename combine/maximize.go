package combine

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Maximize moves the arithmetic's values only within the arrangement of the
// shared terms. The other theories see no more of those values than which are
// equal, so their models go along with every such move.
//
// If the real relaxation of that region is unbounded, so are the integer points
// in it (Meyer, "On the Existence of Optimal Solutions to Integer and
// Mixed-Integer Programming Problems").
func (c *combination) Maximize(sum engine.Sum) engine.Supremum {
	arrangement := c.arrangement()
	estimate, outcome := c.simplex.Maximize(sum, arrangement, false)
	reached := estimate
	switch outcome {
	case engine.Unbounded:
		return engine.Supremum{Unbounded: true}
	case engine.Fractional:
		reached, _ = c.simplex.Maximize(sum, arrangement, true)
	case engine.Integral:
	}
	if len(arrangement) > 0 {
		if beyond, outcome := c.simplex.Maximize(sum, nil, false); outcome != engine.Unbounded {
			estimate = beyond
		}
	}
	return engine.Supremum{Reached: reached.Real, Estimate: estimate.Real}
}

// arrangement returns constraints under which the shared classes keep their
// order, and those of equal value stay equal.
func (c *combination) arrangement() (constraints []engine.Constraint) {
	c.sortClasses()
	for at := 1; at < len(c.classes); at++ {
		low, high := &c.classes[at-1], &c.classes[at]
		if low.sort != high.sort {
			continue
		}
		sum, _ := c.equation(c.graph.SharedMember(high.root), c.graph.SharedMember(low.root))
		if len(sum) == 0 {
			continue
		}
		gap, leastGap := high.value.Sub(low.value), num.Delta{Eps: num.One()}
		if low.sort == term.Int {
			leastGap = num.Delta{Real: num.One()}
		}
		constraint := engine.Constraint{Sum: slices.Clone(sum), Fixed: gap.IsZero()}
		if gap.Cmp(&leastGap) > 0 {
			constraint.Slack = gap.Sub(leastGap)
		}
		constraints = append(constraints, constraint)
	}
	return c.appendNonlinear(constraints)
}

// appendNonlinear holds still the products and divisions with their arguments, and the values of bit-vectors.
func (c *combination) appendNonlinear(constraints []engine.Constraint) []engine.Constraint {
	hold := func(nodes ...node) {
		for _, n := range nodes {
			if sum := c.formOf(n).Sum; len(sum) > 0 {
				constraints = append(constraints, engine.Constraint{Sum: slices.Clone(sum), Fixed: true})
			}
		}
	}
	for _, shared := range c.shared {
		switch f, args := c.graph.Application(shared.node); {
		case f.IsNonlinear():
			hold(shared.node, args[0], args[1])
		case f == engine.ToIntSymbol:
			hold(shared.node)
		}
	}
	return constraints
}
