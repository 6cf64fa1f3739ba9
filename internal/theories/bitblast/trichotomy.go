package bitblast

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// comparisons relates the atoms that compare the same two words. Their circuits
// share no gate, and the search is slow to find that x = y rules out x < y.
type comparisons struct {
	atomsOf  map[[2]term.ID][]term.ID
	compared [][2]term.ID // a pair for each atom, oldest first
}

func (c *comparisons) dropComparisons(from int) {
	for len(c.compared) > from {
		pair := flat.Pop(&c.compared)
		if atoms := c.atomsOf[pair]; len(atoms) > 1 {
			c.atomsOf[pair] = atoms[:len(atoms)-1]
		} else {
			delete(c.atomsOf, pair)
		}
	}
}

// assertTrichotomy takes a term that has just got its bus.
func (s *solver) assertTrichotomy(x term.ID) {
	t := s.Terms
	kind, args := t.Kind(x), t.Args(x)
	if kind != term.Eq && kind != term.BVULt && kind != term.BVSLt || t.Kind(args[0]) == term.BitVec || t.Kind(args[1]) == term.BitVec {
		return
	}
	if s.atomsOf == nil {
		s.atomsOf = map[[2]term.ID][]term.ID{}
	}
	pair := [2]term.ID{min(args[0], args[1]), max(args[0], args[1])}
	others := s.atomsOf[pair]
	s.atomsOf[pair], s.compared = append(others, x), append(s.compared, pair)
	for _, other := range others {
		if t.Kind(other) == kind || t.Kind(other) == term.Eq || kind == term.Eq {
			s.assertLaw(x.Not(), other.Not())
		}
	}
	if len(others) < 2 {
		return
	}
	for _, order := range [...]term.Kind{term.BVULt, term.BVSLt} {
		isApart := func(atom term.ID) bool { return t.Kind(atom) != order && t.Kind(atom) != term.Eq }
		if cases := slices.DeleteFunc(slices.Clone(s.atomsOf[pair]), isApart); len(cases) == 3 && !isApart(x) {
			s.assertLaw(cases...)
		}
	}
}
