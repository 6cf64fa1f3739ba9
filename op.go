package sooth

import "github.com/sooth-smt/sooth/internal/smt/operator"

// An Op is the operator at the top of a term.
type Op uint8

// The operators. Those from OpTrue on can be given to [Solver.Apply], and mean
// what the Solver's methods of the same names do.
const (
	OpInvalid    = Op(operator.Invalid)
	OpCall       = Op(operator.App)        // a declared constant, or a declared function applied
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

// String returns the operator's SMT-LIB name, if it has one.
func (op Op) String() string {
	if info := operator.Kind(op).Info(); info.Form == operator.Plain || info.Form == operator.Constructed {
		return info.Name
	}
	return operator.Invalid.String()
}
