package interpolation

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/proof/interpolant"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

func TestMixedCutsKeepToTheirEffort(t *testing.T) {
	terms := term.NewTable()
	x := terms.FreshConstant(term.Int)
	hasParity := func(parity int64) term.ID {
		return terms.Eq(x, terms.Affine(term.Int, num.Int(2), terms.FreshConstant(term.Int), num.Int(parity)))
	}
	p := newPair(terms, hasParity(0), hasParity(1))
	_, err := p.readOffProof(t.Context(), run.NewEnv(0), 1)
	require.ErrorIs(t, err, interpolant.ErrMixedCuts)
	formula, err := p.readOffProof(t.Context(), run.NewEnv(0), firstEffort)
	require.NoError(t, err)
	require.NoError(t, Check(t.Context(), terms, 0, p.tree(), []term.ID{formula}))
}
