package interpolant

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/proof"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A row is an inequality that a comparison implies: form <= 0, or form < 0. Up to
// rounding, the form is the difference of the sides times the sign.
type row struct {
	form     Form
	isStrict bool
	sign     num.Rat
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
	type source struct {
		literal literal
		row     *row
	}
	sources, system := make([]source, 0, len(conflict)), make([]proof.Inequality, 0, len(conflict))
	for _, l := range conflict {
		if l.formula == term.False {
			return term.True
		}
		if l.colour == mixed && in.isEquation(l.formula) && !l.formula.Negated() && in.isIndivisible(l.formula) {
			return in.byDivisibility(l)
		}
		rows := in.rowsOf(l.formula)
		for at, r := range rows {
			limit := num.Delta{Real: r.form.Constant.Neg()}
			if r.isStrict {
				limit.Eps = num.Int(-1)
			}
			sources, system = append(sources, source{l, &rows[at]}), append(system, proof.Inequality{Sum: r.form.Sum, Limit: limit, IsReversed: at > 0})
		}
	}
	multipliers := in.resolution.Multipliers(system)
	if multipliers == nil {
		return term.None
	}
	var sum Form
	isStrict := false
	for _, m := range multipliers {
		switch s := sources[m.Var]; s.literal.colour {
		case ofA:
			sum, isStrict = Plus(sum, m.Coefficient, s.row.form), isStrict || s.row.isStrict
		case mixed:
			sum = Plus(sum, m.Coefficient, in.projection(s.literal, s.row))
		}
	}
	return in.inequality(sum, isStrict)
}

// rowsOf returns one row for a bound, two for an equation, and none for any other literal.
func (in *interpolator) rowsOf(formula term.ID) []row {
	rows, isKnown := in.rows[formula]
	switch kind := in.terms.Kind(formula); {
	case isKnown:
		return rows
	case kind == term.Le && !formula.Negated(), kind == term.Ge && formula.Negated():
		rows = []row{in.newRow(formula, num.One())}
	case kind == term.Le, kind == term.Ge:
		rows = []row{in.newRow(formula, num.Int(-1))}
	case in.isEquation(formula) && !formula.Negated():
		rows = []row{in.newRow(formula, num.One()), in.newRow(formula, num.Int(-1))}
	}
	in.rows[formula] = rows
	return rows
}

func (in *interpolator) differenceOfSides(comparison term.ID) Form {
	sides := in.terms.Args(comparison)
	return in.Difference(sides[0], sides[1])
}

// newRow rounds if the leaves are integers.
func (in *interpolator) newRow(comparison term.ID, sign num.Rat) row {
	r := row{Scaled(sign, in.differenceOfSides(comparison)), comparison.Negated(), sign}
	if len(r.form.Sum) == 0 || !in.hasOnlyIntegers(r.form) {
		return r
	}
	step := Content(r.form)
	steps := r.form.Constant.Div(step)
	if r.isStrict {
		steps = steps.Floor().Add(num.One())
	}
	r.form.Constant, r.isStrict = steps.Ceil().Mul(step), false
	return r
}

// projection returns A's of a mixed literal's row, as form <= 0. Strictness and rounding are left to B.
func (in *interpolator) projection(l literal, r *row) Form {
	sign := r.sign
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
	return in.hasOnlyIntegers(difference) && !difference.Constant.Div(Content(difference)).IsInt()
}

// byDivisibility interpolates a mixed equation that has no solution in the integers.
func (in *interpolator) byDivisibility(equation literal) term.ID {
	multiple := Plus(in.monomialsOfA(in.FormOf(equation.share)), num.One(), in.Difference(equation.auxiliary, equation.share))
	quotient := Scaled(Content(in.differenceOfSides(equation.formula)).Inv(), multiple)
	return in.Sign(term.Le, Plus(quotient, num.Int(-1), in.Floor(quotient)))
}

// byTrichotomy interpolates a ≠ b, a <= b and a >= b. If they are mixed, A has its share
// between the constants of the two bounds, and so knows it where those are equal.
func (in *interpolator) byTrichotomy(disequality, atMost, atLeast literal) term.ID {
	if disequality.colour != mixed {
		return in.ofOneSide(disequality, atMost, atLeast)
	}
	s := Plus(in.projection(atMost, &in.rowsOf(atMost.formula)[0]), num.One(), in.projection(atLeast, &in.rowsOf(atLeast.formula)[0]))
	side, share := in.FormOf(disequality.share), in.FormOf(atMost.share)
	scale := Weight(side, term.ID(share.Sum[0].Var)).Div(share.Sum[0].Coefficient)
	value := in.TermOfSort(Plus(side, scale, in.Difference(atMost.auxiliary, atMost.share)), in.terms.Sort(disequality.share))
	isEqual := in.And(in.Sign(term.Le, s), in.terms.Apply(in.eq, disequality.auxiliary, value))
	return in.pattern(threshold{s, num.One(), in.Or(in.Sign(term.Ge, s).Not(), isEqual)})
}
