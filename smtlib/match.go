package smtlib

import (
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// anyConstructor stands for the pattern that is a variable.
const anyConstructor = -1

// match reads the rest of (match t ((pattern term) ...)) as a chain of ites.
func (p *parser) match(at scan.Position) sooth.Term {
	subject := p.innerTerm(nil)
	d, constructors := p.datatypeOf(subject.Sort()), subject.Sort().Constructors()
	if d == nil {
		p.failAt(at, "%w: the term to match is %v, expected a datatype", sooth.ErrSort, subject.Sort())
	}
	var cases []int
	var bodies []sooth.Term
	for p.expect(scan.Open, "a list of cases"); p.more(); p.close() {
		if p.scanner.Kind != scan.Open {
			p.failExpecting("a case such as ((cons h t) h)")
		}
		locals := len(p.locals)
		constructor, variables := p.matchPattern(d, constructors, subject)
		p.bindLocals(variables, "this pattern has two variables named")
		cases, bodies = append(cases, constructor), append(bodies, p.innerTerm(nil))
		p.unbindTo(locals)
	}
	p.close()
	for i, c := range constructors {
		if !slices.Contains(cases, i) && !slices.Contains(cases, anyConstructor) {
			p.failAt(at, "this match has no case for %v", c.Make)
		}
	}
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

// matchPattern returns the position of a pattern's constructor, and what its variables stand for.
func (p *parser) matchPattern(d *datatype, constructors []sooth.Constructor, subject sooth.Term) (position int, variables []variable) {
	s := p.scanner
	hasFields := s.Next() == scan.Open
	if hasFields {
		s.Next()
	}
	if s.Kind != scan.Symbol {
		p.failExpecting("a pattern")
	}
	position = slices.IndexFunc(d.variants, func(v sooth.Variant) bool { return v.Name == p.names.Text(s.Name) })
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
