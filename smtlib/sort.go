package smtlib

import (
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// maxSortNesting lets sorts, unlike terms, be read by recursion.
const maxSortNesting = 4096

func (p *parser) nextSort() sooth.Sort {
	p.scanner.Next()
	return p.sort()
}

// sort reads the sort that begins with the token at hand.
func (p *parser) sort() sooth.Sort {
	sort := p.nestedSort(0)
	p.defineInstances()
	return sort
}

func (p *parser) nestedSort(depth int) sooth.Sort {
	s := p.scanner
	at := s.Position()
	p.spend(1)
	switch {
	case s.Kind == scan.Symbol:
		return p.applySort(p.sortName(), nil, at)
	case s.Kind != scan.Open:
		p.failExpecting("a sort")
	case depth >= maxSortNesting:
		p.failUnsupported(fmt.Sprintf("a sort nested deeper than the limit of %d", maxSortNesting))
	}
	if p.symbol("the name of a sort") == nameIndexed {
		return p.indexedSort(at)
	}
	name := p.sortName()
	var args []sooth.Sort
	for p.more() {
		args = append(args, p.nestedSort(depth+1))
	}
	return p.applySort(name, args, at)
}

// sortName returns the symbol at hand, which has to be known as a sort.
func (p *parser) sortName() scan.Name {
	name := p.scanner.Name
	if _, ok := p.sortParameters[name]; ok {
		return name
	}
	if known := p.meaning(name).sort; known != 0 {
		p.checkNotRefused(name, p.sorts[known-1].refusal)
	} else if _, isOpaque := opaqueArity(p.names.Text(name)); isBuiltinSort(name) || isOpaque {
		return name
	} else if p.unknownSort != nil && foreignFeature(p.names.Text(name), false) == "" {
		p.unknownSort(name)
	} else {
		p.failUnknown("sort", name)
	}
	return name
}

func (p *parser) applySort(name scan.Name, args []sooth.Sort, at scan.Position) sooth.Sort {
	takes := func(arity int) {
		if len(args) != arity {
			p.failAt(at, "the sort %s takes %s, found %d", p.spell(name), countOf(arity, "argument"), len(args))
		}
	}
	sort, isParameter := p.sortParameters[name]
	switch known := p.meaning(name).sort; {
	case isParameter:
		takes(0)
	case known != 0:
		named := &p.sorts[known-1]
		if len(args) == 0 && p.isDeclaring && named.datatype != nil && named.datatype.isOldForm {
			args = named.datatype.parameters
		}
		takes(named.arity)
		if sort = named.sort; len(named.parameters) > 0 {
			sort = p.substituteSort(sort, named.parameters, args)
		} else if named.arity > 0 {
			sort = p.instantiate(known, args)
		}
	case name == nameArray:
		takes(max(2, len(args)))
		sort = args[len(args)-1]
		for _, index := range slices.Backward(args[:len(args)-1]) { // z3 allows several
			sort = p.solver.ArraySort(index, sort)
		}
	case !isBuiltinSort(name):
		arity, _ := opaqueArity(p.names.Text(name))
		takes(arity)
		sort = p.opaqueSort(p.names.Text(name), args...)
	default:
		takes(0)
		sort = p.simpleSort(name)
	}
	p.check(at, sort.Err())
	return sort
}

func (p *parser) simpleSort(name scan.Name) sooth.Sort {
	switch name {
	case nameBool:
		return sooth.BoolSort()
	case nameInt:
		p.logic.realNumerals = false // the script goes beyond its logic
		return sooth.IntSort()
	default:
		return sooth.RealSort()
	}
}

// instancesPerStep is how many instances can be searched in the time that a token takes.
const instancesPerStep = 32

func (p *parser) instantiate(constructor ref, args []sooth.Sort) sooth.Sort {
	p.spend(len(p.instances) / instancesPerStep)
	for _, known := range p.instances {
		if known.constructor == constructor && slices.Equal(known.args, args) {
			return known.sort
		}
	}
	sort := p.solver.NewSort(p.solverName(p.sorts[constructor-1].name), args...)
	if sort.Err() == nil {
		if p.instances = append(p.instances, instance{constructor, args, sort}); p.sorts[constructor-1].datatype != nil {
			p.undefined = append(p.undefined, instance{constructor, args, sort})
		}
	}
	return sort
}

func (p *parser) substituteSort(sort sooth.Sort, from, to []sooth.Sort) sooth.Sort {
	p.spend(1 + len(p.instances)/instancesPerStep)
	if i := slices.Index(from, sort); i >= 0 {
		return to[i]
	}
	if index, element, ok := sort.Array(); ok {
		return p.solver.ArraySort(p.substituteSort(index, from, to), p.substituteSort(element, from, to))
	}
	substituted := func(args []sooth.Sort) []sooth.Sort {
		args = slices.Clone(args)
		for k, arg := range args {
			args[k] = p.substituteSort(arg, from, to)
		}
		return args
	}
	if known, ok := p.instanceOf(sort); ok {
		return p.instantiate(known.constructor, substituted(known.args))
	}
	if known, ok := p.opaqueOf(sort); ok {
		return p.opaqueSort(known.name, substituted(known.args)...)
	}
	return sort
}

func (p *parser) instanceOf(sort sooth.Sort) (found instance, ok bool) {
	if i := slices.IndexFunc(p.instances, func(known instance) bool { return known.sort == sort }); i >= 0 {
		return p.instances[i], true
	}
	return found, false
}

// newSortName reads the name of a sort to be.
func (p *parser) newSortName() scan.Name {
	name := p.binder("a new name")
	p.claimSort(name)
	return name
}

func (p *parser) claimSort(name scan.Name) {
	if p.isDeclaredSort(name) || isBuiltinSort(name) && p.isTaken(name) {
		p.fail("the sort %s is already declared", p.spell(name))
	}
	p.claims = append(p.claims, claim{name, true})
}

func (in *Interpreter) declareSort() {
	name := in.newSortName()
	var named namedSort
	if in.more() {
		named.arity = int(min(in.count("the number of the sort's arguments"), maxSortNesting))
		in.close()
	}
	if named.arity == 0 {
		named.sort = in.solver.NewSort(in.solverName(name))
	}
	in.bindSort(name, named)
}

func (in *Interpreter) defineSort() {
	name := in.newSortName()
	in.expect(scan.Open, "a list of parameters")
	in.scanner.Next()
	named := namedSort{parameters: in.readSortParameters()}
	named.sort, named.arity = in.nextSort(), len(named.parameters)
	in.sortParameters = nil
	in.close()
	in.bindSort(name, named)
}

// readSortParameters reads from the token at hand to the end of its list, and brings a stand-in for each into scope.
func (p *parser) readSortParameters() (parameters []sooth.Sort) {
	p.sortParameters = map[scan.Name]sooth.Sort{}
	for s := p.scanner; s.Kind != scan.Close; s.Next() {
		if _, repeated := p.sortParameters[s.Name]; repeated || s.Kind != scan.Symbol {
			p.failExpecting("a new parameter")
		}
		p.sortParameters[s.Name] = p.solver.NewSort(p.names.Text(s.Name))
		parameters = append(parameters, p.sortParameters[s.Name])
	}
	return parameters
}
