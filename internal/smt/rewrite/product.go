package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A normal product is a leaf with two arguments. If it is a power product, the
// first is its least factor and the second has the others. Products with more
// terms or factors than these keep their arguments whole.
const (
	mostMonomials = 64
	highestDegree = 16
)

func (b *Builder) product(sort term.Sort, args []term.ID) term.ID {
	factor, result := num.One(), term.None
	for _, arg := range args {
		switch {
		case b.terms.Kind(arg) == term.Number:
			factor = factor.Mul(b.terms.Value(arg))
		case result == term.None:
			result = arg
		default:
			result = b.multiply(result, arg)
		}
	}
	if result == term.None {
		return b.terms.Number(factor, sort)
	}
	return b.scaled(factor, result, sort)
}

func (b *Builder) productSort(x, y term.ID) term.Sort { return max(b.terms.Sort(x), b.terms.Sort(y)) }

// multiply distributes.
func (b *Builder) multiply(x, y term.ID) term.ID {
	var p, q, result polynomial
	sort := b.productSort(x, y)
	p.add(b.terms, num.One(), x)
	q.add(b.terms, num.One(), y)
	if len(p.monomials)*len(q.monomials) > mostMonomials {
		return b.terms.Make(term.Mul, sort, min(x, y), max(x, y))
	}
	result.add(b.terms, p.constant, y)
	for _, m := range p.monomials {
		result.add(b.terms, m.Coefficient.Mul(q.constant), m.Var)
		for _, n := range q.monomials {
			result.add(b.terms, m.Coefficient.Mul(n.Coefficient), b.powerProduct(m.Var, n.Var))
		}
	}
	return b.linear(&result, sort)
}

// powerProduct multiplies two leaves.
func (b *Builder) powerProduct(x, y term.ID) term.ID {
	factors := []term.ID{x, y}
	for at := 0; at < len(factors); {
		if b.terms.Kind(factors[at]) != term.Mul {
			at++
		} else if factors = slices.Replace(factors, at, at+1, b.terms.Args(factors[at])...); len(factors) > highestDegree {
			factors = []term.ID{x, y}
			break
		}
	}
	slices.Sort(factors)
	result := factors[len(factors)-1]
	for _, factor := range slices.Backward(factors[:len(factors)-1]) {
		result = b.terms.Make(term.Mul, b.productSort(factor, result), factor, result)
	}
	return result
}
