package difftest

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/check/verify"
	"github.com/sooth-smt/sooth/internal/testing/randsmt"
	"github.com/sooth-smt/sooth/smtlib"
)

// TestDialect compares sessions in z3's dialect with their standard twins, and with z3.
func TestDialect(t *testing.T) {
	for _, family := range randsmt.Families() {
		if !slices.Contains([]string{"Bool", "QF_LIA", "PseudoBoolean", "QF_UFLIRA", "QF_ALIA", "QF_IDL"}, family.Name) {
			continue
		}
		t.Run(family.Name, func(t *testing.T) {
			z3, counts := newPeer(t), map[string]int{}
			for seed := *firstSeed; seed < *firstSeed+*problems; seed++ {
				g := randsmt.New(family, seed)
				s := trial{seed: seed, limit: *limit, tally: new(tally), asText: true}.newSession()
				g.Session(s.run)
				dialect, standard := g.InDialect(s.script)
				compareDialect(t, z3, seed, dialect, standard, counts)
			}
			t.Log(counts)
			require.Positive(t, counts["agreed"])
		})
	}
}

func compareDialect(t *testing.T, z3 *peer, seed uint64, dialect, standard randsmt.Script, counts map[string]int) {
	options := smtlib.Options{
		Solver: sooth.Options{CheckModels: true, Threads: int(seed % 3)}, Timeout: *limit,
		Settings: []smtlib.Setting{{Name: "produce-unsat-cores", Value: fmt.Sprint(seed%4 != 0)}},
	}
	run := func(script randsmt.Script) []string {
		var replies strings.Builder
		err := smtlib.NewInterpreter(&replies, options).Run(t.Context(), "script", strings.NewReader(script.String()))
		require.NotErrorIs(t, err, sooth.ErrInternal, "seed %d\n%v", seed, script)
		return strings.FieldsFunc(replies.String(), func(c rune) bool { return c == '\n' })
	}
	answers := run(dialect)
	for judge, others := range map[string][]string{"agreed": run(standard), "z3 agreed": strings.Fields(z3.send(dialect.String() + "(reset)"))} {
		if slices.Equal(others, []string{"unknown"}) {
			continue
		}
		require.Len(t, answers, len(others), "seed %d\n%v", seed, dialect)
		for i, other := range others {
			if other == "unknown" || answers[i] == "unknown" {
				counts["unknown"]++
				continue
			}
			require.Equal(t, other, answers[i], "seed %d, check %d, %s\n%v", seed, i+1, judge, dialect)
			counts[judge]++
			counts[other]++
		}
	}
	if !*proofs || !slices.Contains(answers, "unsat") {
		return
	}
	var text bytes.Buffer
	options.Proof = sooth.NewProof(&text)
	for _, reply := range run(dialect) {
		require.NotContains(t, reply, "(error", "seed %d\n%v", seed, dialect)
	}
	if options.Proof.Close() == nil {
		result, err := verify.Check(t.Context(), strings.NewReader(dialect.String()), &text)
		require.NoError(t, err, "seed %d\n%v", seed, dialect)
		counts["proved"] += len(result.Refuted)
	}
}
