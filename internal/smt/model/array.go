package model

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// An array is a background value and the exceptions to it, in a hash-consed
// Patricia tree (Okasaki and Gill, "Fast Mergeable Integer Maps"), so a store
// costs a path and a set of exceptions has one tree.
//
// Invariant: no exception holds the background. Over a finite index sort an
// array has several such spellings; the one used has its commonest element as
// the background, the least on a tie.
type array struct {
	background value
	exceptions tree
}

// A tree is an index into Evaluator.nodes; 0 is the empty tree.
type tree int32

// A node is a leaf if bit is 0. Otherwise its keys agree with key above bit,
// and that bit chooses the child.
type node struct {
	key, bit, element value
	children          [2]tree
	size              int32
}

func intern[K comparable, V ~int32](list *[]K, index map[K]V, key K) V {
	v, ok := index[key]
	if !ok {
		v = V(len(*list))
		*list = append(*list, key)
		index[key] = v
	}
	return v
}

func (e *Evaluator) array(a array) value { return intern(&e.arrays, e.arrayValues, a) }

func (e *Evaluator) branch(key, bit value, children [2]tree) tree {
	if children[0] == 0 || children[1] == 0 {
		return children[0] | children[1]
	}
	size := e.nodes[children[0]].size + e.nodes[children[1]].size
	return intern(&e.nodes, e.trees, node{key: key &^ (bit | (bit - 1)), bit: bit, children: children, size: size})
}

// put replaces what t has for key by a leaf, or by the empty tree.
func (e *Evaluator) put(t tree, key value, leaf tree) tree {
	n := e.nodes[t]
	if t == 0 || n.bit == 0 && n.key == key {
		return leaf
	}
	var differing value
	if key != n.key {
		differing = 1 << (bits.Len32(uint32(key^n.key)) - 1)
	}
	if differing > n.bit {
		children := [2]tree{t, t}
		children[boolean(key&differing != 0)] = leaf
		return e.branch(key, differing, children)
	}
	side := boolean(key&n.bit != 0)
	n.children[side] = e.put(n.children[side], key, leaf)
	return e.branch(key, n.bit, n.children)
}

func (e *Evaluator) read(v, index value) value {
	a := e.arrays[v]
	t := a.exceptions
	for e.nodes[t].bit != 0 {
		t = e.nodes[t].children[boolean(index&e.nodes[t].bit != 0)]
	}
	if t != 0 && e.nodes[t].key == index {
		return e.nodes[t].element
	}
	return a.background
}

func (e *Evaluator) with(a array, index, element value) array {
	var leaf tree
	if element != a.background {
		leaf = intern(&e.nodes, e.trees, node{key: index, element: element, size: 1})
	}
	return array{a.background, e.put(a.exceptions, index, leaf)}
}

func (e *Evaluator) write(v, index, element value, sort term.Sort) value {
	a := e.with(e.arrays[v], index, element)
	indexSort, _ := e.terms.ArrayParts(sort)
	if 2*int(e.nodes[a.exceptions].size) < e.cardinality(indexSort) {
		return e.array(a)
	}
	domain := e.domain(indexSort)
	uncanonical := e.array(a)
	counts := map[value]int{}
	best := a.background
	for _, i := range domain {
		x := e.read(uncanonical, i)
		if counts[x]++; counts[x] > counts[best] || counts[x] == counts[best] && x < best {
			best = x
		}
	}
	if best == a.background {
		return uncanonical
	}
	a = array{background: best}
	for _, i := range domain {
		a = e.with(a, i, e.read(uncanonical, i))
	}
	return e.array(a)
}

// countless stands for any number of values of which stores cannot reach half.
const countless = 1 << 30

func (e *Evaluator) cardinality(sort term.Sort) int {
	count, known := e.cardinalities[sort]
	if !known {
		count = e.countValues(sort)
		e.cardinalities[sort] = count
	}
	return count
}

func (e *Evaluator) countValues(sort term.Sort) int {
	if sort == term.Bool {
		return 2
	}
	if e.terms.IsBitVec(sort) {
		return 1 << min(e.terms.SortWidth(sort), bits.Len(countless)-1)
	}
	if e.terms.LeastSize(sort) == countless {
		return countless
	}
	if e.terms.IsDatatype(sort) {
		return e.countRecords(sort)
	}
	if !e.terms.IsArray(sort) {
		if size, finite := e.source.Size(sort); finite {
			return size
		}
		return countless
	}
	index, element := e.terms.ArrayParts(sort)
	count, choices := int64(1), int64(e.cardinality(element))
	for i := e.cardinality(index); i > 0 && choices > 1 && count < countless; i-- {
		count *= choices
	}
	return int(min(count, countless))
}

// domain returns all values of a finite sort.
func (e *Evaluator) domain(sort term.Sort) []value {
	if values, ok := e.domains[sort]; ok {
		return values
	}
	if e.terms.IsDatatype(sort) {
		e.domains[sort] = e.allRecords(sort)
		return e.domains[sort]
	}
	if size := e.cardinality(sort); size == 1 || !e.terms.IsArray(sort) {
		values := make([]value, size)
		for v := range values {
			if values[v] = value(v); e.terms.IsBitVec(sort) {
				values[v] = e.integer(big.NewInt(int64(v)))
			}
		}
		e.domains[sort] = values
		return values
	}
	index, element := e.terms.ArrayParts(sort)
	values := []value{0}
	for _, i := range e.domain(index) {
		var extended []value
		for _, v := range values {
			e.poll()
			for _, x := range e.domain(element) {
				extended = append(extended, e.write(v, i, x, sort))
			}
		}
		values = extended
	}
	e.domains[sort] = values
	return values
}

func (e *Evaluator) appendLeaves(leaves []node, t tree) []node {
	switch n := e.nodes[t]; {
	case t == 0:
		return leaves
	case n.bit == 0:
		return append(leaves, n)
	default:
		return e.appendLeaves(e.appendLeaves(leaves, n.children[0]), n.children[1])
	}
}

func (e *Evaluator) arrayTerm(v value, sort term.Sort) term.ID {
	a := e.arrays[v]
	index, element := e.terms.ArrayParts(sort)
	e.poll()
	leaves := e.appendLeaves(nil, a.exceptions)
	if index.IsNumeric() || e.terms.IsBitVec(index) {
		slices.SortFunc(leaves, func(x, y node) int { return e.numbers[x.key].Cmp(e.numbers[y.key]) })
	}
	id := e.terms.Make(term.ConstArray, sort, e.term(a.background, element))
	for _, leaf := range leaves {
		id = e.terms.Make(term.Store, sort, id, e.term(leaf.key, index), e.term(leaf.element, element))
	}
	return id
}

// ArrayPoints takes apart an array that [Evaluator.Eval] returned.
func ArrayPoints(terms *term.Table, id term.ID) (points []Point, otherwise term.ID) {
	for ; terms.Kind(id) == term.Store; id = terms.Args(id)[0] {
		args := terms.Args(id)
		points = append(points, Point{args[1:2], args[2]})
	}
	slices.Reverse(points)
	return points, terms.Args(id)[0]
}
