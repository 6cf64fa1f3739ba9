package term

import "slices"

// Func names a declared function or constant of a Table.
type Func int32

// SMT-LIB leaves division by zero unspecified: each operator then is some
// function of the dividend. These are the three functions.
const (
	DivByZero Func = iota
	IntDivByZero
	ModByZero
	// FirstDeclared is the first Func that NewFunc returns.
	FirstDeclared
)

// byZero gives the division that each of those functions completes.
var byZero = [...]Kind{DivByZero: Div, IntDivByZero: IntDiv, ModByZero: Mod}

// ByZero returns the function that completes a division.
func ByZero(division Kind) Func { return Func(slices.Index(byZero[:], division)) }

// Division returns the division that f completes, and whether there is one.
func (f Func) Division() (division Kind, ok bool) {
	if int(f) < len(byZero) {
		return byZero[f], true
	}
	return division, false
}

// Signature describes a Func.
type Signature struct {
	Name     string
	Domain   []Sort
	Range    Sort
	Role     Role
	IsOpaque bool
	IsFresh  bool // the solver has made it, and no assertion has it
	// The positions of the constructor and the field that a member of a datatype is about.
	Constructor, Field int
}

// Role says what a function is to a datatype.
type Role uint8

// The roles. All but a constructor are applied by an App.
const (
	Uninterpreted Role = iota
	Constructs
	Selects // on a value of another constructor it is uninterpreted
	Tests
	Tag
)

// NewFunc declares a function, or a constant if domain is empty. Names need
// not be unique. The solver's own helper symbols have the empty name.
func (t *Table) NewFunc(name string, domain []Sort, result Sort) Func {
	t.funcs = append(t.funcs, Signature{Name: name, Domain: slices.Clone(domain), Range: result})
	return Func(len(t.funcs) - 1)
}

// NumFuncs returns the number of functions; they are numbered from 0.
func (t *Table) NumFuncs() int { return len(t.funcs) }

// Signature returns the declaration of f, which the caller must not change.
func (t *Table) Signature(f Func) *Signature { return &t.funcs[f] }

// FreshConstant returns a new constant with no name.
func (t *Table) FreshConstant(sort Sort) ID {
	t.funcs = append(t.funcs, Signature{Range: sort, IsFresh: true})
	return t.Apply(Func(len(t.funcs) - 1))
}
