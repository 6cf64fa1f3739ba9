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
	values     []int64
	arcs       [2][][]arc // by direction and vertex
	arcSlab    flat.Slab[arc]
	asserted   []edgeID
	levels     []graphMark
	hasDrifted bool

	moves   []move // by vertex; zero outside a repair
	touched []vertex
	queue   moveQueue
}

type graphMark struct{ asserted, backlog int32 }

// Repairs can push the values ever further. Past this they are computed anew,
// long before they could overflow.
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
	g := &graph{atoms: a}
	g.reserve(size)
	return g
}

func (g *graph) reserve(size int) {
	g.values, g.moves = flat.Extend(g.values, size, 0), flat.Extend(g.moves, size, move{})
	g.arcs = [2][][]arc{flat.Extend(g.arcs[down], size, nil), flat.Extend(g.arcs[up], size, nil)}
}

func (g *graph) NewVariable(integer bool) engine.Variable {
	x := g.atoms.NewVariable(integer)
	g.reserve(g.vertices)
	g.values[x] = g.values[zero]
	return x
}

// ends returns the vertex of an edge that leads a move, and the one that follows.
func (e edge) ends(d direction) (leader, follower vertex) {
	if d == down {
		return e.to, e.from
	}
	return e.from, e.to
}

func (g *graph) excess(e edge) int64 { return g.values[e.from] - g.values[e.to] - e.length }

func (g *graph) Propagate(assigned []theory.Lit) bool { return g.propagate(assigned, g.assert) }

func (g *graph) assert(lits []theory.Lit) (done int, consistent bool) {
	for at, l := range lits {
		id := g.edgeFor(l)
		switch {
		case id == noEdge || !g.needed[id]:
		case g.env.Stopped():
			return at, true
		case !g.insert(id):
			return at, false
		case g.hasDrifted:
			g.recompute()
		}
	}
	return len(lits), true
}

func (g *graph) insert(id edgeID) (consistent bool) {
	e := g.edges[id]
	if g.excess(e) > 0 && !g.repair(id) {
		return false
	}
	g.asserted = flat.Push(g.asserted, id)
	g.arcs[down][e.to] = g.arcSlab.Append(g.arcs[down][e.to], arc{e.from, id, e.length})
	g.arcs[up][e.from] = g.arcSlab.Append(g.arcs[up][e.from], arc{e.to, id, e.length})
	return true
}

// recompute sets each value to the length of the shortest path from its vertex,
// by the method of Bellman and Ford.
func (g *graph) recompute() {
	clear(g.values)
	for changed := true; changed; {
		changed = false
		for _, id := range g.asserted {
			if e := g.edges[id]; g.excess(e) > 0 {
				g.values[e.from], changed = g.values[e.to]+e.length, true
			}
		}
	}
	g.hasDrifted = false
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
			g.hasDrifted = g.hasDrifted || max(values[v], -values[v]) > farthestValue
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

func (g *graph) NewLevel() {
	g.levels = append(g.levels, graphMark{int32(len(g.asserted)), g.backlog.Mark()})
}

func (g *graph) Backtrack(level int) {
	mark := g.levels[level]
	g.backlog.Backtrack(mark.backlog, g.core.Values())
	for len(g.asserted) > int(mark.asserted) {
		e := g.edges[flat.Pop(&g.asserted)]
		flat.Pop(&g.arcs[down][e.to])
		flat.Pop(&g.arcs[up][e.from])
	}
	g.levels = g.levels[:level]
}

func (g *graph) Value(x engine.Variable) num.Delta { return g.inUnits(g.values[x] - g.values[zero]) }

func (g *graph) BeginPerturbing() {}

// Perturb moves one vertex, as far as its edges let it.
func (g *graph) Perturb(sum engine.Sum) bool {
	if len(sum) == 0 {
		return false
	}
	v := vertex(sum[0].Var)
	room := [2]int64{int64(g.vertices), int64(g.vertices)}
	for d, arcs := range g.arcs {
		for _, a := range arcs[v] {
			room[d] = min(room[d], -g.excess(g.edges[a.edge]))
		}
	}
	g.values[v] += int64(g.env.Intn(int(room[down]+room[up]+1))) - room[down]
	return room[down]+room[up] > 0
}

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
