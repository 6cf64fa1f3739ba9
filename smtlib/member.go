package smtlib

import (
	"maps"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

type role uint8

const (
	constructs role = iota
	selects
)

// A member is a constructor or a selector, in every instance of its datatype.
type member struct {
	*datatype
	role               role
	constructor, field int
}

func (p *parser) isMember(name scan.Name, wanted role) bool {
	g := p.meaning(name).global
	return g != 0 && p.globals[g-1].member != nil && p.globals[g-1].member.role == wanted
}

// testedBy returns the constructor that a name such as is-nil speaks of, or 0.
func (p *parser) testedBy(name scan.Name) ref {
	constructor, isTester := strings.CutPrefix(p.names.Text(name), "is-")
	if !isTester || !p.isMember(p.names.Intern(constructor), constructs) {
		return 0
	}
	return p.meaning(p.names.Intern(constructor)).global
}

// indexedMember reads the rest of (_ is nil), or of z3's (_ is (nil () List)).
func (p *parser) indexedMember(wanted role, noun string) ref {
	s := p.scanner
	hasSignature := s.Next() == scan.Open
	if hasSignature {
		s.Next()
	}
	if g := p.meaning(s.Name).global; s.Kind == scan.Symbol && g != 0 && p.globals[g-1].origin == refused {
		p.checkNotRefused(s.Name, p.globals[g-1].callee.refusal)
	}
	if s.Kind != scan.Symbol || !p.isMember(s.Name, wanted) {
		p.failExpecting(noun)
	}
	target := p.meaning(s.Name).global
	if hasSignature && !s.SkipTo(s.Depth-1) {
		p.failExpecting(aClosing)
	}
	p.close()
	return target
}

// datatypeOf returns the declaration of which a sort is an instance, or nil.
func (p *parser) datatypeOf(sort sooth.Sort) *datatype {
	p.spend(len(p.instances) / instancesPerStep)
	if known, ok := p.instanceOf(sort); ok {
		return p.sorts[known.constructor-1].datatype
	}
	if sort.Err() == nil {
		for _, named := range slices.Backward(p.sorts) {
			if named.sort == sort && named.datatype != nil {
				return named.datatype
			}
		}
	}
	return nil
}

// constructors returns those of an instance. The solver would list them anew for each use.
func (d *datatype) constructors(instance sooth.Sort) []sooth.Constructor {
	if d.listed[instance] == nil {
		maps.DeleteFunc(d.listed, func(old sooth.Sort, _ []sooth.Constructor) bool { return old.Err() != nil })
		d.listed[instance] = instance.Constructors()
	}
	return d.listed[instance]
}

// constructorFor returns that of a member in the sort of the first of so many arguments.
func (p *parser) constructorFor(m *member, args []sooth.Term, count int, at scan.Position) sooth.Constructor {
	if len(args) != count {
		p.failAt(at, "%w: found %s, expected %d", sooth.ErrSort, countOf(len(args), "argument"), count)
	}
	sort, named := args[0].Sort(), &p.sorts[m.sort-1]
	if sort != named.sort && p.datatypeOf(sort) != m.datatype {
		p.failAt(at, "%w: the argument is %v, expected %s", sooth.ErrSort, sort, p.spell(named.name))
	}
	return m.constructors(sort)[m.constructor]
}

func (p *parser) test(m *member, args []sooth.Term, at scan.Position) sooth.Term {
	return p.constructorFor(m, args, 1, at).Test.Call(args...)
}

// update replaces a field, if the value has it.
func (p *parser) update(m *member, args []sooth.Term, at scan.Position) sooth.Term {
	c := p.constructorFor(m, args, 2, at)
	fields := make([]sooth.Term, len(c.Selectors))
	for i, selector := range c.Selectors {
		fields[i] = selector.Call(args[0])
	}
	fields[m.field] = args[1]
	return p.valid(p.solver.Ite(c.Test.Call(args[0]), c.Make.Call(fields...), args[0]), at)
}

// callMember takes the sort that the script ascribes to the result, or the zero Sort.
func (p *parser) callMember(m *member, args []sooth.Term, result sooth.Sort, at scan.Position) sooth.Term {
	switch {
	case m.role == selects:
		return p.constructorFor(m, args, 1, at).Selectors[m.field].Call(args...)
	case len(m.parameters) == 0:
		result = p.sorts[m.sort-1].sort
	case p.datatypeOf(result) != m.datatype:
		result = p.inferInstance(m, args, at)
	}
	return p.valid(m.constructors(result)[m.constructor].Make.Call(args...), at)
}

// inferInstance finds the parameters in the sorts of a constructor's arguments. Where
// some are missing there, it takes as z3 does the one instance that fits.
func (p *parser) inferInstance(m *member, args []sooth.Term, at scan.Position) sooth.Sort {
	variant, found := m.variants[m.constructor], make([]sooth.Sort, len(m.parameters))
	for i, arg := range args[:min(len(args), len(variant.Fields))] {
		p.unify(variant.Fields[i].Sort, arg.Sort(), m.parameters, found)
	}
	if !slices.Contains(found, sooth.Sort{}) {
		p.hasGuessed = p.hasGuessed || slices.Contains(found, sooth.IntSort()) // z3 may take an instance for Real
		sort := p.instantiate(m.sort, found)
		p.check(at, sort.Err())
		p.defineInstances()
		return sort
	}
	var fitting []sooth.Sort
	for _, known := range p.instances {
		agrees := func(wanted, arg sooth.Sort) bool { return wanted == arg || wanted == sooth.Sort{} && !p.isStandIn(arg) }
		if known.constructor == m.sort && slices.EqualFunc(found, known.args, agrees) {
			fitting = append(fitting, known.sort)
		}
	}
	if len(fitting) != 1 {
		name := p.spell(p.names.Intern(variant.Name))
		panic(failure{asRefusal(p.errorf(at, "the sort of %s is ambiguous, expected (as %s SORT)", name, name))})
	}
	return fitting[0]
}

// isStandIn reports whether a sort is or has a parameter of some declaration.
func (p *parser) isStandIn(sort sooth.Sort) bool {
	if index, element, isArray := sort.Array(); isArray {
		return p.isStandIn(index) || p.isStandIn(element)
	}
	if known, ok := p.instanceOf(sort); ok {
		return slices.ContainsFunc(known.args, p.isStandIn)
	}
	return slices.ContainsFunc(p.sorts, func(named namedSort) bool {
		return slices.Contains(named.parameters, sort) || named.datatype != nil && slices.Contains(named.datatype.parameters, sort)
	})
}

// unify notes what the parameters in a pattern are in a sort. A Real wins over an Int.
func (p *parser) unify(pattern, sort sooth.Sort, parameters, found []sooth.Sort) {
	if i := slices.Index(parameters, pattern); i >= 0 {
		if found[i] == (sooth.Sort{}) || fits(found[i], sort) {
			found[i] = sort
		}
		return
	}
	var patterns, parts []sooth.Sort
	if index, element, isArray := pattern.Array(); isArray {
		patterns = []sooth.Sort{index, element}
	} else if known, ok := p.instanceOf(pattern); ok {
		patterns = known.args
	}
	if index, element, isArray := sort.Array(); isArray {
		parts = []sooth.Sort{index, element}
	} else if known, ok := p.instanceOf(sort); ok {
		parts = known.args
	}
	for i := range min(len(patterns), len(parts)) {
		p.unify(patterns[i], parts[i], parameters, found)
	}
}
