package rewrite

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A shorter sum keeps its ites: it may be in difference logic, or be decided by cases.
const shortestIndicatorSum = 3

// collectIndicators is collect, after which each choice between two numbers in
// a long sum is a multiple of ite(condition, 1, 0). All sums over one condition
// then share one variable from 0 to 1, as a linear relaxation needs.
func (b *Builder) collectIndicators(p *polynomial) {
	if p.collect(); len(p.monomials) < shortestIndicatorSum || b.isProving {
		return
	}
	isChanged := false
	for at, m := range p.monomials {
		condition, then, otherwise, ok := b.numberChoice(m.Var)
		if !ok || then.IsOne() && otherwise.IsZero() {
			continue
		}
		sort := b.terms.Sort(m.Var)
		indicator := b.ite(condition, b.terms.Number(num.One(), sort), b.terms.Number(num.Rat{}, sort))
		p.constant = p.constant.Add(m.Coefficient.Mul(otherwise))
		p.monomials[at], isChanged = times(m.Coefficient.Mul(then.Sub(otherwise)), indicator), true
	}
	if isChanged {
		p.collect()
	}
}

// numberChoice takes apart an ite whose branches are both numbers.
func (b *Builder) numberChoice(x term.ID) (condition term.ID, then, otherwise num.Rat, ok bool) {
	args := b.terms.Args(x)
	if b.terms.Kind(x) != term.Ite || b.terms.Kind(args[1]) != term.Number || b.terms.Kind(args[2]) != term.Number {
		return term.None, then, otherwise, false
	}
	return args[0], b.terms.Value(args[1]), b.terms.Value(args[2]), true
}
