package lra_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/lra"
	"github.com/sooth-smt/sooth/sat"
)

func TestBoundNeededLateOutlivesItsLevel(t *testing.T) {
	env := run.NewEnv(0)
	core := sat.NewIn(env, new(search.Setup))
	simplex := lra.NewIn(core.Core(), env)
	core.Attach(simplex)
	sum := engine.Sum{
		{Coefficient: num.One(), Var: simplex.NewVariable(false)},
		{Coefficient: num.One(), Var: simplex.NewVariable(false)},
	}
	late, other := simplex.AtMost(sum[:1], num.Int(-1)), simplex.AtMost(sum[1:], num.Int(0))
	contrary := simplex.AtLeast(sum, num.Int(0))
	core.AddClause(late)

	core.Push()
	simplex.Need(late)
	require.Equal(t, sat.Satisfiable, core.Solve(t.Context()))
	core.Pop()

	simplex.Need(other)
	simplex.Need(contrary)
	require.Equal(t, sat.Unsatisfiable, core.Solve(t.Context(), other, contrary))
}
