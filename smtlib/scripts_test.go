package smtlib_test

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/smtlib"
)

var errorReply = regexp.MustCompile(`(?m)^\(error "(?:[^"]|"")*"\)$`)

func runWith(t *testing.T, options smtlib.Options, script io.Reader) string {
	t.Helper()
	var out strings.Builder
	options.Solver.CheckModels = true
	options.Timeout = 10 * time.Second // a search that never ends fails its own test alone
	err := smtlib.NewInterpreter(&out, options).Run(t.Context(), "in", script)
	if err != nil {
		require.ErrorAs(t, err, new(*smtlib.Error))
		require.NotErrorIs(t, err, sooth.ErrInternal)
	}
	return out.String()
}

func run(t *testing.T, script string) string {
	t.Helper()
	return runWith(t, smtlib.Options{}, strings.NewReader(script))
}

func scriptPaths(t testing.TB) []string {
	examples, err := filepath.Glob("../testdata/*.smt2")
	require.NoError(t, err)
	cases, err := filepath.Glob("../testdata/cases/*.smt2")
	require.NoError(t, err)
	require.NotEmpty(t, cases)
	return append(examples, cases...)
}

// TestScripts compares each script's replies with its .out file, in which the
// line (error) stands for any error.
func TestScripts(t *testing.T) {
	for _, path := range scriptPaths(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			script, err := os.ReadFile(path)
			require.NoError(t, err)
			want, err := os.ReadFile(strings.TrimSuffix(path, ".smt2") + ".out")
			require.NoError(t, err)
			got := run(t, string(script))
			require.Equal(t, string(want), errorReply.ReplaceAllString(got, "(error)"), got)
			require.Equal(t, got, runWith(t, smtlib.Options{}, iotest.OneByteReader(strings.NewReader(string(script)))))
		})
	}
}
