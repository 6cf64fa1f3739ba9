package dimacs_test

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/sat/dimacs"
)

var accepted = []struct{ name, text, canonical, warning string }{
	{"plain", "p cnf 3 2\n1 -3 0\n2 0\n", "p cnf 3 2\n1 -3 0\n2 0\n", ""},
	{"free layout", "c x\r\n p  cnf\t2\n2 1\nc p cnf 9 9\n-2 0 2 0", "p cnf 2 2\n1 -2 0\n2 0\n", ""},
	{"percent", "p cnf 1 1\n1 0\n%\n0\n", "p cnf 1 1\n1 0\n", ""},
	{"empty clause", "p cnf 0 1\n0\n", "p cnf 0 1\n0\n", ""},
	{"long comment", "c" + strings.Repeat(" 1 0", 50_000) + "\np cnf 1 1\n1 0", "p cnf 1 1\n1 0\n", ""},
	{"huge header", "p cnf 18446744073709551615 1\n1 0\n", "p cnf 1 1\n1 0\n", ""},
	{"few variables", "p cnf 1 1\n4 0\n", "p cnf 4 1\n4 0\n", "1:1: the header declares 1 variables, but variable 4 occurs"},
	{"few clauses", "c\np cnf 1 99999999999\n1 0\n", "p cnf 1 1\n1 0\n", "2:1: the header declares 99999999999 clauses, but the file has 1"},
	{"no last zero", "p cnf 2 1\n1 2", "p cnf 2 1\n1 2 0\n", "2:4: the last clause does not end with 0"},
	{"old WCNF", "p wcnf 2 3 10\n10 1 0\n11 2 0\n9 -1 -2 0\n", "h 1 0\nh 2 0\n9 -1 -2 0\n", ""},
	{"old WCNF, all soft", "p wcnf 1 2\n10 1 0\n3 -1 0\n", "10 1 0\n3 -1 0\n", ""},
	{"new WCNF", "c\nh 1 2 0\n9223372036854775807 -1 0\n0 0\n", "h 1 2 0\n9223372036854775807 -1 0\n0 0\n", ""},
}

var refused = []struct{ text, message string }{
	{"p dnf 1 1", `1:3: found "dnf", expected "cnf" or "wcnf"`},
	{"p cnf 1", "1:8: found the end of the input, expected the number of clauses"},
	{"p cnf -1 1", `1:7: found "-1", expected the number of variables`},
	{"p cnf 18446744073709551616 1", "1:7: found"},
	{"p cnf 2 1\n1 2x 0", `2:3: found "2x", expected 0 or a literal`},
	{"p cnf 2 1\n1 - 2 0", `2:3: found "-"`},
	{"p cnf 2 1\n1073741824 0", `2:1: found "1073741824"`},
	{"p cnf 2 1\n" + strings.Repeat("0", 40) + "1 0", "2:1: found"},
	{"p cnf 1 1\n1 0\np cnf 1 1", `3:1: found "p"`},
	{"-1 2 0", `1:1: found "-1", expected a weight or "h"`},
	{"h", "1:2: found the end of the input"},
	{"18446744073709551614 1 0\n1 1 0", "2:1: the soft weights add up"},
	{"p cnf 1 1\n" + strings.Repeat("1 ", 50_000) + "?", `2:100001: found "?"`},
}

func written(t *testing.T, p *dimacs.Problem) string {
	t.Helper()
	var text strings.Builder
	if p.Weighted {
		require.NoError(t, dimacs.WriteWeighted(&text, p.Formula, p.Weights))
	} else {
		require.NoError(t, dimacs.Write(&text, p.Formula))
	}
	return text.String()
}

func TestAccepted(t *testing.T) {
	for _, c := range accepted {
		t.Run(c.name, func(t *testing.T) {
			p, err := dimacs.Read(strings.NewReader(c.text))
			require.NoError(t, err)
			require.Equal(t, c.canonical, written(t, p))
			warnings := ""
			for _, w := range p.Warnings {
				warnings += w.Error()
			}
			require.Equal(t, c.warning, warnings)
		})
	}
}

func TestRefused(t *testing.T) {
	for _, c := range refused {
		_, err := dimacs.Read(strings.NewReader(c.text))
		require.ErrorContains(t, err, c.message)
	}
}

func TestTruncatedSourceIsAnError(t *testing.T) {
	for _, text := range []string{"", "p cnf 1", "p cnf 1 1\n1 0\n", "p cnf 2 1\n1 2"} {
		_, err := dimacs.Read(io.MultiReader(strings.NewReader(text), iotest.ErrReader(io.ErrUnexpectedEOF)))
		require.ErrorIs(t, err, io.ErrUnexpectedEOF)
	}
}

// fuzzFrom checks that the outcome does not depend on how the text arrives,
// and that what was read survives being written and read again.
func fuzzFrom(f *testing.F, prefix string) {
	f.Helper()
	for _, c := range accepted {
		f.Add([]byte(strings.TrimPrefix(c.text[:min(len(c.text), 200)], prefix)))
	}
	f.Fuzz(func(t *testing.T, tail []byte) {
		text := append([]byte(prefix), tail...)
		p, err := dimacs.Read(bytes.NewReader(text))
		slow, slowErr := dimacs.Read(iotest.OneByteReader(bytes.NewReader(text)))
		require.Equal(t, err, slowErr)
		require.Equal(t, p, slow)
		if err != nil {
			require.ErrorAs(t, err, new(*dimacs.Error))
			return
		}
		again, err := dimacs.Read(strings.NewReader(written(t, p)))
		require.NoError(t, err)
		require.Empty(t, again.Warnings)
		require.Equal(t, written(t, p), written(t, again))
	})
}

func FuzzCNF(f *testing.F)  { fuzzFrom(f, "p cnf ") }
func FuzzWCNF(f *testing.F) { fuzzFrom(f, "") }
