package euf_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/testing/theorytest"
)

// A closure labels each term with its class, and relabels on a merge.
type closure struct {
	terms []sooth.Term
	class map[sooth.Term]int
}

func (c closure) equal(a, b sooth.Term) bool { return c.class[a] == c.class[b] }

func (c closure) merge(a, b sooth.Term) {
	from, to := c.class[a], c.class[b]
	if from == to {
		return
	}
	for _, t := range c.terms {
		if c.class[t] == from {
			c.class[t] = to
		}
	}
	for _, x := range c.terms {
		for _, y := range c.terms {
			f, _ := x.Func()
			g, _ := y.Func()
			if f == g && slices.EqualFunc(x.Args(), y.Args(), c.equal) {
				c.merge(x, y)
			}
		}
	}
}

func TestAgreesWithNaiveClosure(t *testing.T) {
	theorytest.Compare(t, 300, func(r *rand.Rand, s *sooth.Solver) ([]sooth.Term, theorytest.Oracle) {
		u := s.NewSort("U")
		f, g := s.Func("f", []sooth.Sort{u}, u), s.Func("g", []sooth.Sort{u, u}, u)
		terms := []sooth.Term{s.Const("a", u), s.Const("b", u), s.Const("c", u)}
		pick := func() sooth.Term { return terms[r.IntN(len(terms))] }
		for range 2 {
			terms = append(terms, f.Call(pick()), f.Call(pick()), g.Call(pick(), pick()))
		}
		var atoms []sooth.Term
		for range 8 {
			atoms = append(atoms, s.Eq(pick(), pick()))
		}
		return atoms, func(truth []bool) bool {
			c := closure{terms, map[sooth.Term]int{}}
			for i, t := range terms {
				c.class[t] = i
			}
			for i, atom := range atoms {
				if truth[i] {
					c.merge(atom.Args()[0], atom.Args()[1])
				}
			}
			for i, atom := range atoms {
				if !truth[i] && c.equal(atom.Args()[0], atom.Args()[1]) {
					return false
				}
			}
			return true
		}
	})
}
