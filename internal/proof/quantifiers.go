package proof

import (
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// instance returns the clause that a quantifier implies its body at some values.
func (p *prover) instance(i engine.Instance, body term.ID) clauseRef {
	return p.once(lemmaKey{instanceLemma, i.Forall, body}, func() clauseRef {
		d := p.draft()
		for at, variable := range p.terms.Quantifier(i.Forall).Variables {
			if value := i.Values[at]; p.terms.Sort(value) == p.terms.Sort(variable) {
				variable = value // else it does not occur
			}
			d.hint("", variable)
		}
		return d.by("instance", i.Forall.Not(), body)
	})
}

// generalise binds variables in the body of a clause that says that a premise implies that.
func (p *prover) generalise(c clauseRef, premise, body term.ID, variables []term.ID) clauseRef {
	if len(variables) == 0 {
		return c
	}
	return p.draft().cite(c).hints(variables).conclude("generalize", -p.ref(premise), p.defineForall(body, variables))
}

// generalisations cites why a quantifier implies each part of a conjunction.
func (p *prover) generalisations(d *draft, conjunction term.ID, parts []engine.Generalisation) {
	if len(parts) > 1 {
		d.unfold(conjunction)
	}
	for _, part := range parts {
		forall, step := part.Instances[0].Forall, p.draft()
		for _, i := range part.Instances {
			q := p.terms.Quantifier(i.Forall)
			body := p.terms.Instance(&p.walk, q.Body, q.Variables, i.Values)
			step.cite(p.instance(i, body)).unfoldIf(term.Or, body)
		}
		d.cite(p.generalise(step.unfoldIf(term.Or, part.Body).rup(forall.Not(), part.Body), forall, part.Body, part.Constants))
	}
}

// rewrittenBody equates a quantifier with y, which has the normal form of its body or is that.
func (p *prover) rewrittenBody(r *rewrite.Rewriter, x, y term.ID) clauseRef {
	q := p.terms.Quantifier(x)
	normal, equation := r.Normal(q.Body), p.equation(r, q.Body)
	forth := p.draft().cite(p.instance(engine.Instance{Forall: x, Values: q.Variables}, q.Body), equation).rup(x.Not(), normal)
	back := p.draft().cite(equation)
	if y != normal {
		forth = p.generalise(forth, x, normal, q.Variables)
		back.cite(p.instance(engine.Instance{Forall: y, Values: q.Variables}, normal))
	}
	converse := p.generalise(back.rup(y.Not(), q.Body), y, q.Body, q.Variables)
	return p.draft().cite(forth, converse).split(x).equate("rup", x, y)
}
