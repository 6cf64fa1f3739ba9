package difference

import (
	"math"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// matrix keeps the shortest path between all pairs of vertices, and so finds
// every implied atom (Nieuwenhuis and Oliveras, "DPLL(T) with Exhaustive Theory
// Propagation and Its Application to Difference Logic").
type matrix struct {
	atoms
	size         int
	distances    []int32 // by pair: from·size + to
	pairs        []pairState
	watchers     []watcher // those of a pair are adjacent, the longest first
	asserted     []edgeID
	history      []change
	levels       []matrixMark
	watched      int // the edges that have watchers, or -1 if those are out of date
	watchedDepth int // the scopes that were open when they were built

	targets []target
	goals   []goal
}

const unreachable = math.MaxInt32 / 2

// pairState says how a distance came about, and which atoms wait on it.
type pairState struct {
	change       int32 // the last, or -1
	firstWatcher int32 // the first that the distance does not imply
}

// watcher is an edge that a short enough path implies. Each pair's list ends
// with one that no path does.
type watcher struct {
	length int32
	edge   edgeID
}

// change records that an asserted edge shortened a pair's path.
type change struct {
	pair     int32
	through  int32 // position in asserted
	distance int32
	before   pairState
}

type matrixMark struct {
	asserted, history int
	backlog           int32
}

type target struct {
	to       vertex
	distance int32
}

// goal is a path to explain, as it was before a position in asserted. Such a
// position is also the reason of an implied atom, since one in history, which
// an edge can lengthen by a million, might not fit a reason.
type goal struct {
	from, to vertex
	before   int32
}

func newMatrix(a atoms, size int) *matrix {
	m := &matrix{atoms: a, size: size, watched: -1}
	m.distances = flat.Extend(m.distances, size*size, unreachable)
	m.pairs = flat.Extend(m.pairs, size*size, pairState{change: -1})
	for v := range size {
		m.distances[v*size+v] = 0
	}
	return m
}

func (m *matrix) pairOf(from, to vertex) int { return int(from)*m.size + int(to) }

// buildWatchers runs with no decision in force. The history then has positions
// among earlier watchers, but only a pop undoes that far.
func (m *matrix) buildWatchers() {
	m.watched, m.watchedDepth = len(m.edges), len(m.scopes)
	m.watchers = append(slices.Grow(m.watchers[:0], 2*len(m.edges)+1), watcher{math.MinInt32, noEdge})
	for id := edgeID(0); int(id) < len(m.edges); id += 2 {
		e := m.edges[id]
		parallel := m.byEnds[[2]vertex{e.from, e.to}]
		if parallel[0] != id {
			continue
		}
		first := len(m.watchers)
		for _, other := range slices.Backward(parallel) {
			m.watchers = append(m.watchers, watcher{int32(m.edges[other].length), other})
		}
		m.startWatching(m.pairOf(e.from, e.to), first)
		first = len(m.watchers)
		for _, other := range parallel {
			m.watchers = append(m.watchers, watcher{int32(m.edges[other+1].length), other + 1})
		}
		m.startWatching(m.pairOf(e.to, e.from), first)
	}
}

// startWatching gives a pair the watchers from first on, and implies those that
// its distance does.
func (m *matrix) startWatching(pair, first int) {
	m.watchers = append(m.watchers, watcher{math.MinInt32, noEdge})
	state := &m.pairs[pair]
	for state.firstWatcher = int32(first); m.watchers[state.firstWatcher].length >= m.distances[pair]; state.firstWatcher++ {
		if l := m.lits[m.watchers[state.firstWatcher].edge]; m.core.Values()[l] == theory.Unassigned {
			m.core.Imply(l, theory.Reason(m.history[state.change].through))
		}
	}
}

// Need has nothing to do, since the matrix asserts every literal.
func (m *matrix) Need(theory.Lit) {}

func (m *matrix) Propagate(assigned []theory.Lit) bool {
	if m.watched != len(m.edges) {
		m.buildWatchers()
	}
	return m.propagate(assigned, m.assert)
}

func (m *matrix) assert(lits []theory.Lit) (done int, consistent bool) {
	for at, l := range lits {
		id := m.edgeFor(l)
		if id == noEdge {
			continue
		}
		e := m.edges[id]
		if int64(m.distances[m.pairOf(e.from, e.to)]) <= e.length {
			continue
		}
		if m.env.Stopped() {
			return at, true
		}
		if back := m.distances[m.pairOf(e.to, e.from)]; back != unreachable && int64(back)+e.length < 0 {
			m.conflict = m.explainPath(goal{e.to, e.from, int32(len(m.asserted))}, append(m.conflict[:0], l))
			return at, false
		}
		m.insert(id)
	}
	return len(lits), true
}

func (m *matrix) PopScope() {
	for _, e := range m.edges[m.scopes[len(m.scopes)-1].edges:] {
		m.pairs[m.pairOf(e.from, e.to)].firstWatcher, m.watched = 0, -1
	}
	if m.atoms.PopScope(); m.watchedDepth > len(m.scopes) {
		m.watched = -1
	}
}

// insert shortens the paths from the vertices that now reach the edge's end
// sooner, to those that its start now reaches sooner.
func (m *matrix) insert(id edgeID) {
	e, through := m.edges[id], int32(len(m.asserted))
	m.asserted = append(m.asserted, id)
	length, size := int32(e.length), m.size
	targets := m.targets[:0]
	fromStart := m.distances[int(e.from)*size:][:size]
	for to, onward := range m.distances[int(e.to)*size:][:m.vertices] {
		if onward != unreachable && length+onward < fromStart[to] {
			targets = append(targets, target{vertex(to), length + onward})
		}
	}
	m.targets = targets
	truth := m.core.Values()
	for start := 0; start < m.vertices*size; start += size {
		row := m.distances[start:][:size]
		toStart := row[e.from]
		if toStart == unreachable || toStart+length >= row[e.to] {
			continue
		}
		for _, t := range targets {
			if distance := toStart + t.distance; distance < row[t.to] {
				pair := start + int(t.to)
				state, at := &m.pairs[pair], int32(len(m.history))
				m.history = flat.Push(m.history, change{int32(pair), through, row[t.to], *state})
				row[t.to], state.change = distance, at
				for ; m.watchers[state.firstWatcher].length >= distance; state.firstWatcher++ {
					if l := m.lits[m.watchers[state.firstWatcher].edge]; truth[l] == theory.Unassigned {
						m.core.Imply(l, theory.Reason(through))
					}
				}
			}
		}
	}
}

func (m *matrix) Explain(l theory.Lit, why theory.Reason, out []theory.Lit) []theory.Lit {
	e := m.edges[m.edgeFor(l)]
	return m.explainPath(goal{e.from, e.to, int32(why) + 1}, out)
}

func (m *matrix) explainPath(whole goal, out []theory.Lit) []theory.Lit {
	for m.goals = append(m.goals, whole); len(m.goals) > 0; {
		g := flat.Pop(&m.goals)
		if g.from == g.to {
			continue
		}
		c := &m.history[m.pairs[m.pairOf(g.from, g.to)].change]
		for c.through >= g.before {
			c = &m.history[c.before.change]
		}
		id := m.asserted[c.through]
		out = append(out, m.lits[id])
		m.goals = append(m.goals, goal{g.from, m.edges[id].from, c.through}, goal{m.edges[id].to, g.to, c.through})
	}
	return out
}

func (m *matrix) Phase(theory.Var) theory.Truth { return theory.Unassigned }

func (m *matrix) NewLevel() {
	m.levels = append(m.levels, matrixMark{len(m.asserted), len(m.history), m.backlog.Mark()})
}

func (m *matrix) Backtrack(level int) {
	mark := m.levels[level]
	m.backlog.Backtrack(mark.backlog, m.core.Values())
	for at := len(m.history) - 1; at >= mark.history; at-- {
		c := &m.history[at]
		m.distances[c.pair], m.pairs[c.pair] = c.distance, c.before
	}
	m.levels, m.asserted, m.history = m.levels[:level], m.asserted[:mark.asserted], m.history[:mark.history]
}

// Value takes a vertex's least distance to any other, which respects every edge.
func (m *matrix) Value(x engine.Variable) num.Delta {
	least := func(v vertex) int64 { return int64(slices.Min(m.distances[int(v)*m.size:][:m.size])) }
	return m.inUnits(least(vertex(x)) - least(zero))
}
