package scan_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

type token struct {
	kind scan.Kind
	text string
	at   scan.Position
}

func tokens(r io.Reader) (list []token) {
	s := scan.New(r, scan.NewNames())
	for s.Next() != scan.End {
		list = append(list, token{s.Kind, string(s.Text()), s.Position()})
	}
	return list
}

// grammar has one group for each kind from Open on, after one for what is skipped.
var grammar = func() *regexp.Regexp {
	const word = `[0-9a-zA-Z~!@$%^&*_\-+=<>.?/]`
	re := regexp.MustCompile(`^(?:([ \t\n\r\f\v\x1a]|;[^\r\n]*)|(\()|(\))|([a-zA-Z~!@$%^&*_\-+=<>.?/]` + word + `*|\|[^|]*\|)|(:` + word + `*)|` +
		`([0-9]+)|([0-9]+\.[0-9]*)|(#x[0-9a-fA-F]+|#b[01]+)|("(?:[^"]|"")*")|([#0-9]` + word + `*|\|[^|]*|"(?:[^"]|"")*|.))`)
	re.Longest()
	return re
}()

// naiveTokens is the scanner as a regular expression, for valid UTF-8.
func naiveTokens(text string) (list []token) {
	for at := 0; at < len(text); {
		groups := grammar.FindStringSubmatch(text[at:])
		kind := scan.End
		for groups[kind+1] == "" {
			kind++
		}
		if kind != scan.End {
			lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text[:at]), "\n")
			before := lines[len(lines)-1]
			list = append(list, token{kind, groups[0], scan.Position{Line: int32(len(lines)), Column: int32(utf8.RuneCountInString(before) + 1)}})
		}
		at += len(groups[0])
	}
	return list
}

func FuzzNext(f *testing.F) {
	f.Add("(assert (! (< x 12 0.50 #xA9 #b2 1x |a\r\nb é|) :named n)) ; c\r\"a\"\"b\"\t\\ é")
	f.Add("123456789012345678901234567890 1.2.3 |open")
	f.Add("\"open\"\"")
	f.Fuzz(func(t *testing.T, text string) {
		got := tokens(strings.NewReader(text))
		require.Equal(t, got, tokens(iotest.OneByteReader(strings.NewReader(text))))
		// A byte-order mark takes no column, which the naive scanner does not know.
		if utf8.ValidString(text) && !strings.Contains(text, "\uFEFF") && len(text) < 2000 {
			require.Equal(t, naiveTokens(text), got)
		}
	})
}

func TestTokensAcrossWindows(t *testing.T) {
	var text strings.Builder
	var want []token
	for line := range int32(30_000) {
		symbol := "|" + strings.Repeat("s", int(line%23)) + "|"
		if line%10_000 == 1 {
			symbol = strings.Repeat("long", 50_000)
		}
		fmt.Fprintf(&text, " %s ; é\r\n", symbol)
		want = append(want, token{scan.Symbol, symbol, scan.Position{Line: line + 1, Column: 2}})
	}
	require.Equal(t, want, tokens(strings.NewReader(text.String())))
}

func TestNamesAgainstAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	names, known, order := scan.NewNames(), map[string]int{}, []string(nil)
	for range 50_000 {
		if random.IntN(2000) == 0 {
			count := random.IntN(len(order) + 1)
			for _, text := range order[count:] {
				delete(known, text)
			}
			order = order[:count]
			names.Truncate(count)
		}
		text := strings.Repeat("x", random.IntN(20)) + fmt.Sprint(random.IntN(200)) + strings.Repeat("\x00", random.IntN(2))
		if _, ok := known[text]; !ok {
			known[text], order = len(order), append(order, text)
		}
		name := names.Intern(text)
		require.Equal(t, known[text], int(name))
		require.Equal(t, text, names.Text(name))
	}
}
