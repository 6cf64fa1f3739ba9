package scan

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

const byteOrderMark = "\uFEFF"

// rare handles what Next does not, and reports whether that made a token.
func (s *Scanner) rare() bool {
	if s.at == s.end {
		s.Kind = End
		return !s.more()
	}
	c := s.window[s.at]
	s.at++
	switch c {
	case ';':
		s.skipComment()
		return false
	case ':':
		s.word(Keyword)
	case '#':
		s.bits()
	case '|':
		s.quotedSymbol()
	case '"':
		s.stringLiteral()
	default:
		return s.stray()
	}
	return true
}

func (s *Scanner) skipComment() {
	for s.start = s.at; s.more(); s.start = s.at {
		for _, c := range s.window[s.at:s.end] {
			if c == '\n' || c == '\r' {
				return
			}
			s.at++
		}
	}
}

// finish gives the token its kind, unless it is too long.
func (s *Scanner) finish(kind Kind) Kind {
	if s.overflow || s.at-s.start > MaxToken {
		s.overflow = false
		return s.tooLong("a token is longer than the limit of %d bytes", MaxToken)
	}
	s.Kind = kind
	return kind
}

func (s *Scanner) invalid(problem string) Kind {
	s.Kind, s.problem, s.overLimit = Invalid, problem, false
	return Invalid
}

func (s *Scanner) tooLong(format string, limit int) Kind {
	s.Kind, s.problem, s.overLimit = Invalid, fmt.Sprintf(format, limit), true
	return Invalid
}

func (s *Scanner) skipWord() {
	for s.more() && classes[s.window[s.at]] >= digit {
		s.at++
	}
}

func (s *Scanner) word(kind Kind) Kind {
	s.skipWord()
	if s.finish(kind) == kind {
		s.Quoted, s.Name = false, s.names.intern(s.window[s.start:], s.at-s.start)
	}
	return s.Kind
}

func (s *Scanner) bits() {
	s.skipWord()
	if s.finish(Bits) == Invalid {
		return
	}
	text := string(s.Text())
	isHex := strings.HasPrefix(text, "#x") && strings.Trim(text[2:], "0123456789abcdefABCDEF") == ""
	isBinary := strings.HasPrefix(text, "#b") && strings.Trim(text[2:], "01") == ""
	if len(text) < 3 || !isHex && !isBinary {
		s.invalid("found " + Excerpt(text) + ", expected #x or #b and digits")
	}
}

func (s *Scanner) number() Kind {
	window, at, value := s.window, s.at, int64(0)
	for ; window[at]-'0' <= 9; at++ {
		value = 10*value + int64(window[at]-'0')
	}
	s.at = at
	if classes[window[at]] == letter || at == s.end || at-s.start > smallDigits {
		return s.anyNumber()
	}
	s.Kind, s.Small, s.Digits, s.Scale = Numeral, true, value, 0
	return Numeral
}

func (s *Scanner) anyNumber() Kind {
	s.skipWord()
	if s.finish(Numeral) == Invalid {
		return Invalid
	}
	text := s.Text()
	if len(text) > MaxNumeral {
		return s.tooLong("a number is longer than the limit of %d digits", MaxNumeral)
	}
	s.Small, s.Digits, s.Scale = len(text) <= smallDigits, 0, 0
	for i, c := range text {
		switch {
		case classes[c] == digit:
			s.Digits = 10*s.Digits + int64(c-'0')
		case c == '.' && s.Kind == Numeral:
			s.Kind, s.Scale = Decimal, uint8(len(text)-i-1)
		default:
			return s.invalid("found " + Excerpt(string(text)) + ", expected a number such as 12 or 0.5; a symbol cannot begin with a digit")
		}
	}
	return s.Kind
}

// skipPast moves beyond the next closer and reports whether there is one.
func (s *Scanner) skipPast(closer byte) bool {
	s.long, s.longAt = s.Position(), s.start
	for s.more() {
		for _, c := range s.window[s.at:s.end] {
			s.at++
			switch {
			case c == closer:
				return true
			case c == '\n' || c == '\r':
				s.endLine(s.at - 1)
			case !utf8.RuneStart(c):
				s.lineStart++
			}
		}
	}
	s.overflow = false
	return false
}

func (s *Scanner) quotedSymbol() {
	isClosed := s.skipPast('|')
	for isClosed && s.Escapes && s.endsEscaped() {
		isClosed = s.skipPast('|')
	}
	if !isClosed {
		s.invalid("this | is never closed")
		return
	}
	if s.finish(Symbol) == Invalid {
		return
	}
	s.Quoted = true
	text := s.window[s.start+1 : s.at-1]
	if s.Escapes && (bytes.Contains(text, []byte(`\|`)) || bytes.Contains(text, []byte(`\\`))) {
		s.Escaped, s.Name = true, s.names.Intern(strings.NewReplacer(`\|`, `|`, `\\`, `\`).Replace(string(text)))
	} else {
		s.Name = s.names.intern(s.window[s.start+1:], len(text))
	}
}

// endsEscaped reports whether the token's last byte follows an odd number of backslashes.
func (s *Scanner) endsEscaped() bool {
	before := s.window[s.start : s.at-1]
	return (len(before)-len(bytes.TrimRight(before, `\`)))%2 == 1
}

func (s *Scanner) stringLiteral() {
	for s.skipPast('"') {
		if !s.more() || s.window[s.at] != '"' {
			s.finish(String)
			return
		}
		s.at++
	}
	s.invalid("this string is never closed")
}

// stray reads a character that begins no token. A byte-order mark is skipped
// anywhere, since files are concatenated.
func (s *Scanner) stray() bool {
	s.long, s.longAt = s.Position(), s.start
	for !utf8.FullRune(s.Text()) && s.more() && !utf8.RuneStart(s.window[s.at]) {
		s.at++
		s.lineStart++
	}
	c, size := utf8.DecodeRune(s.Text())
	switch {
	case string(s.Text()) == byteOrderMark:
		s.lineStart++
		return false
	case c == utf8.RuneError && size == 1:
		s.invalid(fmt.Sprintf("found the byte 0x%02X, expected text in ASCII or UTF-8", s.window[s.start]))
	case c == '\\':
		s.invalid("found a backslash, which SMT-LIB allows only in strings and comments")
	default:
		s.invalid(fmt.Sprintf("found the character %#U, which SMT-LIB allows only in |quoted symbols|, strings and comments", c))
	}
	return true
}

// Contents returns the text that a String token stands for.
func (s *Scanner) Contents() string {
	return unixLines(strings.ReplaceAll(string(s.window[s.start+1:s.at-1]), `""`, `"`))
}

func unixLines(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// Excerpt shortens a text for use in a message.
func Excerpt(text string) string {
	const longest = 60
	if len(text) <= longest {
		return text
	}
	return strings.ToValidUTF8(text[:longest], "") + "..."
}

// tidy rewrites a run of whole tokens with the least spacing.
func tidy(text []byte, escapes bool) string {
	s := Scanner{
		names: NewNames(), window: append(bytes.Clone(text), make([]byte, padding)...),
		end: len(text), kept: notKept, err: io.EOF, Escapes: escapes,
	}
	out := make([]byte, 0, len(text))
	for previous := Open; s.Next() != End; previous = s.Kind {
		if previous != Open && s.Kind != Close {
			out = append(out, ' ')
		}
		out = append(out, s.Text()...)
	}
	return string(out)
}
