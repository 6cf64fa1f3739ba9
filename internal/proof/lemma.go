package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// theoryLemma justifies a clause by a rule that needs nothing but the clause.
func (p *prover) theoryLemma(clause []term.ID, rule engine.Rule) (c clauseRef) {
	switch rule {
	case engine.ByFarkas:
		c = p.tryArithmetic(clause)
	case engine.ByCongruence:
		c = p.tryEquality(clause, nil)
	case engine.ByArrays:
		// Most such lemmas mention all the terms that they rest on.
		if c = p.tryEquality(clause, nil); c == 0 {
			c = p.tryEquality(clause, p.nodesOf(term.Store, term.ConstArray, term.BitVec, term.Construct))
		}
	case engine.ByDatatypes:
		if c = p.tryEquality(clause, nil); c == 0 {
			c = p.tryEquality(clause, p.nodesOf(term.Construct))
		}
	default:
	}
	if c == 0 {
		unjustified("a lemma of %d literals does not follow by its rule", len(clause))
	}
	return c
}

// nodesOf returns the terms of some kinds that the whole E-graph has.
func (p *prover) nodesOf(kinds ...term.Kind) (found []term.ID) {
	for _, x := range p.nodes {
		if x != term.None && slices.Contains(kinds, p.terms.Kind(x)) {
			found = append(found, x)
		}
	}
	return found
}

// validFormula returns the unit clause of a lemma that a theory gave as a term.
func (p *prover) validFormula(x term.ID, why *engine.Certificate) clauseRef {
	d, clause := p.draft(), []term.ID{x}
	if p.terms.Kind(x) == term.Or && !x.Negated() {
		clause = slices.Clone(p.terms.Args(x))
		d.unfold(x)
	}
	switch why.Rule {
	case engine.ByNewSymbol:
	case engine.ByInstance:
		d.cite(p.instance(engine.Instance{Forall: clause[0].Not(), Values: why.Terms}, clause[1]))
	case engine.BySkolemisation:
		d.cite(p.draft().number("", int32(len(why.Terms))).by("skolem", clause...))
	case engine.ByGeneralisation:
		p.generalisations(d, clause[1], why.Generalisations)
	case engine.ByDatatypes:
		p.variants(d, clause)
	case engine.ByProducts:
		p.products(d, clause, why.Products)
	case engine.ByDivision:
		p.division(d, clause, why.Terms[0])
	case engine.ByConversion:
		d.unfold(why.Terms[0])
	default:
		d.cite(p.theoryLemma(clause, why.Rule))
	}
	return d.rup(x)
}
