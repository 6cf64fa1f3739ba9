package interpolant

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/proof"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// A colour tells which symbols occur in a term, other than the shared ones.
type colour uint8

const (
	ofA colour = 1 << iota // a symbol that only A has
	ofB
	auxiliary // a symbol that neither has

	shared colour = 0
	mixed         = ofA | ofB
)

// A Colouring tells the symbols that two formulas share from the others.
type Colouring struct {
	terms   *term.Table
	sides   []colour // by function: the formulas that have it
	colours []colour // by index, as far as they have been asked for
}

// NewColouring returns that of the formulas A and B.
func NewColouring(terms *term.Table, a, b term.ID) *Colouring {
	c := &Colouring{terms: terms, sides: make([]colour, terms.NumFuncs())}
	var walk term.Walk
	note := func(formula term.ID, side colour) {
		for _, x := range walk.Order(terms, func(term.ID) bool { return true }, formula) {
			if terms.Kind(x) == term.App {
				c.sides[terms.Func(x)] |= side
			}
		}
	}
	note(a, ofA)
	note(b, ofB)
	for division := range term.FirstDeclared { // by zero, which either side can spell
		c.sides[division] = ofA | ofB
	}
	return c
}

// IsShared reports whether every symbol of a term occurs in both formulas.
func (c *Colouring) IsShared(x term.ID) bool { return c.of(x) == shared }

func (c *Colouring) of(x term.ID) colour {
	for len(c.colours) <= x.Index() {
		next, colours := term.ID(2*len(c.colours)), shared
		if c.terms.Kind(next) == term.App {
			colours = c.ofSymbol(c.terms.Func(next))
		}
		for _, arg := range c.terms.Args(next) {
			colours |= c.colours[arg.Index()]
		}
		c.colours = flat.Push(c.colours, colours)
	}
	return c.colours[x.Index()]
}

func (c *Colouring) ofSymbol(f term.Func) colour {
	switch {
	case int(f) >= len(c.sides) || c.sides[f] == 0:
		return auxiliary
	case c.sides[f] == ofA|ofB:
		return shared
	}
	return c.sides[f]
}

// A literal is one of the proof, or of the steps into which a lemma is taken apart.
// Two that have the same formula are different, unless one was copied from the other.
type literal struct {
	formula term.ID
	colour  colour // that of its symbols, or ofA for an atom that only A has
	// In a mixed literal an auxiliary constant stands for A's share. That is one side of an
	// equality, or the monomials of a bound that have A's colour.
	auxiliary, share term.ID
}

func (l literal) not() literal {
	l.formula = l.formula.Not()
	return l
}

// findAtomsOfA lets a lemma sum up A's bounds even where all their symbols are
// shared. So x = 0 and y = 0 can yield x <= y, which is more likely to be an invariant.
func (in *interpolator) findAtomsOfA() error {
	roots := map[bool][]term.ID{}
	err := in.resolution.Visit(in.ctx, func(c *proof.Clause) {
		if c.Ground == proof.Consequence {
			for _, l := range c.Lits {
				roots[c.Formula == in.A] = append(roots[c.Formula == in.A], in.resolution.Meaning(l))
			}
		}
	})
	in.atomsOfA = map[term.ID]bool{}
	var walk term.Walk
	for _, isOfA := range [...]bool{true, false} {
		for _, x := range walk.Order(in.terms, func(term.ID) bool { return true }, roots[isOfA]...) {
			if in.atomsOfA[x] = isOfA; in.isEquation(x) {
				sides := in.terms.Args(x)
				in.atomsOfA[in.Compare(term.Le, sides[0], sides[1]).Positive()] = isOfA
				in.atomsOfA[in.Compare(term.Ge, sides[0], sides[1]).Positive()] = isOfA
			}
		}
	}
	return err
}

func (in *interpolator) literalOf(l theory.Lit) literal {
	positive, isKnown := in.literals[l.Var()]
	if !isKnown {
		positive = in.newLiteral(in.resolution.Meaning(l.Var().Pos()))
		if positive.colour == shared && in.atomsOfA[positive.formula.Positive()] {
			positive.colour = ofA
		}
		in.literals[l.Var()] = positive
	}
	if l.Negated() {
		return positive.not()
	}
	return positive
}

func (in *interpolator) newLiteral(formula term.ID) literal {
	l := literal{formula: formula, colour: in.Colours.of(formula), auxiliary: term.None, share: term.None}
	if l.colour&auxiliary != 0 {
		unjustified("a literal has a symbol of neither part")
	}
	if l.colour != mixed {
		return l
	}
	switch kind, args := in.terms.Kind(formula), in.terms.Args(formula); {
	case kind == term.Eq && in.Colours.of(args[0]) == ofA && in.Colours.of(args[1]) == ofB:
		l.share = args[0]
		l.auxiliary = in.terms.FreshConstant(in.terms.Sort(l.share))
	case kind == term.Eq && in.Colours.of(args[0]) == ofB && in.Colours.of(args[1]) == ofA:
		l.share = args[1]
		l.auxiliary = in.terms.FreshConstant(in.terms.Sort(l.share))
	case kind == term.Le || kind == term.Ge:
		sum := in.Difference(args[0], args[1])
		l.share, l.auxiliary = in.Term(in.monomialsOfA(sum)), in.terms.FreshConstant(in.sortOf(sum))
		in.isOfBound[l.auxiliary] = true
	default:
		unjustified("a mixed literal is neither an equality nor a bound")
	}
	return l
}

// newEquality returns a literal for x = y as it stands.
func (in *interpolator) newEquality(x, y term.ID) literal { return in.newLiteral(in.terms.Eq(x, y)) }

// normalLiteral is for the equalities that did not come from rewriting.
func (in *interpolator) normalLiteral(formula term.ID) term.ID {
	if sides := in.terms.Args(formula); in.terms.Kind(formula) == term.Eq {
		return in.Eq(sides[0], sides[1]).NotIf(formula.Negated())
	}
	return formula
}
