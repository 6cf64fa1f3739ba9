// Package ir is the typed form of a C program, which the interpreter and the
// symbolic executor both walk.
//
// Every conversion is explicit, and the operands of an operator have the type
// that it computes in. An object is a row of cells, one for each scalar in it,
// and a pointer is an object with an offset in cells.
package ir

import (
	"math/big"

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
	Member             // the lvalue Int cells into the lvalue X
	Address            // &X
	Advance            // the pointer X plus Y elements; if Int is positive, Y must be from 0 to Int-1
	Distance           // X - Y in elements
	Assign             // X = Y
	Update             // X = Y, where Previous in Y is what X held; if Int is 1, yields that
	Previous
	Convert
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
	Call  // Func(Args); Int numbers the call site
	Math  // the function Text of the maths library, on Doubles
	Print // Text, or X formatted by the conversion Text, to the stream Int
	Exit  // ends the program with status X
)

// An Expr is an expression. Comparisons and conditions have type Bool.
type Expr struct {
	Op      Op
	Effects bool // evaluating it may change memory or output
	Type    *Type
	Pos     *syntax.Position
	Args    []*Expr
	Int     int64
	Float   float64
	Exact   *big.Rat // the value of a floating constant as it was written
	Text    string
	Var     *Var
	Func    *Func
}

// IsLvalue reports whether e names memory.
func (e *Expr) IsLvalue() bool { return e.Op == Variable || e.Op == Deref || e.Op == Member }

// The streams of Print.
const (
	Stdout = iota
	Stderr
	Streams
)

// AbortStatus is the exit status of abort and of a failed assert, as a shell reports it.
const AbortStatus = 134

// A StmtKind tells what a statement does.
type StmtKind uint8

// The kinds of statement.
const (
	Eval    StmtKind = iota // X
	Declare                 // Var is made anew, unset or Zeroed; X is its length, if that varies
	If                      // X, Body, Else
	Loop                    // while X, or after the Body if TestLast; Step follows a continue
	Switch                  // X; Body holds the Cases
	Case                    // the label X, or default if X is nil
	Break
	Continue
	Return // X, which may be nil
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
}

// A Var is a variable, or a string literal.
type Var struct {
	Name     string
	Type     *Type
	Pos      *syntax.Position
	Index    int // in its function's Vars, or in the program's Globals
	Global   bool
	Static   bool
	ReadOnly bool
	Literal  bool
	// Defined tells a global whose initial value is known: zero, but for Init.
	Defined bool
	Init    []Initial
	// Written tells that the program assigns it or may do so through a pointer.
	Written bool
}

// IsConstant reports whether a global always holds its initial value.
func (v *Var) IsConstant() bool { return v.Defined && (v.ReadOnly || v.Static && !v.Written) }

// An Initial is the value that a part of an object starts with.
type Initial struct {
	Offset int64
	Value  *Expr
}

// A Func is a function. One that is not Defined stands for any pure function.
type Func struct {
	Name    string
	Pos     *syntax.Position
	Result  *Type
	Params  []*Var
	Vars    []*Var // the Params come first
	Body    []*Stmt
	Defined bool
	Library bool // it is not of the user's file
}

// A Program is a checked file.
type Program struct {
	Funcs    []*Func
	Globals  []*Var
	Includes []string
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

// A Path identifies a chain of calls, by a hash of their sites.
type Path uint64

// Through returns the path extended by a call.
func (p Path) Through(call *Expr) Path { return p*flat.Stride + Path(call.Int) + 1 }

// A LoopSite is a loop as reached by one chain of calls.
type LoopSite struct {
	Path Path
	Loop *Stmt
}
