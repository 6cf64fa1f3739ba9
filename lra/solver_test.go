package lra_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/lra"
	"github.com/sooth-smt/sooth/sat"
)

func (a inequality) holdsAt(values []*big.Rat) bool {
	sum := big.NewRat(a.weights[variables], 1)
	for i, value := range values {
		sum.Add(sum, new(big.Rat).Mul(value, big.NewRat(a.weights[i], 1)))
	}
	return sum.Sign() < 0 || sum.Sign() == 0 && !a.strict
}

// Atoms are made here while the decisions of the last search are in force, and a sum may be zero.
func TestSolverInScopesAgreesWithFourierMotzkin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		core := sat.New()
		arithmetic := lra.New(core.Core())
		core.Attach(arithmetic)
		xs := []lra.Var{arithmetic.Real(), arithmetic.Real(), arithmetic.Real()}
		draw := func(t *rapid.T) (a inequality, l sat.Lit) {
			copy(a.weights[:], rapid.SliceOfN(rapid.Int64Range(-2, 2), variables+1, variables+1).Draw(t, "weights"))
			sum, limit := lra.Sum{}, big.NewRat(-a.weights[variables], 1)
			for i, x := range xs {
				sum[x] = big.NewRat(a.weights[i], 1)
			}
			if a.strict = rapid.Bool().Draw(t, "strict"); a.strict {
				return a, arithmetic.AtLeast(sum, limit).Not()
			}
			return a, arithmetic.AtMost(sum, limit)
		}
		var asserted []inequality // one for each scope
		t.Repeat(map[string]func(*rapid.T){
			"push": func(t *rapid.T) {
				if len(asserted) < 6 {
					core.Push()
					a, l := draw(t)
					core.AddClause(l)
					asserted = append(asserted, a)
				}
			},
			"pop": func(*rapid.T) {
				core.Pop()
				asserted = asserted[:max(0, len(asserted)-1)]
			},
			"solve": func(t *rapid.T) {
				a, l := draw(t)
				system := append(slices.Clone(asserted), a)
				isSatisfiable := core.Solve(t.Context(), l) == sat.Satisfiable
				require.Equal(t, fourierMotzkin(system), isSatisfiable)
				for _, a := range system {
					require.True(t, !isSatisfiable || a.holdsAt(arithmetic.Values(xs...)))
				}
			},
		})
	})
}
