package verify

import (
	"bytes"
	"fmt"
	"math/big"
	"net/url"
	"strconv"
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

func excerpt(word []byte) string { return scan.Excerpt(string(word)) }

// line is a line of the proof, read word by word.
type line struct {
	rest []byte
	kind string // of what it defines
	id   int
}

func (l *line) subject() string {
	if l.kind == "" {
		return ""
	}
	return fmt.Sprintf("%s %d: ", l.kind, l.id)
}

// word returns the next word, which is empty at the end of the line.
func (l *line) word() []byte {
	text, start := l.rest, 0
	for start < len(text) && text[start] == ' ' {
		start++
	}
	end := start
	for end < len(text) && text[end] != ' ' {
		end++
	}
	l.rest = text[end:]
	return text[start:end]
}

func (l *line) name() string {
	escaped, isName := strings.CutPrefix(string(l.word()), "$")
	name, err := url.PathUnescape(escaped)
	require(isName && err == nil, "expected a name")
	return name
}

func (*line) natural(word []byte) (n int) {
	for _, c := range word {
		if c -= '0'; c > 9 || n > 1<<27 {
			fail("found %q, expected the number of a term, clause or check", excerpt(word))
		}
		n = 10*n + int(c)
	}
	require(len(word) > 0, "the line is too short")
	return n
}

// rational reads an integer or a fraction. The result must not be changed.
func (*line) rational(word []byte) *big.Rat {
	switch string(word) {
	case "0":
		return zero
	case "1":
		return one
	case "-1":
		return minusOne
	}
	above, below, isFraction := bytes.Cut(word, []byte("/"))
	if !isFraction {
		r := new(big.Rat)
		parseInteger(r.Num(), above)
		return r
	}
	denominator := parseInteger(new(big.Int), below)
	require(denominator.Sign() > 0, "a denominator is not positive")
	return new(big.Rat).SetFrac(parseInteger(new(big.Int), above), denominator)
}

func parseInteger(z *big.Int, word []byte) *big.Int {
	if n, err := strconv.ParseInt(string(word), 10, 64); err == nil {
		return z.SetInt64(n)
	}
	if _, ok := z.SetString(string(word), 10); !ok {
		fail("found %q, expected a number", excerpt(word))
	}
	return z
}
