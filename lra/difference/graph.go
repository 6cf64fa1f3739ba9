package difference

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// graph keeps values that satisfy all asserted edges, and mends them as in
// Dijkstra's algorithm when a new edge is violated (Cotton and Maler, "Fast and
// Flexible Difference Constraint Propagation for DPLL(T)"). Retracting an edge
// needs no repair.
type graph struct {
	atoms
	values   []int64
	arcs     [2][][]arc // by direction and vertex
	arcSlab  flat.Slab[arc]
	asserted []edgeID
	levels   []int

	moves   []move // by vertex; zero outside a repair
	touched []vertex
	queue   moveQueue
}

// Repairs can push the values ever further. Past this the graph gives up, long
// before they could overflow.
const farthestValue = 1 << 60

// direction is the way in which a repair moves values.
type direction uint8

const (
	down direction = iota // an edge's start follows its end down
	up                    // its end follows its start up
)

func (d direction) sign() int64 { return 2*int64(d) - 1 }

// arc leads to a vertex that may have to follow a move.
type arc struct {
	follower vertex
	edge     edgeID
	length   int64
}

// move is how far a repair must push a vertex, and which edge demands it.
type move struct {
	distance int64
	cause    edgeID
}

func newGraph(a atoms, size int) *graph {
	return &graph{
		atoms: a, values: make([]int64, size), moves: make([]move, size),
		arcs: [2][][]arc{make([][]arc, size), make([][]arc, size)},
	}
}

// ends returns the vertex of an edge that leads a move, and the one that follows.
func (e edge) ends(d direction) (leader, follower vertex) {
	if d == down {
		return e.to, e.from
	}
	return e.from, e.to
}

func (g *graph) excess(e edge) int64 { return g.values[e.from] - g.values[e.to] - e.length }

func (g *graph) Propagate(assigned []theory.Lit) bool {
	for _, l := range assigned {
		id := g.edgeFor(l)
		if id == noEdge || !g.needed[id] || g.hasGivenUp() {
			continue
		}
		e := g.edges[id]
		if g.excess(e) > 0 && !g.repair(id) {
			g.core.Conflict(g.conflict)
			return false
		}
		g.asserted = flat.Push(g.asserted, id)
		g.arcs[down][e.to] = g.arcSlab.Append(g.arcs[down][e.to], arc{e.from, id, e.length})
		g.arcs[up][e.from] = g.arcSlab.Append(g.arcs[up][e.from], arc{e.to, id, e.length})
	}
	return true
}

// repair moves the end of a violated edge that has fewer followers. If the
// other end has to follow, the edges that led there close a negative cycle.
func (g *graph) repair(id edgeID) (consistent bool) {
	e, d := g.edges[id], down
	if len(g.arcs[up][e.to]) < len(g.arcs[down][e.from]) {
		d = up
	}
	anchor, first := e.ends(d)
	sign, values, moves := d.sign(), g.values, g.moves
	g.queue, g.touched = g.queue[:0], g.touched[:0]
	g.push(first, move{g.excess(e), id})
	for len(g.queue) > 0 && moves[anchor].distance == 0 {
		next := g.queue.pop()
		if next.distance != moves[next.v].distance {
			continue
		}
		reach := sign*values[next.v] + next.distance
		for _, a := range g.arcs[d][next.v] {
			if needed := reach - sign*values[a.follower] - a.length; needed > moves[a.follower].distance {
				g.push(a.follower, move{needed, a.edge})
			}
		}
	}
	if consistent = moves[anchor].distance == 0; !consistent {
		g.conflict = append(g.conflict[:0], g.lits[id])
		for v := anchor; v != first; v, _ = g.edges[moves[v].cause].ends(d) {
			g.conflict = append(g.conflict, g.lits[moves[v].cause])
		}
	}
	for _, v := range g.touched {
		if consistent {
			values[v] += sign * moves[v].distance
			g.gaveUp = g.gaveUp || max(values[v], -values[v]) > farthestValue
		}
		moves[v] = move{}
	}
	return consistent
}

func (g *graph) push(v vertex, m move) {
	if g.moves[v].distance == 0 {
		g.touched = append(g.touched, v)
	}
	g.moves[v] = m
	g.queue.push(queuedMove{m.distance, v})
}

// Explain is never called, since the graph implies nothing.
func (g *graph) Explain(_ theory.Lit, _ theory.Reason, out []theory.Lit) []theory.Lit { return out }

// Phase gives an atom the value that it has already, which needs no repair.
func (g *graph) Phase(v theory.Var) theory.Truth {
	switch id := g.edgeFor(v.Pos()); {
	case id == noEdge:
		return theory.Unassigned
	case g.excess(g.edges[id]) <= 0:
		return theory.True
	}
	return theory.False
}

func (g *graph) NewLevel() { g.levels = append(g.levels, len(g.asserted)) }

func (g *graph) Backtrack(level int) {
	for len(g.asserted) > g.levels[level] {
		e := g.edges[flat.Pop(&g.asserted)]
		flat.Pop(&g.arcs[down][e.to])
		flat.Pop(&g.arcs[up][e.from])
	}
	g.levels = g.levels[:level]
}

func (g *graph) Value(x engine.Unknown) num.Delta { return g.inUnits(g.values[x] - g.values[zero]) }

// moveQueue is a max-heap by distance.
type moveQueue []queuedMove

type queuedMove struct {
	distance int64
	v        vertex
}

func (q *moveQueue) push(m queuedMove) {
	*q = append(*q, m)
	heap := *q
	at := len(heap) - 1
	for ; at > 0 && heap[(at-1)/2].distance < m.distance; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = m
}

func (q *moveQueue) pop() queuedMove {
	first := (*q)[0]
	last := flat.Pop((*[]queuedMove)(q))
	heap, at := *q, 0
	for child := 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1].distance > heap[child].distance {
			child++
		}
		if heap[child].distance <= last.distance {
			break
		}
		heap[at], at = heap[child], child
	}
	if at < len(heap) {
		heap[at] = last
	}
	return first
}
