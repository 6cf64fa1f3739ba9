package verify

import "slices"

// classes is a union-find structure over terms that are equal if the clause at
// hand is false. A constant is always the root of its class.
type classes struct {
	*terms
	parents map[term]term
	apart   [][]term // lists of terms that differ pairwise
	clash   bool     // two different constants are in one class
}

func (e *classes) find(t term) term {
	root := t
	for parent, ok := e.parents[root]; ok; parent, ok = e.parents[root] {
		root = parent
	}
	for t != root {
		t, e.parents[t] = e.parents[t], root
	}
	return root
}

func (e *classes) same(a, b term) bool { return a == b || e.find(a) == e.find(b) }

func (e *classes) merge(a, b term) {
	e.join(a, b)
	if e.sort(a) == boolSort {
		e.join(a.not(), b.not())
	}
}

func (e *classes) join(a, b term) {
	switch a, b = e.find(a), e.find(b); {
	case a == b:
	case !e.isValue(a):
		e.parents[a] = b
	case !e.isValue(b):
		e.parents[b] = a
	default:
		e.clash = true
	}
}

func (e *classes) suppose(literal term) {
	e.merge(literal, truth)
	switch n := e.node(literal); {
	case n.op == opEqual && !literal.negated():
		e.merge(n.args[0], n.args[1])
	case n.op == opEqual || n.op == opDistinct && !literal.negated():
		e.apart = append(e.apart, n.args)
	}
}

// roots returns the classes of some terms, sorted.
func (e *classes) roots(list []term) []term {
	roots := make([]term, len(list))
	for at, t := range list {
		roots[at] = e.find(t)
	}
	slices.Sort(roots)
	return roots
}

func (e *classes) hasRepeat(list []term) bool {
	if len(list) == 2 {
		return e.same(list[0], list[1])
	}
	return len(slices.Compact(e.roots(list))) < len(list)
}

// equality checks a clause by following a list of inferences about equal terms.
func (c *checker) equality(literals []term) {
	e := classes{terms: c.terms, parents: map[term]term{}}
	for _, l := range literals {
		e.suppose(l.not())
	}
	for word := c.line.word(); len(word) > 0; word = c.line.word() {
		switch word[0] {
		case 'c':
			e.congruence(c.term(word[1:]), c.term(c.line.word()))
		case 'd':
			e.evaluate(c.term(word[1:]).positive())
		case 'p':
			e.path(c.term(word[1:]), c.arguments())
		case 'y':
			e.cycle(append([]term{c.term(word[1:])}, c.arguments()...))
		default:
			premise := c.premise(word)
			require(len(premise) == 1, "a premise is not a unit clause")
			e.suppose(premise[0])
		}
	}
	require(e.clash || slices.ContainsFunc(e.apart, e.hasRepeat), "the equalities lead to no conflict")
}

func (e *classes) congruence(a, b term) {
	m, n := e.node(a), e.node(b)
	require(m.op == n.op && m.payload == n.payload && a.negated() == b.negated(), "congruent terms have different functions")
	require(m.op != opWitness, "a witness is no function of its formula's value")
	if m.op == opEqual || m.op == opDistinct {
		require(e.clash || slices.Equal(e.roots(m.args), e.roots(n.args)), "congruent terms have different arguments")
	} else {
		require(e.clash || slices.EqualFunc(m.args, n.args, e.same), "congruent terms have different arguments")
	}
	e.merge(a, b)
}

// evaluate applies the meaning of the operator at the top of t.
func (e *classes) evaluate(t term) {
	switch n := *e.node(t); {
	case n.op == opIte && e.same(n.args[0], falsity):
		e.merge(t, n.args[2])
	case n.op == opIte && (e.same(n.args[0], truth) || e.same(n.args[1], n.args[2])):
		e.merge(t, n.args[1])
	case n.op == opEqual && e.hasRepeat(n.args):
		e.merge(t, truth)
	case n.op == opDistinct && e.hasRepeat(n.args):
		e.merge(t, falsity)
	case n.op == opDiff && e.same(e.make(opSelect, n.args[0], t), e.make(opSelect, n.args[1], t)):
		e.merge(n.args[0], n.args[1])
	case n.op == opConstruct:
		e.takeApart(t)
	default:
		require(e.clash, "the classes do not settle a term")
	}
}

// path equates the values of two reads at one index, if stores to other
// indices lead from the array of the first to that of the last.
func (e *classes) path(index term, path []term) {
	require(len(path) >= 2, "a path is too short")
	if e.clash {
		return
	}
	first, last := path[0], path[len(path)-1]
	array, value := e.read(first, index)
	end, otherValue := e.read(last, index)
	indexSort, _ := e.sorts.arrayParts(e.sort(array))
	// Between constant arrays any index will do, and a large sort has one that no store writes.
	isFree := e.node(first).op == opConstArray && e.node(last).op == opConstArray && int64(len(path)-2) < e.sorts.leastSize(indexSort)
	if !isFree {
		e.requireSort(indexSort, index)
	}
	differs := e.differingFrom(index)
	for _, store := range path[1 : len(path)-1] {
		args := e.argsOf(store, opStore)
		require(args != nil, "a step of a path is no store")
		require(isFree || differs(args[1]), "a store on a path may write the index")
		if e.same(array, store) {
			array = args[0]
		} else {
			require(e.same(array, args[0]), "a path has a gap")
			array = store
		}
	}
	require(e.same(array, end), "a path has a gap")
	e.merge(value, otherValue)
}

// read returns an array and its value at the index, as a select, a store or a constant array shows it.
func (e *classes) read(t, index term) (array, value term) {
	n := e.node(t)
	switch {
	case n.op == opConstArray:
		return t, n.args[0]
	case n.op == opSelect && e.same(n.args[1], index):
		return n.args[0], t.positive()
	}
	require(n.op == opStore && e.same(n.args[1], index), "the end of a path is no read at its index")
	return t, n.args[2]
}

func (e *classes) differingFrom(t term) func(term) bool {
	root, others := e.find(t), map[term]bool{}
	for _, list := range e.apart {
		if slices.ContainsFunc(list, func(member term) bool { return e.find(member) == root }) {
			for _, member := range list {
				others[e.find(member)] = true
			}
		}
	}
	return func(other term) bool {
		other = e.find(other)
		return other != root && (others[other] || e.isValue(other) && e.isValue(root))
	}
}
