// Package formula builds the terms that describe programs.
//
// Nodes are hash-consed, and every constructor simplifies: sums are kept in a
// linear normal form and each integer has an interval that holds for all values
// of the symbols. So the parts that two programs compute alike become one node
// before any solver is asked. Arrays never reach the solver: a read is pushed
// through the writes down to an uninterpreted function.
package formula

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
)

// A Sort is the type of a node, or of the elements of an array.
type Sort uint8

// The sorts. A pointer is an Int.
const (
	Bool Sort = iota
	Int
	Real
)

// An Op is the operator of a node.
type Op uint8

// The operators. X, Y and Z stand for the Args.
const (
	Constant Op = iota // Value; a Bool is 0 or 1
	Sum                // Value plus each argument times its coefficient
	Div                // the floor of X / Value
	Mod                // the remainder of Div
	Apply              // Symbol(Args)
	Ite
	Le      // X <= 0
	Eq      // X = 0
	In      // X <= Y <= Z, for constants X and Z
	Same    // X = Y, just as it was given
	Not     // never of a Not
	And     // its arguments are in order of ID
	Pointer // Y cells into the object numbered X
	Table   // the array of Symbol(Args, i) for all i
	Fill    // the array with X everywhere
	Store   // the array X with Z at index Y
)

// A Node is an immutable term. Nodes built alike are the same pointer.
type Node struct {
	ID           int32
	Op           Op
	Sort         Sort
	IsArray      bool
	Args         []*Node
	Coefficients []Number
	Value        Number
	Symbol       *Symbol
	Range        Interval // of an Int

	collision *Node
}

// A Meaning is that of a symbol for a solver of bit-vectors.
type Meaning uint8

// The meanings. Each is a total function of the mathematical integers.
const (
	Uninterpreted Meaning = iota
	BitAnd
	BitOr
	BitXor
	Product
	Quotient   // rounds toward zero, and is 0 for a divisor of 0
	Power      // 2 to the X, once X is brought within 0 and MaxShift
	ShiftRight // the floor of X divided by the Power of Y
)

// MaxShift is the greatest count of a shift.
const MaxShift = 63

// A Symbol is an unknown, or a function that the solver does not interpret.
// Its Range and its lemmas must be true of one total function.
type Symbol struct {
	Name    string
	Sort    Sort
	Range   Interval
	Meaning Meaning
	// Mixed tells that it takes Reals, though some arguments are Ints.
	Mixed bool
	// Build, if not nil, applies the symbol and simplifies.
	Build func(args ...*Node) *Node
	// Bound, if not nil, gives a range from the arguments.
	Bound func(args []*Node) Interval
	// Axiom, if not nil, gives what is always said of an application.
	Axiom func(app *Node) *Node
	// Refine, if not nil, gives a fact about an application that is strongest
	// where its arguments have the given values.
	Refine func(app *Node, args []Number) *Node
	// Relate, if not nil, is like Refine for two applications.
	Relate func(apps [2]*Node, args [2][]Number) *Node
	// Extensional, if not nil, tells that the argument numbered Row stands for a row of values. It
	// gives a fact by which two such rows are equal, unless they differ somewhere.
	Extensional func(x, y *Node) *Node
	Row         int

	id uint64
}

// A Builder makes nodes.
type Builder struct {
	True, False *Node
	// Lazy keeps sums within sums closed, so that each costs the same however long the program.
	Lazy bool

	nodes   map[uint64]*Node
	count   int32
	symbols uint64
	reads   map[[2]*Node]*Node
}

// NewBuilder returns a builder that has only the two truth values.
func NewBuilder() *Builder {
	b := &Builder{nodes: map[uint64]*Node{}, reads: map[[2]*Node]*Node{}}
	b.False, b.True = b.Number(Bool, N(0)), b.Number(Bool, N(1))
	return b
}

// Size returns the number of nodes made.
func (b *Builder) Size() int { return int(b.count) }

func (b *Builder) intern(n Node) *Node {
	hash := uint64(n.Op)<<2 | uint64(n.Sort)
	mix := func(x uint64) { hash = flat.Mix(hash, x) }
	mix(n.Value.hash())
	for _, arg := range n.Args {
		mix(uint64(arg.ID))
	}
	for _, c := range n.Coefficients {
		mix(c.hash())
	}
	if n.Symbol != nil {
		if n.Symbol.id == 0 {
			b.symbols++
			n.Symbol.id = b.symbols
		}
		mix(n.Symbol.id)
	}
	first := b.nodes[hash]
	for m := first; m != nil; m = m.collision {
		if m.Op == n.Op && m.Sort == n.Sort && m.Symbol == n.Symbol && m.Value.Cmp(n.Value) == 0 && slices.Equal(m.Args, n.Args) &&
			slices.EqualFunc(m.Coefficients, n.Coefficients, func(x, y Number) bool { return x.Cmp(y) == 0 }) {
			return m
		}
	}
	fresh := n
	fresh.ID, fresh.collision = b.count, first
	if n.Sort == Int && !n.IsArray {
		fresh.Range = fresh.bound()
	}
	b.count++
	b.nodes[hash] = &fresh
	return &fresh
}

// RangeOfSum bounds a constant plus multiples of some nodes.
func RangeOfSum(constant Number, coefficients []Number, atoms []*Node) Interval {
	lo, hi := constant, constant
	for i, atom := range atoms {
		term := atom.Range.Scale(coefficients[i])
		if !term.Bounded {
			return term
		}
		lo, hi = lo.Add(term.Lo), hi.Add(term.Hi)
	}
	return Between(lo, hi)
}

func (n *Node) bound() Interval {
	switch n.Op {
	case Constant:
		return Between(n.Value, n.Value)
	case Sum:
		return RangeOfSum(n.Value, n.Coefficients, n.Args)
	case Div:
		if r := n.Args[0].Range; r.Bounded {
			return Between(r.Lo.FloorDiv(n.Value), r.Hi.FloorDiv(n.Value))
		}
	case Mod:
		return Between(N(0), n.Value.Sub(N(1)))
	case Ite:
		return n.Args[1].Range.Join(n.Args[2].Range)
	case Apply:
		if n.Symbol.Bound != nil {
			return n.Symbol.Bound(n.Args)
		}
		return n.Symbol.Range
	}
	return Interval{}
}

// IsConstant reports whether n is a number or a truth value.
func (n *Node) IsConstant() bool { return n.Op == Constant }

// Is reports whether n is the number k.
func (n *Node) Is(k int64) bool { return n.Op == Constant && n.Value.Is(k) }

// Number returns a constant.
func (b *Builder) Number(sort Sort, value Number) *Node {
	return b.intern(Node{Op: Constant, Sort: sort, Value: value})
}

// Int returns an integer.
func (b *Builder) Int(n int64) *Node { return b.Number(Int, N(n)) }

// Bool returns a truth value.
func (b *Builder) Bool(holds bool) *Node {
	if holds {
		return b.True
	}
	return b.False
}

// Apply applies a symbol, just as given.
func (b *Builder) Apply(s *Symbol, args ...*Node) *Node {
	return b.intern(Node{Op: Apply, Sort: s.Sort, Symbol: s, Args: args})
}

// Pointer returns the address of a cell in an object.
func (b *Builder) Pointer(object, offset *Node) *Node {
	return b.intern(Node{Op: Pointer, Sort: Int, Args: []*Node{object, offset}})
}

// Table returns the array that holds s(args, i) at each index i.
func (b *Builder) Table(s *Symbol, args ...*Node) *Node {
	return b.intern(Node{Op: Table, Sort: s.Sort, IsArray: true, Symbol: s, Args: args})
}

// Fill returns the array that holds x everywhere.
func (b *Builder) Fill(x *Node) *Node {
	return b.intern(Node{Op: Fill, Sort: x.Sort, IsArray: true, Args: []*Node{x}})
}

// Store returns an array with one element replaced.
func (b *Builder) Store(array, index, x *Node) *Node {
	if array.Op == Store && array.Args[1] == index {
		array = array.Args[0]
	}
	return b.intern(Node{Op: Store, Sort: array.Sort, IsArray: true, Args: []*Node{array, index, x}})
}

// Select returns an element of an array.
func (b *Builder) Select(array, index *Node) *Node {
	for array.Op == Store && index.IsConstant() && array.Args[1].IsConstant() && array.Args[1] != index {
		array = array.Args[0]
	}
	key := [2]*Node{array, index}
	x := b.reads[key]
	switch {
	case x != nil:
		return x
	case array.Op == Table:
		return b.Apply(array.Symbol, append(slices.Clip(array.Args), index)...)
	case array.Op == Fill:
		return array.Args[0]
	case array.Op == Ite:
		x = b.Ite(array.Args[0], b.Select(array.Args[1], index), b.Select(array.Args[2], index))
	case array.Args[1] == index:
		return array.Args[2]
	default:
		x = b.Ite(b.Eq(array.Args[1], index), array.Args[2], b.Select(array.Args[0], index))
	}
	b.reads[key] = x
	return x
}

// Substitution returns a function that replaces nodes as the map says, and
// simplifies what is above them. The map becomes its cache.
func (b *Builder) Substitution(image map[*Node]*Node) func(*Node) *Node {
	var replace func(*Node) *Node
	replace = func(n *Node) *Node {
		if m := image[n]; m != nil {
			return m
		}
		m, args := n, make([]*Node, len(n.Args))
		for i, arg := range n.Args {
			args[i] = replace(arg)
		}
		if n.Op == Apply && len(args) == 1 {
			if table := image[b.Table(n.Symbol)]; table != nil && table.Symbol != n.Symbol {
				m = b.Select(table, args[0])
			}
		}
		if m == n && !slices.Equal(args, n.Args) {
			m = b.rebuild(n, args)
		}
		image[n] = m
		return m
	}
	return replace
}

func (b *Builder) rebuild(n *Node, args []*Node) *Node {
	switch n.Op {
	case Sum:
		return b.Combine(n.Sort, n.Value, n.Coefficients, args)
	case Div:
		return b.Div(args[0], n.Value)
	case Mod:
		return b.Mod(args[0], n.Value)
	case Ite:
		return b.Ite(args[0], args[1], args[2])
	case Le:
		return b.atMostZero(args[0])
	case Eq:
		return b.isZero(args[0])
	case In:
		return b.In(args[1], Between(args[0].Value, args[2].Value))
	case Same:
		if args[0].Sort == Bool {
			return b.Not(b.Xor(args[0], args[1]))
		}
		return b.Identical(args[0], args[1])
	case Not:
		return b.Not(args[0])
	case And:
		return b.And(args...)
	case Pointer:
		return b.Pointer(args[0], args[1])
	case Table:
		return b.Table(n.Symbol, args...)
	case Fill:
		return b.Fill(args[0])
	case Store:
		return b.Store(args[0], args[1], args[2])
	}
	if n.Symbol.Build != nil {
		return n.Symbol.Build(args...)
	}
	return b.Apply(n.Symbol, args...)
}
