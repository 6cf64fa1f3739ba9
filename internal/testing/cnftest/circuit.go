package cnftest

import (
	"math/rand/v2"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// Circuit returns random clauses of three literals over vars variables, the last
// of which are and, xor and if-then-else gates of those before them.
func Circuit(vars, gates, clauses int, seed uint64) *cnf.Formula {
	f := cnf.Random(vars, clauses, 3, seed)
	random := rand.New(rand.NewPCG(seed, 1))
	for v := vars - gates; v < vars; v++ {
		out := theory.Var(v).Pos()
		a, b, c := theory.Lit(random.IntN(2*v)), theory.Lit(random.IntN(2*v)), theory.Lit(random.IntN(2*v))
		switch random.IntN(3) {
		case 0:
			f.Add(out.Not(), a)
			f.Add(out.Not(), b)
			f.Add(out, a.Not(), b.Not())
			continue
		case 1:
			c = b.Not()
		}
		f.Add(out.Not(), a.Not(), b)
		f.Add(out.Not(), a, c)
		f.Add(out, a.Not(), b.Not())
		f.Add(out, a, c.Not())
	}
	return f
}
