package euf_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/euf"
	"github.com/sooth-smt/sooth/sat"
)

// An equation says whether f applied so many times to one constant is equal to
// f applied so many times to another.
type equation struct {
	constants, depths [2]int
	holds             bool
}

type unarySolver struct {
	*euf.Solver
	core      *sat.Solver
	constants []euf.Term
	f         func(...euf.Term) euf.Term
}

func newUnarySolver() unarySolver {
	core := sat.New()
	s := euf.New(core.Core())
	core.Attach(s)
	return unarySolver{s, core, []euf.Term{s.Const(), s.Const(), s.Const()}, s.Func(1)}
}

func (s unarySolver) literal(e equation) sat.Lit {
	var sides [2]euf.Term
	for at := range sides {
		sides[at] = s.constants[e.constants[at]]
		for range e.depths[at] {
			sides[at] = s.f(sides[at])
		}
	}
	if !e.holds {
		return s.Equal(sides[0], sides[1]).Not()
	}
	return s.Equal(sides[0], sides[1])
}

// Terms are made here while the decisions of the last search are in force.
func TestSolverInScopesAgreesWithAFreshOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func(t *rapid.T) equation {
			n := rapid.SliceOfN(rapid.IntRange(0, 2), 5, 5).Draw(t, "equation")
			return equation{[2]int(n), [2]int(n[2:]), n[4] < 2}
		}
		s := newUnarySolver()
		var asserted []equation // one for each scope
		t.Repeat(map[string]func(*rapid.T){
			"push": func(t *rapid.T) {
				asserted = append(asserted, draw(t))
				s.core.Push()
				s.core.AddClause(s.literal(asserted[len(asserted)-1]))
			},
			"pop": func(*rapid.T) {
				s.core.Pop()
				asserted = asserted[:max(0, len(asserted)-1)]
			},
			"solve": func(t *rapid.T) {
				assumed, fresh := draw(t), newUnarySolver()
				for _, e := range append(slices.Clone(asserted), assumed) {
					fresh.core.AddClause(fresh.literal(e))
				}
				require.Equal(t, fresh.core.Solve(t.Context()), s.core.Solve(t.Context(), s.literal(assumed)))
			},
		})
	})
}
