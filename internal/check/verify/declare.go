package verify

import (
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// Sorts and functions are named apart.
type namespace uint8

const (
	functionSpace namespace = iota
	sortSpace
)

type key struct {
	name  scan.Name
	space namespace
}

// A meaning is all that one name stands for. A local hides a definition, and a
// definition hides what is built in.
type meaning struct {
	local    binding
	bound    [2]*definition // by namespace
	builtin  *builtin
	resolved bool // builtin has been looked up
}

// A definition is a function or a sort constructor, either declared or a macro.
type definition struct {
	state    state
	isMacro  bool
	isHidden bool // only a proof may name it

	function   payload
	member     *member // nil unless it belongs to a datatype
	domain     []sortID
	parameters []term // variables
	body       operand

	arity          int
	head           constructor
	sortParameters []sortID
	sortBody       sortID
}

type state uint8

const (
	usable state = iota
	failed       // its command was wrong, so the name may be declared again
	unread       // its command may have been right
)

type declaration struct {
	key
	hidden *definition
}

// meaning returns a pointer that is valid until the next call.
func (p *parser) meaning(name scan.Name) *meaning {
	for int(name) >= len(p.meanings) {
		p.meanings = append(p.meanings, meaning{})
	}
	m := &p.meanings[name]
	if !m.resolved {
		if b, ok := builtinNamed(p.names.Text(name)); ok {
			m.builtin = new(b)
		}
		m.resolved = true
	}
	return m
}

// lookUp returns what the script has bound a name to, or nil.
func (p *parser) lookUp(k key) *definition {
	d := p.meaning(k.name).bound[k.space]
	if d != nil && d.state != usable {
		refuse("the declaration of %s was passed over", p.quoted(k.name))
	}
	if d != nil && d.isHidden {
		refuse("a function with the name of a lambda term is not supported")
	}
	return d
}

func (p *parser) bind(k key, d *definition) {
	slot := &p.meaning(k.name).bound[k.space]
	p.declared, *slot = append(p.declared, declaration{k, *slot}), d
}

func (p *parser) forgetTo(length int) {
	for _, d := range slices.Backward(p.declared[length:]) {
		p.meanings[d.name].bound[d.space] = d.hidden
	}
	p.declared = p.declared[:length]
}

var builtinSorts = map[string]struct {
	head  constructor
	arity int
	of    theories
}{
	"Bool": {constructor(boolSort), 0, core}, "Int": {constructor(intSort), 0, ints},
	"Real": {constructor(realSort), 0, reals}, "Array": {arrayConstructor, 2, arrays},
}

// isBuiltin reports whether a name means something before it is declared.
func (p *parser) isBuiltin(k key) bool {
	text := p.names.Text(k.name)
	if k.space == sortSpace {
		_, isForeign := foreignArities[text]
		return builtinSorts[text].of != 0 || isForeign
	}
	isSyntax := text == "const" || text == "match" || text == "lambda" || strings.HasPrefix(text, "is-")
	return p.meaning(k.name).builtin != nil || isSyntax || isNegativeNumber(text)
}

// newName reads a name that the command at hand declares.
func (p *parser) newName(space namespace) key {
	k := key{p.binder(), space}
	p.claims = append(p.claims, claim{key: k, isSure: true})
	p.requireFree(k)
	return k
}

// newFunction reads the name of a function, and then its domain. z3 lets one for
// Int overload one for Real, after which a call could mean either.
func (p *parser) newFunction(readDomain func() []sortID) (key, []sortID) {
	k := key{p.binder(), functionSpace}
	var earlier []sortID
	if d := p.meaning(k.name).bound[functionSpace]; d != nil {
		earlier = d.domain
	}
	at := len(p.claims)
	p.claims = append(p.claims, claim{k, true, slices.Contains(earlier, realSort)})
	domain := readDomain()
	if !slices.Equal(domain, earlier) && slices.EqualFunc(domain, earlier, sortID.fits) {
		refuse("overloading is not supported")
	}
	p.claims[at].mayOverload = false
	p.requireFree(k)
	return k, domain
}

func (p *parser) requireFree(k key) {
	m, of := p.meaning(k.name), theories(0)
	if k.space == sortSpace {
		of = builtinSorts[p.names.Text(k.name)].of
	} else if m.builtin != nil {
		of = m.builtin.of
	}
	if d := m.bound[k.space]; d != nil && d.state != failed && p.lookUp(k) != nil || of&(p.logic.theories|core) != 0 {
		fail("%s is declared already", p.quoted(k.name))
	}
}

func (p *parser) declareFunction(hasDomain bool) {
	name, domain := p.newFunction(func() (domain []sortID) {
		if hasDomain {
			for p.expect(scan.Open); p.more(); {
				domain = append(domain, p.sort())
			}
		}
		return domain
	})
	result := p.nextSort()
	p.close()
	p.bind(name, &definition{domain: domain, function: p.terms.declare(domain, result)})
}

// sortedVariables reads a list such as ((x Int) (p Bool)), and brings them into scope.
func (p *parser) sortedVariables(mayRecur bool) (sorts []sortID) {
	for p.expect(scan.Open); p.more(); p.close() {
		require(p.scanner.Kind == scan.Open, "expected a variable")
		name, sort, outer := p.binder(), p.nextSort(), 0
		if mayRecur {
			outer = len(p.hidden)
		}
		p.parameters, sorts = append(p.parameters, p.terms.newVariable(sort)), append(sorts, sort)
		p.bindLocal(name, operand{p.parameters[len(p.parameters)-1], sort}, outer)
	}
	return sorts
}

func (p *parser) defineFunction(hasParameters bool) {
	name, domain := p.newFunction(func() []sortID {
		if !hasParameters {
			return nil
		}
		return p.sortedVariables(false)
	})
	result := p.nextSort()
	body := p.convert(p.nextTerm(), result)
	p.close()
	p.unbindLocals(0)
	p.requireFree(name) // the body may have it as a label
	p.bind(name, &definition{isMacro: true, domain: domain, parameters: p.parameters, body: body})
	p.parameters = nil
}

func (p *parser) declareSort() {
	name, d := p.newName(sortSpace), &definition{head: p.terms.sorts.newConstructor()}
	if p.more() {
		if p.scanner.Kind == scan.Numeral && (!p.scanner.Small || p.scanner.Digits > maxSortSize) {
			refuse("a sort is too large")
		}
		d.arity = int(p.count())
		p.close()
	}
	p.bind(name, d)
}

func (p *parser) defineSort() {
	name, d := p.newName(sortSpace), &definition{isMacro: true}
	p.expect(scan.Open)
	p.more()
	d.sortParameters = p.readSortParameters()
	d.arity, d.sortBody = len(d.sortParameters), p.nextSort()
	p.sortParameters = nil
	p.close()
	p.bind(name, d)
}

// readSortParameters reads from the token at hand to the end of its list, and brings them into scope.
func (p *parser) readSortParameters() (standIns []sortID) {
	p.sortParameters = map[scan.Name]sortID{}
	for s := p.scanner; s.Kind != scan.Close; p.more() {
		_, isRepeated := p.sortParameters[s.Name]
		require(s.Kind == scan.Symbol && !isRepeated, "expected a new parameter")
		p.sortParameters[s.Name] = p.terms.sorts.newStandIn()
		standIns = append(standIns, p.sortParameters[s.Name])
	}
	return standIns
}

func (p *parser) nextSort() sortID {
	p.scanner.Next()
	return p.sort()
}

// sort reads the sort that begins with the token at hand.
func (p *parser) sort() sortID {
	name, args := p.scanner.Name, []sortID(nil)
	if p.scanner.Kind != scan.Symbol {
		require(p.scanner.Kind == scan.Open, "expected a sort")
		defer p.nest()()
		if name = p.symbol(); p.names.Text(name) == "_" {
			return p.indexedSort()
		}
		for p.more() {
			args = append(args, p.sort())
		}
	}
	sort := p.applySort(name, args)
	if sort == intSort && p.meaning(name).bound[sortSpace] == nil {
		p.logic.realNumerals = false
	}
	return p.noteSort(sort)
}

func (p *parser) noteSort(sort sortID) sortID {
	if len(p.terms.sorts.infos[sort].args) > 0 && !slices.Contains(p.named, sort) {
		p.named = append(p.named, sort)
	}
	return sort
}

func (p *parser) applySort(name scan.Name, args []sortID) sortID {
	const wrongCount = "a sort has the wrong number of arguments"
	if parameter, ok := p.sortParameters[name]; ok {
		require(len(args) == 0, wrongCount)
		return parameter
	}
	d := p.lookUp(key{name, sortSpace})
	if arity, isForeign := foreignArities[p.names.Text(name)]; d == nil && isForeign {
		d = &definition{arity: arity, head: p.terms.sorts.foreignHead(p.names.Text(name))}
	} else if d == nil && builtinSorts[p.names.Text(name)].of == 0 {
		d = p.forwardDatatype(name)
	}
	if d != nil && len(args) == 0 && p.block != nil && p.block.isOldForm && slices.Contains(p.block.datatypes, p.terms.sorts.datatypes[d.head]) {
		args = p.block.parameters
	}
	if d == nil {
		b := builtinSorts[p.names.Text(name)]
		if b.head == arrayConstructor && len(args) > b.arity {
			return p.terms.sorts.arrayOf(args)
		}
		d = &definition{arity: b.arity, head: b.head}
	}
	require(len(args) == d.arity, wrongCount)
	if !d.isMacro {
		return p.terms.sorts.apply(d.head, args)
	}
	by := map[sortID]sortID{}
	for at, parameter := range d.sortParameters {
		by[parameter] = args[at]
	}
	return p.terms.sorts.substitute(d.sortBody, by)
}
