package proof

import "github.com/sooth-smt/sooth/internal/smt/term"

// tabulated equates a comparison of ites with the formula over their conditions that replaces it.
func (p *prover) tabulated(atom term.ID) clauseRef {
	relation, sides := p.terms.Kind(atom), p.terms.Args(atom)
	if len(sides) == 2 && p.terms.Kind(sides[1]) == term.Number {
		return p.lifted(relation, sides[0], sides[1]).clause
	}
	if relation != term.Eq {
		unjustified("a comparison was rewritten by a variable rule")
	}
	return p.once(lemmaKey{casesLemma, atom, term.None}, func() clauseRef { return p.byCommonValues(atom) })
}

// byCommonValues equates the equality of two ites with a disjunction over the values that both can take.
func (p *prover) byCommonValues(atom term.ID) clauseRef {
	sides := p.terms.Args(atom)
	values, _ := p.builder.CommonValues(sides[0], sides[1])
	d := p.draft().hint("v", atom)
	for _, value := range values {
		x, y := p.lifted(term.Eq, sides[0], value), p.lifted(term.Eq, sides[1], value)
		xTakes, yTakes := p.ref(p.equality(sides[0], value)), p.ref(p.equality(sides[1], value))
		both, normal := p.out.newTerm("and", xTakes, yTakes), p.builder.Or(x.normal.Not(), y.normal.Not()).Not()
		part := p.unfoldNormal(p.draft().cite(x.clause, y.clause).number("d", int32(both)), normal).number("s", int32(both))
		d.cite(part.conclude("rup", p.out.newTerm("=", both, p.ref(normal))))
	}
	y := p.normalForm(atom)
	return p.unfoldNormal(d, y).split(atom).equate("rup", atom, y)
}

// A comparison relates a term to a number.
type comparison struct {
	relation, x, limit term.ID // the relation is a Kind: without padding the key hashes faster
}

// lifted equates the comparison of an ite and a number with the formula that
// comes of pushing it into the branches.
func (p *prover) lifted(relation term.Kind, x, limit term.ID) rewriting {
	key := comparison{term.ID(relation), x, limit}
	done, known := p.comparisons[key]
	if known {
		return done
	}
	done.normal = p.builder.Atom(relation, x, limit)
	atom := p.out.newTerm(relation.String(), p.ref(x), p.ref(limit))
	goal := p.out.newTerm("=", atom, p.ref(done.normal))
	if p.builder.IsSettled(relation, x, limit) {
		done.clause = p.draft().conclude("linear", goal)
	} else {
		done.clause = p.branches(relation, x, limit, atom, done.normal).number("s", int32(atom)).conclude("rup", goal)
	}
	p.comparisons[key] = done
	return done
}

// branches cites how the comparison of an ite comes of those of its branches.
func (p *prover) branches(relation term.Kind, x, limit term.ID, atom termRef, normal term.ID) *draft {
	d, args := p.draft().number("l", int32(atom)), p.terms.Args(x)
	last, refuted := p.builder.Run(relation, x, limit)
	if last == x {
		then, otherwise := p.lifted(relation, args[1], limit), p.lifted(relation, args[2], limit)
		return p.unfoldChoice(d.cite(then.clause, otherwise.clause).split(args[0]), []term.ID{args[0], then.normal, otherwise.normal}, normal)
	}
	d.text[len(d.text)-1], p.out.needsVersion2 = '.', true
	for _, condition := range refuted {
		d.text = append(d.text, '0'+byte(condition&1))
	}
	return d.word("").cite(p.lifted(relation, last, limit).clause).unfoldIf(term.Or, normal)
}
