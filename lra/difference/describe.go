package difference

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

func (a *atoms) Describe(v theory.Var) (sum engine.Sum, limit num.Delta, ok bool) {
	id := a.edgeFor(v.Pos())
	if id == noEdge {
		return nil, limit, false
	}
	e := a.edges[id]
	if e.from != zero {
		sum = append(sum, engine.Monomial{Coefficient: num.One(), Var: engine.Variable(e.from)})
	}
	sum = append(sum, engine.Monomial{Coefficient: num.Int(-1), Var: engine.Variable(e.to)})
	// Over the reals, a length that is one unit short of a constant stands for a strict bound.
	if limit = a.inUnits(e.length); !a.granule.IsZero() && !limit.Real.Div(a.granule).IsInt() {
		limit = num.Delta{Real: a.inUnits(e.length + 1).Real, Eps: num.Int(-1)}
	}
	return sum, limit, true
}
