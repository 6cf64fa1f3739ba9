package proof

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// meaning returns the formula that a literal stands for. The atoms that the
// theories made for themselves get their terms only here, and have to get terms
// of the same shape when that is done again after a pop.
func (p *prover) meaning(l theory.Lit) term.ID {
	v := l.Var()
	x := at(p.names, v, term.None)
	if x == term.None {
		var known bool
		if x, known = p.meanings[v]; !known {
			x = p.describe(v)
			p.meanings[v] = x
		}
	}
	return x.NotIf(l.Negated())
}

func (p *prover) meaningsOf(lits []theory.Lit) []term.ID {
	clause := make([]term.ID, len(lits))
	for at, l := range lits {
		clause[at] = p.meaning(l)
	}
	return clause
}

func (p *prover) describe(v theory.Var) term.ID {
	if g, isGuard := p.guards[v]; isGuard {
		return p.terms.Make(term.Or, term.Bool, p.meaningsOf(g.unless)...)
	}
	if len(p.variables) > 0 {
		if arithmetic, able := p.theories.Arithmetic().(engine.Describer); able {
			if sum, limit, isBound := arithmetic.Describe(v); isBound && limit.Eps.Sign() < 0 {
				return p.compare(term.Ge, sum, limit.Real).Not()
			} else if isBound {
				return p.compare(term.Le, sum, limit.Real)
			}
		}
	}
	graph := p.theories.Equality()
	for ; int(p.scanned) < graph.Len(); p.scanned++ {
		// A leaf is bound to the literal of its term.
		f, _ := graph.Application(p.scanned)
		if l := graph.Lit(p.scanned); l >= 0 && f != engine.LeafSymbol {
			put(&p.atomNodes, l.Var(), p.scanned, engine.NoNode)
		}
	}
	n := at(p.atomNodes, v, engine.NoNode)
	if n == engine.NoNode || int(n) >= graph.Len() || graph.Lit(n) != v.Pos() {
		unjustified("variable %d stands for nothing", v)
	}
	return p.nodeTerm(n)
}

// compare returns the normal form of a bound on a sum of variables.
func (p *prover) compare(relation term.Kind, sum engine.Sum, limit num.Rat) term.ID {
	weights, leaves := make([]num.Rat, 1, len(sum)+1), make([]term.ID, 0, len(sum))
	for _, m := range sum {
		weights, leaves = append(weights, m.Coefficient), append(leaves, p.variables[m.Var])
	}
	return p.plain.Compare(relation, p.terms.Linear(term.Real, weights, leaves), p.terms.Number(limit, term.Real))
}

func (p *prover) nodeTerm(n engine.Node) term.ID {
	if x := p.theories.TermOf(n); x != term.None {
		return x
	}
	f, sides := p.theories.Equality().Application(n)
	if f != engine.EqualSymbol {
		unjustified("node %d has no term", n)
	}
	return p.equality(p.nodeTerm(sides[0]), p.nodeTerm(sides[1]))
}

// standIn returns the meaning of a formula's literal, which is another
// formula if two have come to share one.
func (p *prover) standIn(x term.ID) term.ID {
	if l, isAlias := p.aliases[x.Positive()]; isAlias {
		return p.meaning(l).NotIf(x.Negated())
	}
	return x
}

// bridge returns the clause that equates a formula with its stand-in, if they differ.
func (p *prover) bridge(x term.ID) clauseRef {
	x = x.Positive()
	y := p.standIn(x)
	if x == y {
		return 0
	}
	return p.once(lemmaKey{aliasLemma, x, y}, func() clauseRef {
		if p.isComparison(x) {
			return p.draft().equate("linear", x, y)
		}
		return p.draft().congruent(x, y).equate("equality", x, y)
	})
}

// isComparison reports whether a formula is a relation between two numbers.
func (p *prover) isComparison(x term.ID) bool {
	switch kind, args := p.terms.Kind(x), p.terms.Args(x); kind {
	case term.Le, term.Lt, term.Ge, term.Gt, term.IsInt:
		return true
	case term.Eq, term.Distinct:
		return len(args) == 2 && p.terms.Sort(args[0]).IsNumeric()
	default:
		return false
	}
}
