// Package combine joins congruence closure, arrays and arithmetic into one
// theory, after Nelson and Oppen, "Simplification by Cooperating Decision
// Procedures", and de Moura and Bjørner, "Model-based Theory Combination".
//
// A numeric term that both sides know is purified into a shared node of the
// E-graph and a linear form over the arithmetic's variables. The engines
// exchange equalities between shared terms as literals, so that every conflict
// and lemma belongs to one theory.
//
// Invariants: when propagation rests, shared nodes of one class have the same
// value; and after a final check that finds no fault, no function, array or
// disequality tells apart two classes that have the same value.
package combine

import (
	"github.com/sooth-smt/sooth/euf"
	"github.com/sooth-smt/sooth/euf/arrays"
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/lra"
	"github.com/sooth-smt/sooth/lra/difference"
	"github.com/sooth-smt/sooth/theory"
)

type (
	node = engine.Node
	pair = engine.Pair
)

type combination struct {
	core  theory.Core
	env   *run.Env
	terms *term.Table

	graph      engine.Equality
	arrays     engine.Arrays
	arithmetic engine.Arithmetic
	simplex    engine.Simplex // the arithmetic, unless a special engine does it

	sorts  []term.Sort // by node; equality atoms may be missing at the end
	scopes []scopeMark
	sharing
	valuation
}

type scopeMark struct {
	nodes, shared, links int
	hadArithmetic        bool
}

// New returns the theory of a problem over the sorts of terms.
func New(core theory.Core, env *run.Env, terms *term.Table) engine.Combination {
	return &combination{core: core, env: env, terms: terms}
}

// taggedCore marks an engine's reasons as its own.
type taggedCore struct {
	theory.Core
	tag theory.Reason
}

const (
	equalityTag theory.Reason = iota
	arithmeticTag
)

func (c taggedCore) Imply(l theory.Lit, why theory.Reason) { c.Core.Imply(l, why<<1|c.tag) }

// catchUp opens in a new engine the scopes that are open already.
func (c *combination) catchUp(t theory.Theory) {
	for range c.scopes {
		t.PushScope()
		t.NewLevel()
	}
}

func (c *combination) Equality() engine.Equality {
	if c.graph == nil {
		c.graph = euf.New(taggedCore{c.core, equalityTag}, c.env)
		c.catchUp(c.graph)
	}
	return c.graph
}

func (c *combination) Arithmetic() engine.Arithmetic {
	if c.arithmetic == nil {
		c.simplex = lra.New(taggedCore{c.core, arithmeticTag}, c.env)
		c.arithmetic = c.simplex
		c.catchUp(c.simplex)
	}
	return c.arithmetic
}

func (c *combination) Expect(shape engine.DifferenceShape) {
	c.arithmetic = difference.New(taggedCore{c.core, arithmeticTag}, c.env, shape)
	c.catchUp(c.arithmetic)
}

func (c *combination) arraySolver() engine.Arrays {
	if c.arrays == nil {
		c.arrays = arrays.New(c.core, c.env, c.graph, c, c.terms)
		for range c.scopes {
			c.arrays.PushScope()
		}
	}
	return c.arrays
}

func (c *combination) SortOf(n node) term.Sort {
	if int(n) >= len(c.sorts) {
		return term.Bool
	}
	return c.sorts[n]
}

func (c *combination) sorted(n node, sort term.Sort) node {
	c.sorts = flat.Extend(c.sorts, int(n)+1, term.Bool)
	c.sorts[n] = sort
	if c.terms.IsArray(sort) {
		c.arraySolver()
	}
	return n
}

func (c *combination) Leaf(sort term.Sort) node { return c.sorted(c.Equality().Leaf(), sort) }

func (c *combination) Apply(f engine.Symbol, sort term.Sort, args ...node) node {
	if f == engine.ConstArraySymbol {
		// Congruence must not join constant arrays of different sorts, so it
		// joins none. Extensionality finds those that are equal.
		args = []node{args[0], c.Equality().Leaf()}
	}
	n := c.sorted(c.Equality().Apply(f, args...), sort)
	if sort == term.Bool {
		c.graph.Bind(n, c.core.NewVar().Pos())
	}
	if c.arrays != nil {
		c.arrays.Register(n)
	}
	return n
}

func (c *combination) Propagate(assigned []theory.Lit) bool {
	if c.graph != nil && (!c.graph.Propagate(assigned) || !c.passEqualities()) {
		return false
	}
	return c.arithmetic == nil || c.arithmetic.Propagate(assigned)
}

func (c *combination) FinalCheck() theory.Verdict {
	if c.arithmetic != nil {
		if verdict := c.arithmetic.FinalCheck(); verdict != theory.Consistent {
			return verdict
		}
	}
	if c.graph == nil {
		return theory.Consistent
	}
	return c.checkArrangement()
}

func (c *combination) Explain(l theory.Lit, why theory.Reason, out []theory.Lit) []theory.Lit {
	if why&1 == equalityTag {
		return c.graph.Explain(l, why>>1, out)
	}
	return c.arithmetic.Explain(l, why>>1, out)
}

func (c *combination) Phase(v theory.Var) theory.Truth {
	if c.arithmetic == nil {
		return theory.Unassigned
	}
	return c.arithmetic.Phase(v)
}

// Mentioned also tells the core that every lemma here holds in all scopes.
func (c *combination) Mentioned() run.VarSet {
	return func(v theory.Var) bool {
		return c.graph != nil && c.graph.Mentions(v) || c.arithmetic != nil && c.arithmetic.Mentions(v)
	}
}

func (c *combination) NewLevel() {
	if c.graph != nil {
		c.graph.NewLevel()
	}
	if c.arithmetic != nil {
		c.arithmetic.NewLevel()
	}
}

func (c *combination) Backtrack(level int) {
	if c.graph != nil {
		c.graph.Backtrack(level)
	}
	if c.arithmetic != nil {
		c.arithmetic.Backtrack(level)
	}
}

func (c *combination) PushScope() {
	c.scopes = append(c.scopes, scopeMark{len(c.sorts), len(c.shared), len(c.linkLog), c.arithmetic != nil})
	if c.graph != nil {
		c.graph.PushScope()
	}
	if c.arrays != nil {
		c.arrays.PushScope()
	}
	if c.arithmetic != nil {
		c.arithmetic.PushScope()
	}
}

func (c *combination) PopScope() {
	mark := flat.Pop(&c.scopes)
	c.sorts, c.shared = c.sorts[:mark.nodes], c.shared[:mark.shared]
	c.dropLinks(mark.links)
	if c.graph != nil {
		c.graph.PopScope()
	}
	if c.arrays != nil {
		c.arrays.PopScope()
	}
	if mark.hadArithmetic {
		c.arithmetic.PopScope()
	} else {
		c.arithmetic, c.simplex = nil, nil // the next scope may call for another engine
	}
}
