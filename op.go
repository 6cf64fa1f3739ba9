package sooth

import "github.com/sooth-smt/sooth/internal/smt/operator"

// An Op is the operator at the top of a term.
type Op uint8

// The operators. Those from OpTrue to OpStore can be given to [Solver.Apply], and mean
// what the Solver's methods of the same names do.
const (
	OpInvalid    = Op(operator.Invalid)
	OpCall       = Op(operator.App)        // a constant, or a [Func] applied
	OpNumber     = Op(operator.Number)     // an Int or Real constant
	OpElement    = Op(operator.Element)    // a model's value of an uninterpreted sort
	OpConstArray = Op(operator.ConstArray) // see [Solver.ConstArray]

	OpTrue     = Op(operator.True)
	OpFalse    = Op(operator.False)
	OpNot      = Op(operator.Not)
	OpAnd      = Op(operator.And)
	OpOr       = Op(operator.Or)
	OpXor      = Op(operator.Xor)
	OpImplies  = Op(operator.Implies)
	OpEq       = Op(operator.Eq)
	OpDistinct = Op(operator.Distinct)
	OpIte      = Op(operator.Ite)

	OpAdd    = Op(operator.Add)
	OpSub    = Op(operator.Sub) // with one argument, the same as OpNeg
	OpNeg    = Op(operator.Neg)
	OpMul    = Op(operator.Mul)
	OpDiv    = Op(operator.Div)
	OpIntDiv = Op(operator.IntDiv)
	OpMod    = Op(operator.Mod)
	OpAbs    = Op(operator.Abs)
	OpToReal = Op(operator.ToReal)
	OpToInt  = Op(operator.ToInt)
	OpIsInt  = Op(operator.IsInt)
	OpLe     = Op(operator.Le)
	OpLt     = Op(operator.Lt)
	OpGe     = Op(operator.Ge)
	OpGt     = Op(operator.Gt)

	OpSelect = Op(operator.Select)
	OpStore  = Op(operator.Store)
)

// The operators of bit-vectors, which mean what SMT-LIB's of the same names do.
// Those from OpUBVToInt on can be given to [Solver.Apply]. U reads the arguments
// without sign, and S in two's complement. Those that end in O say that an
// operation overflows.
const (
	OpBitVec     = Op(operator.BitVec)     // a bit-vector constant
	OpExtract    = Op(operator.Extract)    // see [Solver.Extract]
	OpZeroExtend = Op(operator.ZeroExtend) // see [Solver.ZeroExtend]
	OpSignExtend = Op(operator.SignExtend) // see [Solver.SignExtend]
	OpIntToBV    = Op(operator.IntToBV)    // see [Solver.IntToBV]

	OpUBVToInt = Op(operator.UBVToInt) // the Int value, without sign
	OpSBVToInt = Op(operator.SBVToInt) // the Int value, in two's complement
	OpConcat   = Op(operator.Concat)   // the first argument is the most significant
	OpBVNot    = Op(operator.BVNot)
	OpBVAnd    = Op(operator.BVAnd)
	OpBVOr     = Op(operator.BVOr)
	OpBVXor    = Op(operator.BVXor)
	OpBVNeg    = Op(operator.BVNeg)
	OpBVAdd    = Op(operator.BVAdd)
	OpBVSub    = Op(operator.BVSub)
	OpBVMul    = Op(operator.BVMul)
	OpBVUDiv   = Op(operator.BVUDiv) // all ones if the divisor is zero
	OpBVURem   = Op(operator.BVURem) // the dividend if the divisor is zero
	OpBVSDiv   = Op(operator.BVSDiv) // rounds towards zero
	OpBVSRem   = Op(operator.BVSRem) // has the sign of the dividend
	OpBVSMod   = Op(operator.BVSMod) // has the sign of the divisor
	OpBVShl    = Op(operator.BVShl)
	OpBVLShr   = Op(operator.BVLShr) // shifts in zeros
	OpBVAShr   = Op(operator.BVAShr) // shifts in the sign

	OpBVULt = Op(operator.BVULt)
	OpBVULe = Op(operator.BVULe)
	OpBVUGt = Op(operator.BVUGt)
	OpBVUGe = Op(operator.BVUGe)
	OpBVSLt = Op(operator.BVSLt)
	OpBVSLe = Op(operator.BVSLe)
	OpBVSGt = Op(operator.BVSGt)
	OpBVSGe = Op(operator.BVSGe)

	OpBVNegO  = Op(operator.BVNegO)
	OpBVUAddO = Op(operator.BVUAddO)
	OpBVSAddO = Op(operator.BVSAddO)
	OpBVUSubO = Op(operator.BVUSubO)
	OpBVSSubO = Op(operator.BVSSubO)
	OpBVUMulO = Op(operator.BVUMulO)
	OpBVSMulO = Op(operator.BVSMulO)
	OpBVSDivO = Op(operator.BVSDivO)
)

// OpForall is a quantifier, of which [Term.Args] returns nothing. See [Solver.Forall].
const OpForall = Op(operator.Forall)

// String returns the operator's SMT-LIB name, if it has one.
func (op Op) String() string {
	if info := operator.Kind(op).Info(); info.Form == operator.Plain || info.Form == operator.Constructed {
		return info.Name
	}
	return operator.Invalid.String()
}
