package combine_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/testing/theorytest"
)

func TestOnlyIntegersAreNonConvex(t *testing.T) {
	for sort, want := range map[sooth.Sort]sooth.Result{sooth.IntSort(): sooth.Unsat, sooth.RealSort(): sooth.Sat} {
		s := &sooth.Solver{Options: sooth.Options{CheckModels: true}}
		x, f := s.Const("x", sort), s.Func("f", []sooth.Sort{sort}, s.NewSort("U"))
		result, err := s.Check(t.Context(), s.Le(s.Int(0), x, s.Int(1)),
			s.Distinct(f.Call(x), f.Call(s.Int(0))), s.Distinct(f.Call(x), f.Call(s.Int(1))))
		require.NoError(t, err)
		require.Equal(t, want, result)
	}
}

// A value is a term from 0 to 2, and how to read it off a tuple.
type value struct {
	term sooth.Term
	in   func(tuple []int) int
}

// TestFunctionsOfIntegersAgreeWithEnumeration tries every value of three
// integers from 0 to 2 and every function on that range.
func TestFunctionsOfIntegersAgreeWithEnumeration(t *testing.T) {
	theorytest.Compare(t, 300, func(r *rand.Rand, s *sooth.Solver) (atoms []sooth.Term, _ theorytest.Oracle) {
		f := s.Func("f", []sooth.Sort{sooth.IntSort()}, sooth.IntSort())
		var values []value
		add := func(term sooth.Term, in func([]int) int) {
			_ = s.Assert(s.Le(s.Int(0), term, s.Int(2)))
			values = append(values, value{term, in})
		}
		pick := func() value { return values[r.IntN(len(values))] }
		for i := range 3 {
			add(s.Const("xyz"[i:i+1], sooth.IntSort()), func(tuple []int) int { return tuple[i] })
		}
		for range 2 {
			mirrored, n := pick(), r.IntN(3)
			add(s.Int(int64(n)), func([]int) int { return n })
			add(s.Sub(s.Int(2), mirrored.term), func(tuple []int) int { return 2 - mirrored.in(tuple) })
			for range 3 {
				arg := pick()
				add(f.Call(arg.term), func(tuple []int) int { return tuple[3+arg.in(tuple)] })
			}
		}
		var predicates []func([]int) bool
		for range 8 {
			a, b, kind := pick(), pick(), r.IntN(3)
			atoms = append(atoms, []sooth.Term{s.Eq(a.term, b.term), s.Distinct(a.term, b.term), s.Lt(a.term, b.term)}[kind])
			predicates = append(predicates, func(tuple []int) bool {
				x, y := a.in(tuple), b.in(tuple)
				return []bool{x == y, x != y, x < y}[kind]
			})
		}
		return atoms, theorytest.Enumerated(6, 3, predicates)
	})
}

// TestArraysAgreeWithEagerAxioms decides each conjunction a second time
// without the theory of arrays: select and store become plain functions, with
// every instance of read-over-write and extensionality.
func TestArraysAgreeWithEagerAxioms(t *testing.T) {
	theorytest.Compare(t, 100, func(r *rand.Rand, s *sooth.Solver) ([]sooth.Term, theorytest.Oracle) {
		seed := r.Uint64()
		index, element := s.NewSort("I"), s.NewSort("E")
		atoms, _, _ := arrayAtoms(seed, s, s.ArraySort(index, element), index, element, s.Select, s.Store)

		e := sooth.New()
		array, index, element := e.NewSort("A"), e.NewSort("I"), e.NewSort("E")
		read, write := e.Func("read", []sooth.Sort{array, index}, element), e.Func("write", []sooth.Sort{array, index, element}, array)
		eager, arrays, indices := arrayAtoms(seed, e, array, index, element,
			func(a, i sooth.Term) sooth.Term { return read.Call(a, i) },
			func(a, i, x sooth.Term) sooth.Term { return write.Call(a, i, x) })
		for n, a := range arrays {
			for _, b := range arrays[:n] {
				witness := e.Const("k", index)
				indices = append(indices, witness)
				require.NoError(t, e.Assert(e.Implies(e.Eq(read.Call(a, witness), read.Call(b, witness)), e.Eq(a, b))))
			}
		}
		for _, a := range arrays {
			for args, n := a.Args(), 0; len(args) > 0 && n < len(indices); n++ {
				j := indices[n]
				require.NoError(t, e.Assert(e.Eq(read.Call(a, j), e.Ite(e.Eq(args[1], j), args[2], read.Call(args[0], j)))))
			}
		}
		return atoms, func(truth []bool) bool {
			var literals []sooth.Term
			for i, atom := range eager {
				literals = append(literals, e.Eq(atom, e.Bool(truth[i])))
			}
			result, err := e.Check(t.Context(), literals...)
			require.NoError(t, err)
			return result == sooth.Sat
		}
	})
}

func arrayAtoms(seed uint64, s *sooth.Solver, array, index, element sooth.Sort,
	read func(a, i sooth.Term) sooth.Term, write func(a, i, x sooth.Term) sooth.Term,
) (atoms, arrays, indices []sooth.Term) {
	r := rand.New(rand.NewPCG(seed, 0))
	pick := func(terms []sooth.Term) sooth.Term { return terms[r.IntN(len(terms))] }
	arrays = []sooth.Term{s.Const("a", array), s.Const("b", array)}
	indices = []sooth.Term{s.Const("i", index), s.Const("j", index)}
	elements := []sooth.Term{s.Const("x", element)}
	for range 4 {
		elements = append(elements, read(pick(arrays), pick(indices)))
		arrays = append(arrays, write(pick(arrays), pick(indices), pick(elements)))
	}
	atoms = []sooth.Term{s.Eq(indices...)}
	for range 3 {
		atoms = append(atoms, s.Eq(pick(arrays), pick(arrays)), s.Eq(read(pick(arrays), pick(indices)), pick(elements)))
	}
	return atoms, arrays, indices
}
