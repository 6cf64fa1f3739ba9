// Package difference decides constraints x - y <= c.
//
// Variables are the vertices of a graph, with one more for zero, and a literal
// is an edge from x to y of length c. Lengths are whole multiples of a grid
// unit. For the reals the unit is so fine that one unit can stand for
// strictness: no simple cycle has enough edges to add up to a gap between
// constants. Invariant: the asserted edges have no cycle of negative length.
package difference

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

type vertex int32

const zero vertex = 0

// edge says that from - to <= length.
type edge struct {
	from, to vertex
	length   int64
}

// edgeID names an edge. An atom has two, which differ in the low bit.
type edgeID int32

const noEdge edgeID = -1

// atoms is what both engines know of their literals.
type atoms struct {
	core     theory.Core
	env      *run.Env
	perUnit  num.Rat // grid units in 1
	granule  num.Rat // of the constants; zero over the integers
	vertices int
	edges    []edge
	lits     []theory.Lit // by edge
	needed   []bool       // by edge
	byVar    []edgeID
	byEnds   map[[2]vertex][]edgeID // from the lower vertex to the higher, by length
	slab     flat.Slab[edgeID]
	conflict []theory.Lit
	backlog  engine.Backlog
	scopes   []scopeMark
}

type scopeMark struct{ vertices, edges int }

// New returns an engine for a problem of the given shape.
func New(core theory.Core, env *run.Env, shape engine.DifferenceShape) engine.Arithmetic {
	a := atoms{core: core, env: env, perUnit: shape.Grid(), granule: shape.Granule, vertices: 1, byEnds: map[[2]vertex][]edgeID{}}
	if shape.Dense {
		return newMatrix(a, shape.Variables+1)
	}
	return newGraph(a, shape.Variables+1)
}

func (a *atoms) NewVariable(bool) engine.Variable {
	a.vertices++
	return engine.Variable(a.vertices - 1)
}

func (a *atoms) AtMost(sum engine.Sum, limit num.Rat) theory.Lit {
	return a.literal(a.edgeOf(sum, limit, num.One()))
}

func (a *atoms) AtLeast(sum engine.Sum, limit num.Rat) theory.Lit {
	return a.literal(a.edgeOf(sum, limit, num.Int(-1)))
}

// edgeOf returns sign·sum <= sign·limit.
func (a *atoms) edgeOf(sum engine.Sum, limit, sign num.Rat) (e edge) {
	for _, m := range sum {
		if m.Coefficient.Equal(sign) {
			e.from = vertex(m.Var)
		} else {
			e.to = vertex(m.Var)
		}
	}
	e.length, _ = limit.Mul(sign).Mul(a.perUnit).Int64()
	return e
}

func (e edge) negation() edge { return edge{e.to, e.from, -e.length - 1} }

func (a *atoms) literal(e edge) theory.Lit {
	if e.from > e.to {
		return a.literal(e.negation()).Not()
	}
	ends := [2]vertex{e.from, e.to}
	parallel := a.byEnds[ends]
	at, found := slices.BinarySearchFunc(parallel, e.length, func(id edgeID, length int64) int {
		return cmp.Compare(a.edges[id].length, length)
	})
	if found {
		return a.lits[parallel[at]]
	}
	l, id := a.core.NewLazyVar().Pos(), edgeID(len(a.edges))
	a.edges, a.lits = flat.Push(flat.Push(a.edges, e), e.negation()), flat.Push(flat.Push(a.lits, l), l.Not())
	a.needed = flat.Extend(a.needed, len(a.edges), false)
	a.byVar = flat.Extend(a.byVar, int(l.Var())+1, noEdge)
	a.byVar[l.Var()] = id
	a.byEnds[ends] = engine.InsertBound(a.core, &a.slab, parallel, at, id, func(id edgeID) theory.Lit { return a.lits[id] })
	return l
}

func (a *atoms) Need(l theory.Lit) {
	id := a.edgeFor(l)
	if !a.needed[id] && a.core.Values()[l] == theory.True {
		a.backlog.Add(l)
	}
	a.needed[id] = true
}

func (a *atoms) edgeFor(l theory.Lit) edgeID {
	if int(l.Var()) >= len(a.byVar) || a.byVar[l.Var()] == noEdge {
		return noEdge
	}
	return a.byVar[l.Var()] + edgeID(l&1)
}

func (a *atoms) Mentions(v theory.Var) bool { return a.edgeFor(v.Pos()) != noEdge }

func (a *atoms) inUnits(n int64) num.Delta { return num.Delta{Real: num.Int(n).Div(a.perUnit)} }

// Infinitesimal may be anything, since no value has a part in δ.
func (a *atoms) Infinitesimal() num.Rat { return num.One() }

// propagate gives an engine the backlog and then the new literals. Its function
// returns how many it has asserted; the rest wait for a run that is not stopped.
func (a *atoms) propagate(assigned []theory.Lit, assert func([]theory.Lit) (done int, consistent bool)) bool {
	var done int
	consistent := true
	if pending := a.backlog.Pending(); len(pending) > 0 {
		done, consistent = assert(pending)
		a.backlog.Advance(done)
	}
	if consistent {
		if done, consistent = assert(assigned); consistent {
			a.backlog.Add(assigned[done:]...)
		}
	}
	if !consistent {
		a.core.Conflict(a.conflict)
	}
	return consistent
}

func (a *atoms) FinalCheck() theory.Verdict {
	switch {
	case a.env.Stopped():
		return theory.GiveUp
	case len(a.backlog.Pending()) > 0:
		return theory.Continue
	}
	return theory.Consistent
}

func (a *atoms) PushScope() { a.scopes = append(a.scopes, scopeMark{a.vertices, len(a.edges)}) }

func (a *atoms) PopScope() {
	mark := flat.Pop(&a.scopes)
	for id := edgeID(mark.edges); int(id) < len(a.edges); id += 2 {
		a.byVar[a.lits[id].Var()] = noEdge
		ends := [2]vertex{a.edges[id].from, a.edges[id].to}
		if left := slices.DeleteFunc(a.byEnds[ends], func(other edgeID) bool { return int(other) >= mark.edges }); len(left) > 0 {
			a.byEnds[ends] = left
		} else {
			delete(a.byEnds, ends)
		}
	}
	a.vertices, a.edges, a.lits, a.needed = mark.vertices, a.edges[:mark.edges], a.lits[:mark.edges], a.needed[:mark.edges]
}
