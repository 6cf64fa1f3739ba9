package sooth

import (
	"math/big"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A Term is an immutable expression that belongs to one [Solver]. It is a
// small value; terms built alike are ==, and may be keys of a map. The zero
// Term is invalid.
type Term struct {
	region *region
	id     term.ID
}

func invalid(err error) Term { return Term{region: &region{err: err}} }

// Err returns why the term is invalid, or nil.
func (t Term) Err() error { return t.region.fault("Term") }

// Sort returns the sort of t.
func (t Term) Sort() Sort {
	if err := t.Err(); err != nil {
		return invalidSort(err)
	}
	s := t.region.solver
	return s.sort(s.terms.Sort(t.id))
}

// Op returns the operator at the top of t. Constructors may spell a term
// otherwise than they were called: a chain of comparisons is a conjunction, a
// double negation is dropped, and a negated numeral or a quotient of numerals
// is a number.
func (t Term) Op() Op {
	switch {
	case t.Err() != nil:
		return OpInvalid
	case t.id == term.False:
		return OpFalse
	case t.id.Negated():
		return OpNot
	case t.region.solver.terms.Kind(t.id) == term.Construct:
		return OpCall
	}
	return Op(t.region.solver.terms.Kind(t.id))
}

// Args returns the arguments of t's operator.
func (t Term) Args() []Term {
	switch t.Op() {
	case OpInvalid, OpForall:
		return nil
	case OpNot:
		return []Term{{t.region, t.id.Not()}}
	default:
		s := t.region.solver
		return s.termsOf(s.terms.Args(t.id))
	}
}

// Func returns the function or constant that t applies, and whether its
// operator is [OpCall].
func (t Term) Func() (f Func, ok bool) {
	if t.Op() != OpCall {
		return Func{}, false
	}
	s := t.region.solver
	return s.function(s.terms.Func(t.id)), true
}

// Number returns the value of t, and whether its operator is [OpNumber].
func (t Term) Number() (value *big.Rat, ok bool) {
	if t.Op() != OpNumber {
		return nil, false
	}
	return t.region.solver.terms.Value(t.id).BigRat(), true
}

// String returns t in SMT-LIB syntax, on one line, with let for shared
// subterms. A name that SMT-LIB cannot spell, or that two symbols of t share,
// is altered.
func (t Term) String() string {
	if err := t.Err(); err != nil {
		return invalidText(err)
	}
	return t.region.solver.printer().Term(t.id)
}
