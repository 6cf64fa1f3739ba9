package portfolio

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

func TestRace(t *testing.T) {
	onlySecond := func(act func()) func(context.Context, int) bool {
		return func(ctx context.Context, member int) bool {
			if member == 2 {
				act()
			} else {
				<-ctx.Done()
			}
			return member == 2
		}
	}
	require.Equal(t, 2, Race(t.Context(), 4, 0, onlySecond(func() {})))
	require.PanicsWithValue(t, "fault", func() { Race(t.Context(), 4, 0, onlySecond(func() { panic("fault") })) })
	require.Equal(t, Nobody, Race(t.Context(), 4, 0, func(context.Context, int) bool { return false }))
}

func TestExchangePassesOnlyWhatMeansTheSame(t *testing.T) {
	exchange := NewExchange(3)
	sender, twin, stranger := exchange.Peer(0), exchange.Peer(1), exchange.Peer(2)
	sender.Join(7, 3)
	sender.Offer(cnftest.Clause(1, -3), 2)
	sender.Offer(cnftest.Clause(1, 4), 2) // 4 was made during the search
	sender.Offer(cnftest.Clause(1, 2, 3), 100)
	twin.Join(7, 3)
	stranger.Join(8, 3)
	require.Equal(t, search.Batch{}.With(cnftest.Clause(1, -3), 2), twin.Take(nil))
	require.Empty(t, twin.Take(nil))
	require.Empty(t, stranger.Take(nil))
	require.Empty(t, sender.Take(nil))
}

// witness is a peer that knows a model, which every offered clause must hold in.
type witness struct {
	t       *testing.T
	model   cnf.Model
	offered search.Batch
	gifts   search.Batch
}

func (*witness) Join(uint64, int) {}

func (w *witness) Offer(lits []theory.Lit, glue int) {
	require.True(w.t, w.model.SatisfiesClause(lits))
	w.offered = w.offered.With(lits, glue)
}

func (w *witness) Take(into search.Batch) search.Batch {
	if len(w.gifts) == 0 {
		return into
	}
	return into.With(w.gifts.Pop())
}

// gated is hard enough to be simplified, and has variables to eliminate.
func gated(seed uint64) *cnf.Formula { return cnf.To3SAT(cnf.Random(60, 575, 4, seed)) }

func TestSharedClausesKeepEveryModel(t *testing.T) {
	shared := 0
	for seed := range uint64(6) {
		f := gated(seed)
		known := sat.SolveFormula(t.Context(), f)
		if known.Status != cnf.Satisfiable {
			continue
		}
		w := &witness{t: t, model: known.Model}
		for member := range 3 {
			env := run.NewEnv(uint64(member))
			w.gifts, w.offered = w.offered, nil
			shared += len(w.gifts)
			result := sat.SolveFormulaIn(t.Context(), env, search.Setup{Strategy: Vary(search.Strategy{}, member+1), Peer: w}, f)
			require.Equal(t, cnf.Satisfiable, result.Status)
			require.True(t, result.Model.Satisfies(f))
		}
	}
	require.Positive(t, shared)
}

func TestParallelCNFAgreesWithOneThread(t *testing.T) {
	for seed := range uint64(6) {
		f := gated(seed)
		result := SolveCNF(t.Context(), run.NewEnv(seed), f, 2+int(seed))
		require.Equal(t, sat.SolveFormula(t.Context(), f).Status, result.Status)
		require.True(t, result.Status != cnf.Satisfiable || result.Model.Satisfies(f))
	}
}
