// Package ir is the typed form of a C program, which the interpreter and the
// symbolic executor both walk.
//
// Every conversion is explicit, and the operands of an operator have the type
// that it computes in. An object is a row of bytes, and a pointer is an object
// with an offset in bytes. A value is a row of cells, one for each scalar in it.
// Every jump goes forward, or continues a loop.
package ir

import (
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/syntax"
	"github.com/sooth-smt/sooth/internal/base/flat"
)

// An Op is the operator of an expression.
type Op uint8

// The operators. X, Y and Z stand for the Args.
const (
	Const    Op = iota // Int, or Float and Exact; of a Pointer, null
	Variable           // the lvalue Var
	Deref              // the lvalue *X
	Member             // the lvalue Int bytes into the lvalue X
	Address            // &X
	Advance            // the pointer X plus Y elements; if Int is positive, Y must be from 0 to Int-1
	Distance           // X - Y in elements
	Assign             // X = Y
	Update             // X = Y, where Previous in Y is what X held; if Int is 1, yields that
	Previous
	Convert     // between any two scalar types
	Widen       // an unsigned long as a long, in a contract, where no integer is out of range
	Reinterpret // the bits of X as another type
	Neg
	Complement
	Add
	Sub
	Mul
	Div
	Rem
	And
	Or
	Xor
	Shl
	Shr
	Less
	LessEq
	Equal
	Not    // of a Bool
	Choose // X ? Y : Z
	Comma
	Block // runs Body, and yields X
	Entry // the address of Func
	Call  // Func(Args); Int numbers the call site
	Copy  // moves Z bytes from Y to X, which may overlap unless Text is Disjoint; Func, if not nil, does so by elements
	Fill  // sets Z bytes at X to Y; Func likewise
	Math  // the function Text of the maths library, on Doubles
	Print // Text, or X formatted by the conversion Text, to the stream Int
	Flush // moves the stream Buffer to X, as a string of at most Y bytes with its null; yields the length that it had
	Exit  // ends the program with status X
)

// An Expr is an expression. Comparisons and conditions have type Bool.
type Expr struct {
	Op       Op
	Effects  bool // evaluating it may change memory or output
	Volatile bool // it is an lvalue, each access of which is part of the outcome
	Type     *Type
	Pos      *syntax.Position
	Args     []*Expr
	Int      int64
	Float    float64
	Exact    *big.Rat // the value of a floating constant as it was written
	Text     string
	Var      *Var
	Func     *Func
	Body     []*Stmt
}

// IsLvalue reports whether e names memory.
func (e *Expr) IsLvalue() bool { return e.Op == Variable || e.Op == Deref || e.Op == Member }

// The streams of Print.
const (
	Stdout = iota
	Stderr
	Buffer // holds the text of a sprintf until its Flush
	Streams
)

// AbortStatus is the exit status of abort and of a failed assert, as a shell reports it.
const AbortStatus = 134

// A StmtKind tells what a statement does.
type StmtKind uint8

// The kinds of statement.
const (
	Eval     StmtKind = iota // X
	Declare                  // Var is made anew, unset or Zeroed; X is its length, if that varies
	If                       // X, Body, Else
	Loop                     // while X, or after the Body if TestLast; Step follows a continue
	Switch                   // X; jumps to one of the Cases in its Body
	Label                    // of a Switch, for the values from X to Step, or default if X is nil
	Goto                     // to the Label Target
	Break                    // out of Target
	Continue                 // the Loop Target
	Return                   // X, which may be nil
)

// A Stmt is a statement.
type Stmt struct {
	Kind       StmtKind
	Zeroed     bool
	TestLast   bool
	Pos        *syntax.Position
	X, Step    *Expr
	Var        *Var
	Body, Else []*Stmt
	Locals     []*Var // those that last for one iteration of a Loop
	Target     *Stmt
	Cases      []*Stmt
	Within     []*Stmt // the statements around a Label
}

// Holds reports whether s is a label, or has it within.
func (s *Stmt) Holds(label *Stmt) bool { return s == label || slices.Contains(label.Within, s) }

// A Var is a variable, or a string literal.
type Var struct {
	Name     string
	Type     *Type
	Pos      *syntax.Position
	Index    int // of a local, in its function's Vars
	Global   bool
	Static   bool
	ReadOnly bool
	Literal  bool
	// Defined tells a global whose initial value is known: zero, but for Init.
	Defined bool
	Init    []Initial
	// Written tells that the program assigns it or may do so through a pointer.
	Written bool
	// Constructed tells that a constructor may assign it, so that no other function can count on its initial value.
	Constructed bool
	// Exposed tells that its address is put to another use than an access on the spot.
	Exposed bool
	// Qualifiers are those of a global. Only its own function can see a local.
	Qualifiers Qualifiers
	Traits     Traits
	// Library tells one that the system's headers declare.
	Library bool
	Origin
}

// An Origin tells how far a function or a global was understood, and how it
// stands to its namesake in the other program.
type Origin struct {
	// Fault, if not nil, tells why the definition has no meaning. The Body or Init then
	// only mentions what it might use, and Text holds its tokens.
	Fault *syntax.Error
	Text  string
	// Edited tells that the two definitions are not alike, and Proved that they do the same for every caller.
	Edited, Proved bool
	// Unchanged tells that it is Proved, or that it is not Edited and all that it uses is Unchanged.
	Unchanged bool
}

// IsConstant reports whether a global always holds its initial value.
func (v *Var) IsConstant() bool {
	return v.Defined && v.Fault == nil && (v.ReadOnly || v.Static && !v.Written)
}

// IsPrivate reports whether a global belongs to its file: other files cannot name it.
func (v *Var) IsPrivate() bool { return v.Static && v.Defined }

// An Initial is the value that a part of an object starts with.
type Initial struct {
	Offset int64
	Value  *Expr
}

// A Func is a function. One that is not Defined stands for any pure function of
// its arguments and of the memory behind them, unless a call of it is an Event.
type Func struct {
	Name     string
	Pos      *syntax.Position
	Result   *Type
	Params   []*Var
	Vars     []*Var // the Params come first
	Body     []*Stmt
	Defined  bool
	Static   bool
	Library  bool // it is the C library's, so that no result may be invented for it
	Header   bool // it is defined in a header
	Variadic bool // if it is Defined, its last parameter points to the further arguments
	// Event tells that a call is part of the outcome, and may read and change what it can reach.
	Event    bool
	NoReturn bool
	// Indirect tells one that stands for the calls through pointers of one type. The pointer is its first argument.
	Indirect bool
	// Moved tells one with no body that the other program defines, so that no result may be invented for it.
	Moved bool
	// Pure tells one with no body that is declared to have no effects.
	Pure   bool
	Traits Traits
	// Errno, if not nil, is the variable in which malloc tells why it failed.
	Errno *Var
	// Requires holds its preconditions, and Assigns, if not nil, fills all that one with no body may change.
	// Each is a function with the same parameters, and has its clauses as Text.
	Requires []*Func
	Assigns  *Func
	// Misfits tells, for each assumption that is no precondition of it, why.
	Misfits map[string]string
	Origin

	footprint *Footprint
}

// The functions of the library that manage the heap.
const (
	Malloc  = "malloc"
	Realloc = "realloc"
	Free    = "free"
)

// TrueOf starts the name of the function of the library that gives the number for true of a test of ctype.h.
const TrueOf = "true of "

// ReadsMemory reports whether a function with no body is declared to look at more than its arguments.
func (f *Func) ReadsMemory() bool { return f.Assigns != nil || !f.Defined && f.Traits.Has("pure") }

// IsAutomatic reports whether f runs without a call, before or after main.
func (f *Func) IsAutomatic() bool { return f.Traits.Has(Constructor) || f.Traits.Has(Destructor) }

// Is reports whether f is the library's function of a name.
func (f *Func) Is(name string) bool { return f.Library && !f.Defined && f.Name == name }

// A Program is a checked file.
type Program struct {
	Funcs   []*Func
	Globals []*Var
	// Missing lists the headers that were not found.
	Missing []string
	// Unread holds the tokens of the declarations that were not understood.
	Unread string
}

// Bare is the name of the function that holds the statements outside any function.
const Bare = "(statements)"

// Func returns the function that the file defines under a name, or nil.
func (p *Program) Func(name string) *Func {
	for _, f := range p.Funcs {
		if f.Name == name && f.Defined && !f.Library {
			return f
		}
	}
	return nil
}

// Global returns the global of a name, or nil.
func (p *Program) Global(name string) *Var {
	for _, v := range slices.Backward(p.Globals) {
		if v.Name == name {
			return v
		}
	}
	return nil
}

// A Path identifies a chain of calls, by a hash of their sites.
type Path uint64

// Through returns the path extended by a call.
func (p Path) Through(call *Expr) Path { return p*flat.Stride + Path(call.Int) + 1 }

// A LoopSite is a loop as reached by one chain of calls.
type LoopSite struct {
	Path Path
	Loop *Stmt
}

// Covers reports whether a case of a switch is the one for a value.
func (s *Stmt) Covers(value int64) bool {
	return s.X != nil && compare(LessEq, s.X.Type.Kind, s.X.Int, value) == 1 && compare(LessEq, s.X.Type.Kind, value, s.Step.Int) == 1
}

// Unit is the Text of a Member that holds bit-fields. It may be read before all of it is set.
const Unit = "unit"

// Disjoint is the Text of a Copy whose two ranges must be the same, or have no byte in common.
const Disjoint = "disjoint"

// IntoSign is the Text of a Shl that stands for a signed one, which C leaves undefined if it reaches the sign bit.
const IntoSign = "into sign"

// Unordered is the Text of a Comma whose operands C may evaluate in any order.
const Unordered = "unordered"

// Fits reports whether f has the type by which an indirect call calls it.
func (f *Func) Fits(call *Expr) bool {
	alike := func(t, u *Type) bool { return t.Kind == u.Kind && (t.Kind != Struct || t.Same(u)) }
	args := call.Args[1:]
	return alike(f.Result, call.Type) && (!f.Defined && (!f.Library || len(args) > 0) ||
		f.Defined && !f.Variadic && slices.EqualFunc(f.Params, args, func(p *Var, arg *Expr) bool { return alike(p.Type, arg.Type) }))
}
