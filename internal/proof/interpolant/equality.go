package interpolant

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A lemma of the E-graph is taken apart into steps of transitivity and of
// congruence, which are resolved on the equalities between them. That yields the
// summaries of paths of Fuchs, Goel, Grundy, Krstić and Tinelli, "Ground
// Interpolation for the Theory of Equality", and the shared terms that join two applications.

// A derivation is a literal, and the partial interpolant of the clause by which the
// conflict implies it. That is None if the conflict has the literal.
type derivation struct {
	literal literal
	partial term.ID
}

// An explanation derives the edges of a closure.
type explanation struct {
	*interpolator
	closure *closure
	derived []derivation // by edge
}

func (in *interpolator) byCongruence(conflict []literal) term.ID {
	c := &closure{terms: in.terms, standIn: in.resolution.StandIn, nodes: map[term.ID]*node{}}
	c.enter(term.True)
	c.enter(term.False)
	var apart []literal
	for _, l := range conflict {
		switch kind, args := in.terms.Kind(l.formula), in.terms.Args(l.formula); {
		case kind == term.Eq && !l.formula.Negated():
			c.merge(edge{args[0], args[1], given, l})
		case kind == term.Eq || kind == term.Distinct && !l.formula.Negated():
			for _, arg := range args {
				c.enter(arg)
			}
			apart = append(apart, l)
		}
		if l.colour != mixed {
			c.merge(edge{l.formula, term.True, given, l})
			c.merge(edge{l.formula.Not(), term.False, given, l})
		}
	}
	for e := (explanation{interpolator: in, closure: c}); ; in.spend() {
		if found := e.contradiction(apart); found != term.None {
			return found
		}
		if !c.infer() {
			unjustified("a lemma does not follow by congruence")
		}
	}
}

// contradiction interpolates the conflict if the closure has merged terms that differ, and else returns None.
func (e *explanation) contradiction(apart []literal) term.ID {
	c := e.closure
	for _, l := range apart {
		x, y, found := c.equalPair(e.terms.Args(l.formula))
		if !found {
			continue
		}
		if e.deriveEdges(x, y); e.terms.Kind(l.formula) == term.Eq {
			return e.byTransitivity(l, x, y)
		}
		equality := e.derivePath(x, y)
		return e.discharge(e.ofOneSide(l, equality.literal), equality)
	}
	x, y, found := c.equalPair(slices.DeleteFunc(slices.Clone(c.entered), func(x term.ID) bool { return !c.isValue(x) }))
	if !found {
		return term.None
	}
	e.deriveEdges(x, y)
	return e.discharge(term.True, e.derivePath(x, y))
}

// deriveEdges derives those that the equality of two terms rests on, oldest first.
func (e *explanation) deriveEdges(x, y term.ID) {
	c := e.closure
	isNeeded := make([]bool, len(c.edges))
	need := func(pairs ...[2]term.ID) {
		for _, pair := range pairs {
			for _, h := range c.path(pair[0], pair[1]) {
				isNeeded[h.edge] = true
			}
		}
	}
	need([2]term.ID{x, y})
	for id, edge := range slices.Backward(c.edges) {
		if isNeeded[id] {
			need(c.premises(edge)...)
		}
	}
	e.derived = make([]derivation, len(c.edges))
	for id, edge := range c.edges {
		if isNeeded[id] {
			e.derived[id] = e.deriveEdge(edge)
		}
	}
}

func (e *explanation) deriveEdge(edge edge) derivation {
	if edge.kind == given {
		return derivation{edge.literal, term.None}
	}
	equality := e.newEquality(edge.x, edge.y)
	var premises []derivation
	var conflict []literal
	for _, pair := range e.closure.premises(edge) {
		premise := e.derivePath(pair[0], pair[1])
		premises, conflict = append(premises, premise), append(conflict, premise.literal)
	}
	if equality.colour != mixed {
		return derivation{equality, e.discharge(e.ofOneSide(append(conflict, equality.not())...), premises...)}
	}
	// Between an application of A and one of B lies a shared one.
	args := slices.Clone(e.terms.Args(equality.share))
	for at, l := range conflict {
		switch sides := e.terms.Args(l.formula); {
		case l.colour == mixed:
			args[at] = l.auxiliary
		case l.colour == ofA && sides[0] == args[at]:
			args[at] = sides[1]
		case l.colour == ofA:
			args[at] = sides[0]
		}
	}
	return derivation{equality, e.discharge(e.terms.Apply(e.eq, equality.auxiliary, e.terms.WithArgs(edge.x, args)), premises...)}
}

func (e *explanation) derivePath(x, y term.ID) derivation {
	equality := e.newEquality(x, y)
	return derivation{equality, e.byTransitivity(equality.not(), x, y)}
}

// discharge resolves away the premises of a step that have been derived.
func (e *explanation) discharge(partial term.ID, premises ...derivation) term.ID {
	for _, premise := range premises {
		if premise.partial != term.None {
			partial = e.resolve(premise.literal, premise.partial, partial)
		}
	}
	return partial
}

// byTransitivity interpolates x ≠ y with the path between the two. The side that
// does not have the disequality sums up each stretch of its own edges as one equality.
func (e *explanation) byTransitivity(disequality literal, x, y term.ID) term.ID {
	if disequality.colour == mixed && disequality.share != x {
		x, y = y, x
	}
	var summaries []term.ID
	start, end, isInA := x, x, disequality.colour&ofA != 0
	isFirst := true
	extend := func(isOfA bool, to term.ID) {
		if isOfA != isInA {
			if isFirst && disequality.colour == mixed {
				summaries = append(summaries, e.terms.Apply(e.eq, disequality.auxiliary, end))
			} else if isInA != (disequality.colour == ofA) {
				summaries = append(summaries, e.Eq(start, end))
			}
			start, isInA, isFirst = end, isOfA, false
		}
		end = to
	}
	var premises []derivation
	for _, h := range e.closure.path(x, y) {
		premises = append(premises, e.derived[h.edge])
		if l := e.derived[h.edge].literal; l.colour == mixed {
			extend(l.share == end, l.auxiliary)
			extend(l.share == h.to, h.to)
		} else {
			extend(l.colour == ofA, h.to)
		}
	}
	extend(disequality.colour == ofA, y)
	return e.discharge(e.And(summaries...).NotIf(disequality.colour == ofA), premises...)
}
