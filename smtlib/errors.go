package smtlib

import (
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode"

	"github.com/sooth-smt/sooth/internal/syntax/printer"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
	"github.com/sooth-smt/sooth/internal/syntax/suggest"
)

const unsupportedReply = "unsupported"

// An Error is a fault at a place in a script. If the text is right but beyond
// the solver or its limits, the Error wraps [errors.ErrUnsupported].
type Error struct {
	File         string
	Line, Column int // from 1; a column counts characters
	Err          error
}

func (e *Error) Error() string {
	if e.File == "" {
		return fmt.Sprintf("%d:%d: %v", e.Line, e.Column, e.Err)
	}
	return fmt.Sprintf("%s:%d:%d: %v", e.File, e.Line, e.Column, e.Err)
}

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }

// A failure is the panic that ends a command. It never leaves the package.
type failure struct{ err *Error }

// attempt runs read, and returns its failure with the parser ready for more.
func (p *parser) attempt(read func()) (err *Error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.err
			p.unbindTo(0)
			p.frames, p.operands, p.parameters, p.sortParameters = p.frames[:0], p.operands[:0], nil, nil
			p.binders, p.undefined, p.isDeclaring = binders{}, nil, false
			p.scanner.Release()
		default:
			panic(cause)
		}
	}()
	read()
	return nil
}

func (p *parser) errorAt(at scan.Position, err error) *Error {
	return &Error{p.file, int(at.Line), int(at.Column), err}
}

// check fails if there is an error.
func (p *parser) check(at scan.Position, err error) {
	if err != nil {
		panic(failure{p.errorAt(at, err)})
	}
}

func (p *parser) failAt(at scan.Position, format string, args ...any) {
	panic(failure{p.errorf(at, format, args...)})
}

func (p *parser) errorf(at scan.Position, format string, args ...any) *Error {
	return p.errorAt(at, fmt.Errorf(format, args...))
}

// fail blames the latest token.
func (p *parser) fail(format string, args ...any) { p.failAt(p.scanner.Position(), format, args...) }

func (p *parser) failUnsupported(feature string) {
	p.fail("%w: %s", errors.ErrUnsupported, feature)
}

func (p *parser) failExpecting(wanted string) { panic(failure{p.unexpected(wanted)}) }

// unexpected describes parentheses in words, since some clients find the end
// of a reply by counting them.
func (p *parser) unexpected(wanted string) *Error {
	s := p.scanner
	found := scan.Excerpt(string(s.Text()))
	switch s.Kind {
	case scan.Invalid:
		if s.OverLimit() {
			return p.errorAt(s.Position(), fmt.Errorf("%w: %s", errors.ErrUnsupported, s.Problem()))
		}
		if isForeignLiteral(found) {
			return p.errorAt(s.Position(), refusal{errors.New(s.Problem())})
		}
		return p.errorAt(s.Position(), errors.New(s.Problem()))
	case scan.End:
		found = "the end of the input"
	case scan.Open:
		found = anOpening
	case scan.Close:
		found = aClosing
	default:
	}
	return p.errorAt(s.Position(), fmt.Errorf("found %s, expected %s", found, wanted))
}

const (
	anOpening = "an opening parenthesis"
	aClosing  = "a closing parenthesis"
)

// unclosed blames a parenthesis that the input ends within. An earlier fault
// often shows where the closing one is missing.
func (p *parser) unclosed(at scan.Position, first *Error, firstIsEnd bool) *Error {
	const message = "this parenthesis is never closed"
	if firstIsEnd {
		return p.errorAt(at, errors.New(message))
	}
	return p.errorAt(at, fmt.Errorf("%s; at %d:%d: %w", message, first.Line, first.Column, first.Err))
}

// spell returns a name for use in a message.
func (p *parser) spell(name scan.Name) string {
	text := p.names.Text(name)
	if int(name) >= len(builtins) {
		text = printer.Symbol(text)
	}
	return scan.Excerpt(text)
}

// suggestionBudget bounds the names compared in a session, so that a script
// full of both names and mistakes does not take quadratic time.
const suggestionBudget = 2_000_000

// nearest returns the known name that a misspelt one probably meant, or "".
func (p *parser) nearest(name string, known iter.Seq[string]) string {
	if p.compared > suggestionBudget {
		return ""
	}
	p.compared += p.names.Len()
	nearest, _ := suggest.Nearest(name, known)
	return nearest
}

func didYouMean(nearest string) string {
	if nearest == "" {
		return ""
	}
	if strings.ContainsFunc(nearest, unicode.IsSpace) {
		nearest = printer.Symbol(nearest)
	}
	return "; did you mean " + nearest + "?"
}

func quoteString(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

// quoteMessage makes a string that every client can find the end of: it is one
// line, with no backslash and no unmatched parenthesis.
func quoteMessage(text string) string {
	message := []rune(text)
	var open []int
	for i, c := range message {
		switch {
		case unicode.IsControl(c):
			message[i] = ' '
		case c == '\\':
			message[i] = '/'
		case c == barStandIn || c == backslashStandIn:
			message[i] = '_'
		case c == '(':
			open = append(open, i)
		case c == ')' && len(open) == 0:
			message[i] = ']'
		case c == ')':
			open = open[:len(open)-1]
		}
	}
	for _, i := range open {
		message[i] = '['
	}
	return quoteString(string(message))
}
