package verify

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// parser reads the sorts, terms and declarations of a script. It has to accept
// nothing that the solver rejects.
type parser struct {
	terms   *terms
	names   *scan.Names
	scanner *scan.Scanner

	logic    logic
	meanings []meaning // by name
	declared []declaration
	named    []sortID // the sorts with arguments that the open levels have spelled or inferred
	claims   []claim  // by the command at hand
	hidden   []hiddenLocal
	operands []operand
	scratch  []term
	nesting  int
	hinted   int // the nesting at which an annotation stands on the body of a quantifier

	// What the command at hand has in scope, and what it has added so far.
	parameters     []term // and bound variables
	sortParameters map[scan.Name]sortID
	block          *block // of datatypes
	axioms         []term
}

// An operand is a term with the sort that SMT-LIB gives it, by which 2.0 is no Int.
type operand struct {
	term term
	sort sortID
}

// A binding is the value of a variable of a let, or of a parameter.
type binding struct {
	operand
	position int32 // in hidden, from 1; 0 if the name is not bound
}

// A hiddenLocal is what a name was bound to before a let or a parameter took it.
type hiddenLocal struct {
	name  scan.Name
	local binding
}

const (
	maxNesting = 1_000_000
	unclosed   = "the script ends within a command"
)

func (p *parser) expect(kind scan.Kind) { require(p.scanner.Next() == kind, "a token is out of place") }

func (p *parser) close() { p.expect(scan.Close) }

func (p *parser) symbol() scan.Name {
	p.expect(scan.Symbol)
	return p.scanner.Name
}

func (p *parser) quoted(name scan.Name) string {
	return strconv.Quote(scan.Excerpt(p.names.Text(name)))
}

// binder reads a symbol that is about to get a meaning.
func (p *parser) binder() scan.Name {
	name := p.symbol()
	require(!p.isReserved(), "a reserved word is no name")
	return name
}

// more advances, and reports whether the list at hand goes on.
func (p *parser) more() bool {
	require(p.scanner.Next() != scan.End, unclosed)
	return p.scanner.Kind != scan.Close
}

func (p *parser) count() int64 {
	require(p.scanner.Kind == scan.Numeral && p.scanner.Small, "expected a count")
	return p.scanner.Digits
}

// skipValue passes the S-expression at hand.
func (p *parser) skipValue() {
	s := p.scanner
	if s.Kind == scan.Open {
		s.SkipTo(s.Depth - 1)
	}
	require(s.Kind != scan.End && s.Kind != scan.Invalid, "expected a value")
}

func (p *parser) nest() (leave func()) {
	if p.nesting++; p.nesting > maxNesting {
		refuse("the nesting is too deep")
	}
	return func() { p.nesting-- }
}

// isWord reports whether the token at hand is a given word, without bars.
func (p *parser) isWord(word string) bool {
	return p.scanner.Kind == scan.Symbol && !p.scanner.Quoted && p.names.Text(p.scanner.Name) == word
}

func (p *parser) isReserved() bool {
	switch p.names.Text(p.scanner.Name) {
	case "let", "!", "_", "as", "forall", "exists":
		return !p.scanner.Quoted
	}
	return false
}

func (p *parser) isNamedAttribute() bool {
	return p.scanner.Kind == scan.Keyword && p.names.Text(p.scanner.Name) == ":named"
}

// bindLocal binds one name of a list, before which outer names were bound.
func (p *parser) bindLocal(name scan.Name, value operand, outer int) {
	m := p.meaning(name)
	if int(m.local.position) > outer {
		fail("%s is bound twice", p.quoted(name))
	}
	p.hidden = append(p.hidden, hiddenLocal{name, m.local})
	m.local = binding{value, int32(len(p.hidden))}
}

func (p *parser) unbindLocals(length int) {
	for _, h := range slices.Backward(p.hidden[length:]) {
		p.meanings[h.name].local = h.local
	}
	p.hidden = p.hidden[:length]
}

// formula reads an assertion or an assumption.
func (p *parser) formula() term { return p.convert(p.term(), boolSort).term }

// convert returns x at the wanted sort.
func (p *parser) convert(x operand, wanted sortID) operand {
	require(x.sort.fits(wanted), wrongSort)
	return operand{x.term, wanted}
}

func (p *parser) nextTerm() operand {
	p.scanner.Next()
	return p.term()
}

// term reads the term that begins with the token at hand.
func (p *parser) term() operand {
	switch s := p.scanner; {
	case s.Kind == scan.Symbol:
		return p.constant()
	case s.Kind == scan.Numeral && s.Small && !p.logic.realNumerals:
		return operand{p.terms.integer(s.Digits), intSort}
	case s.Kind == scan.Numeral && s.Small:
		return operand{p.terms.integer(s.Digits), realSort}
	case s.Kind == scan.Numeral || s.Kind == scan.Decimal:
		return p.number(string(s.Text()), p.logic.realNumerals)
	case s.Kind == scan.Bits:
		return p.wordLiteral(string(s.Text()))
	case s.Kind == scan.String || s.Kind == scan.Invalid && s.OverLimit():
		refuse("a constant such as %q is not supported", excerpt(s.Text()))
	}
	require(p.scanner.Kind == scan.Open, "expected a term")
	defer p.nest()()
	if p.nesting%levelsPerStack == 0 {
		return p.listOnNewStack()
	}
	return p.list()
}

func (p *parser) listOnNewStack() (x operand) {
	onNewStack(func() { x = p.list() })
	return x
}

// number reads digits with at most one point among them, and perhaps a sign.
func (p *parser) number(text string, isReal bool) operand {
	whole, fraction, hasPoint := strings.Cut(text, ".")
	digits := parseInteger(new(big.Int), []byte(whole+fraction))
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(fraction))), nil)
	x := operand{p.terms.number(new(big.Rat).SetFrac(digits, scale)), intSort}
	if hasPoint || isReal {
		x.sort = realSort
	}
	return x
}

// isNegativeNumber recognises a symbol such as -5, which z3 takes for a number.
func isNegativeNumber(symbol string) bool {
	digits, isNegative := strings.CutPrefix(symbol, "-")
	whole, fraction, _ := strings.Cut(digits, ".")
	return isNegative && whole != "" && len(digits) <= scan.MaxNumeral && strings.Trim(whole+fraction, "0123456789") == ""
}

// constant returns what the symbol at hand stands for without arguments.
func (p *parser) constant() operand {
	name := p.scanner.Name
	m := *p.meaning(name)
	if m.local.position != 0 {
		return m.local.operand
	}
	switch d := p.lookUp(key{name, functionSpace}); {
	case d != nil && d.isMacro && len(d.parameters) > 0:
		refuse("a function as a term is not supported")
	case d != nil:
		return p.call(d, nil)
	case m.builtin != nil:
		require(m.builtin.typing == logical, "an operator has no arguments") // z3 writes (and) as and
		return p.operate(m.builtin, nil)
	case p.scanner.Quoted || !isNegativeNumber(p.names.Text(name)):
		p.failUndeclared(name)
	}
	return p.number(p.names.Text(name), p.logic.realNumerals)
}

// failUndeclared tells a slip from an operator of another theory, such as str.len.
func (p *parser) failUndeclared(name scan.Name) {
	if isForeignFunction(p.names.Text(name)) {
		refuse("%s is not declared", p.quoted(name))
	}
	fail("%s is not declared", p.quoted(name))
}

func (p *parser) list() operand {
	if p.scanner.Next() == scan.Open {
		return p.qualified()
	}
	require(p.scanner.Kind == scan.Symbol, "expected a function")
	name := p.scanner.Name
	switch m := *p.meaning(name); {
	case p.isWord("match") && m.local.position == 0 && m.bound[functionSpace] == nil:
		return p.match()
	case p.isWord("lambda") && m.local.position == 0 && m.bound[functionSpace] == nil:
		return p.lambda()
	case !p.isReserved():
		return p.application(name)
	case p.isWord("let"):
		return p.let()
	case p.isWord("!"):
		return p.annotated()
	case p.isWord("_"):
		return p.applyIndexed(p.indexedName(), nil)
	case !p.isWord("as"):
		return p.quantifier(p.isWord("exists"))
	}
	return p.ascribedConstant()
}

// ascribedConstant reads the rest of (as x S).
func (p *parser) ascribedConstant() (x operand) {
	if m := p.memberNamed(p.symbol()); m != nil && p.meaning(p.scanner.Name).local.position == 0 {
		x = p.construct(m, p.nextSort(), nil)
	} else {
		x = p.convert(p.constant(), p.nextSort())
	}
	p.close()
	return x
}

// application reads the arguments of a function, and applies it.
func (p *parser) application(name scan.Name) operand {
	m := *p.meaning(name)
	require(!p.isConstant(name), "a constant is applied")
	d := p.lookUp(key{name, functionSpace})
	switch {
	case d != nil:
		return p.call(d, p.arguments())
	case m.builtin != nil:
		return p.operate(m.builtin, p.arguments())
	}
	tested, isTester := strings.CutPrefix(p.names.Text(name), "is-")
	constructor := p.memberNamed(p.names.Intern(tested))
	if !isTester || constructor == nil {
		p.failUndeclared(name)
	}
	return p.test(constructor, p.arguments())
}

// arguments reads the rest of a list. The result is valid until another term is read.
func (p *parser) arguments() []operand {
	base := len(p.operands)
	for p.more() {
		x := p.term()
		p.operands = append(p.operands, x)
	}
	args := p.operands[base:]
	p.operands = p.operands[:base]
	return args
}

// termsOf returns a list that is valid until the next call.
func (p *parser) termsOf(args []operand) []term {
	p.scratch = p.scratch[:0]
	for _, arg := range args {
		p.scratch = append(p.scratch, arg.term)
	}
	return p.scratch
}

// operate applies a built-in operator. The terms check their own sorts, but for
// a Real whose value happens to be whole.
func (p *parser) operate(b *builtin, args []operand) operand {
	p.countBooleans(b.typing, args)
	t := b.apply(p.terms, p.termsOf(args))
	x := operand{t, p.terms.sort(t)}
	switch b.typing {
	case widest, branches:
		if slices.ContainsFunc(args, func(arg operand) bool { return arg.sort == realSort }) {
			x.sort = realSort
		}
	case alwaysReal:
		x.sort = realSort
	case onlyInts:
		for _, arg := range args {
			p.convert(arg, intSort)
		}
	case access:
		p.requireAccess(args, x.sort == args[0].sort)
	case power:
		x.sort = p.sortOfPower(args[0], args[1])
	case words:
		requireWidth(max(1, p.terms.width(t)))
	case logical, alike, numeric:
	}
	return x
}

// requireAccess checks the indices of a select, or those and the element of a store.
func (p *parser) requireAccess(args []operand, isStore bool) {
	element := args[0].sort
	for at := 1; at < len(args); at++ {
		wanted := element
		if !isStore || at < len(args)-1 {
			wanted, element = p.terms.sorts.arrayParts(element)
		}
		p.convert(args[at], wanted)
	}
}

func (p *parser) call(d *definition, args []operand) operand {
	const wrongCount = "a function has the wrong number of arguments"
	if d.member != nil {
		return p.callMember(d.member, args)
	}
	if !d.isMacro {
		f := p.terms.functions[d.function]
		require(len(args) == len(f.domain), wrongCount)
		for at, sort := range f.domain {
			args[at] = p.convert(args[at], sort)
		}
		return operand{p.terms.intern(opApply, d.function, p.termsOf(args)), f.result}
	}
	require(len(args) == len(d.parameters), wrongCount)
	if len(args) == 0 {
		return d.body
	}
	by := map[term]term{}
	for at, parameter := range d.parameters {
		by[parameter] = p.convert(args[at], p.terms.sort(parameter)).term
	}
	return operand{p.terms.substitute(d.body.term, by), d.body.sort}
}

// qualified reads an application of (as const S), (as f S) or (_ f n).
func (p *parser) qualified() operand {
	if p.scanner.Next(); p.isWord("_") {
		f := p.indexedName()
		require(!isDecimalWord(f.name), "a constant is applied")
		return p.applyIndexed(f, p.arguments())
	}
	if !p.isWord("as") {
		refuse("expected the name of a function")
	}
	name, sort := p.symbol(), p.nextSort()
	p.close()
	if m := p.memberNamed(name); m != nil && m.field < 0 && !p.isConstant(name) {
		return p.construct(m, sort, p.arguments())
	}
	if p.names.Text(name) != "const" || p.lookUp(key{name, functionSpace}) != nil {
		return p.convert(p.application(name), sort)
	}
	value := p.nextTerm()
	p.close()
	return p.filled(sort, value)
}

func (p *parser) let() operand {
	var names []scan.Name
	var values []operand
	for p.expect(scan.Open); p.more(); p.close() {
		require(p.scanner.Kind == scan.Open, "expected a binding")
		names = append(names, p.binder())
		values = append(values, p.nextTerm())
	}
	outer := len(p.hidden)
	for at, name := range names {
		p.bindLocal(name, values[at], outer)
	}
	body := p.nextBody(p.hinted == p.nesting)
	p.close()
	p.unbindLocals(outer)
	return body
}

// annotated reads the rest of (! t attributes). Only :named means anything.
func (p *parser) annotated() operand {
	s, x := p.scanner, p.nextBody(p.hinted == p.nesting)
	for p.expect(scan.Keyword); s.Kind != scan.Close; {
		require(s.Kind == scan.Keyword, "expected an attribute")
		if p.isNamedAttribute() {
			p.label(x)
			p.more()
		} else if keyword := p.names.Text(s.Name); p.more() && s.Kind != scan.Keyword {
			p.skipAttribute(keyword)
			p.more()
		}
	}
	return x
}

func (p *parser) label(x operand) {
	name := p.newName(functionSpace)
	require(!p.terms.node(x.term).hasVariable, "a named term holds a parameter")
	p.bind(name, &definition{isMacro: true, body: x})
}
