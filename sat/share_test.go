package sat_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/parallel/portfolio"
	"github.com/sooth-smt/sooth/sat"
)

func TestLazyVariablesCanBeWokenAfterAShuffle(t *testing.T) {
	s := sat.NewIn(run.NewEnv(1), &search.Setup{Strategy: search.Strategy{Shuffle: true}, Peer: portfolio.NewExchange(2).Peer(1)})
	a, b := s.Core().NewLazyVar(), s.Core().NewLazyVar()
	require.Equal(t, sat.Satisfiable, s.Solve(t.Context()))
	s.Core().Wake(a)
	s.Core().Wake(b)
	s.AddClause(a.Pos(), b.Pos())
	require.Equal(t, sat.Satisfiable, s.Solve(t.Context()))
	require.True(t, s.Value(a.Pos()) || s.Value(b.Pos()))
}
