package arrays

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// contents is what is known of a class of arrays.
type contents struct {
	reads []read
	value term.ID
}

func (s *solver) Value(n node, model engine.Model) term.ID {
	if s.model == nil {
		s.collectContents()
	}
	sort := s.nodes.SortOf(n)
	known := s.model[s.graph.Root(n)]
	if known == nil {
		return s.anyValue(sort)
	}
	if known.value == term.None {
		array := s.anyValue(sort)
		for _, r := range known.reads {
			if r.index == engine.NoNode {
				array = s.terms.Make(term.ConstArray, sort, model.Node(r.value))
			} else {
				array = s.terms.Make(term.Store, sort, array, model.Node(r.index), model.Node(r.value))
			}
		}
		known.value = array
	}
	return known.value
}

// collectContents repeats the searches of the last check, that for the
// constant arrays first, and keeps what they carried to each class.
func (s *solver) collectContents() {
	s.model = map[node]*contents{}
	collect := func(group []keyedRead) {
		s.spread(group)
		for _, id := range s.weak.queue {
			v := &s.weak.vertices[id]
			if s.model[v.root] == nil {
				s.model[v.root] = &contents{value: term.None}
			}
			s.model[v.root].reads = append(s.model[v.root].reads, v.source)
		}
	}
	collect(s.elsewhere())
	for group := range s.weak.groups() {
		collect(group)
	}
}

func (s *solver) anyValue(sort term.Sort) term.ID {
	switch {
	case sort == term.Bool:
		return term.False
	case sort.IsNumeric():
		return s.terms.Number(num.Rat{}, sort)
	case s.terms.IsArray(sort):
		_, element := s.terms.ArrayParts(sort)
		return s.terms.Make(term.ConstArray, sort, s.anyValue(element))
	}
	return s.terms.Element(0, sort)
}
