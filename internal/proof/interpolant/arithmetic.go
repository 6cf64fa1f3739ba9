package interpolant

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/proof"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A row is an inequality that a literal implies: sign·(left side - right side) <= 0, or < 0.
type row struct {
	literal literal
	sign    num.Rat
}

// bySplit interpolates a conflict on both sides of a bound, which may be a mixed cut.
func (in *interpolator) bySplit(conflict []literal, bound term.ID) term.ID {
	if found := in.tryFarkas(conflict); found != term.None {
		return found
	}
	cut := in.newLiteral(bound)
	conflict = slices.Clip(conflict)
	return in.resolve(cut, in.byFarkas(append(conflict, cut.not())), in.byFarkas(append(conflict, cut)))
}

// byFarkas interpolates a conflict that holds over the reals, once each bound
// on integers is rounded, and each disequality is split into two bounds.
func (in *interpolator) byFarkas(conflict []literal) term.ID {
	if found := in.tryFarkas(conflict); found != term.None {
		return found
	}
	at := slices.IndexFunc(conflict, func(l literal) bool { return in.isEquation(l.formula) && l.formula.Negated() })
	if at < 0 {
		unjustified("a lemma has no Farkas certificate")
	}
	sides := in.terms.Args(conflict[at].formula)
	atMost, atLeast := in.newLiteral(in.Compare(term.Le, sides[0], sides[1])), in.newLiteral(in.Compare(term.Ge, sides[0], sides[1]))
	result, rest := in.byTrichotomy(conflict[at], atMost, atLeast), slices.Clone(conflict)
	for _, bound := range [...]literal{atMost, atLeast} {
		rest[at] = bound.not()
		result = in.resolve(bound, in.byFarkas(rest), result)
	}
	return result
}

func (in *interpolator) isEquation(formula term.ID) bool {
	return in.terms.Kind(formula) == term.Eq && in.terms.Sort(in.terms.Args(formula)[0]).IsNumeric()
}

// tryFarkas returns the sum of the inequalities that A contributes to a contradiction, or None if there is none.
func (in *interpolator) tryFarkas(conflict []literal) term.ID {
	var rows []row
	var system []proof.Inequality
	add := func(r row, isReversed bool) {
		form, isStrict := in.inequalityOf(r)
		limit := num.Delta{Real: form.Constant.Neg()}
		if isStrict {
			limit.Eps = num.Int(-1)
		}
		rows, system = append(rows, r), append(system, proof.Inequality{Sum: form.Sum, Limit: limit, IsReversed: isReversed})
	}
	for _, l := range conflict {
		switch kind := in.terms.Kind(l.formula); {
		case l.formula == term.False:
			return term.True
		case kind == term.Le || kind == term.Ge:
			add(row{l, in.signOf(l.formula)}, false)
		case !in.isEquation(l.formula) || l.formula.Negated():
		case l.colour == mixed && in.isIndivisible(l.formula):
			return in.byDivisibility(l)
		default:
			add(row{l, num.One()}, false)
			add(row{l, num.Int(-1)}, true)
		}
	}
	multipliers := in.resolution.Multipliers(system)
	if multipliers == nil {
		return term.None
	}
	var sum Form
	isStrict := false
	for _, m := range multipliers {
		switch r := rows[m.Var]; r.literal.colour {
		case ofA:
			form, isRowStrict := in.inequalityOf(r)
			sum, isStrict = Plus(sum, m.Coefficient, form), isStrict || isRowStrict
		case mixed:
			sum = Plus(sum, m.Coefficient, in.projection(r))
		}
	}
	return in.inequality(sum, isStrict)
}

func (in *interpolator) signOf(bound term.ID) num.Rat {
	if (in.terms.Kind(bound) == term.Ge) != bound.Negated() {
		return num.Int(-1)
	}
	return num.One()
}

func (in *interpolator) differenceOfSides(comparison term.ID) Form {
	sides := in.terms.Args(comparison)
	return in.Difference(sides[0], sides[1])
}

// inequalityOf returns a row as form <= 0 or form < 0, rounded if its leaves are integers.
func (in *interpolator) inequalityOf(r row) (form Form, isStrict bool) {
	form, isStrict = Scaled(r.sign, in.differenceOfSides(r.literal.formula)), r.literal.formula.Negated()
	if len(form.Sum) == 0 || !in.hasOnlyIntegers(form) {
		return form, isStrict
	}
	step := content(form)
	steps := form.Constant.Div(step)
	if isStrict {
		steps = steps.Floor().Add(num.One())
	}
	form.Constant = steps.Ceil().Mul(step)
	return form, false
}

// projection returns A's of a mixed row, as form <= 0. Strictness and rounding are left to B.
func (in *interpolator) projection(r row) Form {
	l, sign := r.literal, r.sign
	if in.terms.Kind(l.formula) == term.Eq && in.terms.Args(l.formula)[0] != l.share {
		sign = sign.Neg()
	}
	return Scaled(sign, in.Difference(l.share, l.auxiliary))
}

func (in *interpolator) monomialsOfA(f Form) Form {
	return filtered(f, func(leaf term.ID) bool { return in.Colours.of(leaf) == ofA })
}

func (in *interpolator) isIndivisible(equation term.ID) bool {
	difference := in.differenceOfSides(equation)
	return in.hasOnlyIntegers(difference) && !difference.Constant.Div(content(difference)).IsInt()
}

// byDivisibility interpolates a mixed equation that has no solution in the integers.
func (in *interpolator) byDivisibility(equation literal) term.ID {
	multiple := Plus(in.monomialsOfA(in.FormOf(equation.share)), num.One(), in.Difference(equation.auxiliary, equation.share))
	quotient := Scaled(content(in.differenceOfSides(equation.formula)).Inv(), multiple)
	return in.Sign(term.Le, Plus(quotient, num.Int(-1), in.Floor(quotient)))
}

// byTrichotomy interpolates a ≠ b, a <= b and a >= b. If they are mixed, A has its share
// between the constants of the two bounds, and so knows it where those are equal.
func (in *interpolator) byTrichotomy(disequality, atMost, atLeast literal) term.ID {
	if disequality.colour != mixed {
		return in.ofOneSide(disequality, atMost, atLeast)
	}
	s := Plus(in.projection(row{atMost, in.signOf(atMost.formula)}), num.One(), in.projection(row{atLeast, in.signOf(atLeast.formula)}))
	side, share := in.FormOf(disequality.share), in.FormOf(atMost.share)
	scale := Weight(side, term.ID(share.Sum[0].Var)).Div(share.Sum[0].Coefficient)
	value := in.TermOfSort(Plus(side, scale, in.Difference(atMost.auxiliary, atMost.share)), in.terms.Sort(disequality.share))
	isEqual := in.And(in.Sign(term.Le, s), in.terms.Apply(in.eq, disequality.auxiliary, value))
	return in.pattern(threshold{s, num.One(), in.Or(in.Sign(term.Ge, s).Not(), isEqual)})
}
