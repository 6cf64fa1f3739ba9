package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// definition justifies a clause that the encoder gave to define x.
func (p *prover) definition(x term.ID, clause []term.ID) clauseRef {
	switch kind := p.terms.Kind(x); {
	case kind == term.Eq:
		return p.byArithmetic(clause)
	case p.terms.Sort(x) == term.Bool:
		return p.connective(p.draft(), x, clause)
	case kind == term.UBVToInt:
		return p.boundOnConversion(x, clause)
	case kind == term.Ite: // a bound on its values
		return p.draft().cite(p.draft().equate("linear", clause[0], term.True)).rup(clause...)
	}
	if c := p.tryArithmetic(clause, x); c != 0 {
		return c
	}
	// It relates two quotients of one dividend.
	return p.byArithmetic(clause, p.terms.Args(p.terms.Args(clause[0])[0])...)
}

// connective justifies a clause by the meaning of x and what the draft has.
func (p *prover) connective(d *draft, x term.ID, clause []term.ID) clauseRef {
	kind := p.terms.Kind(x)
	d.cite(p.bridge(x))
	switch {
	case len(clause) == 1 && clause[0] == p.standIn(x):
	case kind == term.Distinct:
		p.distinct(d, x.Positive(), clause)
	case kind == term.Or && len(clause) == 2 && clause[0] == x && p.unfoldPart(d, x, clause[1].Not()):
	default:
		p.unfoldWhole(d, x)
	}
	return d.rup(clause...)
}

// unfoldWhole cites the definitions of x and of the disjunctions dissolved in it.
func (p *prover) unfoldWhole(d *draft, x term.ID) {
	d.unfold(x)
	for _, arg := range p.terms.Args(x) {
		if d.cite(p.bridge(arg)); at(p.dissolved, arg, false) {
			p.unfoldWhole(d, arg)
		}
	}
}

// A place is where a disjunct is in its parent.
type place struct {
	parent   term.ID
	position int
}

// unfoldUpTo cites the clauses by which the disjunct at a place implies the root.
func (d *draft) unfoldUpTo(root term.ID, from place, places map[term.ID]place) {
	for d.unfoldAt(from.parent, from.position); from.parent != root; d.unfoldAt(from.parent, from.position) {
		from = places[from.parent]
	}
}

// unfoldPart cites why one disjunct implies x. The whole definition for each
// would take quadratic time. The clauses of one term come together, so it is
// enough to remember the places in the last.
func (p *prover) unfoldPart(d *draft, x, disjunct term.ID) bool {
	if position, isArgument := slices.BinarySearch(p.terms.Args(x), disjunct); isArgument {
		d.unfoldAt(x, position)
		return true
	}
	if p.places == nil || p.placesOf != x {
		p.places, p.placesOf = map[term.ID]place{}, x
		for queue := []term.ID{x}; len(queue) > 0; queue = queue[1:] {
			for position, arg := range p.terms.Args(queue[0]) {
				if p.places[arg] = (place{queue[0], position}); at(p.dissolved, arg, false) {
					queue = append(queue, arg)
				}
			}
		}
	}
	from, found := p.places[disjunct]
	if found {
		d.unfoldUpTo(x, from, p.places)
	}
	return found
}

// distinct cites what ties x to the equalities of its pairs that are in the clause.
func (p *prover) distinct(d *draft, x term.ID, clause []term.ID) {
	pairs := p.pairsOf(x)
	if slices.Contains(clause, x) {
		d.unfold(x)
		args := p.terms.Args(x)
		for at, b := range args {
			for _, a := range args[:at] {
				d.cite(p.normalized(p.equality(a, b)), p.bridge(p.builder.Eq(a, b)))
			}
		}
		return
	}
	for _, literal := range clause {
		if equality, found := pairs[literal.Not()]; found {
			d.cite(p.normalized(equality), p.bridge(p.normalForm(equality)), p.draft().by("equality", x.Not(), equality.Not()))
		}
	}
}

// pairsOf maps the meaning of each literal that the encoder has for a pair of a
// distinct to the equality of that pair.
func (p *prover) pairsOf(x term.ID) map[term.ID]term.ID {
	pairs := p.pairs[x]
	if pairs == nil {
		pairs = map[term.ID]term.ID{}
		args := p.terms.Args(x)
		for at, b := range args {
			for _, a := range args[:at] {
				pairs[p.standIn(p.builder.Eq(a, b))] = p.equality(a, b)
			}
		}
		p.pairs[x] = pairs
	}
	return pairs
}

// choice justifies a bound on the difference between an ite and a branch, under conditions.
func (p *prover) choice(root, branch term.ID, lits []theory.Lit) clauseRef {
	unless, bound := lits[:len(lits)-1], p.meaning(lits[len(lits)-1])
	d := p.draft().cite(p.byArithmetic([]term.ID{p.equality(root, branch).Not(), bound}))
	return p.reach(d, root, branch, unless).rup(p.meaningsOf(lits)...)
}

// reach cites why an ite equals a branch, unless one of the literals is true.
func (p *prover) reach(d *draft, root, branch term.ID, unless []theory.Lit) *draft {
	clause := append(p.meaningsOf(unless), p.equality(root, branch))
	if g, isGuard := p.guards[unless[0].Var()]; isGuard {
		skipped, reached := clause[0], p.equality(root, g.branch)
		d.cite(p.once(lemmaKey{guardLemma, skipped, reached}, func() clauseRef {
			return p.reach(p.draft().unfold(skipped), root, g.branch, g.unless).rup(skipped, reached)
		}))
		clause[0] = reached.Not()
	}
	return d.cite(p.once(lemmaKey{guardLemma, p.terms.Make(term.Or, term.Bool, clause...), term.None}, func() clauseRef {
		return p.byEquality(clause)
	}))
}
