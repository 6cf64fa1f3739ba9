package verify

import (
	"context"
	"math/big"
	"slices"
)

// A term is twice the index of a node, plus one if it is negated. Nodes are
// hash-consed, so two terms are the same exactly when they are equal as numbers.
type term int32

const (
	truth   term = 0
	falsity term = 1
)

func (t term) not() term      { return t ^ 1 }
func (t term) negated() bool  { return t&1 != 0 }
func (t term) positive() term { return t &^ 1 }

// signedLike negates t if the other term is negated.
func (t term) signedLike(other term) term { return t ^ other&1 }

// An operator is one of the few to which those of SMT-LIB are reduced.
type operator uint8

const (
	opTrue   operator = iota
	opNumber          // the payload is its position in numbers
	opApply           // the payload is a position in functions
	opOr
	opEqual
	opDistinct
	opIte
	opAdd
	opMultiply
	opDivide
	opQuotient
	opRemainder
	opFloor
	opAtMost
	opSelect
	opStore
	opConstArray // the payload is its sort
	opDiff       // an index at which two arrays differ, if there is one

	opVariable // the payload is a serial number and a sort
	opBound    // the payload is de Bruijn's index and a sort
	opForall   // the payload is the sort of its one variable
	opWitness  // the payload is the position of a variable in a chain of quantifiers

	opConstruct // the payload is a sort and the position of a constructor
	opField     // the payload is the position of a constructor and that of its field
	opTag       // the position of a value's constructor

	opGate // the payload is its truth table
	opBit  // the payload is its position
	opWord // the payload is its width, and the argument its value
	opConcat
	opExtract    // the payload is the lowest bit and the width
	opSignExtend // the payload is the width
	opFromInt    // likewise
	opToInt
	opWordNot
	opWordAnd
	opWordOr
	opWordXor
	opWordAdd
	opWordMultiply
	opWordQuotient
	opWordRemainder
	opShiftLeft
	opShiftRight
	opShiftSigned
	opBelow
	opLess
)

// A payload is one number, or a pair of them.
type payload int64

func pair[A, B ~int | ~int32](high A, low B) payload { return payload(high)<<32 | payload(low) }

func (p payload) high() int { return int(p >> 32) }
func (p payload) low() int  { return int(int32(p)) }

type node struct {
	op          operator
	isSymbolic  bool   // a declared function or a variable occurs in it
	hasVariable bool   // a free one
	sort        sortID // Int is part of Real: a term is an Int if its parts show that
	height      int32
	loose       int32 // how many quantifiers it needs around it; 0 in any term that a step can name
	payload     payload
	args        []term
}

const (
	maxHeight        = 1 << 20 // bounds the memory that a recursion over terms takes
	mostQuotientBits = 1 << 22 // since two divisions can square a number
)

type signature struct {
	domain []sortID
	result sortID
}

// terms holds the terms of the problem and of the proof. All are well sorted.
type terms struct {
	sorts     sortTable
	functions []signature
	nodes     []node
	slots     []int32 // open addressing over nodes; 0 is empty
	arena     []term  // for the arguments of new nodes
	numbers   []*big.Rat
	small     map[int64]term
	large     map[string]term
	variables int32

	ctx       context.Context //nolint:containedctx // terms last for one call of Check
	untilPoll int
	depth     int // of the recursion at hand
}

func newTerms(ctx context.Context) *terms {
	return &terms{
		ctx: ctx, sorts: newSortTable(), nodes: make([]node, 1), slots: make([]int32, 1024),
		small: map[int64]term{}, large: map[string]term{},
	}
}

// spend counts work, and from time to time fails if the context has ended.
func (ts *terms) spend(work int) {
	if ts.untilPoll -= work; ts.untilPoll < 0 {
		ts.untilPoll = 1 << 12
		require(ts.ctx.Err() == nil, "the check was stopped")
	}
}

func (ts *terms) node(t term) *node { return &ts.nodes[t>>1] }

func (ts *terms) sort(t term) sortID { return ts.node(t).sort }

// isValue reports that t differs from every other term of which the same is true.
func (ts *terms) isValue(t term) bool {
	n := ts.node(t)
	return n.op == opTrue || n.op == opNumber || n.op == opWord || n.op == opConstruct && len(n.args) == 0
}

// argsOf returns the arguments of t if it applies op and is not negated.
func (ts *terms) argsOf(t term, op operator) []term {
	if n := ts.node(t); n.op == op && !t.negated() {
		return n.args
	}
	return nil
}

// value returns the value of a number, which must not be changed, or nil.
func (ts *terms) value(t term) *big.Rat {
	if n := ts.node(t); n.op == opNumber {
		return ts.numbers[n.payload]
	}
	return nil
}

func (ts *terms) integer(value int64) term {
	t, known := ts.small[value]
	if !known {
		t = ts.newNumber(big.NewRat(value, 1))
		ts.small[value] = t
	}
	return t
}

func (ts *terms) number(value *big.Rat) term {
	if value.IsInt() && value.Num().IsInt64() {
		return ts.integer(value.Num().Int64())
	}
	key := value.String()
	t, known := ts.large[key]
	if !known {
		t = ts.newNumber(value)
		ts.large[key] = t
	}
	return t
}

func (ts *terms) newNumber(value *big.Rat) term {
	ts.numbers = append(ts.numbers, value)
	return ts.intern(opNumber, payload(len(ts.numbers)-1), nil)
}

func (ts *terms) declare(domain []sortID, result sortID) (function payload) {
	ts.functions = append(ts.functions, signature{domain, result})
	return payload(len(ts.functions) - 1)
}

// make returns op(args). The negation of a number and the quotient of two are numbers.
func (ts *terms) make(op operator, args ...term) term {
	if len(args) == 2 && (op == opMultiply || op == opDivide) {
		switch a, b := ts.value(args[0]), ts.value(args[1]); {
		case a == nil || b == nil:
		case op == opMultiply && args[0] == ts.integer(-1):
			return ts.number(negation(b))
		case op == opDivide && b.Sign() != 0:
			if a.Num().BitLen()+a.Denom().BitLen()+b.Num().BitLen()+b.Denom().BitLen() > mostQuotientBits {
				refuse("a quotient is too large")
			}
			return ts.number(new(big.Rat).Quo(a, b))
		}
	}
	return ts.intern(op, 0, args)
}

// slot returns where a node is in the table, or where it belongs.
func (ts *terms) slot(op operator, payload payload, args []term) *int32 {
	const mixer = 0x9e3779b97f4a7c15
	hash := (uint64(op)<<56 ^ uint64(payload)) * mixer
	for _, arg := range args {
		hash = (hash ^ hash>>32 + uint64(arg)) * mixer
	}
	for at := hash >> 32; ; at++ {
		slot := &ts.slots[at&uint64(len(ts.slots)-1)]
		if n := &ts.nodes[*slot]; *slot == 0 || n.op == op && n.payload == payload && slices.Equal(n.args, args) {
			return slot
		}
	}
}

func (ts *terms) intern(op operator, payload payload, args []term) term {
	ts.spend(1 + len(args))
	slot := ts.slot(op, payload, args)
	if *slot != 0 {
		return term(*slot << 1)
	}
	n := node{op: op, payload: payload, sort: ts.resultSort(op, payload, args)}
	n.isSymbolic, n.hasVariable = op == opApply || op == opVariable || op == opBound, op == opVariable
	for _, arg := range args {
		part := ts.node(arg)
		n.isSymbolic, n.hasVariable = n.isSymbolic || part.isSymbolic, n.hasVariable || part.hasVariable
		n.height, n.loose = max(n.height, part.height+1), max(n.loose, part.loose)
	}
	switch op {
	case opBound:
		n.loose = int32(payload.high()) + 1
	case opForall:
		n.loose = max(0, n.loose-1)
	case opWitness:
		n.isSymbolic = true
	}
	if n.height > maxHeight || len(ts.nodes) >= 1<<30 {
		refuse("a term is too large")
	}
	if len(ts.arena) < len(args) {
		ts.arena = make([]term, max(len(args), 4096))
	}
	n.args, ts.arena = ts.arena[:len(args):len(args)], ts.arena[len(args):]
	copy(n.args, args)
	*slot, ts.nodes = int32(len(ts.nodes)), append(ts.nodes, n)
	if 2*len(ts.nodes) > len(ts.slots) {
		ts.slots, ts.nodes = make([]int32, 4*len(ts.slots)), slices.Grow(ts.nodes, 3*len(ts.nodes)+1)
		for index, old := range ts.nodes[1:] {
			*ts.slot(old.op, old.payload, old.args) = int32(index + 1)
		}
	}
	return term(len(ts.nodes)-1) << 1
}

const wrongSort = "an argument has the wrong sort"

func (ts *terms) requireSort(wanted sortID, args ...term) {
	for _, arg := range args {
		require(ts.sort(arg).fits(wanted), wrongSort)
	}
}

// commonSort returns the least sort that all the terms fit.
func (ts *terms) commonSort(args []term) sortID {
	common := ts.sort(args[0])
	if common == intSort && slices.ContainsFunc(args, func(t term) bool { return ts.sort(t) == realSort }) {
		common = realSort
	}
	ts.requireSort(common, args...)
	return common
}

// resultSort checks the sorts of the arguments, whose number suits a built-in operator.
func (ts *terms) resultSort(op operator, payload payload, args []term) sortID {
	switch op {
	case opNumber:
		if ts.numbers[payload].IsInt() {
			return intSort
		}
		return realSort
	case opApply:
		f := ts.functions[payload]
		require(len(args) == len(f.domain), "a function has the wrong number of arguments")
		for at, arg := range args {
			ts.requireSort(f.domain[at], arg)
		}
		return f.result
	case opOr:
		ts.requireSort(boolSort, args...)
		return boolSort
	case opEqual, opDistinct:
		ts.commonSort(args)
		return boolSort
	case opIte:
		ts.requireSort(boolSort, args[0])
		return ts.commonSort(args[1:])
	case opSelect, opStore, opConstArray, opDiff:
		return ts.arraySort(op, payload, args)
	case opAdd, opMultiply, opDivide, opQuotient, opRemainder, opFloor, opAtMost:
		return ts.arithmeticSort(op, args)
	case opVariable, opBound, opForall, opWitness:
		return ts.quantifierSort(op, payload, args)
	case opConstruct, opField, opTag:
		return ts.memberSort(op, payload, args)
	default:
		return ts.wordSort(op, payload, args)
	}
}

func (ts *terms) arithmeticSort(op operator, args []term) sortID {
	ts.requireSort(realSort, args...)
	switch op {
	case opAtMost:
		return boolSort
	case opDivide:
		return realSort
	case opFloor:
		return intSort
	case opQuotient, opRemainder:
		ts.requireSort(intSort, args...)
		return intSort
	default:
		return ts.commonSort(args)
	}
}

func (ts *terms) arraySort(op operator, payload payload, args []term) sortID {
	if op == opConstArray {
		_, element := ts.sorts.arrayParts(sortID(payload))
		ts.requireSort(element, args[0])
		return sortID(payload)
	}
	array := ts.sort(args[0])
	index, element := ts.sorts.arrayParts(array)
	if op == opDiff {
		ts.requireSort(array, args[1])
		return index
	}
	if ts.requireSort(index, args[1]); op == opSelect {
		return element
	}
	ts.requireSort(element, args[2])
	return array
}

// withArgs returns the operator of a node over other arguments.
func (ts *terms) withArgs(n *node, args []term) term {
	switch n.op {
	case opDistinct:
		return ts.distinct(args)
	case opMultiply, opDivide:
		return ts.make(n.op, args...)
	}
	return ts.intern(n.op, n.payload, args)
}
