package verify

import "slices"

// A value of a datatype is a finite tree of constructors. A tester is an equation
// on the tag, and a field of another constructor is some function of the value.

// A datatype is a declaration, of which each instance is a sort.
type datatype struct {
	head          constructor
	parameters    []sortID   // stand-ins
	variants      [][]sortID // the fields of each
	isWellFounded bool       // it has no parameters, and has passed that test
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

// reachable lists some sorts, and all that a relation leads to from them.
func reachable(roots []sortID, successors func(sortID) []sortID) (found []sortID) {
	isListed := map[sortID]bool{}
	for queue := slices.Clone(roots); len(queue) > 0; queue = queue[1:] {
		if len(found) > len(roots)+mostInstances {
			refuse("a datatype needs too many others")
		}
		if sort := queue[0]; !isListed[sort] {
			isListed[sort], found, queue = true, append(found, sort), append(queue, successors(sort)...)
		}
	}
	return found
}

// mentions returns the arguments of a sort, and the fields of an instance.
func (s *sortTable) mentions(sort sortID) []sortID {
	info := s.infos[sort]
	if len(info.args) == 0 || s.datatypes[info.head] == nil {
		return info.args
	}
	return append(slices.Concat(s.variants(sort)...), info.args...)
}

// partsOf lists a sort and those that its values are made of, as far as they need a look.
func (s *sortTable) partsOf(root sortID) []sortID {
	return reachable([]sortID{root}, func(sort sortID) []sortID {
		if info := s.infos[sort]; info.head == arrayConstructor {
			return info.args
		} else if d := s.datatypes[info.head]; d == nil || d.isWellFounded {
			return nil
		}
		return slices.Concat(s.variants(sort)...)
	})
}

// requireWellFounded refuses a datatype that has no value, or that needs an array which is part of its own index.
func (s *sortTable) requireWellFounded(sort sortID) {
	parts, hasValue := s.partsOf(sort), map[sortID]bool{}
	isEmpty := func(part sortID) bool { return !hasValue[part] }
	isBuildable := func(fields []sortID) bool { return !slices.ContainsFunc(fields, isEmpty) }
	for before := -1; before < len(hasValue); {
		before = len(hasValue)
		for _, part := range slices.Backward(parts) {
			switch info := s.infos[part]; {
			case info.head == arrayConstructor && isEmpty(info.args[1]):
			case s.datatypes[info.head] == nil || s.datatypes[info.head].isWellFounded || slices.ContainsFunc(s.variants(part), isBuildable):
				hasValue[part] = true
			}
		}
	}
	isOwnIndex := func(part sortID) bool {
		return s.infos[part].head == arrayConstructor && slices.Contains(s.partsOf(s.infos[part].args[0]), part)
	}
	if isEmpty(sort) || slices.ContainsFunc(parts, isOwnIndex) {
		refuse("a datatype is not well founded")
	}
}
