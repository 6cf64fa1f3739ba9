package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

func (p *prover) roleOf(x term.ID) term.Role {
	if p.terms.Kind(x) != term.App {
		return term.Uninterpreted
	}
	return p.terms.Signature(p.terms.Func(x)).Role
}

func (p *prover) constructorOf(member term.ID) int {
	return p.terms.Signature(p.terms.Func(member)).Constructor
}

func (p *prover) tagOf(x term.ID) term.ID {
	return p.terms.Apply(p.terms.Datatype(p.terms.Sort(x)).Tag, x)
}

// variants cites why some tester holds of a term, or why one makes it a constructed term.
func (p *prover) variants(d *draft, clause []term.ID) {
	if tag := p.tagOf(p.terms.Args(clause[0])[0]); clause[0].Negated() {
		d.unfoldAt(tag, p.constructorOf(clause[0]))
	} else {
		d.unfold(tag)
	}
}

// tested equates a tester of a normal term with its normal form.
func (p *prover) tested(test, y term.ID) clauseRef {
	x := p.terms.Args(test)[0]
	switch datatype, d := p.terms.Datatype(p.terms.Sort(x)), p.draft(); {
	case p.terms.Kind(x) == term.Construct:
		return p.draft().cite(d.unfold(x).by("equality", test.NotIf(y == term.False))).equate("rup", test, y)
	case len(datatype.Constructors) == 1:
		return d.unfold(p.tagOf(x)).equate("rup", test, y)
	case datatype.IsEnumeration:
		isMade := p.equality(x, p.terms.Apply(datatype.Constructors[p.constructorOf(test)].Func))
		return d.cite(p.normalized(isMade)).unfoldAt(p.tagOf(x), p.constructorOf(test)).split(test).equate("rup", test, y)
	default:
		return d.congruent(test, y).equate("equality", test, y)
	}
}

// decomposed equates an equation between constructed terms with the equations of their parts.
func (p *prover) decomposed(equation, y term.ID) clauseRef {
	sides, d := p.terms.Args(equation), p.draft()
	parts, isPossible := p.builder.Decompose(sides[0], sides[1])
	if !isPossible {
		return d.cite(p.byEquality([]term.ID{equation.Not()})).equate("rup", equation, y)
	}
	whole := []term.ID{equation}
	for _, pair := range parts {
		part := p.equality(pair[0], pair[1])
		if !p.terms.IsDatatype(p.terms.Sort(pair[0])) {
			d.cite(p.normalized(part))
		} else if ordered := p.equality(pair[1], pair[0]); pair[1] < pair[0] {
			d.cite(p.draft().congruent(part, ordered).equate("equality", part, ordered))
		}
		d.cite(p.byEquality([]term.ID{equation.Not(), part}))
		whole = append(whole, part.Not())
	}
	return d.cite(p.byEquality(whole)).unfoldIf(term.Or, y).split(equation).equate("rup", equation, y)
}

// takeApart merges the tag and the fields of each constructed term that is new.
// It waits until congruence alone has failed, so most lemmas do without.
func (c *closure) takeApart() {
	for ; c.takenApart < len(c.entered); c.takenApart++ {
		x := c.entered[c.takenApart]
		if c.terms.Kind(x) != term.Construct {
			continue
		}
		datatype, position := c.terms.Datatype(c.terms.Sort(x)), c.constructorOf(x)
		c.infer(inference{x, term.None}, c.tagOf(x), c.terms.Element(position, c.terms.Signature(datatype.Tag).Range))
		for at, selector := range datatype.Constructors[position].Selectors {
			c.merge(c.terms.Apply(selector, x), c.terms.Args(x)[at])
		}
	}
}

// findCycle returns constructed terms of which each has the next, and the last the first, for a field.
func (c *closure) findCycle() []term.ID {
	constructed := map[term.ID]term.ID{}
	for _, x := range c.apps {
		if c.terms.Kind(x) == term.Construct {
			constructed[c.find(x)] = x
		}
	}
	var path []term.ID
	isDone := map[term.ID]bool{}
	var search func(class term.ID) []term.ID
	search = func(class term.ID) []term.ID {
		x, isConstructed := constructed[class]
		if done, isMet := isDone[class]; !isConstructed || done {
			return nil
		} else if isMet {
			return path[slices.Index(path, x):]
		}
		isDone[class], path = false, append(path, x)
		for _, field := range c.terms.Args(x) {
			if cycle := search(c.find(field)); cycle != nil {
				return cycle
			}
		}
		isDone[class], path = true, path[:len(path)-1]
		return nil
	}
	for _, x := range c.apps {
		if cycle := search(c.find(x)); cycle != nil {
			return cycle
		}
	}
	return nil
}
