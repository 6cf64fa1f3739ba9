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
			if p.head(f, name); f.kind == testing || f.kind == approximating {
				p.failUnsupported("a sort for this function")
			}
			f.kind = ascribing
		}
		p.operands = flat.Push(p.operands, p.solver.Const("", p.nextSort()))
		p.close()
	case nameIndexed:
		p.indexedHead(f, p.symbol("an indexed name"))
	case nameLambda:
		p.failUnsupported("a lambda term as a function")
	default:
		p.failExpecting("the name of a function")
	}
}

// indexedHead reads the rest of (_ name 1 2).
func (p *parser) indexedHead(f *frame, name scan.Name) {
	if f.op = indexedOperator(name); f.op == operator.Invalid {
		p.otherIndexedHead(f, name)
		return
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

func (p *parser) otherIndexedHead(f *frame, name scan.Name) {
	switch text := p.names.Text(name); {
	case text == "is":
		f.kind, f.callee = testing, p.indexedMember(constructs, "a constructor")
	case text == "update" || text == "update-field":
		f.kind, f.callee = updating, p.indexedMember(selects, "a selector")
	case opaqueRangeOf(text) != noRange:
		indices := p.opaqueIndices()
		f.kind, f.callee, f.indices, p.operands = approximating, ref(name), int32(len(indices)), append(p.operands, indices...)
	default:
		p.failIndexed(name)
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
	if f.kind == ascribing && f.callee != 0 && p.globals[f.callee-1].member != nil {
		return p.converted(p.callMember(p.globals[f.callee-1].member, args, qualifier.Sort(), f.at), qualifier.Sort(), "the term", f.at)
	}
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
	name := p.symbol("a name")
	at := p.scanner.Position()
	var t sooth.Term
	var sort sooth.Sort
	switch m := *p.meaning(name); {
	case p.isMember(name, constructs) && m.local == 0:
		sort = p.nextSort()
		t = p.callMember(p.globals[m.global-1].member, nil, sort, at)
	case m == meaning{} && opaqueRangeOf(p.names.Text(name)) == ascribed:
		sort = p.nextSort()
		t = p.opaqueCall(p.names.Text(name), nil, sort, at)
	default:
		t = p.lookUp(name)
		sort = p.nextSort()
	}
	p.close()
	return p.converted(t, sort, "the term", at)
}

func (p *parser) failIndexed(name scan.Name) {
	feature := foreignFeature(p.names.Text(name), true)
	if feature == "" {
		feature = "this use of the indexed name " + p.spell(name)
	}
	p.failUnsupported(feature)
}
