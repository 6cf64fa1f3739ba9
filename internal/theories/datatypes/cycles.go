package datatypes

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
)

const onPath = -1

// A visit is a constructed term on the path of a depth-first search.
type visit struct {
	constructed node
	field       node  // by which the path goes on
	next        int   // its next field
	height      int32 // of the fields so far
}

// checkAcyclicity measures the classes, and returns false after a conflict.
func (s *solver) checkAcyclicity() bool {
	var path []visit
	enter := func(c *class) { c.height, path = onPath, append(path, visit{constructed: c.constructed}) }
	s.height = 0
	for _, start := range s.constructed {
		if c := s.classOf(start); c.height == 0 {
			enter(c)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			_, fields := s.graph.Application(top.constructed)
			if top.next == len(fields) {
				s.classOf(top.constructed).height, s.height = top.height+1, max(s.height, top.height+1)
				flat.Pop(&path)
				continue
			}
			top.field = fields[top.next]
			switch c := s.classOf(top.field); {
			case !s.Terms.IsDatatype(s.Nodes.SortOf(top.field)) || c.constructed == engine.NoNode:
				top.next++
			case c.height == onPath:
				s.refuteCycle(path[slices.IndexFunc(path, func(v visit) bool { return v.constructed == c.constructed }):])
				return false
			case c.height == 0:
				enter(c)
			default:
				top.next, top.height = top.next+1, max(top.height, c.height)
			}
		}
	}
	return true
}

func (s *solver) refuteCycle(cycle []visit) {
	equalities := make([]engine.Pair, len(cycle))
	for at, v := range cycle {
		equalities[at] = engine.Pair{A: v.field, B: cycle[(at+1)%len(cycle)].constructed}
	}
	clause := s.graph.Because(equalities, nil)
	for at, l := range clause {
		clause[at] = l.Not()
	}
	s.Env.Stats.DatatypeLemmas++
	s.Core.AddLemma(clause...)
}
