package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// closure is a naive congruence closure over the terms of one clause. It lists
// its inferences in an order that the checker can follow.
type closure struct {
	*prover
	parents    []term.ID // by term; None unless the term has been entered
	entered    []term.ID
	apps       []term.ID // with each after its arguments
	choices    []term.ID // ites whose conditions have no value yet
	apart      [][]term.ID
	clash      bool
	takenApart int // of those entered
	inferences []inference
	signatures []term.ID // open addressing
}

// An inference is the congruence of two terms, or the evaluation of the first.
type inference struct{ x, y term.ID }

func (p *prover) byEquality(clause []term.ID) clauseRef {
	c := p.tryEquality(clause, nil)
	if c == 0 {
		unjustified("a clause of %d literals does not follow by congruence", len(clause))
	}
	return c
}

// tryEquality justifies a clause by congruence and the axioms of arrays and
// datatypes, with the help of further terms. It returns no clause if it cannot.
func (p *prover) tryEquality(clause, further []term.ID) clauseRef {
	c := &p.closure
	c.reset(p)
	for _, literal := range clause {
		c.suppose(literal.Not())
	}
	for _, x := range further {
		c.enter(x)
	}
	c.close()
	var path, cycle []term.ID
	var index term.ID
	if !c.isContradictory() {
		if index, path = c.findPath(); path == nil {
			if cycle = c.findCycle(); cycle == nil {
				return 0
			}
		}
	}
	d := p.draft()
	if len(p.aliases) > 0 {
		for _, x := range c.entered {
			d.cite(p.bridge(x))
		}
	}
	for _, step := range c.inferences {
		if step.y == term.None {
			d.unfold(step.x)
		} else {
			d.congruent(step.x, step.y)
		}
	}
	if path != nil {
		d.path(index, path)
	} else if cycle != nil {
		d.hint("y", cycle[0]).hints(cycle[1:])
	}
	return d.by("equality", clause...)
}

func (c *closure) reset(p *prover) {
	for _, x := range c.entered {
		c.parents[x], c.parents[x.Not()] = term.None, term.None
	}
	c.prover, c.clash, c.takenApart = p, false, 0
	c.entered, c.apps, c.choices, c.apart, c.inferences = c.entered[:0], c.apps[:0], c.choices[:0], c.apart[:0], c.inferences[:0]
	c.enter(term.True)
}

// enter adds a term, its negation, and the arguments that congruence looks at.
func (c *closure) enter(x term.ID) {
	if x = x.Positive(); at(c.parents, x, term.None) != term.None {
		return
	}
	c.parents = flat.Extend(c.parents, int(x)+2, term.None)
	c.parents[x], c.parents[x.Not()], c.entered = x, x.Not(), append(c.entered, x)
	switch kind, args := c.terms.Kind(x), c.terms.Args(x); {
	case kind == term.Ite && c.terms.Sort(x) != term.Bool:
		c.enter(args[0])
		c.choices = append(c.choices, x)
	case engine.SymbolOf(c.terms, x) != engine.LeafSymbol, kind == term.Diff:
		for _, arg := range args {
			c.enter(arg)
		}
		c.apps = append(c.apps, x)
	case len(c.aliases) > 0 && c.standIn(x) != x:
		c.merge(x, c.standIn(x))
	}
}

func (c *closure) find(x term.ID) term.ID {
	for c.parents[x] != x {
		c.parents[x] = c.parents[c.parents[x]]
		x = c.parents[x]
	}
	return x
}

func (c *closure) same(x, y term.ID) bool { return c.find(x) == c.find(y) }

func (c *closure) isConstant(x term.ID) bool {
	kind := c.terms.Kind(x)
	return kind == term.KindTrue || kind == term.Number || kind == term.BitVec || kind == term.Element || kind == term.Construct && len(c.terms.Args(x)) == 0
}

func (c *closure) merge(x, y term.ID) {
	c.enter(x)
	c.enter(y)
	if c.join(x, y); c.terms.Sort(x) == term.Bool {
		c.join(x.Not(), y.Not())
	}
}

// join keeps a constant at the root of its class.
func (c *closure) join(x, y term.ID) {
	switch x, y = c.find(x), c.find(y); {
	case x == y:
	case !c.isConstant(x):
		c.parents[x] = y
	case !c.isConstant(y):
		c.parents[y] = x
	default:
		c.clash = true
	}
}

func (c *closure) suppose(literal term.ID) {
	c.merge(literal, term.True)
	switch kind, args := c.terms.Kind(literal), c.terms.Args(literal); {
	case kind == term.Eq && !literal.Negated(), kind == term.Xor && literal.Negated():
		c.merge(args[0], args[1])
	case kind == term.Eq || kind == term.Xor || kind == term.Distinct && !literal.Negated():
		for _, arg := range args {
			c.enter(arg)
		}
		c.apart = append(c.apart, args)
	}
}

func (c *closure) isContradictory() bool {
	return c.clash || slices.ContainsFunc(c.apart, func(list []term.ID) bool {
		if len(list) == 2 {
			return c.same(list[0], list[1])
		}
		roots := make([]term.ID, len(list))
		for at, x := range list {
			roots[at] = c.find(x)
		}
		slices.Sort(roots)
		return len(slices.Compact(roots)) < len(list)
	})
}

func (c *closure) infer(step inference, x, y term.ID) {
	c.inferences = append(c.inferences, step)
	c.merge(x, y)
}

func (c *closure) close() {
	for before := -1; before < len(c.inferences) && !c.isContradictory(); {
		before = len(c.inferences)
		c.choose()
		c.mergeCongruent()
		if c.mergeExtensional(); before == len(c.inferences) && !c.isContradictory() {
			c.takeApart()
		}
	}
}

// choose merges each ite whose condition has a value with that branch.
func (c *closure) choose() {
	open := 0
	for at := 0; at < len(c.choices); at++ {
		x := c.choices[at]
		if args := c.terms.Args(x); c.find(args[0]).Positive() == term.True {
			c.infer(inference{x, term.None}, x, args[1+c.find(args[0])])
		} else {
			c.choices[open] = x
			open++
		}
	}
	c.choices = c.choices[:open]
}

func (c *closure) mergeCongruent() {
	size := 4
	for size < 2*len(c.apps) {
		size *= 2
	}
	c.signatures = flat.Extend(c.signatures[:0], size, term.None)
	for _, x := range c.apps {
		hash := uint64(c.terms.Kind(x))<<32 + uint64(c.terms.Func(x))
		for _, arg := range c.terms.Args(x) {
			hash = flat.Mix(hash, uint64(c.find(arg)))
		}
		for at := hash >> 32; ; at++ {
			other := &c.signatures[at&uint64(size-1)]
			if *other == term.None {
				*other = x
				break
			}
			if c.areCongruent(x, *other) {
				if !c.same(x, *other) {
					c.infer(inference{x, *other}, x, *other)
				}
				break
			}
		}
	}
}

func (c *closure) areCongruent(x, y term.ID) bool {
	t := c.terms
	return t.Kind(x) == t.Kind(y) && t.Func(x) == t.Func(y) && (t.Sort(x) == t.Sort(y) || t.Kind(x) == term.Mul) && slices.EqualFunc(t.Args(x), t.Args(y), c.same)
}
