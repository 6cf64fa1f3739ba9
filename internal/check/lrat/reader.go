package lrat

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
)

// step is an addition or a deletion, whose clauses then stand in hints.
type step struct {
	line     int
	id       int64
	deletion bool
	lits     []int64
	hints    []int64
}

type reader struct {
	source *bufio.Reader
	text   []byte // what is left of the current line
	long   []byte // room for a line that outgrows the source's buffer
	line   int
	step   step
}

func newReader(r io.Reader) *reader { return &reader{source: bufio.NewReaderSize(r, 1<<16)} }

// next returns a step that is valid until the next call, or io.EOF.
func (r *reader) next() (s *step, err error) {
	for !r.skipSpace() || r.text[0] == 'c' {
		if err := r.readLine(); err != nil {
			return nil, err
		}
	}
	s = &r.step
	s.line = r.line
	if s.id, err = r.number(); err != nil {
		return nil, err
	}
	if s.deletion = r.skipSpace() && r.text[0] == 'd'; s.deletion {
		r.text = r.text[1:]
	} else if s.id <= 0 {
		return nil, &Rejection{r.line, "expected the positive number of a step, as in LRAT"}
	} else if s.lits, err = r.list(s.lits[:0]); err != nil {
		return nil, err
	}
	s.hints, err = r.list(s.hints[:0])
	return s, err
}

func (r *reader) readLine() error {
	text, err := r.source.ReadSlice('\n')
	for r.long = r.long[:0]; errors.Is(err, bufio.ErrBufferFull); {
		r.long = append(r.long, text...)
		text, err = r.source.ReadSlice('\n')
	}
	if len(r.long) > 0 {
		r.long = append(r.long, text...)
		text = r.long
	}
	r.text = text
	r.line++
	if errors.Is(err, io.EOF) && len(text) > 0 {
		return nil
	}
	return err
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// skipSpace reports whether the line has more.
func (r *reader) skipSpace() bool {
	for len(r.text) > 0 && isSpace(r.text[0]) {
		r.text = r.text[1:]
	}
	return len(r.text) > 0
}

// list reads numbers up to a 0.
func (r *reader) list(numbers []int64) ([]int64, error) {
	for {
		n, err := r.number()
		if n == 0 {
			return numbers, err
		}
		numbers = append(numbers, n)
	}
}

func (r *reader) number() (int64, error) {
	if !r.skipSpace() {
		return 0, &Rejection{r.line, `the line ends early; an LRAT step is "ID LITERALS 0 HINTS 0"`}
	}
	text, sign := r.text, int64(1)
	if text[0] == '-' {
		text, sign = text[1:], -1
	}
	n, digits := int64(0), 0
	for ; digits < len(text) && text[digits]-'0' <= 9 && n < math.MaxInt64/10; digits++ {
		n = 10*n + int64(text[digits]-'0')
	}
	if digits == 0 || digits < len(text) && !isSpace(text[digits]) {
		return 0, &Rejection{r.line, fmt.Sprintf("found %.20q, expected a number of an LRAT step", r.text)}
	}
	r.text = text[digits:]
	return sign * n, nil
}
