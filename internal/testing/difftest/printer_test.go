package difftest

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/testing/randsmt"
)

// TestPrintedScripts has z3 confirm that a printed script says what was asserted.
func TestPrintedScripts(t *testing.T) {
	z3 := requirePeer(t)
	for _, family := range randsmt.Families() {
		for seed := range uint64(3) {
			g, b := randsmt.New(family, seed), newBuilder(sooth.Options{})
			formulas := []*randsmt.Expr{g.Formula(), g.Formula(), g.Formula()}
			both := b.solver.And(b.terms(formulas)...)
			require.NoError(t, b.solver.Assert(both))
			var printed strings.Builder
			require.NoError(t, b.solver.WriteScript(&printed))
			original := "(and " + formulas[0].String() + " " + formulas[1].String() + " " + formulas[2].String() + ")"

			script := strings.NewReplacer("(set-logic ALL)", "", "(check-sat)", "(assert (not "+original+")) (check-sat)").Replace(printed.String())
			answers := []string{"unsat"}
			if !g.IsDecidable() {
				answers = append(answers, "unknown")
			}
			require.Contains(t, answers, z3.ask(script), script)
			script = randsmt.Query(formulas...).Declarations() + "(assert (distinct " + both.String() + " " + original + ")) (check-sat)"
			require.Contains(t, answers, z3.ask(script), script)
		}
	}
}
