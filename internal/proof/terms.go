package proof

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const beyondVersion1 = term.HasBitVector | term.HasDatatype | term.HasQuantifier | term.HasNonlinear | term.HasOpaque

// ref returns the number of a term, and defines it if it has none.
func (p *prover) ref(x term.ID) termRef {
	t := at(p.termRefs, x.Index(), 0)
	if t == 0 {
		t = p.define(x.Positive())
		put(&p.termRefs, x.Index(), t, 0)
	}
	if x.Negated() {
		return -t
	}
	return t
}

func (p *prover) define(x term.ID) termRef {
	w, kind, args := p.out, p.terms.Kind(x), p.terms.Args(x)
	if p.terms.Features(x)&beyondVersion1 != 0 {
		w.needsVersion2 = true
	}
	if kind == term.Forall {
		q := p.terms.Quantifier(x)
		return p.defineForall(q.Body, q.Variables)
	}
	for _, arg := range args {
		p.ref(arg)
	}
	var t termRef
	switch kind {
	case term.App:
		return p.defineApplication(x)
	case term.Variable:
		return p.defineVariable(x)
	case term.Number:
		t = w.beginTerm("number")
		w.rational(p.terms.Value(x))
	case term.Element: // a tag
		t = w.beginTerm("number")
		w.integer(p.terms.ElementNumber(x))
	case term.BitVec:
		t = w.beginTerm("word")
		w.integer(p.terms.Width(x)).word(p.terms.WordOf(x).Big().String())
	case term.Linear:
		t = w.beginTerm("sum")
		w.rational(p.terms.Value(x))
		for at, weight := range p.terms.Coefficients(x) {
			w.rational(weight).refs(p.ref(args[at]))
		}
		args = nil
	case term.ConstArray:
		t = w.beginTerm("const")
		w.refs(p.ref(args[0]))
		p.writeSort(p.terms.Sort(x))
		args = nil
	case term.Construct:
		t = w.beginTerm("construct")
		p.writeSort(p.terms.Sort(x))
		w.integer(p.constructorOf(x))
	case term.Diff:
		t = w.beginTerm("diff")
	default:
		t = w.beginTerm(kind.String())
		for _, index := range p.terms.Indices(x) {
			w.integer(index)
		}
	}
	p.endTerm(args)
	return t
}

// endTerm takes arguments that have been defined.
func (p *prover) endTerm(args []term.ID) {
	for _, arg := range args {
		p.out.refs(p.ref(arg))
	}
	p.out.endLine()
}

func (p *prover) defineApplication(x term.ID) (t termRef) {
	w, f, args := p.out, p.terms.Func(x), p.terms.Args(x)
	symbol, isNew := p.symbols[x]
	division, isByZero := f.Division()
	switch signature := p.terms.Signature(f); {
	case isByZero:
		return w.newTerm(division.String(), p.ref(args[0]), p.ref(p.zero()))
	case isNew && symbol.meaning.Positive() == term.True:
		return p.ref(symbol.meaning)
	case isNew:
		p.ref(symbol.meaning)
		t, args = w.beginTerm("witness"), []term.ID{symbol.meaning}
		w.integer(symbol.position)
	case signature.IsFresh:
		return p.defineVariable(x)
	case signature.Role == term.Tests:
		return w.newTerm("=", p.ref(p.tagOf(args[0])), p.ref(p.integer(int64(p.constructorOf(x)))))
	case signature.Role == term.Tag:
		t = w.beginTerm("tag")
	case signature.Role == term.Selects:
		t = w.beginTerm("field")
		w.integer(signature.Constructor).integer(signature.Field)
	default:
		t = w.beginTerm("apply")
		w.name(p.spelling.Func(f))
	}
	p.endTerm(args)
	return t
}

func (p *prover) defineVariable(x term.ID) termRef {
	t := p.out.beginTerm("variable")
	p.writeSort(p.terms.Sort(x))
	p.out.endLine()
	return t
}

func (p *prover) defineForall(body term.ID, variables []term.ID) termRef {
	parts := []termRef{p.ref(body)}
	for _, variable := range variables {
		parts = append(parts, p.ref(variable))
	}
	return p.out.newTerm("forall", parts...)
}

func (p *prover) zero() term.ID { return p.terms.Number(num.Rat{}, term.Int) }

func (p *prover) writeSort(sort term.Sort) {
	p.out.needsVersion2 = true
	var args []term.Sort
	switch w := p.out; {
	case sort.IsBuiltin():
		w.word(p.terms.SortName(sort))
	case p.terms.IsBitVec(sort):
		w.word("BitVec").integer(p.terms.SortWidth(sort))
	case p.terms.IsArray(sort):
		w.word("Array")
		args = p.terms.Parts(sort)
	default:
		var name string
		name, args = p.spelling.Sort(sort)
		w.name(name).integer(len(args))
	}
	for _, arg := range args {
		p.writeSort(arg)
	}
}
