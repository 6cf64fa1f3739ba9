package encode

import (
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// assignment reads the symbols' values from the core and the theories.
type assignment struct {
	*Encoder
	values engine.Model
}

// Model returns the values of the encoded symbols, after the core has found a model.
func (e *Encoder) Model() model.Source { return &assignment{Encoder: e, values: e.theories.Model()} }

func (a *assignment) Constant(x term.ID) term.ID {
	if l := a.literals.Get(x); l >= 0 {
		return term.True.NotIf(!a.core.Value(l))
	}
	if variable := a.variables.Get(x); variable >= 0 {
		return a.terms.Number(a.values.Variable(variable), a.terms.Sort(x))
	}
	if a.theories.IsEncoded(x) {
		return a.theories.Owner(a.terms.Sort(x)).Constant(x, a.core.Value)
	}
	if n := a.NodeOf(x); n != engine.NoNode {
		return a.values.Node(n)
	}
	return term.None
}

func (a *assignment) Table(f term.Func) (points []model.Point) {
	if !a.hasFunctions {
		return nil
	}
	graph := a.theories.Equality()
	for _, n := range graph.Applications(engine.FirstSymbol + engine.Symbol(f)) {
		point := model.Point{Result: a.values.Node(n)}
		_, args := graph.Application(n)
		for _, arg := range args {
			point.Args = append(point.Args, a.values.Node(arg))
		}
		points = append(points, point)
	}
	return points
}

func (a *assignment) Size(sort term.Sort) (size int, finite bool) { return a.values.Size(sort) }
