package verify

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// This file reads the declarations of datatypes, and the terms that use their members.

// A member is a constructor or a selector, in every instance of its datatype.
type member struct {
	*datatype
	variant int
	field   int // -1 for the constructor
}

// A block is the datatypes of one command. In z3's old form they share their
// parameters, and a field may name a later one.
type block struct {
	datatypes  []*datatype
	isOldForm  bool
	parameters []sortID
	forward    map[scan.Name]*datatype
}

func (p *parser) declareDatatypes(areSeveral bool) {
	s, b := p.scanner, &block{forward: map[scan.Name]*datatype{}}
	if p.block = b; !areSeveral {
		name := p.newName(sortSpace)
		p.readDatatype(func(arity int) *datatype { return p.newDatatype(name, arity) })
	} else if p.expect(scan.Open); s.Next() == scan.Open {
		p.standardDatatypes()
	} else {
		p.oldDatatypes()
	}
	p.close()
	p.block, p.sortParameters = nil, nil
	for _, d := range b.datatypes {
		p.terms.spend(len(b.datatypes))
		p.terms.sorts.requireWellFounded(p.terms.sorts.apply(d.head, d.parameters))
	}
	for _, d := range b.datatypes {
		d.isWellFounded = len(d.parameters) == 0
	}
}

func (p *parser) newDatatype(name key, arity int) *datatype {
	const mostDatatypes = 1000 // as the solver has it
	if len(p.block.datatypes) >= mostDatatypes || arity > maxSortSize {
		refuse("a declaration is too large")
	}
	d := &datatype{head: p.terms.sorts.newConstructor(), parameters: make([]sortID, arity)}
	p.terms.sorts.datatypes[d.head], p.block.datatypes = d, append(p.block.datatypes, d)
	p.bind(name, &definition{head: d.head, arity: arity})
	return d
}

func (p *parser) standardDatatypes() {
	for s := p.scanner; s.Kind != scan.Close; p.more() {
		require(s.Kind == scan.Open, "expected a sort and its arity")
		name := p.newName(sortSpace)
		s.Next()
		p.newDatatype(name, int(min(p.count(), maxSortSize+1)))
		p.close()
	}
	p.expect(scan.Open)
	for _, d := range p.block.datatypes {
		p.readDatatype(func(arity int) *datatype {
			require(arity == len(d.parameters), "a datatype has the wrong number of parameters")
			return d
		})
	}
	p.close()
}

// readDatatype reads a list of constructors, which may stand in a par.
func (p *parser) readDatatype(declared func(arity int) *datatype) {
	p.expect(scan.Open)
	if p.sortParameters = nil; p.scanner.Next() != scan.Symbol || p.names.Text(p.scanner.Name) != "par" {
		p.readVariants(declared(0))
		return
	}
	p.expect(scan.Open)
	require(p.more(), "expected a parameter")
	parameters := p.readSortParameters()
	d := declared(len(parameters))
	d.parameters = parameters
	p.expect(scan.Open)
	p.more()
	p.readVariants(d)
	p.close()
}

// readVariants reads from the token at hand to the end of its list.
func (p *parser) readVariants(d *datatype) {
	s := p.scanner
	declare := func(field int) {
		require(s.Kind == scan.Symbol && !p.isReserved(), "expected a new name")
		name := key{s.Name, functionSpace}
		p.requireFree(name)
		p.bind(name, &definition{member: &member{d, len(d.variants), field}})
	}
	for require(s.Kind != scan.Close, "expected a constructor"); s.Kind != scan.Close; p.more() {
		hasFields := s.Kind == scan.Open && p.more()
		var fields []sortID
		for declare(-1); hasFields && p.more(); p.close() {
			require(s.Kind == scan.Open && p.more(), "expected a field")
			declare(len(fields))
			fields = append(fields, p.nextSort())
		}
		d.variants = append(d.variants, fields)
	}
}

func (p *parser) oldDatatypes() {
	b := p.block
	b.isOldForm, b.parameters = true, p.readSortParameters()
	for p.expect(scan.Open); p.more(); {
		require(p.scanner.Kind == scan.Open, "expected a datatype")
		name := p.binder()
		if b.forward[name] == nil {
			p.forwardDatatype(name)
		}
		d := b.forward[name]
		delete(b.forward, name)
		p.more()
		p.readVariants(d)
	}
	require(len(b.forward) == 0, "a sort is unknown")
}

// forwardDatatype takes an unknown sort for one that the old form has yet to define.
func (p *parser) forwardDatatype(name scan.Name) *definition {
	if p.block == nil || !p.block.isOldForm {
		fail("the sort %s is unknown", p.quoted(name))
	}
	k := key{name, sortSpace}
	p.requireFree(k)
	d := p.newDatatype(k, len(p.block.parameters))
	d.parameters, p.block.forward[name] = p.block.parameters, d
	return p.lookUp(k)
}

// memberNamed returns nil if the name means something else.
func (p *parser) memberNamed(name scan.Name) *member {
	if d := p.lookUp(key{name, functionSpace}); d != nil {
		return d.member
	}
	return nil
}

// indexedMember reads the rest of (_ is nil), z3's (_ is (nil () List)), or (_ update head).
func (p *parser) indexedMember(isConstructor bool) *member {
	s := p.scanner
	hasSignature := s.Next() == scan.Open && p.more()
	require(s.Kind == scan.Symbol, "expected a member of a datatype")
	m := p.memberNamed(s.Name)
	require(m != nil && isConstructor == (m.field < 0), "expected another member of a datatype")
	require(!hasSignature || s.SkipTo(s.Depth-1), unclosed)
	p.close()
	return m
}

// subject returns the first of so many arguments, which has to be of a member's datatype.
func (p *parser) subject(m *member, args []operand, count int) term {
	require(len(args) == count, "a function has the wrong number of arguments")
	require(p.terms.sorts.infos[args[0].sort].head == m.head, wrongSort)
	return args[0].term
}

func (p *parser) test(m *member, args []operand) operand {
	require(m.field < 0, "a tester names no constructor")
	return operand{p.terms.hasVariant(p.subject(m, args, 1), m.variant), boolSort}
}

// update replaces a field, if the value has it.
func (p *parser) update(m *member, args []operand) operand {
	ts, t := p.terms, p.subject(m, args, 2)
	fields := ts.fieldsOf(t, m.variant)
	fields[m.field] = p.convert(args[1], ts.sort(fields[m.field])).term
	return operand{ts.make(opIte, ts.hasVariant(t, m.variant), ts.intern(opConstruct, pair(args[0].sort, m.variant), fields), t), args[0].sort}
}

func (p *parser) callMember(m *member, args []operand) operand {
	if m.field < 0 {
		return p.construct(m, p.inferInstance(m, args), args)
	}
	field := p.terms.intern(opField, pair(m.variant, m.field), []term{p.subject(m, args, 1)})
	return operand{field, p.terms.sort(field)}
}

func (p *parser) construct(m *member, sort sortID, args []operand) operand {
	require(m.field < 0 && p.terms.sorts.infos[sort].head == m.head, wrongSort)
	fields := p.terms.sorts.variant(sort, m.variant)
	for at, arg := range args[:min(len(args), len(fields))] {
		p.convert(arg, fields[at])
	}
	return operand{p.terms.intern(opConstruct, pair(sort, m.variant), p.termsOf(args)), sort}
}

// inferInstance finds the parameters in the sorts of a constructor's arguments. Where
// some are missing there, it takes as z3 does the one instance in scope that fits. The
// table of sorts will not do for those, since a proof adds to it.
func (p *parser) inferInstance(m *member, args []operand) sortID {
	const unknown sortID = -1
	sorts, found := &p.terms.sorts, slices.Repeat([]sortID{unknown}, len(m.parameters))
	var unify func(pattern, sort sortID)
	unify = func(pattern, sort sortID) {
		if at := slices.Index(m.parameters, pattern); at >= 0 && (found[at] == unknown || found[at].fits(sort)) {
			found[at] = sort
		} else if a, b := sorts.infos[pattern], sorts.infos[sort]; at < 0 && a.head == b.head {
			for part := range a.args {
				unify(a.args[part], b.args[part])
			}
		}
	}
	for at, field := range m.variants[m.variant][:min(len(args), len(m.variants[m.variant]))] {
		unify(field, args[at].sort)
	}
	if !slices.Contains(found, unknown) {
		return p.noteSort(sorts.apply(m.head, found))
	}
	var fitting []sortID
	agrees := func(wanted, arg sortID) bool {
		return wanted == arg || wanted == unknown && !sorts.infos[arg].hasStandIn
	}
	for _, sort := range reachable(p.named, sorts.mentions) {
		if p.terms.spend(1); sorts.infos[sort].head == m.head && slices.EqualFunc(found, sorts.infos[sort].args, agrees) {
			fitting = append(fitting, sort)
		}
	}
	if len(fitting) != 1 {
		refuse("the sort of a constructor is ambiguous")
	}
	return fitting[0]
}

// match reads the rest of one as a chain of ites. z3 also takes (case pattern term), with no list around those.
func (p *parser) match() operand {
	s, subject := p.scanner, p.nextTerm()
	isCovered := make([]bool, len(p.terms.sorts.variants(subject.sort)))
	var tests, bodies []operand
	read := func() {
		hidden := len(p.hidden)
		tests = append(tests, operand{p.pattern(subject, isCovered), boolSort})
		bodies = append(bodies, p.nextTerm())
		p.unbindLocals(hidden)
		p.close()
	}
	isCase := func() bool { return s.Next() == scan.Symbol && p.names.Text(s.Name) == "case" }
	if p.expect(scan.Open); isCase() {
		for read(); p.more(); read() {
			require(s.Kind == scan.Open && isCase(), "expected a case")
		}
	} else {
		for ; s.Kind != scan.Close; p.more() {
			require(s.Kind == scan.Open, "expected a case")
			read()
		}
		p.close()
	}
	require(!slices.Contains(isCovered, false), "a match lacks a case")
	p.countBooleans(alike, bodies)
	result := bodies[len(bodies)-1]
	for at, body := range slices.Backward(bodies[:len(bodies)-1]) {
		result = p.operate(new(builtins["ite"]), []operand{tests[at], body, result})
	}
	return result
}

// pattern reads one, binds its variables, and returns the formula that the subject has its shape.
func (p *parser) pattern(subject operand, isCovered []bool) term {
	s, ts := p.scanner, p.terms
	hasFields := s.Next() == scan.Open && p.more()
	bind := func(value operand) {
		if require(s.Kind == scan.Symbol, "expected a variable"); !p.isWord("_") {
			p.bindLocal(s.Name, value, len(p.hidden))
		}
	}
	require(s.Kind == scan.Symbol, "expected a pattern")
	m := p.memberNamed(s.Name)
	isConstructor := m != nil && m.field < 0 && m.head == ts.sorts.infos[subject.sort].head
	if !hasFields && (!isConstructor || len(m.variants[m.variant]) > 0) {
		bind(subject)
		for at := range isCovered {
			isCovered[at] = true
		}
		return truth
	}
	if require(isConstructor, "expected a constructor"); hasFields {
		for _, field := range ts.fieldsOf(subject.term, m.variant) {
			s.Next()
			bind(operand{field, ts.sort(field)})
		}
		p.close()
	}
	isCovered[m.variant] = true
	return ts.hasVariant(subject.term, m.variant)
}
