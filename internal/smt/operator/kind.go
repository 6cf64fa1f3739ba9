// Package operator describes every operator once: its name, its theory, its
// indices and its sort rule. The API, the reader and the printer all read this
// table. The model evaluator and the proof checker give the meanings.
package operator

// Kind names an operator.
type Kind uint8

// The kinds. The API exports their numbers, so new ones go at the end. No code
// may rely on their order.
const (
	Invalid    Kind = iota
	App             // a declared function applied to its arguments, or a constant
	Number          // a rational constant of sort Int or Real
	Element         // a value of an uninterpreted sort; occurs only in models
	ConstArray      // the array that holds its one argument everywhere

	True
	False
	Not
	And
	Or
	Xor
	Implies // all arguments but the last are premises
	Eq
	Distinct
	Ite

	Add
	Sub // the first argument minus the others
	Neg
	Mul
	Div
	IntDiv
	Mod
	Abs
	ToReal
	ToInt
	IsInt
	Le
	Lt
	Ge
	Gt

	Select
	Store

	Linear // a constant plus a weighted sum of its arguments

	Divisible
	Rem // Mod with the sign of the divisor
	Power
	AtMost
	AtLeast
	PbLe // the indices are a bound, and a weight for each argument
	PbGe
	PbEq

	Diff // an index at which two arrays differ, if they do

	BitVec  // a bit-vector constant
	Extract // its ordinal is the lowest bit that it takes
	ZeroExtend
	SignExtend
	IntToBV
	UBVToInt
	SBVToInt
	Concat
	BVNot
	BVAnd
	BVOr
	BVXor
	BVNeg
	BVAdd
	BVSub
	BVMul
	BVUDiv
	BVURem
	BVSDiv
	BVSRem
	BVSMod
	BVShl
	BVLShr
	BVAShr
	BVULt
	BVULe
	BVUGt
	BVUGe
	BVSLt
	BVSLe
	BVSGt
	BVSGe
	BVNegO // those that end in O say that an operation overflows
	BVUAddO
	BVSAddO
	BVUSubO
	BVSSubO
	BVUMulO
	BVSMulO
	BVSDivO

	Repeat
	RotateLeft
	RotateRight
	BVNand
	BVNor
	BVXnor
	BVComp
	ExtRotateLeft // by a term
	ExtRotateRight
	BVRedOr
	BVRedAnd
	BVUMulNoOverflow
	BVSMulNoOverflow
	BVSMulNoUnderflow
	BitToBool
	MakeBV // of formulas, the least significant first
	BVIte
	BVULtBV
	BVSLtBV

	Forall    // its ordinal is its weight
	Variable  // a bound variable; its ordinal is its number
	Pattern   // terms that together call for an instance of a Forall
	NoPattern // a term that is not to be chosen for that
	Construct // a constructor of a datatype, applied to its fields
)

// String returns the operator's SMT-LIB name.
func (k Kind) String() string { return k.Info().Name }

// Info returns the operator's row of the table, which the caller must not change.
func (k Kind) Info() *Info {
	if int(k) >= len(table) {
		k = Invalid
	}
	return &table[k]
}

// All yields every kind that has a row.
func All(yield func(Kind) bool) {
	for k := range Kind(len(table)) {
		if k != Invalid && !yield(k) {
			return
		}
	}
}
