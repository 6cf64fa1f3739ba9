package smtlib

import (
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// anyConstructor stands for the pattern that is a variable.
const anyConstructor = -1

// match reads the rest of (match t ((pattern term) ...)) as a chain of ites.
func (p *parser) match(at scan.Position) sooth.Term {
	subject := p.innerTerm(nil)
	d := p.datatypeOf(subject.Sort())
	if d == nil {
		p.failAt(at, "%w: the term to match is %v, expected a datatype", sooth.ErrSort, subject.Sort())
	}
	constructors := d.constructors(subject.Sort())
	cases, bodies := p.matchCases(d, subject)
	isCovered := make(map[int]bool, len(cases))
	for _, position := range cases {
		isCovered[position] = true
	}
	for i, c := range constructors {
		if !isCovered[i] && !isCovered[anyConstructor] {
			p.failAt(at, "this match has no case for %v", c.Make)
		}
	}
	p.countBooleans(operator.Eq, bodies)
	result := bodies[len(bodies)-1]
	for i, body := range slices.Backward(bodies[:len(bodies)-1]) {
		test := p.solver.Bool(true)
		if cases[i] != anyConstructor {
			test = constructors[cases[i]].Test.Call(subject)
		}
		if !fits(body.Sort(), result.Sort()) && !fits(result.Sort(), body.Sort()) {
			p.failAt(at, "%w: case %d of this match is %v, expected %v", sooth.ErrSort, i+1, body.Sort(), result.Sort())
		}
		result = p.solver.Ite(test, body, result)
	}
	return result
}

// matchCases reads to the end of a match. z3 also takes (case pattern term), with no list around those.
func (p *parser) matchCases(d *datatype, subject sooth.Term) (cases []int, bodies []sooth.Term) {
	s := p.scanner
	isWordCase := func() bool { return s.Kind == scan.Symbol && p.names.Text(s.Name) == "case" }
	read := func() {
		locals := len(p.locals)
		constructor, variables := p.matchPattern(d, subject)
		for v := range slices.Chunk(variables, 1) { // one by one, since cvc5 lets a name recur
			p.bindLocals(v, "")
		}
		cases, bodies = append(cases, constructor), append(bodies, p.innerTerm(nil))
		p.unbindTo(locals)
		p.close()
	}
	p.expect(scan.Open, "a list of cases")
	if s.Next(); isWordCase() {
		for read(); p.more(); read() {
			if s.Kind != scan.Open || s.Next() != scan.Symbol || !isWordCase() {
				p.failExpecting("a case such as (case (cons h t) h)")
			}
		}
		return cases, bodies
	}
	for ; s.Kind != scan.Close; s.Next() {
		if s.Kind != scan.Open {
			p.failExpecting("a case such as ((cons h t) h)")
		}
		read()
	}
	p.close()
	return cases, bodies
}

// variantNamed returns the position of a constructor, even if its name has been declared anew, or -1.
func (p *parser) variantNamed(d *datatype, name scan.Name) int {
	for g := p.meaning(name).global; g != 0; g = p.globals[g-1].hidden {
		if m := p.globals[g-1].member; m != nil && m.datatype == d && m.role == constructs {
			return m.constructor
		}
	}
	return -1
}

// matchPattern returns the position of a pattern's constructor, and what its variables stand for.
func (p *parser) matchPattern(d *datatype, subject sooth.Term) (position int, variables []variable) {
	s, constructors := p.scanner, d.constructors(subject.Sort())
	hasFields := s.Next() == scan.Open
	if hasFields {
		s.Next()
	}
	if s.Kind != scan.Symbol {
		p.failExpecting("a pattern")
	}
	position = p.variantNamed(d, s.Name)
	bind := func(t sooth.Term) {
		if s.Name != nameIndexed || s.Quoted { // which is the wildcard
			variables = append(variables, variable{s.Name, t})
		}
	}
	switch {
	case !hasFields && (position < 0 || len(constructors[position].Selectors) > 0):
		bind(subject)
		return anyConstructor, variables
	case position < 0:
		p.failExpecting("a constructor of " + subject.Sort().String())
	case hasFields:
		for _, selector := range constructors[position].Selectors {
			p.expect(scan.Symbol, "a variable")
			bind(selector.Call(subject))
		}
		p.close()
	}
	return position, variables
}
