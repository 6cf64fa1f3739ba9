package verify

import (
	"bytes"
	"slices"
)

const maxSplits = 4

// propagator holds the assignment that one step makes.
type propagator struct {
	isTrue   []bool // by term
	trail    []term
	premises [][]term
	arena    []term // for the clauses of definitions
}

// suppose makes t true, and reports false if it is false already.
func (p *propagator) suppose(t term) bool {
	if int(t|1) >= len(p.isTrue) {
		p.isTrue = append(p.isTrue, make([]bool, int(t|1)+1)...)
	}
	if !p.isTrue[t] && !p.isTrue[t.not()] {
		p.isTrue[t], p.trail = true, append(p.trail, t)
	}
	return p.isTrue[t]
}

func (p *propagator) holds(t term) bool { return int(t) < len(p.isTrue) && p.isTrue[t] }

func (p *propagator) undoTo(length int) {
	for _, t := range p.trail[length:] {
		p.isTrue[t] = false
	}
	p.trail = p.trail[:length]
}

// deny starts a step by making its literals false, and reports whether they can be.
func (p *propagator) deny(literals []term) bool {
	p.undoTo(0)
	possible := p.suppose(truth)
	for _, l := range literals {
		possible = p.suppose(l.not()) && possible
	}
	return possible
}

// propagate makes the last open literal of a clause true, and reports false if
// all its literals are false.
func (p *propagator) propagate(literals []term) bool {
	open := term(-1)
	for _, l := range literals {
		if !p.holds(l.not()) {
			if open >= 0 && open != l {
				return true
			}
			open = l
		}
	}
	return open >= 0 && p.suppose(open)
}

// refutes reports whether unit propagation finds a conflict in every case of the splits.
func (p *propagator) refutes(splits []term, spend func(work int)) bool {
	for before := -1; before < len(p.trail); slices.Reverse(p.premises) {
		before = len(p.trail)
		spend(len(p.premises))
		for _, premise := range p.premises {
			if !p.propagate(premise) {
				return true
			}
		}
	}
	if len(splits) == 0 {
		return false
	}
	length := len(p.trail)
	for _, side := range [...]term{splits[0], splits[0].not()} {
		if p.suppose(side) && !p.refutes(splits[1:], spend) {
			return false
		}
		p.undoTo(length)
	}
	return true
}

// rup checks a clause by reverse unit propagation.
func (c *checker) rup(literals []term) {
	c.premises, c.propagator.arena = c.premises[:0], c.propagator.arena[:0]
	var splits []term
	for word := c.line.word(); len(word) > 0; word = c.line.word() {
		switch word[0] {
		case 'd':
			c.unfoldHint(word[1:])
		case 'b':
			c.blastHint(word[1:])
		case 'l':
			c.liftHint(word[1:])
		case 'v':
			c.compareValues(c.formula(word[1:]).positive())
		case 's':
			splits = append(splits, c.formula(word[1:]))
		default:
			premise := c.premise(word)
			c.premises = append(c.premises, premise)
			c.unfoldEquivalence(premise)
		}
	}
	c.unfoldEquivalence(literals)
	require(len(splits) <= maxSplits, "it has too many splits")
	require(!c.deny(literals) || c.refutes(splits, c.spend), "unit propagation finds no conflict")
}

// unfoldEquivalence spares a unit clause p = q the hint that names its definition.
func (c *checker) unfoldEquivalence(literals []term) {
	if len(literals) == 1 && c.isEquivalence(literals[0]) {
		c.unfold(literals[0].positive())
	}
}

func (c *checker) isEquivalence(t term) bool {
	n := c.node(t)
	return n.op == opEqual && c.sort(n.args[0]) == boolSort
}

// valid adds a valid clause to the premises.
func (p *propagator) valid(literals ...term) {
	start := len(p.arena)
	p.arena = append(p.arena, literals...)
	p.premises = append(p.premises, p.arena[start:])
}

func (c *checker) unfoldHint(word []byte) {
	number, position, isPart := bytes.Cut(word, []byte("."))
	t := c.term(number).positive()
	if !isPart {
		c.unfold(t)
		return
	}
	disjuncts, at := c.argsOf(t, opOr), c.line.natural(position)
	if c.node(t).op == opTag {
		c.defineVariant(t, at)
		return
	}
	require(at < len(disjuncts), "a term has no such argument")
	c.valid(t, disjuncts[at].not())
}

// unfold adds the clauses that define the operator at the top of t, if it has any.
func (c *checker) unfold(t term) {
	switch n := *c.node(t); {
	case n.op == opOr:
		c.defineOr(t, n.args...)
	case n.op == opGate:
		c.defineGate(t)
	case n.op == opIte && n.sort == boolSort:
		c.defineIte(t, n.args[0], n.args[1], n.args[2])
	case c.isEquivalence(t):
		c.defineIte(t, n.args[0], n.args[1], n.args[1].not())
	case n.op == opEqual && c.sort(n.args[0]).isNumeric():
		c.defineOr(t.not(), c.make(opAtMost, n.args[0], n.args[1]).not(), c.make(opAtMost, n.args[1], n.args[0]).not())
	case n.op == opDistinct:
		var equalities []term
		for at, b := range n.args {
			for _, a := range n.args[:at] {
				equalities = append(equalities, c.make(opEqual, a, b))
			}
		}
		c.defineOr(t.not(), equalities...)
	case n.op == opEqual && c.width(n.args[0]) > 0:
		c.defineOr(t.not(), c.zip(xorTable, c.bits(n.args[0]), c.bits(n.args[1]))...)
	case n.op == opToInt || n.op == opFromInt:
		c.defineConversion(t)
	case n.op == opTag:
		c.defineTag(t)
	case n.op == opMultiply:
		c.defineSigns(t)
	case n.op == opDivide || n.op == opQuotient:
		c.defineDivision(t)
	}
}

func (p *propagator) defineOr(t term, disjuncts ...term) {
	for _, disjunct := range disjuncts {
		p.valid(t, disjunct.not())
	}
	start := len(p.arena)
	p.arena = append(append(p.arena, t.not()), disjuncts...)
	p.premises = append(p.premises, p.arena[start:])
}

func (p *propagator) defineIte(t, condition, then, otherwise term) {
	p.valid(condition.not(), then.not(), t)
	p.valid(condition.not(), then, t.not())
	p.valid(condition, otherwise.not(), t)
	p.valid(condition, otherwise, t.not())
}
