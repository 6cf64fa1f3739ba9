package operator

import "math"

// Info is a row of the table.
type Info struct {
	Name    string
	Theory  Theories // none for an extension, whose name a script may always declare
	Form    Form
	Payload Payload
	Indices Count // the numbers in (_ name 1 2)
	Arity   Count
	Domain  Domain
	Range   Range
	Nesting Nesting
}

// Theories is a set of the theories of SMT-LIB.
type Theories uint16

// The theories.
const (
	Core Theories = 1 << iota
	Ints
	Reals
	RealsInts
	Arrays
	BitVectors

	Numbers    = Ints | Reals
	Arithmetic = Numbers | RealsInts
)

// Form says how a term with the operator comes about.
type Form uint8

// The forms.
const (
	Internal    Form = iota // only within the solver
	Constructed             // by a constructor of its own in the API
	Plain                   // by the API's Apply, and by its name in a script
	Derived                 // in a script only; the reader spells it with others
)

// Payload says what tells nodes apart beside their operator, sort and arguments.
type Payload uint8

// The payloads.
const (
	Ordinal  Payload = iota // a small number, such as an index; 0 if the operator needs none
	Function                // a declared symbol
	Weights                 // a rational, and one more for each argument
	Bits                    // the value of a bit-vector
)

// A Count is a range of lengths.
type Count struct{ Least, Most int }

// Unbounded is the Most of a list of any length.
const Unbounded = math.MaxInt

// Allows reports whether n is within the range.
func (c Count) Allows(n int) bool { return c.Least <= n && n <= c.Most }

func exactly(n int) Count { return Count{n, n} }
func atLeast(n int) Count { return Count{n, Unbounded} }

// Domain is a rule for the sorts of the arguments. An Int may stand for a Real.
type Domain uint8

// The domains.
const (
	OwnDomain  Domain = iota // the constructor decides
	AllBool                  // formulas
	AllAlike                 // of one sort
	AllNumeric               // all Int or all Real
	AllInt                   // integers
	AllReal                  // reals
	Branches                 // a Bool, then two of one sort
	Access                   // an array, an index, and perhaps an element
	OneWidth                 // bit-vectors of one sort
	AnyWidths                // bit-vectors
)

// Range is a rule for the sort of the result.
type Range uint8

// The ranges.
const (
	OwnRange Range = iota // the constructor decides
	GivesBool
	GivesInt
	GivesReal
	GivesFirst   // the sort of the first argument
	GivesLast    // the sort of the last argument
	GivesElement // the element sort of the first argument
	GivesAllBits // a bit-vector as wide as the arguments together
)

// Nesting says what more than two arguments mean.
type Nesting uint8

// The nestings, after the attributes of SMT-LIB.
const (
	Flat            Nesting = iota // one node takes them all
	LeftAssociative                // (f a b c) is (f (f a b) c)
	Chainable                      // (f a b c) is (and (f a b) (f b c))
)

func plain(name string, theory Theories, arity Count, domain Domain, result Range, nesting Nesting) Info {
	return Info{Name: name, Theory: theory, Form: Plain, Arity: arity, Domain: domain, Range: result, Nesting: nesting}
}

func derived(name string, theory Theories, indices, arity Count, domain Domain) Info {
	return Info{Name: name, Theory: theory, Form: Derived, Indices: indices, Arity: arity, Domain: domain}
}

func indexed(name string, indices int, domain Domain) Info {
	return Info{Name: name, Theory: BitVectors, Form: Constructed, Indices: exactly(indices), Arity: exactly(1), Domain: domain}
}

var table = [...]Info{
	Invalid:    {Name: "invalid"},
	App:        {Name: "application", Form: Constructed, Payload: Function},
	Number:     {Name: "number", Form: Constructed, Payload: Weights},
	Element:    {Name: "element", Form: Constructed},
	ConstArray: {Name: "const", Theory: Arrays, Form: Constructed},

	True:     plain("true", Core, exactly(0), AllBool, GivesBool, Flat),
	False:    plain("false", Core, exactly(0), AllBool, GivesBool, Flat),
	Not:      plain("not", Core, exactly(1), AllBool, GivesBool, Flat),
	And:      plain("and", Core, atLeast(0), AllBool, GivesBool, Flat),
	Or:       plain("or", Core, atLeast(0), AllBool, GivesBool, Flat),
	Xor:      plain("xor", Core, atLeast(1), AllBool, GivesBool, LeftAssociative),
	Implies:  plain("=>", Core, atLeast(2), AllBool, GivesBool, Flat),
	Eq:       plain("=", Core, atLeast(2), AllAlike, GivesBool, Chainable),
	Distinct: plain("distinct", Core, atLeast(0), AllAlike, GivesBool, Flat),
	Ite:      plain("ite", Core, exactly(3), Branches, GivesLast, Flat),

	Add:    plain("+", Numbers, atLeast(0), AllNumeric, GivesFirst, Flat),
	Sub:    plain("-", Numbers, atLeast(1), AllNumeric, GivesFirst, Flat),
	Neg:    plain("-", Numbers, exactly(1), AllNumeric, GivesFirst, Flat),
	Mul:    plain("*", Numbers, atLeast(0), AllNumeric, GivesFirst, Flat),
	Div:    plain("/", Reals, atLeast(2), AllReal, GivesReal, LeftAssociative),
	IntDiv: plain("div", Ints, atLeast(2), AllInt, GivesInt, LeftAssociative),
	Mod:    plain("mod", Ints, exactly(2), AllInt, GivesInt, Flat),
	Abs:    plain("abs", Ints, exactly(1), AllNumeric, GivesFirst, Flat),
	ToReal: plain("to_real", RealsInts, exactly(1), AllReal, GivesReal, Flat),
	ToInt:  plain("to_int", RealsInts, exactly(1), AllReal, GivesInt, Flat),
	IsInt:  plain("is_int", RealsInts, exactly(1), AllReal, GivesBool, Flat),
	Le:     plain("<=", Numbers, atLeast(2), AllNumeric, GivesBool, Chainable),
	Lt:     plain("<", Numbers, atLeast(2), AllNumeric, GivesBool, Chainable),
	Ge:     plain(">=", Numbers, atLeast(2), AllNumeric, GivesBool, Chainable),
	Gt:     plain(">", Numbers, atLeast(2), AllNumeric, GivesBool, Chainable),

	Select: plain("select", Arrays, exactly(2), Access, GivesElement, Flat),
	Store:  plain("store", Arrays, exactly(3), Access, GivesFirst, Flat),

	Diff:   {Name: "@diff", Theory: Arrays},
	Linear: {Name: "+", Theory: Numbers, Payload: Weights, Domain: AllNumeric},

	Divisible: derived("divisible", Ints, exactly(1), exactly(1), AllInt),
	Rem:       derived("rem", 0, exactly(0), exactly(2), AllInt),
	Power:     derived("^", 0, exactly(0), exactly(2), AllNumeric),
	AtMost:    derived("at-most", 0, exactly(1), atLeast(0), AllBool),
	AtLeast:   derived("at-least", 0, exactly(1), atLeast(0), AllBool),
	PbLe:      derived("pble", 0, atLeast(1), atLeast(0), AllBool),
	PbGe:      derived("pbge", 0, atLeast(1), atLeast(0), AllBool),
	PbEq:      derived("pbeq", 0, atLeast(1), atLeast(0), AllBool),

	BitVec:     {Name: "bit-vector", Theory: BitVectors, Form: Constructed, Payload: Bits},
	Extract:    indexed("extract", 2, OneWidth),
	ZeroExtend: indexed("zero_extend", 1, OneWidth),
	SignExtend: indexed("sign_extend", 1, OneWidth),
	IntToBV:    indexed("int_to_bv", 1, AllInt),
	UBVToInt:   plain("ubv_to_int", BitVectors, exactly(1), OneWidth, GivesInt, Flat),
	SBVToInt:   plain("sbv_to_int", BitVectors, exactly(1), OneWidth, GivesInt, Flat),
	Concat:     plain("concat", BitVectors, atLeast(1), AnyWidths, GivesAllBits, Flat),
	BVNot:      plain("bvnot", BitVectors, exactly(1), OneWidth, GivesFirst, Flat),
	BVAnd:      plain("bvand", BitVectors, atLeast(1), OneWidth, GivesFirst, Flat),
	BVOr:       plain("bvor", BitVectors, atLeast(1), OneWidth, GivesFirst, Flat),
	BVXor:      plain("bvxor", BitVectors, atLeast(1), OneWidth, GivesFirst, Flat),
	BVNeg:      plain("bvneg", BitVectors, exactly(1), OneWidth, GivesFirst, Flat),
	BVAdd:      plain("bvadd", BitVectors, atLeast(1), OneWidth, GivesFirst, Flat),
	BVSub:      plain("bvsub", BitVectors, atLeast(2), OneWidth, GivesFirst, LeftAssociative),
	BVMul:      plain("bvmul", BitVectors, atLeast(1), OneWidth, GivesFirst, Flat),
	BVUDiv:     plain("bvudiv", BitVectors, exactly(2), OneWidth, GivesFirst, Flat),
	BVURem:     plain("bvurem", BitVectors, exactly(2), OneWidth, GivesFirst, Flat),
	BVSDiv:     plain("bvsdiv", BitVectors, exactly(2), OneWidth, GivesFirst, Flat),
	BVSRem:     plain("bvsrem", BitVectors, exactly(2), OneWidth, GivesFirst, Flat),
	BVSMod:     plain("bvsmod", BitVectors, exactly(2), OneWidth, GivesFirst, Flat),
	BVShl:      plain("bvshl", BitVectors, exactly(2), OneWidth, GivesFirst, Flat),
	BVLShr:     plain("bvlshr", BitVectors, exactly(2), OneWidth, GivesFirst, Flat),
	BVAShr:     plain("bvashr", BitVectors, exactly(2), OneWidth, GivesFirst, Flat),
	BVULt:      plain("bvult", BitVectors, atLeast(2), OneWidth, GivesBool, Chainable),
	BVULe:      plain("bvule", BitVectors, atLeast(2), OneWidth, GivesBool, Chainable),
	BVUGt:      plain("bvugt", BitVectors, atLeast(2), OneWidth, GivesBool, Chainable),
	BVUGe:      plain("bvuge", BitVectors, atLeast(2), OneWidth, GivesBool, Chainable),
	BVSLt:      plain("bvslt", BitVectors, atLeast(2), OneWidth, GivesBool, Chainable),
	BVSLe:      plain("bvsle", BitVectors, atLeast(2), OneWidth, GivesBool, Chainable),
	BVSGt:      plain("bvsgt", BitVectors, atLeast(2), OneWidth, GivesBool, Chainable),
	BVSGe:      plain("bvsge", BitVectors, atLeast(2), OneWidth, GivesBool, Chainable),
	BVNegO:     plain("bvnego", BitVectors, exactly(1), OneWidth, GivesBool, Flat),
	BVUAddO:    plain("bvuaddo", BitVectors, exactly(2), OneWidth, GivesBool, Flat),
	BVSAddO:    plain("bvsaddo", BitVectors, exactly(2), OneWidth, GivesBool, Flat),
	BVUSubO:    plain("bvusubo", BitVectors, exactly(2), OneWidth, GivesBool, Flat),
	BVSSubO:    plain("bvssubo", BitVectors, exactly(2), OneWidth, GivesBool, Flat),
	BVUMulO:    plain("bvumulo", BitVectors, exactly(2), OneWidth, GivesBool, Flat),
	BVSMulO:    plain("bvsmulo", BitVectors, exactly(2), OneWidth, GivesBool, Flat),
	BVSDivO:    plain("bvsdivo", BitVectors, exactly(2), OneWidth, GivesBool, Flat),

	Repeat:            derived("repeat", BitVectors, exactly(1), exactly(1), OneWidth),
	RotateLeft:        derived("rotate_left", BitVectors, exactly(1), exactly(1), OneWidth),
	RotateRight:       derived("rotate_right", BitVectors, exactly(1), exactly(1), OneWidth),
	BVNand:            derived("bvnand", BitVectors, exactly(0), exactly(2), OneWidth),
	BVNor:             derived("bvnor", BitVectors, exactly(0), exactly(2), OneWidth),
	BVXnor:            derived("bvxnor", BitVectors, exactly(0), atLeast(2), OneWidth),
	BVComp:            derived("bvcomp", BitVectors, exactly(0), exactly(2), OneWidth),
	ExtRotateLeft:     derived("ext_rotate_left", BitVectors, exactly(0), exactly(2), OneWidth),
	ExtRotateRight:    derived("ext_rotate_right", BitVectors, exactly(0), exactly(2), OneWidth),
	BVRedOr:           derived("bvredor", BitVectors, exactly(0), exactly(1), OneWidth),
	BVRedAnd:          derived("bvredand", BitVectors, exactly(0), exactly(1), OneWidth),
	BVUMulNoOverflow:  derived("bvumul_noovfl", BitVectors, exactly(0), exactly(2), OneWidth),
	BVSMulNoOverflow:  derived("bvsmul_noovfl", BitVectors, exactly(0), exactly(2), OneWidth),
	BVSMulNoUnderflow: derived("bvsmul_noudfl", BitVectors, exactly(0), exactly(2), OneWidth),
	BitToBool:         derived("bit2bool", BitVectors, exactly(1), exactly(1), OneWidth),
	MakeBV:            derived("mkbv", BitVectors, exactly(0), atLeast(1), AllBool),
	BVIte:             derived("bvite", BitVectors, exactly(0), exactly(3), AnyWidths),
	BVULtBV:           derived("bvultbv", BitVectors, exactly(0), exactly(2), OneWidth),
	BVSLtBV:           derived("bvsltbv", BitVectors, exactly(0), exactly(2), OneWidth),

	Forall:    {Name: "forall", Form: Constructed},
	Variable:  {Name: "variable"},
	Pattern:   {Name: ":pattern"},
	NoPattern: {Name: ":no-pattern"},
	Construct: {Name: "constructor", Payload: Function},
}

// IsCalculation reports whether the operator makes a number from numbers.
func (k Kind) IsCalculation() bool {
	info := k.Info()
	return info.Theory&Arithmetic != 0 && info.Range != GivesBool
}

// IsBitVector reports whether the operator is of the theory of bit-vectors.
func (k Kind) IsBitVector() bool { return k.Info().Theory == BitVectors }
