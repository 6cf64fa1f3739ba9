package sooth

import (
	"math"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// An Op is the operator at the top of a term.
type Op uint8

// The operators. Those from OpTrue on can be given to [Solver.Apply], and mean
// what the Solver's methods of the same names do.
const (
	OpInvalid    Op = iota
	OpCall          // a declared constant, or a declared function applied
	OpNumber        // an Int or Real constant
	OpElement       // a model's value of an uninterpreted sort
	OpConstArray    // see [Solver.ConstArray]

	OpTrue
	OpFalse
	OpNot
	OpAnd
	OpOr
	OpXor
	OpImplies
	OpEq
	OpDistinct
	OpIte

	OpAdd
	OpSub // with one argument, the same as OpNeg
	OpNeg
	OpMul
	OpDiv
	OpIntDiv
	OpMod
	OpAbs
	OpToReal
	OpToInt
	OpIsInt
	OpLe
	OpLt
	OpGe
	OpGt

	OpSelect
	OpStore
)

// An operator takes between least and most arguments of the sorts that its rule
// allows.
type operator struct {
	kind        term.Kind
	rule        rule
	least, most int
}

type rule uint8

const (
	noRule   rule = iota
	booleans      // all Bool
	alike         // all of one sort
	numbers       // all Int or all Real
	integers      // all Int
	reals         // all Real
	branches      // a Bool, then two of one sort
	access        // an array, an index, and perhaps an element
)

const many = math.MaxInt

var operators = [...]operator{
	OpCall:       {kind: term.App},
	OpNumber:     {kind: term.Number},
	OpElement:    {kind: term.Element},
	OpConstArray: {kind: term.ConstArray},
	OpTrue:       {term.KindTrue, booleans, 0, 0},
	OpFalse:      {term.KindTrue, booleans, 0, 0},
	OpNot:        {term.KindTrue, booleans, 1, 1},
	OpAnd:        {term.And, booleans, 0, many},
	OpOr:         {term.Or, booleans, 0, many},
	OpXor:        {term.Xor, booleans, 1, many},
	OpImplies:    {term.Implies, booleans, 2, many},
	OpEq:         {term.Eq, alike, 2, many},
	OpDistinct:   {term.Distinct, alike, 0, many},
	OpIte:        {term.Ite, branches, 3, 3},
	OpAdd:        {term.Add, numbers, 0, many},
	OpSub:        {term.Sub, numbers, 1, many},
	OpNeg:        {term.Neg, numbers, 1, 1},
	OpMul:        {term.Mul, numbers, 0, many},
	OpDiv:        {term.Div, reals, 2, many},
	OpIntDiv:     {term.IntDiv, integers, 2, many},
	OpMod:        {term.Mod, integers, 2, 2},
	OpAbs:        {term.Abs, numbers, 1, 1},
	OpToReal:     {term.ToReal, reals, 1, 1},
	OpToInt:      {term.ToInt, reals, 1, 1},
	OpIsInt:      {term.IsInt, reals, 1, 1},
	OpLe:         {term.Le, numbers, 2, many},
	OpLt:         {term.Lt, numbers, 2, many},
	OpGe:         {term.Ge, numbers, 2, many},
	OpGt:         {term.Gt, numbers, 2, many},
	OpSelect:     {term.Select, access, 2, 2},
	OpStore:      {term.Store, access, 3, 3},
}

func opOf(kind term.Kind) Op {
	for op := OpCall; op <= OpStore; op++ {
		if operators[op].kind == kind {
			return op
		}
	}
	return OpInvalid
}

// String returns the operator's SMT-LIB name, if it has one.
func (op Op) String() string {
	switch {
	case op == OpInvalid || op > OpStore:
		return "invalid"
	case op == OpFalse:
		return "false"
	case op == OpNot:
		return "not"
	}
	return operators[op].kind.String()
}
