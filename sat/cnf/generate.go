package cnf

import (
	"math/rand/v2"

	"github.com/sooth-smt/sooth/theory"
)

// Random returns uniform random k-SAT: each clause has width distinct
// variables, with signs by coin toss. It panics if width exceeds vars.
func Random(vars, clauses, width int, seed uint64) *Formula {
	if width > vars {
		panic("cnf: a clause cannot be wider than the number of variables")
	}
	random := rand.New(rand.NewPCG(seed, 0))
	f := &Formula{vars: vars}
	clause := make([]theory.Lit, 0, width)
	chosen := make(map[theory.Var]bool, width)
	for range clauses {
		clear(chosen)
		for clause = clause[:0]; len(clause) < width; {
			if l := theory.Lit(random.IntN(2 * vars)); !chosen[l.Var()] {
				chosen[l.Var()] = true
				clause = append(clause, l)
			}
		}
		f.Add(clause...)
	}
	return f
}

// Pigeonhole says that each pigeon sits in a hole and no two share one.
// Variable pigeon*holes+hole puts that pigeon in that hole.
func Pigeonhole(pigeons, holes int) *Formula {
	f := new(Formula)
	sits := func(pigeon, hole int) theory.Var { return theory.Var(pigeon*holes + hole) }
	somewhere := make([]theory.Lit, holes)
	for pigeon := range pigeons {
		for hole := range holes {
			somewhere[hole] = sits(pigeon, hole).Pos()
		}
		f.Add(somewhere...)
	}
	for hole := range holes {
		for second := range pigeons {
			for first := range second {
				f.Add(sits(first, hole).Neg(), sits(second, hole).Neg())
			}
		}
	}
	return f
}

// To3SAT returns a formula with at most three literals in a clause, whose
// models, less its fresh variables, are those of f. A long clause becomes a
// chain linked by fresh variables.
func To3SAT(f *Formula) *Formula {
	short := &Formula{vars: f.vars}
	for _, clause := range f.All() {
		if len(clause) <= 3 {
			short.Add(clause...)
			continue
		}
		head, rest := clause[0], clause[1:]
		for ; len(rest) > 2; rest = rest[1:] {
			link := theory.Var(short.vars)
			short.Add(head, rest[0], link.Pos())
			head = link.Neg()
		}
		short.Add(head, rest[0], rest[1])
	}
	return short
}
