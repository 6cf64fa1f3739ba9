package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// refuteSymmetric supposes the conjuncts and then each confinement. Where the last of
// those is refuted, its member has none of its constants, and by symmetry no other.
// That refutes the one before it.
func (p *prover) refuteSymmetric(r Refutation) clauseRef {
	p.begin(r)
	conjuncts := slices.Compact(slices.Sorted(slices.Values(r.Conjuncts)))
	whole := p.terms.And(conjuncts...)
	p.ref(whole)

	// What rests on the assertions is out of reach, so another prover starts afresh.
	inner := newProver(p.out, p.Log)
	inner.spelling, inner.termRefs = p.spelling, slices.Clone(p.termRefs)
	hypothesis := inner.draft().by("suppose", whole)
	for position, x := range conjuncts {
		d := inner.draft().cite(hypothesis)
		if x != whole {
			d.unfoldAt(whole, position)
		}
		put(&inner.factRefs, x, d.rup(x), 0)
	}
	for _, c := range r.Confinements {
		put(&inner.factRefs, c.Clause, inner.draft().by("suppose", c.Clause), 0)
	}
	empty := inner.deny(r).rup()
	for _, c := range slices.Backward(r.Confinements) {
		empty = inner.release(c, inner.draft().cite(empty).by("discharge", c.Clause.Not()))
	}

	d := p.draft().cite(p.draft().cite(empty).by("discharge", whole.Not())).unfold(whole)
	for _, x := range conjuncts {
		d.cite(p.fact(x))
	}
	return d.rup()
}

// release returns the empty clause, given the denial of a confinement.
func (p *prover) release(c rewrite.Confinement, denial clauseRef) clauseRef {
	allowed := []term.ID{c.Clause}
	if p.terms.Kind(c.Clause) == term.Or {
		allowed = p.terms.Args(c.Clause)
	}
	d := p.draft().cite(denial, p.fact(c.Membership)).unfold(c.Membership).unfoldIf(term.Or, c.Clause)
	typical := p.builder.Eq(c.Member, c.Representative)
	denied := p.draft().cite(denial).unfoldIf(term.Or, c.Clause).rup(typical.Not())
	for _, equation := range p.terms.Args(c.Membership) {
		if slices.Contains(allowed, equation) {
			continue
		}
		sides := slices.Clone(p.terms.Args(typical))
		other := p.terms.Args(equation)[0] ^ p.terms.Args(equation)[1] ^ c.Member
		sides[slices.Index(sides, c.Representative)] = other
		swapped := p.draft().cite(denied).hint("", c.Representative).hint("", other).by("swap", p.equality(sides[0], sides[1]).Not())
		d.cite(p.draft().cite(swapped).by("equality", equation.Not()))
	}
	return d.rup()
}
