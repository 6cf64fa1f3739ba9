package smtlib

import (
	"context"
	"fmt"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// mostInstances ends a declaration such as T(X) = c(T(T(X))), which has no end of them.
// It also bounds the datatypes of one command, since relating them takes quadratic time.
const mostInstances = 1000

// A datatype is a declaration. The solver knows only its instances, each of which is
// defined when a script first names it.
type datatype struct {
	sort       ref
	parameters []sooth.Sort // stand-ins
	variants   []sooth.Variant
	isOldForm  bool // a field may then name it without its parameters
	listed     map[sooth.Sort][]sooth.Constructor
}

// A declaration is the datatypes of one command, and the names of their members.
type declaration struct {
	members []namedMember
	// forward has the sorts that fields of the old form named before their definition.
	forward map[scan.Name]*datatype
}

type namedMember struct {
	name scan.Name
	member
}

func (in *Interpreter) declareDatatype() {
	var block declaration
	name := in.newSortName()
	in.isDeclaring = true
	in.expect(scan.Open, "a list of constructors")
	parameters := in.datatypeParameters()
	in.variants(&block, in.newDatatype(name, len(parameters)), parameters)
	in.finishDatatypes(&block)
}

// declareDatatypes tells the standard's form from that of z3 by the first list, which
// there has the parameters of all the sorts.
func (in *Interpreter) declareDatatypes() {
	var block declaration
	in.isDeclaring = true
	if in.expect(scan.Open, "a list of sorts"); in.scanner.Next() != scan.Open {
		in.oldDatatypes(&block)
		in.finishDatatypes(&block)
		return
	}
	var datatypes []*datatype
	for ; in.scanner.Kind != scan.Close; in.scanner.Next() {
		if in.scanner.Kind != scan.Open {
			in.failExpecting("a sort with its number of parameters, such as (List 1)")
		}
		name := in.newSortName()
		in.scanner.Next()
		datatypes = append(datatypes, in.newDatatype(name, int(min(in.count("the number of the sort's parameters"), maxSortNesting))))
		in.close()
	}
	in.expect(scan.Open, "a list of datatypes")
	for _, d := range datatypes {
		in.expect(scan.Open, "a list of constructors")
		parameters := in.datatypeParameters()
		if named := &in.sorts[d.sort-1]; len(parameters) != named.arity {
			in.fail("%s has %s, expected %d", in.spell(named.name), countOf(len(parameters), "parameter"), named.arity)
		}
		in.variants(&block, d, parameters)
	}
	in.close()
	in.finishDatatypes(&block)
}

func (p *parser) newDatatype(name scan.Name, arity int) *datatype {
	if len(p.undefined) >= mostInstances {
		p.failUnsupported(fmt.Sprintf("a declaration of more than %d datatypes", mostInstances))
	}
	d := &datatype{sort: ref(len(p.sorts) + 1), listed: map[sooth.Sort][]sooth.Constructor{}}
	named := namedSort{arity: arity, datatype: d}
	if arity == 0 {
		named.sort = p.solver.NewSort(p.solverName(name))
		p.undefined = append(p.undefined, instance{constructor: d.sort, sort: named.sort})
	}
	p.bindSort(name, named)
	return d
}

// datatypeParameters reads up to the first constructor, past any par.
func (p *parser) datatypeParameters() (parameters []sooth.Sort) {
	s := p.scanner
	if p.sortParameters = nil; s.Next() != scan.Symbol || p.names.Text(s.Name) != "par" {
		return nil
	}
	p.expect(scan.Open, "a list of parameters")
	if s.Next() == scan.Close {
		p.failUnsupported("par without a parameter")
	}
	parameters = p.readSortParameters()
	p.expect(scan.Open, "a list of constructors")
	s.Next()
	return parameters
}

// variants reads from the token at hand to the end of a datatype.
func (p *parser) variants(block *declaration, d *datatype, parameters []sooth.Sort) {
	s := p.scanner
	if d.parameters = parameters; s.Kind == scan.Close {
		p.failExpecting("a constructor")
	}
	for ; s.Kind != scan.Close; s.Next() {
		hasFields := s.Kind == scan.Open
		if hasFields {
			s.Next()
		}
		variant := sooth.Variant{Name: p.newMember(block, member{d, constructs, len(d.variants), 0})}
		for hasFields && p.more() {
			if s.Kind != scan.Open {
				p.failExpecting("a field such as (head Int)")
			}
			s.Next()
			name := p.newMember(block, member{d, selects, len(d.variants), len(variant.Fields)})
			variant.Fields = append(variant.Fields, sooth.Field{Name: name, Sort: p.fieldSort(block, parameters)})
			p.close()
		}
		d.variants = append(d.variants, variant)
	}
	if len(parameters) > 0 && !d.isOldForm {
		p.close()
	}
}

func (p *parser) newMember(block *declaration, m member) string {
	if p.scanner.Kind != scan.Symbol {
		p.failExpecting("a new name")
	}
	p.rejectReserved("a new name")
	name := p.scanner.Name
	block.members = append(block.members, namedMember{name, m})
	if clash := p.clash(name); clash != nil {
		panic(failure{asRefusal(clash)}) // other solvers may overload it
	}
	p.claims = append(p.claims, claim{name: name})
	p.bindGlobal(name, implied, sooth.Term{}, &callee{})
	p.globals[len(p.globals)-1].member = &m
	return p.solverName(name)
}

func (in *Interpreter) oldDatatypes(block *declaration) {
	block.forward = map[scan.Name]*datatype{}
	parameters, known := in.readSortParameters(), len(in.sorts)
	for in.expect(scan.Open, "a list of datatypes"); in.more(); {
		if in.scanner.Kind != scan.Open {
			in.failExpecting("a datatype such as (Colour red green)")
		}
		name := in.binder("a new name")
		d := block.forward[name]
		if delete(block.forward, name); d == nil {
			d = in.oldDatatype(name, parameters)
		}
		in.scanner.Next()
		in.variants(block, d, parameters)
	}
	for _, named := range in.sorts[known:] {
		if block.forward[named.name] != nil {
			in.fail("unknown sort %s", in.spell(named.name))
		}
	}
}

func (p *parser) oldDatatype(name scan.Name, parameters []sooth.Sort) *datatype {
	p.claimSort(name)
	d := p.newDatatype(name, len(parameters))
	d.parameters, d.isOldForm = parameters, true
	return d
}

// fieldSort takes a name that the old form has not defined yet for a later datatype of the command.
func (p *parser) fieldSort(block *declaration, parameters []sooth.Sort) sooth.Sort {
	if block.forward != nil {
		p.unknownSort = func(name scan.Name) { block.forward[name] = p.oldDatatype(name, parameters) }
		defer func() { p.unknownSort = nil }()
	}
	return p.nextSort()
}

func (in *Interpreter) finishDatatypes(block *declaration) {
	in.close()
	in.isDeclaring, in.sortParameters = false, nil
	for _, m := range block.members {
		if len(m.parameters) > 0 {
			in.instantiate(m.sort, m.parameters) // which shows whether it is well founded
		}
	}
	in.defineInstances()
	for _, m := range block.members {
		if len(m.parameters) == 0 && m.role == constructs && len(m.variants[m.constructor].Fields) == 0 {
			g := &in.globals[in.meaning(m.name).global-1]
			g.term, g.callee = in.callMember(g.member, nil, sooth.Sort{}, in.command), nil
		}
	}
}

// defineInstances gives the solver the datatypes that have been named, with those that they need.
func (p *parser) defineInstances() {
	if len(p.undefined) == 0 || p.isDeclaring {
		return
	}
	var datatypes []sooth.Datatype
	for i, declared := 0, len(p.undefined); i < len(p.undefined); i++ {
		if i == declared+mostInstances {
			p.failUnsupported(fmt.Sprintf("a datatype that needs more than %d others", mostInstances))
		}
		next := p.undefined[i]
		d, instance := p.sorts[next.constructor-1].datatype, sooth.Datatype{Sort: next.sort}
		for _, v := range d.variants {
			variant := sooth.Variant{Name: v.Name}
			for _, field := range v.Fields {
				if len(next.args) > 0 {
					field.Sort = p.substituteSort(field.Sort, d.parameters, next.args)
				}
				p.check(p.scanner.Position(), field.Sort.Err())
				variant.Fields = append(variant.Fields, field)
			}
			instance.Variants = append(instance.Variants, variant)
		}
		datatypes = append(datatypes, instance)
	}
	p.undefined = nil
	p.timed(p.scanner.Position(), func(context.Context) error {
		if err := p.solver.DefineDatatypes(datatypes...); err != nil {
			return refusal{err} // cvc5 lets a datatype index its own arrays
		}
		return nil
	})
}
