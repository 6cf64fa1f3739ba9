package smtlib_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/smtlib"
)

// BenchmarkRead reads declarations and one deep let, as generated files have.
func BenchmarkRead(b *testing.B) {
	const size = 10_000
	var script strings.Builder
	for i := range size {
		fmt.Fprintf(&script, "(declare-fun x_%d () Real)\n", i)
	}
	script.WriteString("(assert (let ((?v_0 true))\n")
	for i := range size {
		fmt.Fprintf(&script, "(let ((?v_%d (or (not ?v_%d) (<= (- x_%[2]d x_%d) (* 2.5 x_%d)))))\n", i+1, i, i/2, i/3)
	}
	fmt.Fprintf(&script, "?v_%d%s", size, strings.Repeat(")", size+2))
	b.SetBytes(int64(script.Len()))
	b.ReportAllocs()
	for b.Loop() {
		require.NoError(b, smtlib.NewInterpreter(io.Discard, smtlib.Options{}).Run(b.Context(), "", strings.NewReader(script.String())))
	}
}
