package equiv_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/equiv"
	"github.com/sooth-smt/sooth/equiv/internal/randc"
)

var (
	firstPair = flag.Uint64("first", 0, "the seed of the first random pair")
	pairs     = flag.Uint64("pairs", 50, "how many random pairs to check against gcc")
)

// assignments writes a counterexample for testdata/driver.c, if that can set it up: it
// has room for few elements, and its events change no globals for a counterexample.
func assignments(c *equiv.Counterexample) (code string, ok bool) {
	beyond := regexp.MustCompile(`after|argument|\[-?\d\d|l\[`)
	for _, b := range slices.Concat(c.Inputs, c.Calls) {
		if n, isCall := strings.CutPrefix(b.Name, "take#"); isCall {
			b.Name = "results[" + n + "]"
		}
		if beyond.MatchString(b.Name + b.Value) {
			return "", false
		}
		code += b.Name + " = " + b.Value + "; "
	}
	return code, true
}

// TestGCCContradictsNoVerdict runs each equivalent pair on samples, and each different one on its counterexample.
func TestGCCContradictsNoVerdict(t *testing.T) {
	if _, err := exec.LookPath("gcc"); err != nil {
		t.Skip("gcc is not installed")
	}
	driver, err := os.ReadFile("testdata/driver.c")
	require.NoError(t, err)
	functions, checks, counts := "", "", map[equiv.Verdict]int{}
	builtIn := &equiv.Build{Flags: []string{"-nostdinc"}}
	for seed := *firstPair; seed < *firstPair+*pairs; seed++ {
		before, after := randc.Pair(seed, "function", seed%3 != 0)
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		report, err := compare(ctx, randc.Prelude+before, randc.Prelude+after, equiv.Options{Function: "function", Before: builtIn, After: builtIn})
		cancel()
		require.NoError(t, err)
		names := fmt.Sprintf(`"%d", old%[1]d, new%[1]d`, seed)
		switch report.Verdict {
		case equiv.Equivalent:
			checks += "expect_equivalent(" + names + ");\n"
		case equiv.Different:
			code, ok := assignments(report.Functions[0].Counterexample)
			if !ok {
				continue
			}
			functions += fmt.Sprintf("static void input%d(void) { %s}\n", seed, code)
			checks += fmt.Sprintf("expect_different(%s, input%d);\n", names, seed)
		case equiv.Unknown:
			continue
		}
		counts[report.Verdict]++
		functions += strings.ReplaceAll(before, "function", fmt.Sprint("old", seed)) + strings.ReplaceAll(after, "function", fmt.Sprint("new", seed))
	}
	dir := t.TempDir()
	source, binary := filepath.Join(dir, "pairs.c"), filepath.Join(dir, "pairs")
	require.NoError(t, os.WriteFile(source, []byte(randc.Prelude+string(driver)+functions+"static void check(void) {\n"+checks+"}\n"), 0o600))
	messages, err := exec.Command("gcc", "-w", "-fsigned-char", "-ffp-contract=off", "-frounding-math", "-fsanitize=undefined,float-cast-overflow",
		"-fsanitize-undefined-trap-on-error", "-o", binary, source, "-lm").CombinedOutput()
	require.NoError(t, err, string(messages))
	contradictions, err := exec.Command(binary).Output()
	require.NoError(t, err)
	require.Empty(t, string(contradictions))
	t.Log(counts)
	require.Positive(t, counts[equiv.Equivalent])
	require.Positive(t, counts[equiv.Different])
}
