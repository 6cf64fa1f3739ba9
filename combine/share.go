package combine

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// sharing holds the shared terms and what ties their equalities to arithmetic.
type sharing struct {
	shared   []sharedTerm
	position []int32 // by shared node: where it is in shared
	links    []link  // by the variable of an equality atom
	linkLog  []linkChange
	scratch  engine.Sum
}

type sharedTerm struct {
	node node
	form engine.Form
}

// link is how much the arithmetic knows of an equality atom.
type link uint8

const (
	unlinked link = iota
	oneWay        // the atom implies the equation
	bothWays      // and its negation implies one of the strict inequalities
)

type linkChange struct {
	atom   theory.Var
	before link
}

func (c *combination) Share(n node, form engine.Form) {
	c.position = flat.Extend(c.position, int(n)+1, 0)
	c.position[n] = int32(len(c.shared))
	c.shared = flat.Push(c.shared, sharedTerm{n, form})
	c.graph.Share(n)
}

func (c *combination) IsShared(n node) bool { return c.graph.IsShared(n) }

func (c *combination) formOf(n node) engine.Form { return c.shared[c.position[n]].form }

// equation returns a = b as sum = value. The sum is valid until the next call.
func (c *combination) equation(a, b node) (sum engine.Sum, value num.Rat) {
	left, right := c.formOf(a), c.formOf(b)
	c.scratch = engine.AddScaled(c.scratch[:0], left.Sum, num.Int(-1), right.Sum)
	return c.scratch, right.Constant.Sub(left.Constant)
}

// raiseLink records that an atom is tied at least so far, and returns how far it was.
func (c *combination) raiseLink(atom theory.Lit, to link) link {
	v := atom.Var()
	c.links = flat.Extend(c.links, int(v)+1, unlinked)
	before := c.links[v]
	if before < to {
		c.links[v], c.linkLog = to, flat.Push(c.linkLog, linkChange{v, before})
	}
	return before
}

func (c *combination) dropLinks(count int) {
	for len(c.linkLog) > count {
		change := flat.Pop(&c.linkLog)
		c.links[change.atom] = change.before
	}
}

// passEqualities tells the arithmetic what the E-graph has merged. The E-graph
// implies the atom of each such equality, and explains it when asked.
func (c *combination) passEqualities() bool {
	nodes := c.graph.Len()
	for _, equality := range c.graph.TakeSharedEqualities() {
		c.env.Stats.ExchangedEqualities++
		atom := c.graph.Equal(equality.A, equality.B)
		c.trace.Report(search.ToArithmetic, atom)
		if c.raiseLink(atom, oneWay) != unlinked {
			continue
		}
		if owner := c.Owner(c.SortOf(equality.A)); owner != nil {
			owner.EqualIf(atom, equality.A, equality.B)
			continue
		}
		switch sum, value := c.equation(equality.A, equality.B); {
		case len(sum) > 0 && c.simplex != nil:
			c.simplex.EqualIf(atom, sum, value)
		case len(sum) > 0:
			for _, l := range [...]theory.Lit{c.arithmetic.AtMost(sum, value), c.arithmetic.AtLeast(sum, value)} {
				c.arithmetic.Need(l)
				c.core.AddLemma(atom.Not(), l)
			}
		case !value.IsZero():
			c.core.AddLemma(atom.Not())
		}
	}
	return c.graph.Len() == nodes || c.graph.Propagate(nil)
}

func (c *combination) Link(a, b node) {
	atom := c.graph.Equal(a, b)
	before := c.raiseLink(atom, bothWays)
	if owner := c.Owner(c.SortOf(a)); owner != nil {
		if before == unlinked {
			owner.EqualIf(atom, a, b)
		}
		if before != bothWays {
			owner.DifferIf(atom.Not(), a, b)
		}
		return
	}
	sum, value := c.equation(a, b)
	switch {
	case len(sum) > 0:
		atMost, atLeast := c.decided(c.arithmetic.AtMost(sum, value)), c.decided(c.arithmetic.AtLeast(sum, value))
		if before == bothWays {
			return
		}
		c.core.AddLemma(atom.Not(), atMost)
		c.core.AddLemma(atom.Not(), atLeast)
		c.core.AddLemma(atom, atMost.Not(), atLeast.Not())
	case value.IsZero():
		c.core.AddLemma(atom)
	default:
		c.core.AddLemma(atom.Not())
	}
}

// decided has the search decide a bound, and the arithmetic heed either value.
func (c *combination) decided(l theory.Lit) theory.Lit {
	c.arithmetic.Need(l)
	c.arithmetic.Need(l.Not())
	return engine.Woken(c.core, l)
}
