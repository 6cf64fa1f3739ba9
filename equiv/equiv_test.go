package equiv_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/equiv"
)

func compare(ctx context.Context, before, after string, options equiv.Options) (*equiv.Report, error) {
	return equiv.Compare(ctx, equiv.Source{Name: "old.c", Text: before}, equiv.Source{Name: "new.c", Text: after}, options)
}

func TestCases(t *testing.T) {
	files, err := filepath.Glob("testdata/*.txtar")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		archive, err := txtar.ParseFile(file)
		require.NoError(t, err)
		for _, c := range archive.Files {
			t.Run(c.Name, func(t *testing.T) {
				t.Parallel()
				expected, _, _ := strings.Cut(c.Name, ":")
				verdict, mode, _ := strings.Cut(expected, " with ")
				before, after, _ := strings.Cut(string(c.Data), "// ----\n")
				limit := time.Minute
				if verdict == string(equiv.Unknown) {
					limit = time.Second / 4
				}
				ctx, cancel := context.WithTimeout(t.Context(), limit)
				defer cancel()
				report, err := compare(ctx, before, after, equiv.Options{Reals: mode == "reals", Strict: mode == "strict"})
				require.NoError(t, err)
				require.Equal(t, equiv.Verdict(verdict), report.Verdict, report.String())
				// What an unknown verdict has established depends on the time that it had.
				if _, shown, ok := strings.Cut(after, "// shows: "); ok && ctx.Err() == nil {
					require.Contains(t, report.String(), strings.TrimSpace(shown))
				}
			})
		}
	}
}

// straightLine returns two programs of n statements, in which each statement is rewritten.
func straightLine(typ string, n int) (before, after string) {
	forms := [][2]string{
		{"A + B", "B + A"}, {"A * B", "B * A"}, {"A - B", "-B + A"}, {"h(A, B)", "h(A, B)"}, {"A * 2 + B", "B + (A + A)"}, {"A < B ? A : B", "B > A ? A : B"},
	}
	var texts [2]strings.Builder
	for side := range texts {
		random := rand.New(rand.NewPCG(1, 1))
		fmt.Fprintf(&texts[side], "%[1]s h(%[1]s, %[1]s);\n%[1]s f(%[1]s v0, %[1]s v1) {\n", typ)
		for i := 2; i < n+2; i++ {
			operands := strings.NewReplacer("A", fmt.Sprint("v", i-1), "B", fmt.Sprint("v", max(0, i-2-random.IntN(20))))
			fmt.Fprintf(&texts[side], "%s v%d = %s;\n", typ, i, operands.Replace(forms[random.IntN(len(forms))][side]))
		}
		fmt.Fprintf(&texts[side], "return v%d;\n}\n", n+1)
	}
	return texts[0].String(), texts[1].String()
}

func BenchmarkStraightLine(b *testing.B) {
	for _, typ := range []string{"int", "unsigned", "double"} {
		before, after := straightLine(typ, 10_000)
		b.Run(typ, func(b *testing.B) {
			for b.Loop() {
				report, err := compare(b.Context(), before, after, equiv.Options{})
				require.NoError(b, err)
				require.Equal(b, equiv.Equivalent, report.Verdict)
			}
		})
	}
}
