package verify

import "slices"

// A value of a datatype is a finite tree of constructors. A tester is an equation
// on the tag, and a field of another constructor is some function of the value.

// A datatype is a declaration, of which each instance is a sort.
type datatype struct {
	head       constructor
	parameters []sortID   // stand-ins
	variants   [][]sortID // the fields of each
	isSound    bool       // it has no parameters, and is known to be well founded
}

// variants returns the fields of each constructor of an instance.
func (s *sortTable) variants(sort sortID) [][]sortID {
	info := s.infos[sort]
	d := s.datatypes[info.head]
	if require(d != nil, "a sort is no datatype"); info.fields != nil {
		return info.fields
	}
	by := map[sortID]sortID{}
	for at, parameter := range d.parameters {
		by[parameter] = info.args[at]
	}
	variants := make([][]sortID, len(d.variants))
	for at, fields := range d.variants {
		for _, field := range fields {
			variants[at] = append(variants[at], s.substitute(field, by))
		}
	}
	s.infos[sort].fields = variants
	return variants
}

func (s *sortTable) variant(sort sortID, position int) []sortID {
	variants := s.variants(sort)
	require(position < len(variants), "a datatype has no such constructor")
	return variants[position]
}

func (ts *terms) memberSort(op operator, p payload, args []term) sortID {
	switch op {
	case opConstruct:
		fields := ts.sorts.variant(sortID(p.high()), p.low())
		require(len(args) == len(fields), "a constructor has the wrong number of arguments")
		for at, arg := range args {
			ts.requireSort(fields[at], arg)
		}
		return sortID(p.high())
	case opField:
		fields := ts.sorts.variant(ts.sort(args[0]), p.high())
		require(p.low() < len(fields), "a constructor has no such field")
		return fields[p.low()]
	}
	ts.sorts.variants(ts.sort(args[0]))
	return intSort
}

func (ts *terms) hasVariant(t term, position int) term {
	return ts.equal(ts.make(opTag, t), ts.integer(int64(position)))
}

// fieldsOf returns those that t has if it is of a variant.
func (ts *terms) fieldsOf(t term, position int) (fields []term) {
	for field := range ts.sorts.variant(ts.sort(t), position) {
		fields = append(fields, ts.intern(opField, pair(position, field), []term{t}))
	}
	return fields
}

// defineTag says that a value is of some variant.
func (c *checker) defineTag(tag term) {
	t := c.node(tag).args[0]
	var cases []term
	for position := range c.sorts.variants(c.sort(t)) {
		cases = append(cases, c.hasVariant(t, position))
	}
	c.valid(cases...)
}

// defineVariant says that a value is of a variant just if that constructor makes it of its fields.
func (c *checker) defineVariant(tag term, position int) {
	t := c.node(tag).args[0]
	isMade := c.equal(t, c.intern(opConstruct, pair(c.sort(t), position), c.fieldsOf(t, position)))
	c.defineOr(c.hasVariant(t, position), isMade)
}

// takeApart gives a constructed term its tag and its fields.
func (e *classes) takeApart(t term) {
	n := *e.node(t)
	e.merge(e.make(opTag, t), e.integer(int64(n.payload.low())))
	for at, field := range e.fieldsOf(t, n.payload.low()) {
		e.merge(field, n.args[at])
	}
}

// cycle finds a conflict in constructed terms of which each has the next, and the last the first, for a field.
func (e *classes) cycle(constructed []term) {
	for at, t := range constructed {
		isNext := func(field term) bool { return e.same(field, constructed[(at+1)%len(constructed)]) }
		require(e.clash || slices.ContainsFunc(e.argsOf(t, opConstruct), isNext), "a cycle has a gap")
	}
	e.clash = true
}

// mostInstances ends the walk over a declaration such as T(X) = c(T(T(X))).
const mostInstances = 1 << 13

// partsOf lists a sort and those that its values are made of, as far as they need a look.
func (s *sortTable) partsOf(root sortID) []sortID {
	parts, isListed := []sortID{root}, map[sortID]bool{root: true}
	for at := 0; at < len(parts); at++ {
		if len(parts) > mostInstances {
			refuse("a datatype needs too many others")
		}
		var next []sortID
		if info := s.infos[parts[at]]; info.head == arrayConstructor {
			next = info.args
		} else if d := s.datatypes[info.head]; d != nil && !d.isSound {
			next = slices.Concat(s.variants(parts[at])...)
		}
		for _, part := range next {
			if !isListed[part] {
				isListed[part], parts = true, append(parts, part)
			}
		}
	}
	return parts
}

// requireWellFounded refuses a datatype that has no value, or that is part of the index of one of its own arrays.
func (s *sortTable) requireWellFounded(sort sortID) {
	parts, hasValue := s.partsOf(sort), map[sortID]bool{}
	isEmpty := func(part sortID) bool { return !hasValue[part] }
	isBuildable := func(fields []sortID) bool { return !slices.ContainsFunc(fields, isEmpty) }
	for before := -1; before < len(hasValue); {
		before = len(hasValue)
		for _, part := range slices.Backward(parts) {
			switch info := s.infos[part]; {
			case info.head == arrayConstructor && isEmpty(info.args[1]):
			case s.datatypes[info.head] == nil || s.datatypes[info.head].isSound || slices.ContainsFunc(s.variants(part), isBuildable):
				hasValue[part] = true
			}
		}
	}
	isIndexedByIt := func(part sortID) bool {
		return s.infos[part].head == arrayConstructor && slices.Contains(s.partsOf(s.infos[part].args[0]), sort)
	}
	if isEmpty(sort) || slices.ContainsFunc(parts, isIndexedByIt) {
		refuse("a datatype is not well founded")
	}
}
