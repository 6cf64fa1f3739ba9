package arrays

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// contents says what a class of arrays holds. Each connected part of the graph
// has a spanning tree, so that the values share their terms: a root lists its
// reads, and any other class is its parent with one index written.
type contents struct {
	root       vertexID
	via        int32 // the arc from the parent, or 0 at a root
	reads      []read
	background node // at a root: the element of a constant array of its tree, or NoNode
	value      term.ID
}

func (s *solver) Value(n node, model engine.Model) (value term.ID, isOwn bool) {
	if !s.isArray(n) {
		return term.None, false
	}
	return s.arrayValue(n, model), true
}

func (s *solver) arrayValue(n node, model engine.Model) term.ID {
	if s.model == nil && !s.collectContents() {
		s.model = nil
		return term.None
	}
	w, sort := &s.weak, s.nodes.SortOf(n)
	target := w.vertexOf[s.graph.Root(n)]
	if target == 0 {
		return s.terms.Default(sort)
	}
	var path []vertexID
	v := target
	for ; s.model[v].value == term.None && s.model[v].via != 0; v = w.arcs[s.model[v].via].from {
		path = append(path, v)
	}
	_, elementSort := s.terms.ArrayParts(sort)
	background := s.terms.Default(elementSort)
	if element := s.model[s.model[v].root].background; element != engine.NoNode {
		background = model.Node(element)
	}
	array := s.model[v].value
	if array == term.None {
		array = s.valueTerm(term.ConstArray, sort, background)
		for _, r := range s.model[v].reads {
			array = s.valueTerm(term.Store, sort, array, model.Node(r.index), model.Node(r.value))
		}
		s.model[v].value = array
	}
	for _, v := range slices.Backward(path) {
		c, element := &s.model[v], background
		if len(c.reads) > 0 {
			element = model.Node(c.reads[0].value)
		}
		array = s.valueTerm(term.Store, sort, array, model.Node(w.arcs[c.via].index), element)
		c.value = array
	}
	return array
}

// valueTerm returns None if an argument is, since the run was stopped.
func (s *solver) valueTerm(kind term.Kind, sort term.Sort, args ...term.ID) term.ID {
	if slices.Contains(args, term.None) {
		return term.None
	}
	return s.terms.Make(kind, sort, args...)
}

// collectContents repeats the searches of the last check, and keeps what they
// carry to the roots and across the arcs of the trees. It fails if it is stopped.
func (s *solver) collectContents() bool {
	w := &s.weak
	s.spanTrees()
	for _, c := range s.constants {
		s.model[s.model[s.vertexOf(c.array)].root].background = c.value
	}
	for group := range w.groups() {
		if s.env.Stopped() {
			return false
		}
		if index := group[0].index; slices.Contains(s.covered, s.nodes.SortOf(index)) {
			group = slices.Concat(group, s.constantsAt(index))
		}
		s.spread(group)
		for _, v := range w.queue {
			if c := &s.model[v]; c.via == 0 || w.arcs[c.via].key == group[0].key {
				c.reads = append(c.reads, w.vertices[v].source)
			}
		}
	}
	return true
}

func (s *solver) spanTrees() {
	w := &s.weak
	s.model = slices.Repeat([]contents{{background: engine.NoNode, value: term.None}}, len(w.vertices))
	for root := vertexID(1); int(root) < len(w.vertices); root++ {
		if s.model[root].root != 0 {
			continue
		}
		s.model[root].root = root
		for w.queue = append(w.queue[:0], root); len(w.queue) > 0; {
			for via := w.vertices[flat.Pop(&w.queue)].firstArc; via != 0; via = w.arcs[via].next {
				if child := &s.model[w.arcs[via].to]; child.root == 0 {
					child.root, child.via, w.queue = root, via, append(w.queue, w.arcs[via].to)
				}
			}
		}
	}
}
