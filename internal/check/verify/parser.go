package verify

import (
	"math/big"
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// parser reads the sorts, terms and declarations of a script.
type parser struct {
	terms   *terms
	names   *scan.Names
	scanner *scan.Scanner

	meanings       []meaning // by name
	declared       []declaration
	declaring      scan.Name // the function that the command at hand is about
	hidden         []hiddenLocal
	sortParameters map[scan.Name]sortID
	operands       []term
	nesting        int
}

// A hiddenLocal is what a name was bound to before a let or a parameter took it.
type hiddenLocal struct {
	name    scan.Name
	local   term
	isLocal bool
}

func (p *parser) expect(kind scan.Kind) { require(p.scanner.Next() == kind, "a token is out of place") }

func (p *parser) close() { p.expect(scan.Close) }

func (p *parser) symbol() scan.Name {
	p.expect(scan.Symbol)
	return p.scanner.Name
}

// more advances, and reports whether the list at hand goes on.
func (p *parser) more() bool {
	require(p.scanner.Next() != scan.End, "the script ends within a command")
	return p.scanner.Kind != scan.Close
}

func (p *parser) count() int64 {
	require(p.scanner.Kind == scan.Numeral && p.scanner.Small, "expected a count")
	return p.scanner.Digits
}

func (p *parser) nest() (leave func()) {
	p.nesting++
	require(p.nesting <= maxHeight, "the nesting is too deep")
	return func() { p.nesting-- }
}

// isWord reports whether the token at hand is a reserved word.
func (p *parser) isWord(word string) bool {
	return p.scanner.Kind == scan.Symbol && !p.scanner.Quoted && p.names.Text(p.scanner.Name) == word
}

func (p *parser) bindLocal(name scan.Name, t term) {
	m := p.meaning(name)
	p.hidden = append(p.hidden, hiddenLocal{name, m.local, m.isLocal})
	m.local, m.isLocal = t, true
}

func (p *parser) unbindLocals(length int) {
	for at := len(p.hidden) - 1; at >= length; at-- {
		h := p.hidden[at]
		p.meanings[h.name].local, p.meanings[h.name].isLocal = h.local, h.isLocal
	}
	p.hidden = p.hidden[:length]
}

func (p *parser) nextFormula() term {
	p.scanner.Next()
	return p.formula()
}

func (p *parser) formula() term {
	t := p.term()
	p.terms.requireSort(boolSort, t)
	return t
}

func (p *parser) nextTerm() term {
	p.scanner.Next()
	return p.term()
}

// term reads the term that begins with the token at hand.
func (p *parser) term() term {
	switch s := p.scanner; {
	case s.Kind == scan.Symbol:
		return p.apply(s.Name, nil)
	case s.Kind == scan.Numeral && s.Small:
		return p.terms.integer(s.Digits)
	case s.Kind == scan.Numeral || s.Kind == scan.Decimal:
		return p.terms.number(parseDecimal(string(s.Text())))
	}
	require(p.scanner.Kind == scan.Open, "expected a term")
	leave := p.nest()
	t := p.list()
	leave()
	return t
}

// parseDecimal reads digits with at most one point among them.
func parseDecimal(text string) *big.Rat {
	whole, fraction, _ := strings.Cut(text, ".")
	digits, ok := new(big.Int).SetString(whole+fraction, 10)
	require(ok, "expected a number")
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(fraction))), nil)
	return new(big.Rat).SetFrac(digits, scale)
}

func (p *parser) list() term {
	switch p.scanner.Next(); {
	case p.scanner.Kind == scan.Open:
		return p.qualified()
	case p.isWord("let"):
		return p.let()
	case p.isWord("!"):
		return p.annotated()
	case p.isWord("as"):
		t := p.apply(p.symbol(), nil)
		p.terms.requireSort(p.nextSort(), t)
		p.close()
		return t
	}
	require(p.scanner.Kind == scan.Symbol, "expected a function")
	name := p.scanner.Name
	return p.apply(name, p.arguments())
}

// arguments reads the rest of a list. The result is valid until another term is read.
func (p *parser) arguments() []term {
	base := len(p.operands)
	for p.more() {
		t := p.term()
		p.operands = append(p.operands, t)
	}
	args := p.operands[base:]
	p.operands = p.operands[:base]
	return args
}

func (p *parser) apply(name scan.Name, args []term) term {
	m := p.meaning(name)
	switch d := m.global; {
	case m.isLocal:
		require(len(args) == 0, "a variable has arguments")
		return m.local
	case d != nil:
		require(!d.unusable, "a function's declaration failed")
		return p.call(d, args)
	case m.builtin != nil:
		return m.builtin.apply(p.terms, args)
	}
	// Like z3, the solver reads -5 as a number.
	digits, isNegative := strings.CutPrefix(p.names.Text(name), "-")
	if !isNegative || len(args) > 0 || len(digits) > scan.MaxNumeral || strings.Trim(digits, "0123456789.") != "" {
		fail("%q is not declared", p.names.Text(name))
	}
	return p.terms.number(negation(parseDecimal(digits)))
}

func (p *parser) call(d *definition, args []term) term {
	if !d.isMacro {
		return p.terms.intern(opApply, d.function, args)
	}
	require(len(args) == len(d.parameters), "a function has the wrong number of arguments")
	if len(args) == 0 {
		return d.body
	}
	by := map[term]term{}
	for at, parameter := range d.parameters {
		p.terms.requireSort(p.terms.sort(parameter), args[at])
		by[parameter] = args[at]
	}
	return p.terms.substitute(d.body, by)
}

// qualified reads an application of (as const S), (as f S) or (_ divisible n).
func (p *parser) qualified() term {
	ts := p.terms
	if p.scanner.Next(); p.isWord("_") {
		require(p.names.Text(p.symbol()) == "divisible", "an indexed name is not supported")
		p.expect(scan.Numeral)
		divisor := p.term()
		p.close()
		dividend := p.nextTerm()
		p.close()
		return ts.make(opEqual, ts.make(opRemainder, dividend, divisor), ts.integer(0))
	}
	require(p.isWord("as"), "expected a function")
	name, sort := p.symbol(), p.nextSort()
	p.close()
	args := p.arguments()
	if p.names.Text(name) == "const" && p.meaning(name).global == nil && len(args) == 1 {
		return ts.intern(opConstArray, int32(sort), args)
	}
	t := p.apply(name, args)
	ts.requireSort(sort, t)
	return t
}

func (p *parser) let() term {
	var names []scan.Name
	var values []term
	for p.expect(scan.Open); p.more(); p.close() {
		require(p.scanner.Kind == scan.Open, "expected a binding")
		names = append(names, p.symbol())
		values = append(values, p.nextTerm())
	}
	outer := len(p.hidden)
	for at, name := range names {
		p.bindLocal(name, values[at])
	}
	body := p.nextTerm()
	p.close()
	p.unbindLocals(outer)
	return body
}

// annotated reads the rest of (! t attributes). Only :named means anything.
func (p *parser) annotated() term {
	s := p.scanner
	depth, t := s.Depth, p.nextTerm()
	for p.more() {
		if s.Kind == scan.Keyword && p.names.Text(s.Name) == ":named" {
			p.bind(p.symbol(), &definition{isMacro: true, body: t})
		}
		s.SkipTo(depth)
	}
	return t
}
