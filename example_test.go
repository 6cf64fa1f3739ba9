package sooth_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sooth-smt/sooth"
)

// must keeps the examples short. A real program would return the error.
func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func assert(s *sooth.Solver, formulas ...sooth.Term) {
	if err := s.Assert(s.And(formulas...)); err != nil {
		log.Fatal(err)
	}
}

func Example() {
	s := sooth.New()
	x, y := s.Const("x", sooth.IntSort()), s.Const("y", sooth.IntSort())
	err := s.Assert(s.And(
		s.Eq(s.Add(s.Mul(s.Int(3), x), s.Mul(s.Int(5), y)), s.Int(22)),
		s.Gt(x, y, s.Int(0))))
	if err != nil {
		log.Fatal(err)
	}
	result, err := s.Check(context.Background())
	if result != sooth.Sat {
		log.Fatal(result, err)
	}
	model, _ := s.Model()
	fmt.Println(result, model.Eval(x), model.Eval(y))
	// Output: sat 4 2
}

// A counter starts at 0, and in each step grows by 2 or by 3. Bounded model
// checking unrolls it until it can hold 9.
func Example_boundedModelChecking() {
	s := sooth.New()
	trace := []sooth.Term{s.Int(0)}
	for must(s.Check(context.Background(), s.Eq(trace[len(trace)-1], s.Int(9)))) == sooth.Unsat {
		now, next := trace[len(trace)-1], s.Const(fmt.Sprint("n", len(trace)), sooth.IntSort())
		assert(s, s.Le(s.Int(2), s.Sub(next, now), s.Int(3)))
		trace = append(trace, next)
	}
	model := must(s.Model())
	for _, n := range trace {
		fmt.Print(model.Eval(n), " ")
	}
	// Output: 0 3 6 9
}

// A counter starts at 0, grows by 2, and wraps from 8 to 0. That it is never 5
// does not follow from one step, since 3 leads there; k-induction looks further back.
func Example_kInduction() {
	s, ctx := sooth.New(), context.Background()
	first := s.Const("n", sooth.IntSort())
	assert(s, s.Ge(first, s.Int(0)))
	for k, n := 0, first; ; k++ {
		safe := s.Distinct(n, s.Int(5))
		if must(s.Check(ctx, s.Not(safe), s.Eq(first, s.Int(0)))) == sooth.Sat {
			fmt.Println("fails after", k, "steps")
			return
		}
		if must(s.Check(ctx, s.Not(safe))) == sooth.Unsat {
			fmt.Println("proved with k =", k)
			return
		}
		assert(s, safe)
		n = s.Ite(s.Eq(n, s.Int(8)), s.Int(0), s.Add(n, s.Int(2)))
	}
	// Output: proved with k = 3
}

// A symbolic executor opens a scope at each branch, and drops the paths that no
// input takes. The program is:
//
//	a[i] = 1
//	if a[j] != 1 { ... }
//	if i == j { ... }
func Example_pathConditions() {
	s, integer := sooth.New(), sooth.IntSort()
	i, j := s.Const("i", integer), s.Const("j", integer)
	a := s.Store(s.Const("a", s.ArraySort(integer, integer)), i, s.Int(1))
	branches := []sooth.Term{s.Distinct(s.Select(a, j), s.Int(1)), s.Eq(i, j)}

	var explore func(path []bool)
	explore = func(path []bool) {
		if must(s.Check(context.Background())) == sooth.Unsat {
			return
		}
		if len(path) == len(branches) {
			fmt.Println("feasible:", path)
			return
		}
		for _, taken := range []bool{true, false} {
			s.Push()
			assert(s, s.Eq(branches[len(path)], s.Bool(taken)))
			explore(append(path, taken))
			_ = s.Discard()
		}
	}
	explore(nil)
	// Output:
	// feasible: [true false]
	// feasible: [false true]
	// feasible: [false false]
}

// Three parts are each cut and then painted, with one saw and one brush.
func Example_schedule() {
	s := sooth.New()
	finish := s.Const("finish", sooth.IntSort())
	type task struct{ start, end sooth.Term }
	var machines [2][]task
	for _, minutes := range [][2]int64{{3, 6}, {5, 1}, {1, 2}} {
		ready := s.Int(0)
		for m := range machines {
			start := s.Const("start", sooth.IntSort())
			t := task{start, s.Add(start, s.Int(minutes[m]))}
			assert(s, s.Le(ready, t.start), s.Le(t.end, finish))
			for _, other := range machines[m] {
				assert(s, s.Or(s.Le(t.end, other.start), s.Le(other.end, t.start)))
			}
			machines[m], ready = append(machines[m], t), t.end
		}
	}
	result, optima, err := s.Optimize(context.Background(), []sooth.Objective{sooth.Minimize(finish)})
	if result != sooth.Sat {
		log.Fatal(result, err)
	}
	fmt.Println("done after", optima[0].Value.RatString(), "minutes")
	// Output: done after 11 minutes
}

func ExampleSolver_MinimalCore() {
	s, ctx := sooth.New(), context.Background()
	width, height := s.Const("width", sooth.RealSort()), s.Const("height", sooth.RealSort())
	_ = s.AssertNamed("square", s.Eq(width, height))
	_ = s.AssertNamed("visible", s.Gt(height, s.Int(0)))
	_ = s.AssertNamed("wide", s.Ge(width, s.Int(80)))
	_ = s.AssertNamed("low", s.Le(height, s.Int(24)))
	fmt.Println(must(s.Check(ctx)), must(s.MinimalCore(ctx)).Names)
	// Output: unsat [square wide low]
}

func ExampleSolver_WriteProof() {
	s, ctx := &sooth.Solver{Options: sooth.Options{Proofs: true}}, context.Background()
	p := s.Const("p", sooth.BoolSort())
	assert(s, s.Xor(p, p))
	var problem, proof strings.Builder
	fmt.Println(must(s.Check(ctx)), s.WriteProof(ctx, &problem, &proof))
	fmt.Print(problem.String(), strings.SplitAfter(proof.String(), "\n")[0])
	// Output:
	// unsat <nil>
	// (set-logic ALL)
	// (declare-fun p () Bool)
	// (assert (xor p p))
	// (check-sat)
	// sooth-proof 1
}

func ExampleSolver_Solutions() {
	s := sooth.New()
	n := s.Const("n", sooth.IntSort())
	assert(s, s.Lt(s.Int(0), n, s.Int(20)), s.Divisible(n, s.Int(6)))
	for model, err := range s.Solutions(context.Background(), n) {
		fmt.Println(must(model, err).Eval(n))
	}
	// Unordered output:
	// 6
	// 12
	// 18
}

func ExampleTerm_Err() {
	s := sooth.New()
	sum := s.Add(s.Int(1), s.Bool(true))
	fmt.Println(s.Lt(sum, s.Int(3)).Err())
	// Output: sort mismatch: argument 2 of + is Bool, expected Int
}
