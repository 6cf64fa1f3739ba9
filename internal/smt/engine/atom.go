package engine

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/theory"
)

// Woken makes the search decide a lazy atom, and returns its literal.
func Woken(core theory.Core, l theory.Lit) theory.Lit {
	core.Wake(l.Var())
	return l
}

// InsertBound puts a new atom at its position among the upper bounds on one
// sum, which are in increasing order. Binary clauses tie it to its neighbours,
// so that unit propagation finds the bounds that another implies.
func InsertBound[ID ~int32](core theory.Core, slab *flat.Slab[ID], bounds []ID, at int, id ID, litOf func(ID) theory.Lit) []ID {
	if at > 0 {
		core.AddLemma(litOf(bounds[at-1]).Not(), litOf(id))
	}
	if at < len(bounds) {
		core.AddLemma(litOf(id).Not(), litOf(bounds[at]))
	}
	bounds = slab.Append(bounds, id)
	copy(bounds[at+1:], bounds[at:])
	bounds[at] = id
	return bounds
}
