package arrays

import (
	"cmp"
	"iter"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

const lemmasPerIndex = 8 // in one check

// weakGraph is the graph of stores over the present classes, and the state of
// a breadth-first search in it.
type weakGraph struct {
	vertexOf []vertexID // by root; 0 if the class has no vertex
	vertices []vertex
	arcs     []arc
	sorted   []keyedRead
	queue    []vertexID
	search   int32
}

type vertexID int32

type vertex struct {
	root     node
	firstArc int32
	constant int32 // one more than the position of a constant array of the class

	search int32 // the last that reached the vertex
	source read  // from which it did
	via    int32 // the arc by which it did, or 0 at the source
}

// arc is one direction of a store. The arcs from 1 on are in use.
type arc struct {
	near, far  node // the store and its array, in either order
	index, key node // the key is the representative of the index
	from, to   vertexID
	next       int32
}

type keyedRead struct {
	key node
	read
}

func (s *solver) vertexOf(n node) vertexID {
	w, root := &s.weak, s.graph.Root(n)
	if w.vertexOf[root] == 0 {
		w.vertexOf[root] = vertexID(len(w.vertices))
		w.vertices = append(w.vertices, vertex{root: root})
	}
	return w.vertexOf[root]
}

func (s *solver) buildGraph() {
	w := &s.weak
	for _, v := range w.vertices {
		w.vertexOf[v.root] = 0
	}
	w.vertexOf = flat.Extend(w.vertexOf, s.graph.Len(), 0)
	w.vertices, w.arcs, w.search = append(w.vertices[:0], vertex{}), append(w.arcs[:0], arc{}), 0
	for _, store := range s.stores {
		_, args := s.graph.Application(store)
		for _, ends := range [...]pair{{A: store, B: args[0]}, {A: args[0], B: store}} {
			from, to := s.vertexOf(ends.A), s.vertexOf(ends.B)
			w.arcs = append(w.arcs, arc{ends.A, ends.B, args[1], s.values.Representative(args[1]), from, to, w.vertices[from].firstArc})
			w.vertices[from].firstArc = int32(len(w.arcs) - 1)
		}
	}
	for at, c := range s.constants {
		v := s.vertexOf(c.array)
		w.vertices[v].constant = int32(at + 1)
	}
	w.sorted = w.sorted[:0]
	for _, r := range s.reads {
		s.vertexOf(r.array)
		w.sorted = append(w.sorted, keyedRead{s.values.Representative(r.index), r})
	}
	slices.SortFunc(w.sorted, func(a, b keyedRead) int {
		return cmp.Or(int(a.key-b.key), int(a.array-b.array), int(a.value-b.value), int(a.index-b.index))
	})
}

// groups yields the reads at each value of an index.
func (w *weakGraph) groups() iter.Seq[[]keyedRead] {
	return func(yield func([]keyedRead) bool) {
		for rest := w.sorted; len(rest) > 0; {
			size := 1
			for size < len(rest) && rest[size].key == rest[0].key {
				size++
			}
			if !yield(rest[:size]) {
				return
			}
			rest = rest[size:]
		}
	}
}

// constantsAt returns the constant arrays as reads at an index, or with NoNode
// at one that nothing writes.
func (s *solver) constantsAt(index node) (group []keyedRead) {
	for _, c := range s.constants {
		if index == engine.NoNode {
			group = append(group, keyedRead{index, c})
		} else if s.indexSort(c.array) == s.nodes.SortOf(index) {
			group = append(group, keyedRead{s.values.Representative(index), read{c.array, index, c.value}})
		}
	}
	return group
}

func (s *solver) indexSort(array node) term.Sort {
	index, _ := s.terms.ArrayParts(s.nodes.SortOf(array))
	return index
}

func (s *solver) checkReads() {
	s.buildGraph()
	for group := range s.weak.groups() {
		first := s.values.Representative(group[0].value)
		differs := func(r keyedRead) bool { return s.values.Representative(r.value) != first }
		if (len(s.constants) > 0 || slices.ContainsFunc(group, differs)) && !s.env.Stopped() {
			s.spread(group)
		}
	}
	s.spread(s.constantsAt(engine.NoNode))
	if s.findings == 0 && len(s.covered) > 0 {
		s.checkCoveredSorts()
	}
}

// checkCoveredSorts compares the constant arrays at each class of the index
// sorts that stores may cover. If they agree at all of those, the sort can do
// with no further element.
func (s *solver) checkCoveredSorts() {
	for n := range node(s.graph.Len()) {
		if s.graph.Root(n) == n && slices.Contains(s.covered, s.nodes.SortOf(n)) && !s.env.Stopped() {
			s.spread(s.constantsAt(n))
		}
	}
}

// spread carries the values of all reads at one index across the stores to
// other indices, and adds a lemma where different values meet.
func (s *solver) spread(group []keyedRead) {
	w := &s.weak
	w.search++
	w.queue = w.queue[:0]
	limit := s.findings + lemmasPerIndex
	meet := func(v vertexID, r read, via int32) {
		if s.findings < limit && s.values.Representative(w.vertices[v].source.value) != s.values.Representative(r.value) {
			s.refute(v, r, via)
		}
	}
	arrive := func(v vertexID, r read, via int32) {
		target := &w.vertices[v]
		if target.search != w.search {
			target.search, target.source, target.via = w.search, r, via
			w.queue = append(w.queue, v)
			if target.constant != 0 {
				meet(v, s.constants[target.constant-1], 0)
			}
		} else if target.source != r && (via == 0 || v < w.arcs[via].from) { // each edge once
			meet(v, r, via)
		}
	}
	for _, r := range group {
		arrive(w.vertexOf[s.graph.Root(r.array)], r.read, 0)
	}
	for at := 0; at < len(w.queue) && s.findings < limit; at++ {
		v := &w.vertices[w.queue[at]]
		for via := v.firstArc; via != 0; via = w.arcs[via].next {
			if w.arcs[via].key != group[0].key {
				arrive(w.arcs[via].to, v.source, via)
			}
		}
	}
}

// refute adds the lemma that a read, which arrives at a vertex by an arc,
// agrees with the vertex's source.
func (s *solver) refute(v vertexID, r read, via int32) {
	w := &s.weak
	first := w.vertices[v].source
	index := first.index
	var clause []theory.Lit
	var equalities []pair
	switch {
	case index == engine.NoNode || r.index == engine.NoNode || r.index == index:
	case s.graph.Root(r.index) != s.graph.Root(index):
		s.findings++
		s.values.AddCarePair(index, r.index)
		return
	default:
		clause = append(clause, s.graph.Equal(index, r.index).Not())
	}

	// trace walks back to a read, and returns the array at which its path arrives.
	trace := func(source read, via int32) node {
		if via == 0 {
			return source.array
		}
		end := w.arcs[via].far
		var written []node
		for via != 0 {
			step := w.arcs[via]
			if index != engine.NoNode && !s.values.AreOffsets(index, step.index) && (r.index == engine.NoNode || !s.values.AreOffsets(r.index, step.index)) {
				written = append(written, step.index)
			}
			before := source.array
			if via = w.vertices[step.from].via; via != 0 {
				before = w.arcs[via].far
			}
			equalities = append(equalities, pair{A: before, B: step.near})
		}
		clause = s.values.AppendClashes(clause, source.index, written)
		return end
	}
	meeting := pair{A: trace(first, w.vertices[v].via), B: trace(r, via)}
	// Constant arrays agree only if the stores between them, one for each of
	// the equalities, leave some index unwritten.
	if sort := s.indexSort(r.array); index == engine.NoNode && len(equalities) >= s.terms.LeastSize(sort) {
		if !slices.Contains(s.covered, sort) {
			s.covered = append(s.covered, sort)
		}
		return
	}
	for _, l := range s.graph.Because(append(equalities, meeting), nil) {
		clause = append(clause, l.Not())
	}
	s.countLemma()
	s.core.AddLemma(append(clause, s.equal(first.value, r.value))...)
}
