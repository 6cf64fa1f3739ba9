package model

import "github.com/sooth-smt/sooth/internal/smt/term"

// Source is a solver's satisfying assignment, written as terms.
//
// A value term is True, False, a Number, a BitVec, an Element, or a Construct,
// ConstArray or Store of value terms. A symbol or an argument
// tuple that the source leaves open may take any value. Once the run is
// stopped, what a source returns is of no use.
type Source interface {
	// Constant returns a term that has the value of the constant x, or
	// term.None. It is a value term, or a definition over other symbols that
	// does not lead back to x.
	Constant(x term.ID) term.ID
	// Table returns the points at which f is fixed.
	Table(f term.Func) []Point
	// Size returns how many elements an uninterpreted sort has, unless it is
	// infinite. They are numbered from 0.
	Size(sort term.Sort) (size int, finite bool)
}

// Point is one row of a function's table, in value terms.
type Point struct {
	Args   []term.ID
	Result term.ID
}

// Open is the source that leaves everything open.
type Open struct{}

// Constant returns term.None.
func (Open) Constant(term.ID) term.ID { return term.None }

// Table returns no points.
func (Open) Table(term.Func) []Point { return nil }

// Size reports that the sort is infinite.
func (Open) Size(term.Sort) (size int, finite bool) { return 0, false }
