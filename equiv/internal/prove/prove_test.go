package prove

import (
	"context"
	"flag"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/lower"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/randc"
	"github.com/sooth-smt/sooth/equiv/internal/search"
	"github.com/sooth-smt/sooth/equiv/internal/symbolic"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

func read(t require.TestingT, reals bool, texts ...string) *pair.Pair {
	var programs [2]*ir.Program
	var funcs [2]*ir.Func
	builtIn, err := syntax.Configure("", []string{"-nostdinc"})
	require.NoError(t, err)
	for side, text := range texts {
		programs[side], err = lower.Read("test.c", randc.Prelude+text, lower.Options{Config: builtIn})
		require.NoError(t, err)
		funcs[side] = programs[side].Func("f")
	}
	pair.Link(programs, false)
	return pair.Make(programs, funcs, pair.Options{Reals: reals})
}

// proves gives one approach its turn. It gets the traces of a search, but not
// its witness, so that nothing but its own soundness keeps it from a false proof.
func proves(p *pair.Pair, runs *search.Searcher, surveyed *Prover, approach int) (*Prover, bool) {
	prover := New(p, Nothing)
	prover.Traces, prover.Finished = runs.Traces, 1
	if surveyed != nil {
		prover.wraps, prover.unpaired = surveyed.wraps, surveyed.unpaired
		prover.exact, prover.recursion, prover.aligned, prover.peeled = surveyed.exact, surveyed.recursion, surveyed.aligned, surveyed.peeled
	}
	prover.take(context.Background(), prover.turns[approach], 80*time.Millisecond)
	return prover, prover.Method != ""
}

// differs reports whether a witness has two outcomes. A proof says nothing of an input on which one version is undefined.
func differs(witness *pair.Trial) bool {
	return witness != nil && witness.Runs[pair.New].End != interp.Undefined
}

// plainInduction is the place in the schedule of the approach that always applies.
const plainInduction = 2

func TestRunsContradictNoVerdict(t *testing.T) {
	defaults := map[string]string{"rapid.seed": "1", "rapid.checks": "30"}
	flag.Visit(func(given *flag.Flag) { delete(defaults, given.Name) })
	for name, value := range defaults {
		require.NoError(t, flag.Set(name, value))
	}
	proofs, witnesses := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed") ^ rapid.Uint64Range(1<<20, 1<<40).Draw(t, "salt")
		mutate, reals := seed%3 != 0, seed%7 == 0
		before, after := randc.Pair(seed, "f", mutate)
		p := read(t, reals, before, after)
		runs := search.New(p)
		runs.Sample(context.Background(), 500_000)
		first, proved := proves(p, runs, nil, plainInduction)
		require.NoError(t, first.Err)
		witness := differs(runs.Witness) || differs(first.Witness)
		for i := uint64(0); i < 3 && (witness || !proved); i++ {
			approach := int((seed/21 + i*5) % uint64(len(first.turns)))
			other, ok := proves(p, runs, first, approach)
			proved, witness = proved || ok, witness || differs(other.Witness)
		}
		require.False(t, proved && witness, "proved, and yet different:\n%s\n%s", before, after)
		require.False(t, witness && !mutate, "rewritten, and yet different:\n%s\n%s", before, after)
		if proved {
			proofs++
		} else if witness {
			witnesses++
		}
	})
	t.Logf("%d proofs, %d differences", proofs, witnesses)
	require.Positive(t, proofs)
	require.Positive(t, witnesses)
}

func TestUnrollingTellsHowFarItGot(t *testing.T) {
	p := read(t, false,
		"int f(int n) { int s = 0; while (s < n) s++; return s; }",
		"int f(int n) { return n < 0 ? 0 : n == 7 ? 8 : n; }")
	prover := New(p, Nothing)
	same, complete := prover.newAttempt(t.Context(), time.Minute).unroll(symbolic.Plan{Bound: 4})
	require.True(t, same)
	require.False(t, complete)
	require.Equal(t, "the same for up to 4 iterations of the loop at line 13 of test.c", prover.Established)

	same, _ = prover.newAttempt(t.Context(), time.Minute).unroll(symbolic.Plan{Bound: 8})
	require.False(t, same)
	require.NotNil(t, prover.Witness)
}
