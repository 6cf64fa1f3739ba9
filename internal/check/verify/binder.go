package verify

import (
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// abstraction reads the rest of a quantifier or a lambda term.
func (p *parser) abstraction(isQuantifier bool) (variables []term, body operand) {
	hidden, outer := len(p.hidden), len(p.parameters)
	require(len(p.sortedVariables(true)) > 0, "expected a variable")
	body = p.nextBody(isQuantifier)
	p.close()
	p.unbindLocals(hidden)
	variables, p.parameters = slices.Clone(p.parameters[outer:]), p.parameters[:outer]
	return variables, body
}

func (p *parser) quantifier(isExistential bool) operand {
	variables, body := p.abstraction(true)
	if formula := p.convert(body, boolSort).term; isExistential {
		return operand{p.terms.forall(variables, formula.not()).not(), boolSort}
	}
	return operand{p.terms.forall(variables, body.term), boolSort}
}

// nextBody reads a term that may be the body of a quantifier, less some lets and annotations.
func (p *parser) nextBody(isHinted bool) operand {
	outer := p.hinted
	if isHinted {
		p.hinted = p.nesting + 1
	}
	body := p.nextTerm()
	p.hinted = outer
	return body
}

// skipAttribute passes the value at hand. A pattern means nothing, but it has to be right
// where the solver reads it.
func (p *parser) skipAttribute(keyword string) {
	s := p.scanner
	if p.hinted != p.nesting || s.Kind != scan.Open || keyword != ":pattern" && keyword != ":no-pattern" {
		p.skipValue()
		return
	}
	if keyword == ":no-pattern" {
		p.term()
		return
	}
	for p.more() {
		if s.Kind == scan.Symbol && !p.isConstant(s.Name) { // z3 also takes (f x) for ((f x))
			require(s.SkipTo(s.Depth-1), unclosed)
			return
		}
		p.term()
	}
}

// isConstant reports whether a name stands for one term.
func (p *parser) isConstant(name scan.Name) bool {
	m := p.meaning(name)
	d := m.bound[functionSpace]
	if d != nil && d.member != nil && m.local.position == 0 {
		return len(d.member.parameters) == 0 && len(d.member.variants[d.member.variant]) == 0
	}
	return m.local.position != 0 || d != nil && d.state == usable && len(d.domain) == 0
}

// lambda reads the rest of one, as a new array that an axiom fills. The array is a
// function of the variables around it, and is named for its place in the script.
func (p *parser) lambda() operand {
	at, ts := p.scanner.Position(), p.terms
	variables, body := p.abstraction(false)
	name := key{p.names.Intern(fmt.Sprintf("lambda %d:%d", at.Line, at.Column)), functionSpace}
	if p.lookUp(name) != nil {
		refuse("a lambda term with the name of a function is not supported")
	}
	sort := ts.sorts.arrayOf(append(ts.sortsOf(variables), body.sort))
	function := ts.declare(ts.sortsOf(p.parameters), sort)
	p.bind(name, &definition{function: function, isHidden: true})
	array := ts.intern(opApply, function, p.parameters)
	element := leftAssociative(binary(opSelect))(ts, append([]term{array}, variables...))
	p.axioms = append(p.axioms, ts.forall(slices.Concat(p.parameters, variables), ts.equal(element, body.term)))
	return operand{array, sort}
}

func (ts *terms) sortsOf(list []term) (sorts []sortID) {
	for _, t := range list {
		sorts = append(sorts, ts.sort(t))
	}
	return sorts
}

// A recursiveFunction is declared, and waits for its body.
type recursiveFunction struct {
	call       operand
	names      []scan.Name
	parameters []term
}

// defineRecursive declares functions, each with the axiom that it equals its body.
func (p *parser) defineRecursive(areSeveral bool) {
	if !areSeveral {
		p.recursiveBody(p.recursiveHead())
		p.close()
		return
	}
	var functions []recursiveFunction
	for p.expect(scan.Open); p.more(); p.close() {
		require(p.scanner.Kind == scan.Open, "expected a declaration")
		functions = append(functions, p.recursiveHead())
	}
	p.expect(scan.Open)
	for _, f := range functions {
		p.recursiveBody(f)
	}
	p.close()
	p.close()
}

func (p *parser) recursiveHead() (f recursiveFunction) {
	name, domain := p.newFunction(func() []sortID { return p.sortedVariables(false) })
	for _, h := range p.hidden {
		f.names = append(f.names, h.name)
	}
	p.unbindLocals(0)
	f.parameters, p.parameters, f.call.sort = p.parameters, nil, p.nextSort()
	function := p.terms.declare(domain, f.call.sort)
	p.bind(name, &definition{domain: domain, function: function})
	f.call.term = p.terms.intern(opApply, function, f.parameters)
	return f
}

func (p *parser) recursiveBody(f recursiveFunction) {
	for at, parameter := range f.parameters {
		p.bindLocal(f.names[at], operand{parameter, p.terms.sort(parameter)}, 0)
	}
	p.parameters = f.parameters
	body := p.convert(p.nextTerm(), f.call.sort)
	p.unbindLocals(0)
	p.parameters, p.axioms = nil, append(p.axioms, p.terms.forall(f.parameters, p.terms.equal(f.call.term, body.term)))
}
