package interpolant

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A Form is a linear combination of leaves. Its variables are the IDs of those.
type Form = engine.Form

// An Algebra builds terms in normal form, and computes with linear ones.
type Algebra struct {
	*rewrite.Builder // which leaves the leaves of a sum as they are
	terms            *term.Table
	reducing         *rewrite.Builder // which gives congruent dividends one quotient
}

// NewAlgebra returns an algebra over a table.
func NewAlgebra(terms *term.Table, env *run.Env) *Algebra {
	a := &Algebra{rewrite.NewBuilder(terms, env), terms, rewrite.NewBuilder(terms, env)}
	a.Prove(false)
	return a
}

// And returns the conjunction of its arguments.
func (a *Algebra) And(formulas ...term.ID) term.ID {
	negations := make([]term.ID, len(formulas))
	for at, formula := range formulas {
		negations[at] = formula.Not()
	}
	return a.Or(negations...).Not()
}

// FormOf takes a numeric term apart.
func (a *Algebra) FormOf(x term.ID) (f Form) {
	switch a.terms.Kind(x) {
	case term.Number:
	case term.Linear:
		for at, weight := range a.terms.Coefficients(x) {
			f.Sum = append(f.Sum, engine.Monomial{Coefficient: weight, Var: engine.Variable(a.terms.Args(x)[at])})
		}
	default:
		return Form{Sum: engine.Sum{{Coefficient: num.One(), Var: engine.Variable(x)}}}
	}
	return Form{Sum: num.Collect(f.Sum), Constant: a.terms.Value(x)}
}

// Difference returns x - y.
func (a *Algebra) Difference(x, y term.ID) Form { return Plus(a.FormOf(x), num.Int(-1), a.FormOf(y)) }

// Plus returns f + k·g.
func Plus(f Form, k num.Rat, g Form) Form {
	if k.IsZero() {
		return f
	}
	return Form{Sum: engine.AddScaled(make(engine.Sum, 0, len(f.Sum)+len(g.Sum)), f.Sum, k, g.Sum), Constant: f.Constant.Add(k.Mul(g.Constant))}
}

// Scaled returns k·f.
func Scaled(k num.Rat, f Form) Form { return Plus(Form{}, k, f) }

func shifted(f Form, offset num.Rat) Form { return Form{Sum: f.Sum, Constant: f.Constant.Add(offset)} }

// Content returns the greatest common divisor of the weights.
func Content(f Form) (common num.Rat) {
	for _, m := range f.Sum {
		common = num.GCD(common, m.Coefficient)
	}
	return common
}

// Weight returns the coefficient of a leaf.
func Weight(f Form, leaf term.ID) num.Rat {
	if at, found := slices.BinarySearchFunc(f.Sum, engine.Monomial{Var: engine.Variable(leaf)}, num.ByVar); found {
		return f.Sum[at].Coefficient
	}
	return num.Rat{}
}

// filtered returns some of the monomials, without the constant.
func filtered(f Form, keeps func(leaf term.ID) bool) Form {
	return Form{Sum: slices.DeleteFunc(slices.Clone(f.Sum), func(m engine.Monomial) bool { return !keeps(term.ID(m.Var)) })}
}

func (a *Algebra) isInteger(leaf term.ID) bool { return a.terms.Sort(leaf) == term.Int }

func (a *Algebra) hasOnlyIntegers(f Form) bool {
	return !slices.ContainsFunc(f.Sum, func(m engine.Monomial) bool { return !a.isInteger(term.ID(m.Var)) })
}

func (a *Algebra) sortOf(f Form) term.Sort {
	if a.hasOnlyIntegers(f) && Content(f).IsInt() && f.Constant.IsInt() {
		return term.Int
	}
	return term.Real
}

// Term returns f as an Int if its shape makes it whole, and else as a Real.
func (a *Algebra) Term(f Form) term.ID { return a.TermOfSort(f, a.sortOf(f)) }

// TermOfSort returns f as a term of a sort.
func (a *Algebra) TermOfSort(f Form, sort term.Sort) term.ID {
	if len(f.Sum) == 0 {
		return a.terms.Number(f.Constant, sort)
	}
	if m := f.Sum[0]; len(f.Sum) == 1 && m.Coefficient.IsOne() && f.Constant.IsZero() && a.terms.Sort(term.ID(m.Var)) == sort {
		return term.ID(m.Var)
	}
	weights, leaves := []num.Rat{f.Constant}, make([]term.ID, 0, len(f.Sum))
	for _, m := range f.Sum {
		weights, leaves = append(weights, m.Coefficient), append(leaves, term.ID(m.Var))
	}
	return a.terms.Linear(sort, weights, leaves)
}

// Sign compares f with zero, by Le, Ge or Eq.
func (a *Algebra) Sign(relation term.Kind, f Form) term.ID {
	return a.Compare(relation, a.Term(f), a.terms.Number(num.Rat{}, term.Int))
}

// Floor returns the greatest integer that is at most f.
func (a *Algebra) Floor(f Form) Form {
	if !a.hasOnlyIntegers(f) {
		return a.FormOf(a.terms.Make(term.ToInt, term.Int, a.TermOfSort(f, term.Real)))
	}
	divisor := Content(f).Den()
	dividend := Scaled(divisor, f)
	dividend.Constant = dividend.Constant.Floor()
	args := []term.ID{a.Term(dividend), a.terms.Number(divisor, term.Int)}
	return a.FormOf(a.reducing.Apply(a.terms.Make(term.IntDiv, term.Int, args...), args))
}

func (a *Algebra) ceiling(f Form) Form { return Scaled(num.Int(-1), a.Floor(Scaled(num.Int(-1), f))) }

// rebuild returns the normal form of x's operator over other arguments, which it may change.
func (a *Algebra) rebuild(x term.ID, args []term.ID) term.ID {
	switch a.terms.Kind(x) {
	case term.Or:
		return a.Or(args...)
	case term.Linear:
		sum := Form{Constant: a.terms.Value(x)}
		for at, weight := range a.terms.Coefficients(x) {
			sum = Plus(sum, weight, a.FormOf(args[at]))
		}
		return a.TermOfSort(sum, a.terms.Sort(x))
	case term.IntDiv:
		return a.Term(a.Floor(Scaled(a.terms.Value(args[1]).Inv(), a.FormOf(args[0]))))
	case term.ToInt:
		return a.Term(a.Floor(a.FormOf(args[0])))
	default:
		return a.Apply(x, args)
	}
}
