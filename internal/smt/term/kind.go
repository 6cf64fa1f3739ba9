package term

// Kind is the operator at the top of a term. Negation is not a kind: it is the
// low bit of an ID.
type Kind uint8

// The kinds. The comparisons, Eq, Xor and the divisions take exactly two
// arguments. Arguments of arithmetic kinds may mix Int and Real.
const (
	KindTrue Kind = iota
	Number        // a rational constant of sort Int or Real
	Element       // a value of an uninterpreted sort; occurs only in models
	App           // a declared function applied to its arguments, or a constant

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
	ConstArray // the array that holds its one argument everywhere

	// Linear is a constant plus a weighted sum of its arguments. Only
	// rewriting makes it.
	Linear
)

var kindNames = [...]string{
	KindTrue: "true", Number: "number", Element: "element", App: "application",
	And: "and", Or: "or", Xor: "xor", Implies: "=>", Eq: "=", Distinct: "distinct", Ite: "ite",
	Add: "+", Sub: "-", Neg: "-", Mul: "*", Div: "/", IntDiv: "div", Mod: "mod", Abs: "abs",
	ToReal: "to_real", ToInt: "to_int", IsInt: "is_int", Le: "<=", Lt: "<", Ge: ">=", Gt: ">",
	Select: "select", Store: "store", ConstArray: "const", Linear: "+",
}

// String returns the operator's SMT-LIB name.
func (k Kind) String() string { return kindNames[k] }

// Features says what occurs anywhere inside a term.
type Features uint8

// The features.
const (
	HasSymbol     Features = 1 << iota // a declared constant or function
	HasFunction                        // a declared function with arguments
	HasArray                           // a term of an array sort
	HasNonlinear                       // a product of, or a division by, terms with symbols
	HasInt                             // a term of sort Int other than a number
	HasReal                            // a term of sort Real other than a number
	HasFreeSort                        // a term of an uninterpreted sort
	HasArithmetic                      // an arithmetic operator or comparison
)
