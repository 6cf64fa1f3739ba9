package sooth_test

import (
	"context"
	"errors"
	"fmt"

	"github.com/sooth-smt/sooth"
)

// A bank is a transition system with two accounts, both empty at first. In each
// step a multiple of 4 is paid into the first, or any amount moves from there to the second.
// A state is bad if the first is empty and the second holds 7.
type bank struct {
	*sooth.Solver
	states  [][]sooth.Term // by time
	amounts []sooth.Term
}

func (b *bank) state(time int) []sooth.Term {
	for n := len(b.states); n <= time; n++ {
		b.states = append(b.states, []sooth.Term{b.Const(fmt.Sprint("x", n), sooth.IntSort()), b.Const(fmt.Sprint("y", n), sooth.IntSort())})
		b.amounts = append(b.amounts, b.Const(fmt.Sprint("amount", n), sooth.IntSort()))
	}
	return b.states[time]
}

func (b *bank) holds(time int, x, y sooth.Term) sooth.Term {
	return b.And(b.Eq(b.state(time)[0], x), b.Eq(b.state(time)[1], y))
}

func (b *bank) initial() sooth.Term     { return b.holds(0, b.Int(0), b.Int(0)) }
func (b *bank) bad(time int) sooth.Term { return b.holds(time, b.Int(0), b.Int(7)) }

// step leads from a time to the next.
func (b *bank) step(time int) sooth.Term {
	now := b.state(time)
	x, y, amount := now[0], now[1], b.amounts[time]
	return b.Or(
		b.holds(time+1, b.Add(x, b.Mul(b.Int(4), amount)), y),
		b.holds(time+1, b.Sub(x, amount), b.Add(y, amount)))
}

func (b *bank) isPossible(ctx context.Context, formulas ...sooth.Term) bool {
	result, err := b.Check(ctx, formulas...)
	return must(result, err) == sooth.Sat
}

// isInductive reports whether k good states in a row are followed by another.
func (b *bank) isInductive(ctx context.Context, k int) bool {
	path := []sooth.Term{b.bad(k)}
	for time := range k {
		path = append(path, b.Not(b.bad(time)), b.step(time))
	}
	return !b.isPossible(ctx, path...)
}

// invariant follows McMillan, "Interpolation and SAT-Based Model Checking". An interpolant
// between the first step and the rest of a path of k steps holds of all the successors
// of the states reached, and of no state that is near a bad one. It is added to
// those reached until they are closed. If they come near a bad state, k was too small.
func (b *bank) invariant(ctx context.Context, k int) (reached sooth.Term, found bool) {
	rest := b.bad(k)
	for time := k - 1; time >= 1; time-- {
		rest = b.Or(b.bad(time), b.And(b.step(time), rest))
	}
	for reached = b.initial(); ; {
		interpolants, err := b.Interpolate(ctx, []sooth.Term{b.And(reached, b.step(0)), rest}, nil)
		if errors.Is(err, sooth.ErrNoInterpolant) {
			return reached, false
		}
		image := b.Substitute(must(interpolants, err)[0], b.state(1), b.state(0))
		if !b.isPossible(ctx, image, b.Not(reached)) {
			return reached, true
		}
		if b.isPossible(ctx, reached, b.Not(image)) {
			image = b.Or(reached, image)
		}
		reached = image
	}
}

// Interpolants prove a system safe where k-induction fails for every k, since
// a bad state has any number of good states before it that cannot be reached.
func ExampleSolver_Interpolate() {
	ctx, b := context.Background(), &bank{Solver: sooth.New()}
	fmt.Println("bad at first:", b.isPossible(ctx, b.initial(), b.bad(0)))
	fmt.Println("10-inductive:", b.isInductive(ctx, 10))
	for k := 1; k <= 10; k++ {
		if invariant, found := b.invariant(ctx, k); found { // such as (not (= (mod (+ x0 y0) 4) 3))
			next := b.Substitute(invariant, b.state(0), b.state(1))
			fmt.Println("the invariant holds at first:", !b.isPossible(ctx, b.initial(), b.Not(invariant)))
			fmt.Println("each step keeps it:", !b.isPossible(ctx, invariant, b.step(0), b.Not(next)))
			fmt.Println("it rules out the bad state:", !b.isPossible(ctx, invariant, b.bad(0)))
			break
		}
	}
	// Output:
	// bad at first: false
	// 10-inductive: false
	// the invariant holds at first: true
	// each step keeps it: true
	// it rules out the bad state: true
}
