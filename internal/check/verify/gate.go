package verify

// A truthTable is a function of three formulas. Bit r is its value where the
// formulas have the values of the bits of r, the first the lowest.
type truthTable uint8

const (
	andTable      truthTable = 0b1000_1000 // of the first two
	orTable       truthTable = 0b1110_1110
	xorTable      truthTable = 0b0110_0110
	parityTable   truthTable = 0b1001_0110
	majorityTable truthTable = 0b1110_1000
	iteTable      truthTable = 0b1101_1000
)

// rows has the table of each of the three formulas by itself.
var rows = [3]truthTable{0b1010_1010, 0b1100_1100, 0b1111_0000}

// of returns the table of f where each of its formulas is itself a table.
func (f truthTable) of(inputs [3]truthTable) (result truthTable) {
	for row := range 8 {
		holds := -(f >> row & 1)
		for at, input := range inputs {
			holds &= input ^ (truthTable(row>>at&1) - 1)
		}
		result |= holds
	}
	return result
}

// dependsOn reports whether one of the three formulas has a bearing on f.
func (f truthTable) dependsOn(at int) bool { return f&rows[at]>>(1<<at) != f&^rows[at] }

// gate returns a function of three formulas. There is one term for each function
// of the same formulas: its arguments are positive, in order and all needed, and
// it is false where they all are.
func (ts *terms) gate(f truthTable, a, b, c term) term {
	low, high := min(a, b, c), max(a, b, c)
	var storage [3]term
	args := storage[:0]
	for _, t := range [...]term{low, a ^ b ^ c ^ low ^ high, high} {
		if t = t.positive(); t != truth && (len(args) == 0 || args[len(args)-1] != t) {
			args = append(args, t)
		}
	}
	var inputs [3]truthTable
	for at, t := range [...]term{a, b, c} {
		inputs[at] = ^truthTable(0)
		for position, arg := range args {
			if arg == t.positive() {
				inputs[at] = rows[position]
			}
		}
		inputs[at] ^= -truthTable(t & 1)
	}
	f = f.of(inputs)
	for at := range args {
		if !f.dependsOn(at) {
			storage[at] = truth
			return ts.gate(f, storage[0], storage[1], storage[2])
		}
	}
	sign := f & 1
	switch len(args) {
	case 0:
		return falsity ^ term(sign)
	case 1:
		return args[0] ^ term(sign)
	}
	return ts.intern(opGate, payload(f^-sign), args) ^ term(sign)
}

// defineGate adds a clause for each choice of values for some arguments that settles a gate.
func (c *checker) defineGate(t term) {
	n := c.node(t)
	c.settleGate(t, truthTable(n.payload), ^truthTable(0), n.args, make([]term, 0, 4))
}

// settleGate goes on from the rows in which all of some literals are false.
func (c *checker) settleGate(t term, f, within truthTable, args, literals []term) {
	switch {
	case f&within == 0:
		c.valid(append(literals, t.not())...)
	case f&within == within:
		c.valid(append(literals, t)...)
	case len(args) > 0:
		last := len(args) - 1
		c.settleGate(t, f, within&rows[last], args[:last], append(literals, args[last].not()))
		c.settleGate(t, f, within&^rows[last], args[:last], append(literals, args[last]))
		c.settleGate(t, f, within, args[:last], literals)
	}
}
