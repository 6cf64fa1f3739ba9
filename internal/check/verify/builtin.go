package verify

// A builtin reduces an operator of SMT-LIB to the checker's own. It may
// overwrite its arguments.
type builtin struct {
	of          theories // a logic with one of them bars declaring the name
	typing      typing
	least, most int // arguments
	build       func(ts *terms, args []term) term
}

// A typing says what the sorts of an application in a script are, beyond what its term shows.
type typing uint8

const (
	logical    typing = iota // it takes formulas
	alike                    // it takes terms of one sort
	branches                 // it takes a formula and such terms, and is Real if one is
	numeric                  // it takes numbers
	widest                   // it takes numbers, and is Real if one is
	alwaysReal               // it takes numbers, and is Real
	onlyInts                 // it takes no Real
	power                    // it takes numbers, and is Real also if the exponent is negative
	access                   // it takes what the array's sort says
	words                    // it takes and gives what its term shows
)

const many = 1 << 30

var builtins = map[string]builtin{
	"true":     {core, logical, 0, 0, func(*terms, []term) term { return truth }},
	"false":    {core, logical, 0, 0, func(*terms, []term) term { return falsity }},
	"not":      {core, logical, 1, 1, func(ts *terms, args []term) term { return ts.negateAll(args)[0] }},
	"or":       {core, logical, 0, many, (*terms).or},
	"and":      {core, logical, 0, many, (*terms).and},
	"=>":       {core, logical, 2, many, (*terms).implies},
	"implies":  {0, logical, 2, many, (*terms).implies},
	"xor":      {core, logical, 1, many, (*terms).xor},
	"=":        {core, alike, 2, many, chainable(binary(opEqual))},
	"iff":      {0, alike, 2, many, chainable(binary(opEqual))},
	"distinct": {core, alike, 0, many, (*terms).distinct},
	"ite":      {core, branches, 3, 3, plain(opIte)},
	"+":        {numbers, widest, 0, many, associative(opAdd, 0)},
	"*":        {numbers, widest, 0, many, associative(opMultiply, 1)},
	"-":        {numbers, widest, 1, many, (*terms).minus},
	"/":        {reals, alwaysReal, 2, many, leftAssociative(binary(opDivide))},
	"div":      {ints, onlyInts, 2, many, leftAssociative(binary(opQuotient))},
	"mod":      {ints, onlyInts, 2, 2, plain(opRemainder)},
	"abs":      {ints, widest, 1, 1, (*terms).abs},
	"to_real":  {intsAndReals, alwaysReal, 1, 1, associative(opAdd, 0)},
	"to_int":   {intsAndReals, numeric, 1, 1, plain(opFloor)},
	"is_int":   {intsAndReals, numeric, 1, 1, func(ts *terms, args []term) term { return ts.make(opAtMost, args[0], ts.make(opFloor, args[0])) }},
	"<=":       {numbers, numeric, 2, many, chainable(binary(opAtMost))},
	">=":       {numbers, numeric, 2, many, chainable(func(ts *terms, a, b term) term { return ts.make(opAtMost, b, a) })},
	"<":        {numbers, numeric, 2, many, chainable(func(ts *terms, a, b term) term { return ts.make(opAtMost, b, a).not() })},
	">":        {numbers, numeric, 2, many, chainable(func(ts *terms, a, b term) term { return ts.make(opAtMost, a, b).not() })},
	"select":   {arrays, access, 2, many, leftAssociative(binary(opSelect))},
	"store":    {arrays, access, 3, many, (*terms).store},
	"if":       {0, branches, 3, 3, plain(opIte)},
	"rem":      {0, onlyInts, 2, 2, (*terms).rem},
	"^":        {0, power, 2, 2, (*terms).power},
}

func builtinNamed(name string) (b builtin, isKnown bool) {
	if b, isKnown = builtins[name]; !isKnown {
		b, isKnown = wordBuiltins[name]
	}
	return b, isKnown
}

func (b builtin) apply(ts *terms, args []term) term {
	require(b.least <= len(args) && len(args) <= b.most, "an operator has the wrong number of arguments")
	return b.build(ts, args)
}

func plain(op operator) func(*terms, []term) term {
	return func(ts *terms, args []term) term { return ts.make(op, args...) }
}

func binary(op operator) func(ts *terms, a, b term) term {
	return func(ts *terms, a, b term) term { return ts.make(op, a, b) }
}

func associative(op operator, identity int64) func(*terms, []term) term {
	return func(ts *terms, args []term) term {
		switch len(args) {
		case 0:
			return ts.integer(identity)
		case 1:
			ts.requireSort(realSort, args[0])
			return args[0]
		}
		return ts.make(op, args...)
	}
}

func leftAssociative(join func(ts *terms, a, b term) term) func(*terms, []term) term {
	return func(ts *terms, args []term) term {
		left := args[0]
		for _, right := range args[1:] {
			left = join(ts, left, right)
		}
		return left
	}
}

func chainable(relate func(ts *terms, a, b term) term) func(*terms, []term) term {
	return func(ts *terms, args []term) term {
		for at := range len(args) - 1 {
			args[at] = relate(ts, args[at], args[at+1])
		}
		return ts.and(args[:len(args)-1])
	}
}

func (ts *terms) negateAll(args []term) []term {
	ts.requireSort(boolSort, args...)
	for at := range args {
		args[at] = args[at].not()
	}
	return args
}

func (ts *terms) or(args []term) term {
	switch len(args) {
	case 0:
		return falsity
	case 1:
		ts.requireSort(boolSort, args[0])
		return args[0]
	}
	return ts.make(opOr, args...)
}

func (ts *terms) and(args []term) term { return ts.or(ts.negateAll(args)).not() }

func (ts *terms) implies(args []term) term {
	ts.negateAll(args[:len(args)-1])
	return ts.or(args)
}

func (ts *terms) xor(args []term) term {
	ts.requireSort(boolSort, args...)
	return leftAssociative(func(ts *terms, p, q term) term { return ts.make(opEqual, p, q).not() })(ts, args)
}

func (ts *terms) distinct(args []term) term {
	switch {
	case len(args) < 2:
		return truth
	case len(args) == 2:
		return ts.make(opEqual, args...).not()
	case ts.commonSort(args) == boolSort:
		return falsity
	}
	return ts.make(opDistinct, args...)
}

func (ts *terms) equal(a, b term) term { return ts.make(opEqual, a, b) }

func (ts *terms) atMost(a, b term) term { return ts.make(opAtMost, a, b) }

func (ts *terms) negative(t term) term { return ts.make(opMultiply, ts.integer(-1), t) }

func (ts *terms) minus(args []term) term {
	if len(args) == 1 {
		return ts.negative(args[0])
	}
	for at := 1; at < len(args); at++ {
		args[at] = ts.negative(args[at])
	}
	return ts.make(opAdd, args...)
}

func (ts *terms) abs(args []term) term {
	return ts.make(opIte, ts.make(opAtMost, ts.integer(0), args[0]), args[0], ts.negative(args[0]))
}
