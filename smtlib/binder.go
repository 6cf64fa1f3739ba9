package smtlib

import (
	"context"
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// maxBinderNesting lets quantifiers and matches, unlike other terms, be read by recursion.
const maxBinderNesting = 4096

// binders is what the quantifiers, lambdas and matches around a term mean for its reading.
type binders struct {
	floor int // the frames that belong to the terms around the innermost
	depth int
	hints *sooth.Hints // of the innermost, if it is a quantifier
}

// A variable is a name with the constant or term that stands for it.
type variable struct {
	name scan.Name
	term sooth.Term
}

// sortedVariables reads a list such as ((x Int) (p Bool)).
func (p *parser) sortedVariables(noun string) (variables []variable) {
	p.expect(scan.Open, "a list of "+noun+"s")
	for p.more() {
		if p.scanner.Kind != scan.Open {
			p.failExpecting("a " + noun + " such as (x Int)")
		}
		name := p.binder("a " + noun)
		variables = append(variables, variable{name, p.solver.Const(p.names.Text(name), p.nextSort())})
		p.close()
	}
	return variables
}

// bindVariables brings constants into scope as parameters.
func (p *parser) bindVariables(variables []variable, complaint string) {
	for _, v := range variables {
		p.parameters = append(p.parameters, v.term)
	}
	p.bindLocals(variables, complaint)
}

func (p *parser) bindLocals(variables []variable, complaint string) {
	first := len(p.locals)
	for _, v := range variables {
		p.prepareLocal(v.name, v.term)
	}
	if repeated, ok := p.bindFrom(first); !ok {
		p.fail("%s %s", complaint, p.spell(repeated))
	}
}

// innerTerm reads the next term in the middle of another.
func (p *parser) innerTerm(hints *sooth.Hints) sooth.Term {
	p.scanner.Next()
	return p.innerTermAtHand(hints)
}

func (p *parser) innerTermAtHand(hints *sooth.Hints) sooth.Term {
	outer := p.binders
	if outer.depth == maxBinderNesting {
		p.failUnsupported(fmt.Sprintf("binders nested deeper than the limit of %d", maxBinderNesting))
	}
	p.binders = binders{len(p.frames), outer.depth + 1, hints}
	t := p.term()
	p.binders = outer
	return t
}

// abstraction reads the rest of a quantifier or a lambda term.
func (p *parser) abstraction(hints *sooth.Hints) (variables []sooth.Term, body sooth.Term) {
	locals, parameters := len(p.locals), len(p.parameters)
	list := p.sortedVariables("variable")
	if len(list) == 0 {
		p.fail("found no variable, expected at least one")
	}
	for v := range slices.Chunk(list, 1) { // one by one, since the standard lets a name recur
		p.bindVariables(v, "")
	}
	body = p.innerTerm(hints)
	p.close()
	p.unbindTo(locals)
	variables, p.parameters = slices.Clone(p.parameters[parameters:]), p.parameters[:parameters]
	p.spend(p.depth)
	return variables, body
}

func (p *parser) quantifier(isUniversal bool, at scan.Position) sooth.Term {
	var hints sooth.Hints
	variables, body := p.abstraction(&hints)
	if hints.Name == "" {
		hints.Name = fmt.Sprintf("line %d", at.Line)
	}
	if isUniversal {
		return p.valid(p.solver.Forall(variables, body, hints), at)
	}
	return p.valid(p.solver.Exists(variables, body, hints), at)
}

func (p *parser) lambda(at scan.Position) sooth.Term {
	word := p.scanner.Position()
	variables, body := p.abstraction(nil)
	return p.arrayOf(fmt.Sprintf("lambda %d:%d", word.Line, word.Column), variables, body, at) // as a proof names it
}

// arrayOf returns a new array, which an axiom of the command fills with the values
// of a body. It is a function of the parameters and variables around it.
func (p *parser) arrayOf(name string, variables []sooth.Term, body sooth.Term, at scan.Position) sooth.Term {
	if p.isQuerying {
		p.failUnsupported("a lambda term outside assertions and definitions")
	}
	s, sort := p.solver, body.Sort()
	for _, index := range slices.Backward(variables) {
		sort = s.ArraySort(index.Sort(), sort)
	}
	array := p.valid(s.Func(name, sortsOf(p.parameters), sort).Call(p.parameters...), at)
	element := array
	for _, index := range variables {
		element = s.Select(element, index)
	}
	hints := sooth.Hints{Name: fmt.Sprintf("line %d", at.Line), Patterns: [][]sooth.Term{{element}}}
	p.lambdas = append(p.lambdas, p.valid(s.Forall(slices.Concat(p.parameters, variables), s.Eq(element, body), hints), at))
	return array
}

// isClosed reports that a term has none of the parameters and variables in scope.
func (p *parser) isClosed(t sooth.Term) bool {
	return len(p.parameters) == 0 || t == p.expand(p.scanner.Position(), func(ctx context.Context) sooth.Term {
		others, other := make([]sooth.Term, len(p.parameters)), map[sooth.Sort]sooth.Term{}
		for i, parameter := range p.parameters {
			sort := parameter.Sort()
			if _, ok := other[sort]; !ok {
				other[sort] = p.solver.Const("", sort)
			}
			others[i] = other[sort]
		}
		return p.solver.SubstituteContext(ctx, t, p.parameters, others)
	})
}
