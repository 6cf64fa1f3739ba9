package verify

import "github.com/sooth-smt/sooth/internal/syntax/scan"

const noName scan.Name = -1

// A meaning is all that one name stands for. A local hides a global, and a
// global hides a built-in operator.
type meaning struct {
	local    term
	isLocal  bool
	global   *definition
	builtin  *builtin
	sort     *sortDefinition
	resolved bool // builtin has been looked up
}

// A definition is a declared function, or else a macro.
type definition struct {
	function   int32
	isMacro    bool
	parameters []term // constants that stand for them in the body
	body       term
	unusable   bool // its command failed
}

// A sortDefinition is a declared constructor, or else a macro.
type sortDefinition struct {
	arity      int
	head       constructor
	isMacro    bool
	parameters []sortID
	body       sortID
}

type declaration struct {
	name   scan.Name
	isSort bool
}

// meaning returns a pointer that is valid until the next call.
func (p *parser) meaning(name scan.Name) *meaning {
	for int(name) >= len(p.meanings) {
		p.meanings = append(p.meanings, meaning{})
	}
	m := &p.meanings[name]
	if !m.resolved {
		if b, ok := builtins[p.names.Text(name)]; ok {
			m.builtin = new(b)
		}
		m.resolved = true
	}
	return m
}

func (p *parser) bind(name scan.Name, d *definition) {
	if m := p.meaning(name); m.global == nil {
		m.global, p.declared = d, append(p.declared, declaration{name: name})
	} else if !d.unusable {
		fail("%q is declared twice", p.names.Text(name))
	}
}

func (p *parser) forgetTo(length int) {
	for _, d := range p.declared[length:] {
		if d.isSort {
			p.meanings[d.name].sort = nil
		} else {
			p.meanings[d.name].global = nil
		}
	}
	p.declared = p.declared[:length]
}

func (p *parser) declaration(command string) {
	name := p.symbol()
	switch command {
	case "declare-sort", "define-sort":
		d := p.sortDefinition(command == "define-sort")
		require(p.meaning(name).sort == nil, "a sort is declared twice")
		p.meaning(name).sort, p.declared = d, append(p.declared, declaration{name, true})
	case "declare-fun", "declare-const":
		p.declaring = name
		p.bind(name, p.function(command == "declare-fun"))
	case "define-fun", "define-const":
		p.declaring = name
		p.bind(name, p.macro(command == "define-fun"))
	default:
		p.declaring = name
		fail("%s is not supported", command)
	}
}

func (p *parser) function(hasDomain bool) *definition {
	var domain []sortID
	if hasDomain {
		for p.expect(scan.Open); p.more(); {
			domain = append(domain, p.sort())
		}
	}
	result := p.nextSort()
	p.close()
	return &definition{function: p.terms.declare(domain, result)}
}

func (p *parser) macro(hasParameters bool) *definition {
	d := &definition{isMacro: true}
	if hasParameters {
		for p.expect(scan.Open); p.more(); p.close() {
			require(p.scanner.Kind == scan.Open, "expected a parameter")
			name := p.symbol()
			standIn := p.terms.intern(opApply, p.terms.declare(nil, p.nextSort()), nil)
			d.parameters = append(d.parameters, standIn)
			p.bindLocal(name, standIn)
		}
	}
	result := p.nextSort()
	d.body = p.nextTerm()
	p.terms.requireSort(result, d.body)
	p.close()
	p.unbindLocals(0)
	return d
}

func (p *parser) sortDefinition(isMacro bool) *sortDefinition {
	sorts := &p.terms.sorts
	d := &sortDefinition{head: sorts.newConstructor(), isMacro: isMacro}
	if !isMacro {
		if p.more() {
			d.arity = int(p.count())
			p.close()
		}
		return d
	}
	p.sortParameters = map[scan.Name]sortID{}
	for p.expect(scan.Open); p.more(); d.arity++ {
		require(p.scanner.Kind == scan.Symbol, "expected a parameter")
		standIn := sorts.apply(sorts.newConstructor(), nil)
		d.parameters, p.sortParameters[p.scanner.Name] = append(d.parameters, standIn), standIn
	}
	d.body = p.nextSort()
	p.sortParameters = nil
	p.close()
	return d
}

func (p *parser) nextSort() sortID {
	p.scanner.Next()
	return p.sort()
}

// sort reads the sort that begins with the token at hand.
func (p *parser) sort() sortID {
	if p.scanner.Kind == scan.Symbol {
		return p.applySort(p.scanner.Name, nil)
	}
	require(p.scanner.Kind == scan.Open, "expected a sort")
	defer p.nest()()
	name := p.symbol()
	var args []sortID
	for p.more() {
		args = append(args, p.sort())
	}
	return p.applySort(name, args)
}

var simpleSorts = map[string]sortID{"Bool": boolSort, "Int": intSort, "Real": realSort}

func (p *parser) applySort(name scan.Name, args []sortID) sortID {
	if parameter, ok := p.sortParameters[name]; ok && len(args) == 0 {
		return parameter
	}
	d, text := p.meaning(name).sort, p.names.Text(name)
	if d == nil {
		if simple, ok := simpleSorts[text]; ok && len(args) == 0 {
			return simple
		} else if text != "Array" {
			fail("the sort %q is unknown", text)
		}
		d = &sortDefinition{arity: 2, head: arrayConstructor}
	}
	require(len(args) == d.arity, "a sort has the wrong number of arguments")
	if !d.isMacro {
		return p.terms.sorts.apply(d.head, args)
	}
	by := map[sortID]sortID{}
	for at, parameter := range d.parameters {
		by[parameter] = args[at]
	}
	return p.terms.sorts.substitute(d.body, by)
}
