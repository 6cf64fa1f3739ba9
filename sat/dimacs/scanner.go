package dimacs

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
)

const (
	bufferSize = 1 << 16
	// lookahead exceeds the length of any valid token, so that a token which
	// starts in the buffer also ends there.
	lookahead = 32
	// endOfInput is what peek returns after the last byte.
	endOfInput = -1
)

// Position is a place in the input. Lines and columns count from 1.
type Position struct{ Line, Column int }

// Error is a fault in the input, or, as a warning, an irregularity.
type Error struct {
	Position
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Message) }

// scanner splits its input into tokens separated by white space.
type scanner struct {
	source    io.Reader
	buffer    []byte // the unread bytes are buffer[next:]
	next      int
	line      int
	lineStart int   // where the line starts in buffer; negative if before it
	err       error // why source has no more to give
}

func (s *scanner) position() Position { return Position{s.line, s.next - s.lineStart + 1} }

// fill reads until lookahead bytes are buffered or the input ends.
func (s *scanner) fill() {
	if s.err != nil {
		return
	}
	kept := copy(s.buffer, s.buffer[s.next:])
	s.lineStart -= s.next
	s.next = 0
	n, err := io.ReadAtLeast(sourceOf{s}, s.buffer[kept:cap(s.buffer)], lookahead)
	s.buffer = s.buffer[:kept+n]
	if s.err == nil {
		s.err = err
	}
}

// sourceOf records the source's own error, which io.ReadAtLeast would disguise
// or drop: a truncated archive must not pass for the end of a formula.
type sourceOf struct{ *scanner }

func (s sourceOf) Read(p []byte) (int, error) {
	n, err := s.source.Read(p)
	s.err = err
	return n, err
}

// failure returns the error that cut the input short, if one did.
func (s *scanner) failure() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

func isSpace(c byte) bool { return c == ' ' || c-'\t' <= '\r'-'\t' }

// peek skips white space and returns the first byte of the next token.
func (s *scanner) peek() int {
	for {
		if len(s.buffer)-s.next < lookahead {
			if s.fill(); s.next == len(s.buffer) {
				return endOfInput
			}
		}
		c := s.buffer[s.next]
		if !isSpace(c) {
			return int(c)
		}
		s.next++
		if c == '\n' {
			s.line++
			s.lineStart = s.next
		}
	}
}

// skipLine moves to the end of the line.
func (s *scanner) skipLine() {
	for {
		for ; s.next < len(s.buffer); s.next++ {
			if c := s.buffer[s.next]; c == '\n' || c == '\r' {
				return
			}
		}
		if s.fill(); s.next == len(s.buffer) {
			return
		}
	}
}

// token returns the start of the token that peek found, without consuming it.
func (s *scanner) token() []byte {
	end := s.next
	for end < min(len(s.buffer), s.next+lookahead) && !isSpace(s.buffer[end]) {
		end++
	}
	return s.buffer[s.next:end]
}

// accept consumes the next token if it is the given word.
func (s *scanner) accept(word string) bool {
	if s.peek() == endOfInput || string(s.token()) != word {
		return false
	}
	s.next += len(word)
	return true
}

// number consumes the token that peek found, if after its first skip bytes it
// is a natural number of at most limit.
func (s *scanner) number(skip int, limit uint64) (n uint64, ok bool) {
	text := s.buffer[s.next:min(len(s.buffer), s.next+lookahead)]
	i := skip
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		digit := uint64(text[i] - '0')
		if n >= math.MaxUint64/10 && (n > math.MaxUint64/10 || digit > math.MaxUint64%10) {
			return 0, false
		}
		n = 10*n + digit
	}
	if i == skip || i == lookahead || n > limit || i < len(text) && !isSpace(text[i]) {
		return 0, false
	}
	s.next += i
	return n, true
}

// unexpected reports that the next token is not what was expected.
func (s *scanner) unexpected(expected string) error {
	found := "the end of the input"
	if s.peek() != endOfInput {
		found = strconv.Quote(string(s.token()))
	}
	if err := s.failure(); err != nil {
		return err
	}
	return &Error{s.position(), "found " + found + ", expected " + expected}
}
