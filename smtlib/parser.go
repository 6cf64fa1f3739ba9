package smtlib

import (
	"context"
	"io"
	"strings"
	"time"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// A parser reads sorts and terms into a solver. Its methods fail by a panic
// that attempt recovers.
type parser struct {
	scope
	solver  *sooth.Solver
	logic   logic
	ctx     context.Context
	file    string
	escapes bool // quoted symbols have those of z3
	scanner *scan.Scanner
	// isLoneTerm: no later text would know the opaque sorts and functions that this one adds.
	isLoneTerm bool

	frames   []frame
	operands []sooth.Term
	binders
	isQuerying bool         // the present command may add no axiom
	hasGuessed bool         // the present command has a term to which other solvers may give another sort
	lambdas    []sooth.Term // the axioms of the arrays that the present command has defined

	undefined   []instance      // datatypes whose variants are still to be given
	isDeclaring bool            // those wait for the end of a declaration
	unknownSort func(scan.Name) // may declare it

	// The parameters of the definition being read, and the variables in scope.
	parameters     []sooth.Term
	sortParameters map[scan.Name]sooth.Sort

	elements  map[string]sooth.Term // set during get-value
	claims    []claim
	compared  int // names, for suggestions
	untilPoll int
	// unprovable names what the present command has that no proof can speak of.
	unprovable string

	timeout   time.Duration // of a check, or 0
	expanding time.Duration // spent since the last check
}

// ParseTerm reads one term, in which the given functions and constants are
// known by their names. A fault in the text gives an [*Error]. So do strings,
// floating point and the other opaque theories, which need an [Interpreter].
func ParseTerm(solver *sooth.Solver, text string, known ...sooth.Func) (sooth.Term, error) {
	p := parser{solver: solver}
	p.names = newNames()
	for _, f := range known {
		if err := f.Err(); err != nil {
			return sooth.Term{}, err
		}
		p.bindFunc(p.names.Intern(f.Name()), f, len(f.Domain()))
	}
	term, err := p.parse(text)
	if err != nil {
		return term, err
	}
	term = solver.Substitute(term, nil, nil) // rejects a term of another solver
	return term, term.Err()
}

// ParseTerm reads one term, in which the script's symbols are known, and of the
// opaque theories only what the script has used. The error is an [*Error].
func (in *Interpreter) ParseTerm(text string) (sooth.Term, error) { return in.parse(text) }

func (p *parser) parse(text string) (sooth.Term, error) {
	defer p.forgetTo(p.mark())
	defer func() { p.isLoneTerm = false }()
	p.open(context.Background(), "", strings.NewReader(text))
	p.claims, p.isQuerying, p.isLoneTerm = p.claims[:0], true, true
	var term sooth.Term
	err := p.attempt(func() {
		term = p.nextTerm()
		p.expect(scan.End, "the end of the term")
	})
	if err != nil {
		return sooth.Term{}, err
	}
	return term, nil
}

func (p *parser) open(ctx context.Context, file string, text io.Reader) {
	hasEscaped := p.scanner != nil && p.scanner.Escaped // earlier in the session
	p.ctx, p.file, p.scanner = ctx, file, scan.New(cancellableReader{ctx, text}, p.names)
	p.scanner.Escapes, p.scanner.Escaped = p.escapes, hasEscaped
}

func (p *parser) expect(kind scan.Kind, wanted string) {
	if p.scanner.Next() != kind {
		p.failExpecting(wanted)
	}
}

func (p *parser) close() { p.expect(scan.Close, aClosing) }

// more advances within a list, and reports whether it goes on.
func (p *parser) more() bool { return p.scanner.Next() != scan.Close }

func (p *parser) symbol(wanted string) scan.Name {
	p.expect(scan.Symbol, wanted)
	return p.scanner.Name
}

// keyword returns the next keyword without its colon.
func (p *parser) keyword() string {
	p.expect(scan.Keyword, "a keyword such as :name")
	return p.names.Text(p.scanner.Name)[1:]
}

// count returns the value of the numeral at hand.
func (p *parser) count(wanted string) int64 {
	if p.scanner.Kind != scan.Numeral || !p.scanner.Small {
		p.failExpecting(wanted)
	}
	return p.scanner.Digits
}

// skipValue passes the S-expression at hand.
func (p *parser) skipValue() {
	s := p.scanner
	if s.Kind == scan.Open {
		s.SkipTo(s.Depth - 1)
	}
	if s.Kind == scan.End || s.Kind == scan.Invalid {
		p.failExpecting("a value")
	}
}

// isReserved reports whether the symbol at hand is a reserved word of terms.
// Since match and lambda are recent, scripts may declare them.
func (p *parser) isReserved() bool {
	s := p.scanner
	if s.Name > nameMatch || s.Quoted {
		return false
	}
	m := p.meaning(s.Name)
	return s.Name < nameLambda || m.global == 0 && m.local == 0
}

// binder reads a symbol that is about to be given a meaning.
func (p *parser) binder(wanted string) scan.Name {
	name := p.symbol(wanted)
	p.rejectReserved(wanted)
	return name
}

func (p *parser) rejectReserved(wanted string) {
	if name := p.scanner.Name; name < nameLambda && !p.scanner.Quoted {
		p.fail("found the reserved word %s, expected %s", p.spell(name), wanted)
	}
}

// newSymbol reads the name of a function or constant to be, and claims it
// unless there is a clash.
func (p *parser) newSymbol() (name scan.Name, clash *Error) {
	name = p.binder("a new name")
	if clash = p.clash(name); clash == nil {
		p.claims = append(p.claims, claim{name: name})
	}
	return name, clash
}

// clash returns why the symbol at hand cannot be declared, or nil.
func (p *parser) clash(name scan.Name) *Error {
	switch {
	case p.isDeclared(name):
		return p.errorf(p.scanner.Position(), "%s is already declared", p.spell(name))
	case operatorOf(name) != operator.Invalid && p.isTaken(name):
		return p.errorf(p.scanner.Position(), "%s is already declared by the logic", p.spell(name))
	}
	return nil
}

func (p *parser) isTaken(name scan.Name) bool {
	return builtins[name].of&(p.logic.theories|operator.Core) != 0
}

func (p *parser) bindFunc(name scan.Name, f sooth.Func, arity int) {
	if arity == 0 {
		p.bindGlobal(name, declared, f.Call(), nil)
	} else {
		p.bindGlobal(name, declared, sooth.Term{}, &callee{function: f})
	}
}
