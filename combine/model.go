package combine

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// model gives each class of the E-graph a value that no class with another
// representative has: its arithmetic value if it is shared, and else a fresh one.
type model struct {
	*combination
	delta    num.Rat
	values   map[node]term.ID // by root
	elements map[term.Sort]int
	unused   num.Rat // greater than all numbers given so far
}

func (c *combination) Model() engine.Model {
	m := &model{combination: c, delta: num.One(), values: map[node]term.ID{}, elements: map[term.Sort]int{}}
	if c.arithmetic != nil {
		m.delta = c.arithmetic.Infinitesimal()
	}
	// The classes are in order, and δ must leave them strictly so.
	c.sortClasses()
	for at := 1; at < len(c.classes); at++ {
		low, high := &c.classes[at-1], &c.classes[at]
		if excess := low.value.Eps.Sub(high.value.Eps); low.sort == high.sort && excess.Sign() > 0 {
			if limit := high.value.Real.Sub(low.value.Real).Div(excess); limit.Cmp(m.delta) <= 0 {
				m.delta = limit.Mul(num.Frac(1, 2))
			}
		}
	}
	for _, class := range c.classes {
		value := class.value.At(m.delta)
		m.values[class.root] = c.terms.Number(value, class.sort)
		if value.Cmp(m.unused) >= 0 {
			m.unused = value.Floor().Add(num.One())
		}
	}
	for n := node(0); c.hasElements && int(n) < len(c.nodeTerms); n++ {
		if x := c.TermOf(n); x != term.None && c.terms.Kind(x) == term.Element {
			m.values[c.graph.Root(n)] = x
			m.elements[c.SortOf(n)] = max(m.elements[c.SortOf(n)], c.terms.ElementNumber(x)+1)
		}
	}
	return m
}

func (m *model) Variable(x engine.Variable) num.Rat {
	value := m.arithmetic.Value(x)
	return value.At(m.delta)
}

func (m *model) isClosed(sort term.Sort) bool {
	for plugin := range m.Plugins {
		if closer, closes := plugin.(engine.SortCloser); closes && closer.IsClosed(sort) {
			return true
		}
	}
	return false
}

func (m *model) Size(sort term.Sort) (size int, finite bool) {
	if !m.isClosed(sort) {
		return 0, false
	}
	for n := range node(m.graph.Len()) {
		if m.graph.Root(n) == n && m.SortOf(n) == sort {
			m.Node(n)
		}
	}
	return max(1, m.elements[sort]), true
}

func (m *model) Node(n node) term.ID {
	root, sort := m.graph.Root(n), m.SortOf(n)
	if sort == term.Bool {
		return term.True.NotIf(root != engine.TrueNode)
	}
	for plugin := range m.Plugins {
		if value, isOwn := plugin.Value(n, m); isOwn {
			return value
		}
	}
	value, known := m.values[root]
	if known {
		return value
	}
	if sort.IsNumeric() {
		value, m.unused = m.terms.Number(m.unused, sort), m.unused.Add(num.One())
	} else {
		value = m.terms.Element(m.elements[sort], sort)
		m.elements[sort]++
	}
	m.values[root] = value
	return value
}
