// Package term stores sorts, symbols and hash-consed terms.
//
// A term is an ID: the index of a node, with Boolean negation in the low bit.
// Nodes and their arguments lie in flat slices. Invariants: two nodes never
// have the same kind, sort, payload and arguments; and a node's arguments have
// smaller indices than the node, so index order is a topological order.
//
// The table builds exactly what it is asked for. It checks no sorts and
// simplifies nothing but double negation.
package term

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/operator"
)

// ID names a term of a Table.
type ID int32

// The Boolean constants, and the ID of no term.
const (
	True  ID = 0
	False ID = 1
	None  ID = -1
)

// Not returns the negation of a Boolean term.
func (x ID) Not() ID { return x ^ 1 }

// NotIf returns the negation of x if negate is set, and x otherwise.
func (x ID) NotIf(negate bool) ID {
	if negate {
		return x ^ 1
	}
	return x
}

// Negated reports whether x is the negation of its node.
func (x ID) Negated() bool { return x&1 != 0 }

// Positive returns x without its negation.
func (x ID) Positive() ID { return x &^ 1 }

// Index returns the position of x's node, for tables indexed by term.
func (x ID) Index() int { return int(x >> 1) }

type node struct {
	kind     Kind
	folds    bool
	features Features
	sort     Sort
	payload  int32 // as the operator's Payload says; Weights are an offset into numbers, and Bits into words
	first    int32 // offset into args
	arity    int32
	hash     uint32
}

// Table holds terms. The accessors that take an ID ignore its negation.
type Table struct {
	nodes   []node
	args    []ID
	numbers []num.Rat
	words   []word.Word
	slots   []slot // open addressing, linear probing

	sorts       []sortInfo
	arraySorts  map[[2]Sort]Sort
	bitVecSorts map[int]Sort // by width
	funcs       []Signature
	names       map[ID]string // of quantifiers
	seen        Features      // of all terms that there ever were
}

// slot repeats the hash so that a probe seldom touches a node. Index 0, the
// node of True, is never hashed and marks an empty slot.
type slot struct {
	hash  uint32
	index int32
}

// NewTable returns a table that holds the built-in sorts and True.
func NewTable() *Table {
	return &Table{
		nodes: append(make([]node, 0, 64), node{kind: KindTrue, folds: true}),
		args:  make([]ID, 0, 128),
		slots: make([]slot, 128),
		sorts: builtinSorts(),
		funcs: append(make([]Signature, 0, 16),
			Signature{Name: "/0", Domain: []Sort{Real}, Range: Real},
			Signature{Name: "div0", Domain: []Sort{Int}, Range: Int},
			Signature{Name: "mod0", Domain: []Sort{Int}, Range: Int}),
	}
}

// Len returns the number of nodes: every Index is below it.
func (t *Table) Len() int { return len(t.nodes) }

// Seen returns the features of all terms that the table has ever had.
func (t *Table) Seen() Features { return t.seen }

// Kind returns the operator of x.
func (t *Table) Kind(x ID) Kind { return t.nodes[x>>1].kind }

// Sort returns the sort of x.
func (t *Table) Sort(x ID) Sort { return t.nodes[x>>1].sort }

// Features returns what occurs inside x.
func (t *Table) Features(x ID) Features { return t.nodes[x>>1].features }

// Folds reports that x has no symbol, and nothing else that could keep rewriting from finding its value.
func (t *Table) Folds(x ID) bool { return t.nodes[x>>1].folds }

// Args returns the arguments of x, which the caller must not change.
func (t *Table) Args(x ID) []ID {
	n := &t.nodes[x>>1]
	return t.args[n.first : n.first+n.arity : n.first+n.arity]
}

// Func returns the function of an App or a Construct.
func (t *Table) Func(x ID) Func { return Func(t.nodes[x>>1].payload) }

// IsConstant reports whether x is a declared constant: an App with no arguments.
func (t *Table) IsConstant(x ID) bool {
	n := &t.nodes[x>>1]
	return n.kind == App && n.arity == 0
}

// ElementNumber returns which value of its sort an Element is.
func (t *Table) ElementNumber(x ID) int { return int(t.nodes[x>>1].payload) }

// Value returns the value of a Number, or the constant part of a Linear.
func (t *Table) Value(x ID) num.Rat { return t.numbers[t.nodes[x>>1].payload] }

// Coefficients returns the weights of a Linear's arguments.
func (t *Table) Coefficients(x ID) []num.Rat {
	n := &t.nodes[x>>1]
	return t.numbers[n.payload+1 : n.payload+1+n.arity]
}

// Make returns the term kind(args...) of the given sort, for the kinds that
// have no constructor of their own.
func (t *Table) Make(kind Kind, sort Sort, args ...ID) ID {
	return t.intern(kind, sort, 0, args, nil)
}

// Apply returns f(args...).
func (t *Table) Apply(f Func, args ...ID) ID {
	if t.funcs[f].Role == Constructs {
		return t.intern(Construct, t.funcs[f].Range, int32(f), args, nil)
	}
	return t.intern(App, t.funcs[f].Range, int32(f), args, nil)
}

// Number returns a constant of sort Int or Real.
func (t *Table) Number(value num.Rat, sort Sort) ID {
	return t.intern(Number, sort, 0, nil, []num.Rat{value})
}

// Element returns the nth value of an uninterpreted sort.
func (t *Table) Element(n int, sort Sort) ID { return t.intern(Element, sort, int32(n), nil, nil) }

// Linear returns weights[0] + Σ weights[i+1]·args[i].
func (t *Table) Linear(sort Sort, weights []num.Rat, args []ID) ID {
	return t.intern(Linear, sort, 0, args, weights)
}

// Counting returns a Le that is marked as a pseudo-Boolean constraint. The mark
// changes nothing of its meaning, and only guides rewriting.
func (t *Table) Counting(le ID) ID { return t.intern(Le, Bool, 1, t.Args(le), nil) }

// IsCounting reports whether x was made by Counting.
func (t *Table) IsCounting(x ID) bool {
	n := &t.nodes[x>>1]
	return n.kind == Le && n.payload != 0
}

// WithArgs returns the node of x with other arguments of the same sorts.
func (t *Table) WithArgs(x ID, args []ID) ID {
	n := t.nodes[x>>1]
	switch {
	case n.arity == 0:
		return x.Positive()
	case n.kind.Info().Payload == operator.Weights:
		return t.intern(n.kind, n.sort, 0, args, t.weights(n))
	case n.kind == Forall:
		return t.named(t.intern(n.kind, n.sort, n.payload, args, nil), t.names[x.Positive()])
	}
	return t.intern(n.kind, n.sort, n.payload, args, nil)
}

func (t *Table) weights(n node) []num.Rat { return t.numbers[n.payload : n.payload+1+n.arity] }

func (t *Table) intern(kind Kind, sort Sort, payload int32, args []ID, numbers []num.Rat) ID {
	h := flat.Mix(0, uint64(kind)<<56^uint64(sort)<<32^uint64(payload))
	for _, arg := range args {
		h = flat.Mix(h, uint64(arg))
	}
	for _, number := range numbers {
		h = flat.Mix(h, number.Hash())
	}
	hash := uint32(flat.Mix(h, 0) >> 32)

	mask := uint32(len(t.slots) - 1)
	at := hash & mask
	for ; t.slots[at].index != 0; at = (at + 1) & mask {
		if s := t.slots[at]; s.hash == hash && t.matches(&t.nodes[s.index], kind, sort, payload, args, numbers) {
			return ID(s.index << 1)
		}
	}

	if len(numbers) > 0 {
		payload = int32(len(t.numbers))
		t.numbers = append(flat.Grow(t.numbers, len(numbers)), numbers...)
	}
	return t.insert(at, hash, kind, sort, payload, args)
}

// insert makes a node, for which a slot is free.
func (t *Table) insert(at, hash uint32, kind Kind, sort Sort, payload int32, args []ID) ID {
	index := int32(len(t.nodes))
	features, folds := t.featuresOf(kind, sort, payload, args)
	t.nodes = append(flat.Grow(t.nodes, 1), node{kind, folds, features, sort, payload, int32(len(t.args)), int32(len(args)), hash})
	t.args = append(flat.Grow(t.args, len(args)), args...)
	t.slots[at], t.seen = slot{hash, index}, t.seen|features
	if 2*len(t.nodes) > len(t.slots) {
		t.rehash(4 * len(t.slots))
	}
	return ID(index << 1)
}

func (t *Table) matches(n *node, kind Kind, sort Sort, payload int32, args []ID, numbers []num.Rat) bool {
	if n.kind != kind || n.sort != sort || !slices.Equal(t.args[n.first:n.first+n.arity], args) {
		return false
	}
	if len(numbers) == 0 {
		return n.payload == payload
	}
	return slices.EqualFunc(t.numbers[n.payload:int(n.payload)+len(numbers)], numbers, num.Rat.Equal)
}

func (t *Table) featuresOf(kind Kind, sort Sort, payload int32, args []ID) (features Features, folds bool) {
	unknowns := 0
	for _, arg := range args {
		inner := &t.nodes[arg>>1]
		if features |= inner.features; !inner.folds {
			unknowns++
		}
	}
	switch kind {
	case Number:
		return 0, true
	case App:
		features |= HasSymbol
		if len(args) > 0 {
			features |= HasFunction
		}
		if t.funcs[payload].IsOpaque {
			features |= HasOpaque
		}
	case Variable:
		features |= HasSymbol | HasQuantifier | HasFunction
	case Mul:
		if unknowns > 1 {
			features |= HasNonlinear
		}
	case Div, IntDiv, Mod:
		if !t.Folds(args[1]) {
			features |= HasNonlinear
		}
	}
	if kind.Info().Theory&operator.Arithmetic != 0 {
		features |= HasArithmetic
	}
	features |= t.sorts[sort].features
	return features, unknowns == 0 && kind != Distinct && features&(HasSymbol|HasArray|HasDatatype|HasFreeSort) == 0
}

// rehash inserts in index order, which lets Truncate simply clear slots.
func (t *Table) rehash(slots int) {
	t.slots = make([]slot, slots)
	mask := uint32(len(t.slots) - 1)
	for index := 1; index < len(t.nodes); index++ {
		hash := t.nodes[index].hash
		at := hash & mask
		for t.slots[at].index != 0 {
			at = (at + 1) & mask
		}
		t.slots[at] = slot{hash, int32(index)}
	}
}

// Mark is a point in a table's history.
type Mark struct{ Nodes, Sorts, Funcs, args, numbers, words int }

// After reports whether something was made between another point and m.
func (m Mark) After(other Mark) bool {
	return m.Nodes > other.Nodes || m.Sorts > other.Sorts || m.Funcs > other.Funcs
}

// Mark returns the present point.
func (t *Table) Mark() Mark {
	return Mark{len(t.nodes), len(t.sorts), len(t.funcs), len(t.args), len(t.numbers), len(t.words)}
}

// Truncate forgets every term, sort and function made since m. Their handles
// will be used again.
func (t *Table) Truncate(m Mark) {
	mask := uint32(len(t.slots) - 1)
	for index := len(t.nodes) - 1; index >= m.Nodes; index-- {
		at := t.nodes[index].hash & mask
		for t.slots[at].index != int32(index) {
			at = (at + 1) & mask
		}
		if t.slots[at] = (slot{}); t.nodes[index].kind == Forall {
			delete(t.names, ID(index<<1))
		}
	}
	for _, s := range t.sorts[m.Sorts:] {
		if s.kind == ArrayKind {
			delete(t.arraySorts, [2]Sort{s.index, s.element})
		}
		delete(t.bitVecSorts, int(s.width))
	}
	t.nodes, t.args, t.numbers = t.nodes[:m.Nodes], t.args[:m.args], t.numbers[:m.numbers]
	t.sorts, t.funcs, t.words = t.sorts[:m.Sorts], t.funcs[:m.Funcs], t.words[:m.words]
}
