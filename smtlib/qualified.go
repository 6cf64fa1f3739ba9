package smtlib

import (
	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// qualifiedHead reads a function that is itself a list: (as f S) or (_ f n).
// What it adds to the name becomes the frame's first operand.
func (p *parser) qualifiedHead(f *frame) {
	s := p.scanner
	if s.Next() != scan.Symbol || !p.isReserved() {
		p.failAt(f.at, "found two opening parentheses, expected one and the name of a function")
	}
	var qualifier sooth.Term
	switch s.Name {
	case nameAs:
		name := p.symbol("the name of a function")
		if f.kind = filling; p.names.Text(name) != "const" || p.meaning(name).global != 0 {
			p.head(f, name)
			f.kind = ascribing
		}
		qualifier = p.solver.Const("", p.nextSort())
	case nameIndexed:
		if name := p.symbol("an indexed name"); indexedOperator(p.names.Text(name)) != operator.Divisible {
			p.failIndexed(name)
		}
		p.expect(scan.Numeral, "a positive numeral")
		f.kind, qualifier = dividing, p.bigNumber(string(s.Text()), false)
	default:
		p.failForeignForm()
	}
	p.close()
	p.operands = flat.Push(p.operands, qualifier)
}

func (p *parser) applyQualified(f *frame, qualifier sooth.Term, args []sooth.Term) sooth.Term {
	switch {
	case f.kind == ascribing:
		return p.converted(p.apply(f, args), qualifier.Sort(), "the term", f.at)
	case len(args) != 1:
		p.failAt(f.at, "%w: found %s, expected 1", sooth.ErrSort, countOf(len(args), "argument"))
	case f.kind == dividing:
		return p.valid(p.solver.Divisible(args[0], qualifier), f.at)
	}
	return p.valid(p.solver.ConstArray(qualifier.Sort(), args[0]), f.at)
}

// ascribedConstant reads the rest of (as x S).
func (p *parser) ascribedConstant() sooth.Term {
	t := p.lookUp(p.symbol("a name"))
	at := p.scanner.Position()
	t = p.converted(t, p.nextSort(), "the term", at)
	p.close()
	return t
}

// failForeignForm names the feature that the reserved word at hand begins.
func (p *parser) failForeignForm() {
	switch p.scanner.Name {
	case nameForall, nameExists:
		p.failUnsupported("quantifiers")
	case nameLambda:
		p.failUnsupported("lambda terms")
	case nameMatch:
		p.failUnsupported("datatypes")
	case nameIndexed:
		p.failIndexed(p.symbol("an indexed name"))
	default:
		p.failExpecting("the name of a function")
	}
}

func (p *parser) failIndexed(name scan.Name) {
	feature := foreignFeature(p.names.Text(name), true)
	if feature == "" {
		feature = "this use of the indexed name " + p.spell(name)
	}
	p.failUnsupported(feature)
}
