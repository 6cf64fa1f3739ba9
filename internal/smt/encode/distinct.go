package encode

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

const (
	// Without functions a distinct of numbers or bit-vectors up to this wide is expanded, since its pairs
	// then take part in the search from the start.
	widestExpandedDistinct = 256
	// Any other is expanded up to this width, if the E-graph cannot take it whole.
	widestPairwiseDistinct = 32
)

// suitsEGraph reports whether the arguments of a distinct are better off as nodes.
func (e *Encoder) suitsEGraph(args []term.ID) bool {
	sort := e.terms.Sort(args[0])
	return !e.terms.IsArray(sort) && (!sort.IsNumeric() && !e.terms.IsBitVec(sort) || e.hasFunctions || len(args) > widestExpandedDistinct)
}

// suitsNumbering reports whether a distinct has too many pairs to list. A
// proof has no rule for the alternative.
func (e *Encoder) suitsNumbering(args []term.ID) bool {
	isWide := len(args) > widestPairwiseDistinct || run.SelfChecks && len(args)%2 == 0 // so that small tests get there
	return isWide && e.suitsEGraph(args) && e.recorder == nil && !e.isObserved
}

// isNumbered tells how a distinct is defined. What suits new ones may have changed since.
func (e *Encoder) isNumbered(distinct term.ID) bool {
	if e.literals.Get(distinct) < 0 {
		return e.suitsNumbering(e.terms.Args(distinct))
	}
	return e.numbered.Has(distinct.Positive())
}

func (e *Encoder) assertDistinct(args []term.ID) {
	if e.suitsEGraph(args) {
		if e.theories.Equality().DistinctIf(e.premise(term.Distinct, args), e.nodesOf(args)) {
			return
		}
		if e.suitsNumbering(args) {
			e.numberApart(e.scopeTruth(), args)
			return
		}
	}
	for _, equality := range e.pairwise(args) {
		if e.env.Stopped() {
			return
		}
		e.require(equality.Not())
		e.core.AddClause(e.literal(equality).Not())
	}
}

func (e *Encoder) defineDistinct(x term.ID) {
	l, args := e.literal(x), e.terms.Args(x)
	if !e.isNumbered(x) {
		e.defineOr(l.Not(), e.literalsOf(e.pairwise(args)))
		return
	}
	e.numberApart(l, args)
	e.mergeTwo(l.Not(), e.nodesOf(args))
}

func (e *Encoder) nodesOf(args []term.ID) []engine.Node {
	nodes := make([]engine.Node, len(args))
	for at, arg := range args {
		nodes[at] = e.node(arg)
	}
	return nodes
}

// numberApart makes terms differ while l is true, by a fresh function that maps
// each to its position.
func (e *Encoder) numberApart(l theory.Lit, args []term.ID) {
	f := e.terms.NewFunc("", []term.Sort{e.terms.Sort(args[0])}, term.Int)
	for at, arg := range args {
		position := e.node(e.terms.Number(num.Int(int64(at)), term.Int))
		e.theories.Equality().MergeIf(l, e.node(e.terms.Apply(f, arg)), position)
	}
}

// mergeTwo makes two of the nodes equal while l is true: each may be chosen to
// equal a fresh one, and some choice has to follow another.
func (e *Encoder) mergeTwo(l theory.Lit, nodes []engine.Node) {
	graph, common := e.theories.Equality(), e.node(e.terms.FreshConstant(e.theories.SortOf(nodes[0])))
	seconds := []theory.Lit{l.Not()}
	earlier := e.literal(term.False) // some node before the present one is chosen
	for _, n := range nodes {
		chosen, second, soFar := e.core.NewVar().Pos(), e.core.NewVar().Pos(), e.core.NewVar().Pos()
		graph.MergeIf(chosen, n, common)
		e.core.AddClause(chosen.Not(), l)
		e.core.AddClause(second.Not(), chosen)
		e.core.AddClause(second.Not(), earlier)
		e.core.AddClause(soFar.Not(), earlier, chosen)
		seconds, earlier = append(seconds, second), soFar
	}
	e.core.AddClause(seconds...)
}

func (e *Encoder) pairwise(args []term.ID) (equalities []term.ID) {
	for at := 0; at < len(args) && !e.env.Stopped(); at++ {
		for _, other := range args[:at] {
			equalities = append(equalities, e.builder.Eq(other, args[at]))
		}
	}
	return equalities
}
