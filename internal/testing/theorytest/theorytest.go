// Package theorytest compares the solver with a naive decision procedure for
// conjunctions of literals.
package theorytest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

// An Oracle decides whether each atom can have the given truth value.
type Oracle func(truth []bool) bool

// Compare draws problems, each a few atoms and their oracle. It asserts,
// retracts and assumes random clauses over the atoms, and expects each answer
// and core to agree with a search through all their truth values.
func Compare(t *testing.T, problems int, draw func(*rand.Rand, *sooth.Solver) ([]sooth.Term, Oracle)) {
	answers := map[sooth.Result]int{}
	for seed := range uint64(problems) {
		p := problem{rand: rand.New(rand.NewPCG(seed, 0)), solver: sooth.New(), verdicts: map[int]bool{}}
		p.solver.Options.CheckModels = true
		p.atoms, p.oracle = draw(p.rand, p.solver)
		for range 12 {
			answers[p.step(t, seed)]++
		}
	}
	require.Greater(t, min(answers[sooth.Sat], answers[sooth.Unsat]), problems, "both answers are common")
}

type problem struct {
	rand     *rand.Rand
	solver   *sooth.Solver
	atoms    []sooth.Term
	oracle   Oracle
	verdicts map[int]bool // the oracle's, by the set of true atoms
	stack    []clause     // one for each scope
}

// A clause holds if an atom in positive is true or one in negative is false.
type clause struct {
	positive, negative int
	formula            sooth.Term
}

func (p *problem) clause(width int) (c clause) {
	var literals []sooth.Term
	for _, i := range p.rand.Perm(len(p.atoms))[:width] {
		if p.rand.IntN(3) > 0 {
			c.positive, literals = c.positive|1<<i, append(literals, p.atoms[i])
		} else {
			c.negative, literals = c.negative|1<<i, append(literals, p.solver.Not(p.atoms[i]))
		}
	}
	c.formula = p.solver.Or(literals...)
	return c
}

func (p *problem) step(t *testing.T, seed uint64) sooth.Result {
	asserted := p.clause(1 + p.rand.IntN(3))
	p.solver.Push()
	require.NoError(t, p.solver.Assert(asserted.formula))
	p.stack = append(p.stack, asserted)

	var assumed []clause
	var assumptions []sooth.Term
	for range p.rand.IntN(4) {
		c := p.clause(1)
		assumed, assumptions = append(assumed, c), append(assumptions, c.formula)
	}
	result, err := p.solver.Check(t.Context(), assumptions...)
	require.NoError(t, err, "seed %d", seed)
	require.Equal(t, p.satisfiable(assumed), result == sooth.Sat, "seed %d: %v assuming %v", seed, p.solver.Assertions(), assumptions)
	if result == sooth.Unsat {
		core, err := p.solver.Core()
		require.NoError(t, err)
		assumed = slices.DeleteFunc(assumed, func(c clause) bool { return !slices.Contains(core.Assumptions, c.formula) })
		require.False(t, p.satisfiable(assumed), "seed %d: the core %v", seed, core.Assumptions)
		for range 1 + p.rand.IntN(min(2, len(p.stack))) {
			require.NoError(t, p.solver.Pop())
			p.stack = p.stack[:len(p.stack)-1]
		}
	}
	return result
}

func (p *problem) satisfiable(assumed []clause) bool {
	clauses := slices.Concat(p.stack, assumed)
	for set := range 1 << len(p.atoms) {
		if !slices.ContainsFunc(clauses, func(c clause) bool { return set&c.positive|^set&c.negative == 0 }) && p.consistent(set) {
			return true
		}
	}
	return false
}

func (p *problem) consistent(set int) bool {
	if _, ok := p.verdicts[set]; !ok {
		truth := make([]bool, len(p.atoms))
		for i := range truth {
			truth[i] = set>>i&1 != 0
		}
		p.verdicts[set] = p.oracle(truth)
	}
	return p.verdicts[set]
}

// Tuples calls visit with every tuple of numbers from 0 to base-1.
func Tuples(length, base int, visit func([]int)) {
	tuple := make([]int, length)
	for i := 0; i < length; {
		visit(tuple)
		for i = 0; i < length; i++ {
			if tuple[i] = (tuple[i] + 1) % base; tuple[i] != 0 {
				break
			}
		}
	}
}

// Enumerated returns the oracle for a finite problem, whose models are the
// tuples and whose atoms are the predicates.
func Enumerated(length, base int, predicates []func([]int) bool) Oracle {
	set := func(holds func(int) bool) (bits int) {
		for i := range predicates {
			if holds(i) {
				bits |= 1 << i
			}
		}
		return bits
	}
	possible := map[int]bool{}
	Tuples(length, base, func(tuple []int) { possible[set(func(i int) bool { return predicates[i](tuple) })] = true })
	return func(truth []bool) bool { return possible[set(func(i int) bool { return truth[i] })] }
}
