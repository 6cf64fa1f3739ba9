package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/term"
	"github.com/sooth-smt/sooth/theory"
)

// definition justifies a clause that the encoder gave to define x.
func (p *prover) definition(x term.ID, clause []term.ID) clauseRef {
	switch kind := p.terms.Kind(x); {
	case kind == term.Eq:
		return p.byArithmetic(clause)
	case p.terms.Sort(x) == term.Bool:
		return p.connective(p.draft(), x, clause)
	case kind == term.Ite: // a bound on its values
		return p.draft().cite(p.draft().equate("linear", clause[0], term.True)).rup(clause...)
	}
	return p.byArithmetic(clause, x)
}

// connective justifies a clause by the meaning of x and what the draft has.
func (p *prover) connective(d *draft, x term.ID, clause []term.ID) clauseRef {
	kind, args := p.terms.Kind(x), p.terms.Args(x)
	d.cite(p.bridge(x))
	switch {
	case len(clause) == 1 && clause[0] == p.standIn(x):
	case kind == term.Distinct:
		p.distinct(d, x.Positive(), clause)
	case kind == term.Or && len(clause) == 2 && len(args) > 2 && p.unfoldPart(d, x, clause):
	default:
		d.unfold(x)
		for _, arg := range args {
			d.cite(p.bridge(arg))
		}
	}
	return d.rup(clause...)
}

// unfoldPart cites the clause that ties a disjunction to the argument that the
// clause denies. The whole definition for each argument would take quadratic time.
func (p *prover) unfoldPart(d *draft, x term.ID, clause []term.ID) bool {
	position, found := slices.BinarySearch(p.terms.Args(x), clause[1].Not())
	if found = found && clause[0] == x; found {
		d.unfoldAt(x, position)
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
