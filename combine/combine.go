// Package combine joins congruence closure, arithmetic and a list of plug-ins
// into one theory, after Nelson and Oppen, "Simplification by Cooperating Decision
// Procedures", and de Moura and Bjørner, "Model-based Theory Combination".
//
// A numeric term that both sides know is purified into a shared node of the
// E-graph and a linear form over the arithmetic's variables. The engines
// exchange equalities between shared terms as literals, so that every conflict
// and lemma belongs to one theory. A plug-in that owns a sort shares nodes alike.
//
// Invariants: when propagation rests, shared nodes of one class have the same
// value; and after a final check that finds no fault, no function, array or
// disequality tells apart two classes that have the same value.
package combine

import (
	"github.com/sooth-smt/sooth/euf"
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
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
	core     theory.Core
	env      *run.Env
	trace    *search.Trace
	terms    *term.Table
	encoding engine.Encoding

	members
	graph      engine.Equality
	arithmetic engine.Arithmetic
	simplex    engine.Simplex // the arithmetic, unless a special engine does it
	plugins

	nodeTerms   []term.ID // by node; equality atoms have none, and may be missing at the end
	hasElements bool      // some node is or was an Element
	scopes      []scopeMark
	sharing
	valuation
}

type scopeMark struct {
	nodes, shared, links int
	hadArithmetic        bool
}

// New returns the theory of a problem over a table of terms. It is for Sooth's
// own use: package sooth is the way to decide such problems.
func New(core theory.Core, env *run.Env, trace *search.Trace, terms *term.Table, encoding engine.Encoding, specs []engine.PluginSpec) engine.Combination {
	c := &combination{env: env, trace: trace, terms: terms, encoding: encoding, members: newMembers(core, trace), plugins: newPlugins(specs)}
	c.core = c.coreFor(arithmeticSlot, engine.ByFarkas) // its own lemmas tie equalities to bounds
	return c
}

func (c *combination) Equality() engine.Equality {
	if c.graph == nil {
		c.graph = euf.NewIn(c.coreFor(equalitySlot, engine.ByCongruence), c.env)
		c.join(equalitySlot, c.graph)
	}
	return c.graph
}

func (c *combination) Arithmetic() engine.Arithmetic {
	if c.arithmetic == nil {
		c.simplex = lra.NewIn(c.core, c.env)
		c.arithmetic = c.simplex
		c.join(arithmeticSlot, c.simplex)
	}
	return c.arithmetic
}

func (c *combination) Expect(shape engine.DifferenceShape) {
	c.arithmetic = difference.New(c.core, c.env, shape)
	c.join(arithmeticSlot, c.arithmetic)
}

func (c *combination) TermOf(n node) term.ID {
	switch {
	case n == engine.TrueNode || n == engine.FalseNode:
		return term.True.NotIf(n == engine.FalseNode)
	case int(n) >= len(c.nodeTerms):
		return term.None
	}
	return c.nodeTerms[n]
}

func (c *combination) SortOf(n node) term.Sort {
	if x := c.TermOf(n); x != term.None {
		return c.terms.Sort(x)
	}
	return term.Bool
}

func (c *combination) NewNode(x term.ID, f engine.Symbol, args ...node) (n node) {
	switch graph := c.Equality(); {
	case c.terms.Kind(x) == term.Number:
		n = graph.Constant()
		c.Share(n, engine.Form{Constant: c.terms.Value(x)})
	case c.terms.Kind(x) == term.Element:
		n, c.hasElements = graph.Constant(), true
	case c.terms.Kind(x) == term.BitVec || c.terms.Kind(x) == term.Construct && f == engine.LeafSymbol:
		n = graph.Constant()
	case f == engine.LeafSymbol:
		n = graph.Leaf()
	case f == engine.ConstArraySymbol:
		// Congruence must not join constant arrays of different sorts, so it
		// joins none. Extensionality finds those that are equal.
		n = graph.Apply(f, args[0], graph.Leaf())
	default:
		if n = graph.Apply(f, args...); c.terms.Sort(x) == term.Bool {
			graph.Bind(n, c.core.NewVar().Pos())
		}
	}
	c.nodeTerms = flat.Extend(c.nodeTerms, int(n)+1, term.None)
	c.nodeTerms[n] = x
	if features := c.terms.Features(x); features&c.pluginFeatures != 0 {
		c.register(n, features)
	}
	return n
}

// Propagate has the E-graph go first, and pass on what it has merged.
func (c *combination) Propagate(assigned []theory.Lit) bool {
	others := c.active
	if c.graph != nil {
		if others = others[1:]; !c.graph.Propagate(assigned) || !c.passEqualities() {
			return false
		}
	}
	for _, t := range others {
		if !t.Propagate(assigned) {
			return false
		}
	}
	return true
}

func (c *combination) FinalCheck() theory.Verdict {
	c.encoding.BeginFinalCheck()
	verdict := theory.Consistent
	for at := 0; at < len(c.active) && verdict == theory.Consistent; at++ {
		verdict = c.active[at].FinalCheck()
	}
	if verdict == theory.Consistent && c.graph != nil {
		verdict = c.checkArrangement()
	}
	if lemmas := c.encoding.EncodeLemmas(); lemmas != theory.Consistent {
		return lemmas
	}
	return verdict
}

func (c *combination) PushScope() {
	c.scopes = append(c.scopes, scopeMark{len(c.nodeTerms), len(c.shared), len(c.linkLog), c.arithmetic != nil})
	c.members.PushScope()
}

func (c *combination) PopScope() {
	mark := flat.Pop(&c.scopes)
	c.nodeTerms, c.shared = c.nodeTerms[:mark.nodes], c.shared[:mark.shared]
	c.dropLinks(mark.links)
	if !mark.hadArithmetic && c.arithmetic != nil {
		c.arithmetic, c.simplex = nil, nil // the next scope may call for another engine
		c.join(arithmeticSlot, nil)
	}
	c.members.PopScope()
}
