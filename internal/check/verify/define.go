package verify

import "math/big"

// define reads a line that defines a term.
func (c *checker) define() {
	l := &c.line
	l.kind, l.id = "term", l.natural(l.word())
	require(l.id == len(c.defined), "its number is not the next that is fresh")
	c.defined = append(c.defined, c.definition(l.word()))
}

func (c *checker) definition(word []byte) term {
	l := &c.line
	natural := func() int { return l.natural(l.word()) }
	fixed := func(op operator, p payload, count int) term {
		args := c.arguments()
		require(len(args) == count, "an operator has the wrong number of arguments")
		return c.intern(op, p, args)
	}
	switch string(word) {
	case "number":
		return c.number(l.rational(l.word()))
	case "sum":
		return c.weightedSum()
	case "apply":
		return c.intern(opApply, c.function(l.name()), c.arguments())
	case "const":
		value := c.term(l.word())
		return c.intern(opConstArray, payload(c.prefixSort()), []term{value})
	case "diff":
		return fixed(opDiff, 0, 2)
	case "variable":
		return c.newVariable(c.prefixSort())
	case "forall":
		body := c.formula(l.word())
		return c.forall(c.arguments(), body)
	case "witness":
		return fixed(opWitness, payload(natural()), 1)
	case "construct":
		return c.intern(opConstruct, pair(c.prefixSort(), natural()), c.arguments())
	case "field":
		return fixed(opField, pair(natural(), natural()), 1)
	case "tag":
		return fixed(opTag, 0, 1)
	case "word":
		return c.word(natural(), parseInteger(new(big.Int), l.word()))
	case "bit":
		at, bits := natural(), c.bits(c.term(l.word()))
		require(at < len(bits), "a term has no such bit")
		return bits[at]
	case "gate":
		table := natural()
		require(table < 1<<8, "a truth table has more than eight rows")
		return c.gate(truthTable(table), c.formula(l.word()), c.formula(l.word()), c.formula(l.word()))
	}
	if op, isIndexed := indexedWordOperators[string(word)]; isIndexed {
		indices := make([]*big.Int, op.indices)
		for at := range indices {
			indices[at] = big.NewInt(int64(natural()))
		}
		return op.build(c.terms, indices, c.term(l.word()))
	}
	b, isKnown := builtinNamed(string(word))
	if !isKnown {
		fail("%q is no operator", excerpt(word))
	}
	return b.apply(c.terms, c.arguments())
}

func (c *checker) function(name string) payload {
	d := c.script.meaning(c.script.names.Intern(name)).bound[functionSpace]
	if d == nil || d.isMacro || d.member != nil || d.state != usable {
		fail("the problem does not declare %q at check %d%s", name, c.script.checks, c.script.firstOmission())
	}
	return d.function
}

// arguments reads the rest of the line. The result is valid until the next call.
func (c *checker) arguments() []term {
	args := c.script.scratch[:0]
	for word := c.line.word(); len(word) > 0; word = c.line.word() {
		args = append(args, c.term(word))
	}
	c.script.scratch = args[:0]
	return args
}

func (c *checker) weightedSum() term {
	l := &c.line
	p := polynomial{constant: l.rational(l.word())}
	for word := l.word(); len(word) > 0; word = l.word() {
		p.monomials = append(p.monomials, monomial{l.rational(word), c.term(l.word())})
	}
	return c.termOf(p)
}

// prefixSort reads a sort. A bare word is the built-in one, whatever the script calls so.
func (c *checker) prefixSort() sortID {
	defer c.script.nest()()
	l := &c.line
	start := *l
	switch string(l.word()) {
	case "Bool":
		return boolSort
	case "Int":
		return intSort
	case "Real":
		return realSort
	case "BitVec":
		return c.sorts.ofWidth(l.natural(l.word()))
	case "Array":
		return c.sorts.arrayOf([]sortID{c.prefixSort(), c.prefixSort()})
	}
	*l = start
	name := c.script.names.Intern(l.name())
	var args []sortID
	for range l.natural(l.word()) {
		args = append(args, c.prefixSort())
	}
	return c.script.sortInProof(name, args)
}
