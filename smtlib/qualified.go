package smtlib

import (
	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// qualifiedHead reads a function that is itself a list: (as f S) or (_ f n).
// What it adds to the name becomes the frame's first operands.
func (p *parser) qualifiedHead(f *frame) {
	s := p.scanner
	if s.Next() != scan.Symbol || !p.isReserved() {
		p.failAt(f.at, "found two opening parentheses, expected one and the name of a function")
	}
	switch s.Name {
	case nameAs:
		name := p.symbol("the name of a function")
		if f.kind = filling; p.names.Text(name) != "const" || p.meaning(name).global != 0 {
			p.head(f, name)
			f.kind = ascribing
		}
		p.operands = flat.Push(p.operands, p.solver.Const("", p.nextSort()))
		p.close()
	case nameIndexed:
		p.indexedHead(f, p.symbol("an indexed name"))
	default:
		p.failForeignForm()
	}
}

// indexedHead reads the rest of (_ name 1 2).
func (p *parser) indexedHead(f *frame, name scan.Name) {
	if f.op = indexedOperator(name); f.op == operator.Invalid {
		p.failIndexed(name)
	}
	want := f.op.Info().Indices
	for p.more() || int(f.indices) < want.Least {
		if int(f.indices) == want.Most {
			p.failExpecting(aClosing)
		}
		p.operands = flat.Push(p.operands, p.index())
		f.indices++
	}
}

// index returns the number at hand. In any logic a numeral there is an Int.
func (p *parser) index() sooth.Term {
	s := p.scanner
	p.spend(1)
	if s.Kind == scan.Numeral && s.Small {
		return p.solver.Int(s.Digits)
	}
	if s.Kind == scan.Numeral || s.Kind == scan.Decimal {
		return p.bigNumber(string(s.Text()), false)
	}
	if s.Kind != scan.Symbol || !p.isNegativeNumber(s.Name) {
		p.failExpecting("a number")
	}
	return p.negativeNumber(s.Name, false)
}

func (p *parser) applyQualified(f *frame, qualifier sooth.Term, args []sooth.Term) sooth.Term {
	if f.kind == ascribing {
		return p.converted(p.apply(f, args), qualifier.Sort(), "the term", f.at)
	}
	if len(args) != 1 {
		p.failAt(f.at, "%w: found %s, expected 1", sooth.ErrSort, countOf(len(args), "argument"))
	}
	return p.valid(p.filled(qualifier.Sort(), args[0]), f.at)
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
