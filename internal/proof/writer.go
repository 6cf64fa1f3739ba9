package proof

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// ErrUnjustified is wrapped by the error for a step that has no justification,
// which is a fault of the solver's.
var ErrUnjustified = errors.New("a step of the solver cannot be justified")

// A termRef is the number of a term in the text, negative if it is negated.
type termRef int32

// The text has the term true from the start.
const trueRef termRef = 1

// A clauseRef is the number of a clause in the text. The zero is no clause.
type clauseRef int32

// Names spells symbols as the problem does.
type Names struct {
	Func func(term.Func) string
	// Sort gives the name and the arguments of a declared sort.
	Sort func(term.Sort) (string, []term.Sort)
}

// A Writer writes one proof, which may refute many checks of one script.
type Writer struct {
	out     io.Writer
	buffer  []byte
	err     error // sticks
	terms   termRef
	clauses clauseRef
	prover  *prover         // of the log that was last written from
	ctx     context.Context //nolint:containedctx // set for each refutation

	supports []int32           // by clause: the serial of the innermost scope that it rests on
	schemas  map[string]schema // by their shapes

	// A proof has the least version that it needs, so that a checker of version 1 takes what it can.
	needsVersion2 bool
	header        string // the last that has been written
}

const (
	bufferSize         = 1 << 16
	version1, version2 = "sooth-proof 1\n", "sooth-proof 2\n"
)

// NewWriter starts a proof.
func NewWriter(out io.Writer) *Writer {
	return &Writer{
		out: out, terms: trueRef, buffer: make([]byte, 0, 2*bufferSize),
		supports: make([]int32, 1), schemas: map[string]schema{},
	}
}

// abort unwinds a refutation that cannot go on.
type abort struct{ err error }

func unjustified(format string, args ...any) {
	panic(abort{fmt.Errorf("%w: %s", ErrUnjustified, fmt.Sprintf(format, args...))})
}

// Refute adds the refutation of the script's nth check. After an error the
// proof cannot be finished.
func (w *Writer) Refute(ctx context.Context, check int, r Refutation, names Names) (err error) {
	if w.err != nil {
		return w.err
	}
	defer func() {
		if cause := recover(); cause != nil {
			stop, isAbort := cause.(abort)
			if w.err, err = stop.err, stop.err; !isAbort {
				w.err = ErrUnjustified
				panic(cause)
			}
		}
	}()
	if w.prover == nil || w.prover.Log != r.Log {
		w.prover = newProver(w, r.Log)
	}
	w.ctx, w.prover.spelling = ctx, names
	w.word("check").integer(check).endLine()
	empty := w.prover.refute(r)
	w.word("unsat").integer(int(empty)).endLine()
	return nil
}

// Close ends the proof, and writes what is left of it.
func (w *Writer) Close() error {
	if w.err == nil {
		w.buffer = append(w.buffer, "end\n"...)
		if w.err = w.flush(); w.err == nil {
			w.err = errors.New("the proof is closed")
			return nil
		}
	}
	return w.err
}

func (w *Writer) word(text string) *Writer {
	w.buffer = append(append(w.buffer, text...), ' ')
	return w
}

// name writes a symbol as one word of ASCII, with no quote in it.
func (w *Writer) name(text string) *Writer {
	w.buffer = append(w.buffer, '$')
	for _, c := range []byte(text) {
		if c <= ' ' || c > '~' || c == '"' || c == '%' {
			w.buffer = fmt.Appendf(w.buffer, "%%%02X", c)
		} else {
			w.buffer = append(w.buffer, c)
		}
	}
	return w.word("")
}

func (w *Writer) integer(n int) *Writer {
	w.buffer = append(strconv.AppendInt(w.buffer, int64(n), 10), ' ')
	return w
}

func (w *Writer) refs(list ...termRef) *Writer {
	for _, t := range list {
		w.integer(int(t))
	}
	return w
}

func appendRational(text []byte, a num.Rat) []byte {
	if n, isSmall := a.Int64(); isSmall {
		return append(strconv.AppendInt(text, n, 10), ' ')
	}
	return append(append(text, a.String()...), ' ')
}

func (w *Writer) rational(a num.Rat) *Writer {
	w.buffer = appendRational(w.buffer, a)
	return w
}

func (w *Writer) endLine() {
	if w.buffer[len(w.buffer)-1] = '\n'; len(w.buffer) < bufferSize {
		return
	}
	if err := w.flush(); err != nil {
		panic(abort{err})
	}
	w.checkContext()
}

// flush writes whole lines, after a line with their version if that is news.
func (w *Writer) flush() error {
	header := version1
	if w.needsVersion2 {
		header = version2
	}
	if header != w.header {
		w.header, w.buffer = header, slices.Insert(w.buffer, 0, []byte(header)...)
	}
	_, err := w.out.Write(w.buffer)
	w.buffer = w.buffer[:0]
	return err
}

func (w *Writer) checkContext() {
	if w.ctx.Err() != nil {
		panic(abort{context.Cause(w.ctx)})
	}
}

// beginTerm starts the line of a new term.
func (w *Writer) beginTerm(operator string) termRef {
	w.terms++
	w.word("t").refs(w.terms).word(operator)
	return w.terms
}

func (w *Writer) newTerm(operator string, args ...termRef) termRef {
	t := w.beginTerm(operator)
	w.refs(args...).endLine()
	return t
}
