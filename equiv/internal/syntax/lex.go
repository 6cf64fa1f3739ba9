package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// A Position is a place in a source file.
type Position = lexer.Position

// A Token is a word, a literal or a punctuator.
type Token = lexer.Token

// The classes of token. Those from keyword on are assigned after
// preprocessing, and make the grammar LL(1).
const (
	Ident lexer.TokenType = iota + 1
	Number
	Char
	String
	punctuator
	keyword
	specifier
	TypedefName
	operator
	typeParen // an opening parenthesis that a type follows
)

// An Error is a fault in a source file.
type Error struct {
	Pos     Position
	Message string
}

func (e *Error) Error() string { return e.Pos.String() + ": " + e.Message }

// Fail abandons the reading of a file. [Catch] turns it into an error.
func Fail(pos Position, format string, args ...any) {
	panic(&Error{pos, fmt.Sprintf(format, args...)})
}

// Unsupported is [Fail] for valid C outside the subset.
func Unsupported(pos Position, construct string) {
	Fail(pos, "unsupported construct: %s", construct)
}

// Catch stores in err the error of a [Fail]. It must be deferred.
func Catch(err *error) {
	switch caught := recover().(type) {
	case nil:
	case *Error:
		*err = caught
	default:
		panic(caught)
	}
}

// A scanner splits text into logical lines of tokens.
type scanner struct {
	text string
	pos  Position
}

func newScanner(name, text string) *scanner {
	return &scanner{strings.TrimPrefix(text, "\ufeff"), Position{Filename: name, Line: 1, Column: 1}}
}

func (s *scanner) done() bool { return s.pos.Offset == len(s.text) }

func (s *scanner) skip(n int) {
	s.pos.Advance(s.text[s.pos.Offset : s.pos.Offset+n])
}

// line appends the tokens of the next logical line. Stray characters become
// punctuators, since they are no fault in a line that is skipped.
func (s *scanner) line(tokens []Token) []Token {
	for !s.done() {
		rest := s.text[s.pos.Offset:]
		if rest[0] == '\n' {
			s.skip(1)
			break
		}
		if n := s.blank(rest); n > 0 {
			s.skip(n)
			continue
		}
		class, n := measure(rest)
		tokens = append(tokens, Token{Type: class, Value: rest[:n], Pos: s.pos})
		s.skip(n)
	}
	return tokens
}

// blank returns the length of the space, comment or line splice at the start of rest.
func (s *scanner) blank(rest string) int {
	switch {
	case strings.IndexByte(" \t\r\f\v", rest[0]) >= 0:
		return 1
	case strings.HasPrefix(rest, "/*"):
		end := strings.Index(rest[2:], "*/")
		if end < 0 {
			Fail(s.pos, "the comment is not closed")
		}
		return end + 4
	case strings.HasPrefix(rest, "//"):
		n := 2
		for n < len(rest) && rest[n] != '\n' {
			n += max(1, splice(rest[n:]))
		}
		return n
	}
	return splice(rest)
}

func splice(text string) int {
	switch {
	case strings.HasPrefix(text, "\\\n"):
		return 2
	case strings.HasPrefix(text, "\\\r\n"):
		return 3
	}
	return 0
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isWord(c byte) bool { return c == '_' || isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'z' }

// measure returns the class and length of the token that starts text.
func measure(text string) (lexer.TokenType, int) {
	n := 1
	switch c := text[0]; {
	case isDigit(c) || c == '.' && len(text) > 1 && isDigit(text[1]):
		for n < len(text) && (isWord(text[n]) || text[n] == '.' ||
			(text[n] == '+' || text[n] == '-') && strings.IndexByte("eEpP", text[n-1]) >= 0) {
			n++
		}
		return Number, n
	case isWord(c):
		for n < len(text) && isWord(text[n]) {
			n++
		}
		return Ident, n
	case c == '"' || c == '\'':
		for n < len(text) && text[n] != c && text[n] != '\n' {
			if text[n] == '\\' {
				n += max(1, splice(text[n:])-1)
			}
			n++
		}
		switch {
		case n >= len(text) || text[n] != c:
			return punctuator, 1
		case c == '"':
			return String, n + 1
		}
		return Char, n + 1
	}
	for n = min(3, len(text)); n > 1; n-- {
		switch text[:n] {
		case "<<=", ">>=", "...", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||",
			"+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##":
			return punctuator, n
		}
	}
	_, n = utf8.DecodeRuneInString(text)
	return punctuator, n
}
