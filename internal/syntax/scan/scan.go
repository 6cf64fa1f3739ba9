// Package scan splits SMT-LIB text into tokens.
//
// The scanner works on a window of the input that ends in a zero byte, so its
// loops test a byte's class and never a length. It asks the reader for more
// only when the token at hand is unfinished: a closing parenthesis is returned
// at once, which lets a client on a pipe wait for its answer. Symbols and
// keywords are interned, and a token allocates nothing.
package scan

import (
	"io"
	"math"
)

// Limits on the length of one token, in bytes.
const (
	MaxToken   = 1 << 24
	MaxNumeral = 100_000
)

// Kind is the lexical class of a token.
type Kind uint8

// The kinds. Reserved words are symbols that are not Quoted.
const (
	End Kind = iota // of the input, or of what could be read: see Err
	Open
	Close
	Symbol
	Keyword
	Numeral
	Decimal
	Bits // a hexadecimal or binary constant
	String
	Invalid // see Problem
)

// Position is a line and a column in characters, both counted from 1.
type Position struct{ Line, Column int32 }

// Scanner reads tokens. Its exported fields describe the latest one.
type Scanner struct {
	Kind   Kind
	Quoted bool // the Symbol was written between bars
	Small  bool // the Numeral or Decimal is Digits / 10^Scale
	Scale  uint8
	Name   Name // of a Symbol or Keyword
	Digits int64
	Depth  int // parentheses left open

	// Escapes, if set by the caller, lets a quoted symbol hold \| and \\ as in z3.
	Escapes bool
	Escaped bool // some symbol so far had one

	names *Names

	window    []byte // window[end] is zero, and padding follows
	start, at int    // the token is window[start:at]
	end       int
	kept      int // start of the text that Keep holds on to, or notKept
	line      int
	lineStart int // index of column 1, moved up by each UTF-8 continuation byte
	afterCR   int // index after the latest carriage return
	long      Position
	longAt    int // if equal to start, the token began at long
	overflow  bool
	overLimit bool
	problem   string

	reader io.Reader
	err    error
}

const (
	notKept     = math.MaxInt
	firstWindow = 4 << 10
	fullWindow  = 64 << 10
	padding     = 16 // room to load whole words at the end of the window
	smallDigits = 18 // so many always fit an int64
)

// New returns a scanner that interns into names.
func New(r io.Reader, names *Names) *Scanner {
	return &Scanner{
		names: names, reader: r, window: make([]byte, firstWindow),
		kept: notKept, line: 1, afterCR: -1, longAt: -1,
	}
}

type class uint8

const (
	other class = iota
	blank
	opening
	closing
	newline
	digit
	letter // any other character of a simple symbol
)

var classes = func() (table [256]class) {
	for _, c := range []byte("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ~!@$%^&*_-+=<>.?/") {
		table[c] = letter
	}
	for c := '0'; c <= '9'; c++ {
		table[c] = digit
	}
	for _, c := range []byte(" \t\f\v\x1a") { // DOS editors end a file with 0x1a
		table[c] = blank
	}
	table['('], table[')'], table['\n'], table['\r'] = opening, closing, newline, newline
	return table
}()

// Next advances to the next token and returns its kind.
func (s *Scanner) Next() Kind {
	window, at := s.window, s.at
	for {
		c := window[at]
		if c == ' ' {
			at++
			c = window[at]
		}
		switch class := classes[c]; class {
		case letter:
			s.start = at
			for at++; classes[window[at]] >= digit; at++ {
			}
			if s.at = at; at == s.end {
				return s.word(Symbol)
			}
			s.Kind, s.Quoted, s.Name = Symbol, false, s.names.intern(window[s.start:], at-s.start)
			return Symbol
		case opening:
			s.start, s.at, s.Kind = at, at+1, Open
			s.Depth++
			return Open
		case closing:
			s.start, s.at, s.Kind = at, at+1, Close
			s.Depth = max(s.Depth-1, 0)
			return Close
		case blank:
			at++
		case newline:
			s.endLine(at)
			at++
		default:
			s.start, s.at = at, at
			if class == digit {
				return s.number()
			}
			if s.rare() {
				return s.Kind
			}
			window, at = s.window, s.at
		}
	}
}

// endLine counts the line break at an index; CR LF is one break.
func (s *Scanner) endLine(at int) {
	if s.window[at] == '\r' {
		s.afterCR = at + 1
		s.line++
	} else if s.afterCR != at {
		s.line++
	}
	s.lineStart = at + 1
}

// Position returns where the token begins.
func (s *Scanner) Position() Position {
	if s.longAt == s.start {
		return s.long
	}
	return Position{int32(s.line), int32(s.start - s.lineStart + 1)}
}

// Text returns the token as written. It is valid until the next call of Next.
func (s *Scanner) Text() []byte { return s.window[s.start:s.at] }

// Problem says what is wrong with an Invalid token.
func (s *Scanner) Problem() string { return s.problem }

// OverLimit reports whether an Invalid token is merely too long.
func (s *Scanner) OverLimit() bool { return s.overLimit }

// Err returns the reader's error, unless that was io.EOF.
func (s *Scanner) Err() error {
	if s.err == io.EOF { //nolint:errorlint // readers return io.EOF itself
		return nil
	}
	return s.err
}

// SkipTo reads on until at most depth parentheses are open, and reports
// whether the input lasted.
func (s *Scanner) SkipTo(depth int) bool {
	for s.Depth > depth {
		if s.Next() == End {
			return false
		}
	}
	return true
}

// Keep holds on to the input from the present token on, until Kept or Release.
func (s *Scanner) Keep() { s.kept = s.start }

// Release undoes Keep.
func (s *Scanner) Release() { s.kept = notKept }

// Kept returns the tokens from Keep to the present one, without comments and
// with one blank between neighbours.
func (s *Scanner) Kept() string {
	text := s.window[s.kept:s.at]
	if s.Release(); len(text) == len(s.Text()) { // one token
		return string(text)
	}
	return tidy(text, s.Escapes)
}

// more reports whether there is a byte at s.at, reading if need be.
func (s *Scanner) more() bool {
	for s.at == s.end && s.err == nil {
		s.makeRoom()
		n, err := s.reader.Read(s.window[s.end : len(s.window)-padding])
		s.end += n
		s.window[s.end], s.err = 0, err
	}
	return s.at < s.end
}

// makeRoom drops the text before the token, and the token too if it is over
// the limit.
func (s *Scanner) makeRoom() {
	if s.at-s.start > MaxToken {
		s.long, s.overflow = s.Position(), true
		s.start, s.longAt = s.at, s.at
	}
	drop := min(s.start, s.kept)
	live := s.window[drop:s.end]
	wasFull := s.end == len(s.window)-padding
	switch {
	case len(live) > len(s.window)/2:
		s.window = make([]byte, 2*len(s.window))
	case wasFull && len(s.window) < fullWindow:
		s.window = make([]byte, fullWindow)
	}
	s.end = copy(s.window, live)
	s.start -= drop
	s.at -= drop
	s.lineStart -= drop
	s.afterCR -= drop
	s.longAt -= drop
	if s.kept != notKept {
		s.kept -= drop
	}
}
