package term

import "github.com/sooth-smt/sooth/internal/smt/operator"

// Kind is the operator at the top of a term. Negation is not a kind: it is the
// low bit of an ID.
type Kind = operator.Kind

// The kinds that nodes have. The comparisons, Eq, Xor and the divisions take
// exactly two arguments. Arguments of arithmetic kinds may mix Int and Real.
// Only rewriting makes a Linear.
const (
	KindTrue = operator.True
	Number   = operator.Number
	Element  = operator.Element
	App      = operator.App

	And      = operator.And
	Or       = operator.Or
	Xor      = operator.Xor
	Implies  = operator.Implies
	Eq       = operator.Eq
	Distinct = operator.Distinct
	Ite      = operator.Ite

	Add    = operator.Add
	Sub    = operator.Sub
	Neg    = operator.Neg
	Mul    = operator.Mul
	Div    = operator.Div
	IntDiv = operator.IntDiv
	Mod    = operator.Mod
	Abs    = operator.Abs
	ToReal = operator.ToReal
	ToInt  = operator.ToInt
	IsInt  = operator.IsInt
	Le     = operator.Le
	Lt     = operator.Lt
	Ge     = operator.Ge
	Gt     = operator.Gt
	Linear = operator.Linear

	Select     = operator.Select
	Store      = operator.Store
	ConstArray = operator.ConstArray
	Diff       = operator.Diff

	BitVec     = operator.BitVec
	Extract    = operator.Extract
	ZeroExtend = operator.ZeroExtend
	SignExtend = operator.SignExtend
	IntToBV    = operator.IntToBV
	UBVToInt   = operator.UBVToInt
	SBVToInt   = operator.SBVToInt
	Concat     = operator.Concat
	BVNot      = operator.BVNot
	BVAnd      = operator.BVAnd
	BVOr       = operator.BVOr
	BVXor      = operator.BVXor
	BVNeg      = operator.BVNeg
	BVAdd      = operator.BVAdd
	BVSub      = operator.BVSub
	BVMul      = operator.BVMul
	BVUDiv     = operator.BVUDiv
	BVURem     = operator.BVURem
	BVSDiv     = operator.BVSDiv
	BVSRem     = operator.BVSRem
	BVSMod     = operator.BVSMod
	BVShl      = operator.BVShl
	BVLShr     = operator.BVLShr
	BVAShr     = operator.BVAShr
	BVULt      = operator.BVULt
	BVULe      = operator.BVULe
	BVUGt      = operator.BVUGt
	BVUGe      = operator.BVUGe
	BVSLt      = operator.BVSLt
	BVSLe      = operator.BVSLe
	BVSGt      = operator.BVSGt
	BVSGe      = operator.BVSGe
	BVNegO     = operator.BVNegO
	BVUAddO    = operator.BVUAddO
	BVSAddO    = operator.BVSAddO
	BVUSubO    = operator.BVUSubO
	BVSSubO    = operator.BVSSubO
	BVUMulO    = operator.BVUMulO
	BVSMulO    = operator.BVSMulO
	BVSDivO    = operator.BVSDivO

	Forall    = operator.Forall
	Variable  = operator.Variable
	Pattern   = operator.Pattern
	NoPattern = operator.NoPattern
	Construct = operator.Construct
)

// Features says what occurs anywhere inside a term.
type Features uint16

// The features.
const (
	HasSymbol     Features = 1 << iota // a declared constant or function
	HasFunction                        // a declared function with arguments
	HasArray                           // a term of an array sort
	HasNonlinear                       // a product of, or a division by, terms that do not fold
	HasInt                             // a term of sort Int other than a number
	HasReal                            // a term of sort Real other than a number
	HasFreeSort                        // a term of an uninterpreted sort
	HasArithmetic                      // an arithmetic operator or comparison
	HasBitVector                       // a term whose sort is or has a bit-vector sort
	HasQuantifier                      // a Forall or a Variable
	HasDatatype                        // a term whose sort is or has a datatype
	HasOpaque                          // a sort or a function that stands for one of a theory that the solver lacks
)
