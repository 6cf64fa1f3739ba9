package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// An inequality says sum <= limit. The variables of its sum are the IDs of leaves.
type inequality struct {
	sum      engine.Sum
	limit    num.Delta
	source   term.ID // a literal that implies it, or a floor of which it holds
	reversed bool
}

// bySplit justifies an integer lemma on both sides of a split.
func (p *prover) bySplit(clause []term.ID, s split) clauseRef {
	atom := p.compare(term.Le, s.sum, s.value)
	clause = slices.Clip(clause)
	return p.draft().cite(p.byArithmetic(append(clause, atom)), p.byArithmetic(append(clause, atom.Not()))).rup(clause...)
}

func (p *prover) byArithmetic(clause []term.ID, floors ...term.ID) clauseRef {
	c := p.tryArithmetic(clause, floors...)
	if c == 0 {
		unjustified("a clause of %d literals has no Farkas certificate", len(clause))
	}
	return c
}

// tryArithmetic justifies a clause that holds over the reals, once each bound
// on integers is rounded. It returns no clause if that is not so.
func (p *prover) tryArithmetic(clause []term.ID, floors ...term.ID) clauseRef {
	system, equality := p.system[:0], -1
	for at, literal := range clause {
		switch kind := p.terms.Kind(literal); {
		case literal == term.True:
			return p.draft().rup(clause...)
		case !p.isComparison(literal):
		case kind != term.Eq:
			system = append(system, &p.inequalities(literal.Not())[0])
		case literal.Negated():
			both := p.inequalities(literal.Not())
			system = append(system, &both[0], &both[1])
		default:
			equality = at
		}
	}
	for _, floor := range floors {
		both := p.inequalities(floor)
		system = append(system, &both[0], &both[1])
	}
	multipliers := p.canceller.refute(system)
	if multipliers == nil {
		multipliers = p.simplex.refute(system)
	}
	if p.system = system; multipliers != nil {
		d := p.draft()
		for _, m := range multipliers {
			if system[m.Var].reversed {
				m.Coefficient = m.Coefficient.Neg()
			}
			d.multiple(m.Coefficient, system[m.Var].source)
		}
		return d.by("farkas", clause...)
	}
	if equality < 0 {
		return 0
	}
	return p.byAntisymmetry(clause, equality)
}

// byAntisymmetry justifies a clause with an equality by one for each of its two bounds.
func (p *prover) byAntisymmetry(clause []term.ID, equality int) clauseRef {
	sides, weaker := p.terms.Args(clause[equality]), slices.Clone(clause)
	var halves [2]clauseRef
	for at := range halves {
		weaker[equality] = p.terms.Make(term.Le, term.Bool, sides[at], sides[1-at])
		if halves[at] = p.tryArithmetic(weaker); halves[at] == 0 {
			return 0
		}
	}
	return p.draft().cite(halves[:]...).unfold(clause[equality]).rup(clause...)
}

// inequalities returns what a literal implies or what holds of a floor, as the
// checker has it. A bound has no second inequality.
func (p *prover) inequalities(source term.ID) *[2]inequality {
	both := at(p.bounds, source, nil)
	if both != nil {
		return both
	}
	kind, args := p.terms.Kind(source), p.terms.Args(source)
	var form engine.Form
	var slack, backSlack num.Delta
	switch {
	case kind == term.IntDiv || kind == term.ToInt:
		divisor := num.One()
		if kind == term.IntDiv {
			divisor = p.terms.Value(args[1])
		}
		form, backSlack = p.difference(source, divisor.Inv(), args[0]), num.Delta{Real: num.One(), Eps: num.Int(-1)}
	case (kind == term.Ge) != source.Negated():
		form = p.difference(args[1], num.One(), args[0])
	default:
		form = p.difference(args[0], num.One(), args[1])
	}
	if source.Negated() {
		slack.Eps = num.Int(-1)
	}
	both = &[2]inequality{{form.Sum, p.rounded(form.Sum, slack.Sub(num.Delta{Real: form.Constant})), source, false}}
	if kind != term.Le && kind != term.Ge {
		opposite := engine.AddScaled(nil, nil, num.Int(-1), form.Sum)
		both[1] = inequality{opposite, p.rounded(opposite, backSlack.Add(num.Delta{Real: form.Constant})), source, true}
	}
	put(&p.bounds, source, both, nil)
	return both
}

// difference returns x - k·y, for normal terms.
func (p *prover) difference(x term.ID, k num.Rat, y term.ID) (form engine.Form) {
	add := func(k num.Rat, x term.ID) {
		switch p.terms.Kind(x) {
		case term.Linear:
			for at, weight := range p.terms.Coefficients(x) {
				form.Sum = append(form.Sum, engine.Monomial{Coefficient: k.Mul(weight), Var: engine.Variable(p.terms.Args(x)[at])})
			}
			fallthrough
		case term.Number:
			form.Constant = form.Constant.Add(k.Mul(p.terms.Value(x)))
		default:
			form.Sum = append(form.Sum, engine.Monomial{Coefficient: k, Var: engine.Variable(x)})
		}
	}
	add(num.One(), x)
	add(k.Neg(), y)
	form.Sum = num.Collect(form.Sum)
	return form
}

// rounded lowers the limit of a sum of integers to a value that the sum can take.
func (p *prover) rounded(sum engine.Sum, limit num.Delta) num.Delta {
	var step num.Rat
	for _, m := range sum {
		if p.terms.Sort(term.ID(m.Var)) != term.Int {
			return limit
		}
		step = num.GCD(step, m.Coefficient)
	}
	if len(sum) == 0 {
		return limit
	}
	steps := limit.Scale(step.Inv())
	return num.Delta{Real: steps.Floor().Mul(step)}
}
