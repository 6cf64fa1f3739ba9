package sooth

import (
	"math/big"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Bool returns true or false.
func (s *Solver) Bool(value bool) Term {
	s.init()
	return s.term(term.True.NotIf(!value))
}

// Int returns an integer.
func (s *Solver) Int(value int64) Term { return s.number(num.Int(value), term.Int) }

// BigInt returns an integer of any size. It keeps no reference to value.
func (s *Solver) BigInt(value *big.Int) Term {
	if value == nil {
		return invalid(sortErrorf("a nil *big.Int is not a number"))
	}
	return s.number(num.FromBigInt(value), term.Int)
}

// Real returns the real number numerator/denominator.
func (s *Solver) Real(numerator, denominator int64) Term {
	if denominator == 0 {
		return invalid(sortErrorf("%d/0 is not a number", numerator))
	}
	return s.number(num.Frac(numerator, denominator), term.Real)
}

// BigReal returns a real number of any size. It keeps no reference to value.
func (s *Solver) BigReal(value *big.Rat) Term {
	if value == nil {
		return invalid(sortErrorf("a nil *big.Rat is not a number"))
	}
	return s.number(num.FromBigRat(value), term.Real)
}

func (s *Solver) number(value num.Rat, sort term.Sort) Term {
	s.init()
	return s.term(s.terms.Number(value, sort))
}

// Not returns the negation of p.
func (s *Solver) Not(p Term) Term { return s.Apply(OpNot, p) }

// And returns the conjunction of its arguments: true if there are none.
func (s *Solver) And(ps ...Term) Term { return s.Apply(OpAnd, ps...) }

// Or returns the disjunction of its arguments: false if there are none.
func (s *Solver) Or(ps ...Term) Term { return s.Apply(OpOr, ps...) }

// Xor says that an odd number of its arguments are true.
func (s *Solver) Xor(ps ...Term) Term { return s.Apply(OpXor, ps...) }

// Implies says that its last argument follows from the others.
func (s *Solver) Implies(ps ...Term) Term { return s.Apply(OpImplies, ps...) }

// Eq says that its two or more arguments are all equal.
func (s *Solver) Eq(xs ...Term) Term { return s.Apply(OpEq, xs...) }

// Distinct says that no two of its arguments are equal.
func (s *Solver) Distinct(xs ...Term) Term { return s.Apply(OpDistinct, xs...) }

// Ite returns then if condition holds, and otherwise if not.
func (s *Solver) Ite(condition, then, otherwise Term) Term {
	return s.Apply(OpIte, condition, then, otherwise)
}

// Add returns the sum of its arguments: 0 if there are none.
func (s *Solver) Add(xs ...Term) Term { return s.Apply(OpAdd, xs...) }

// Sub returns its first argument minus the others, or the negation of its only one.
func (s *Solver) Sub(xs ...Term) Term { return s.Apply(OpSub, xs...) }

// Neg returns -x.
func (s *Solver) Neg(x Term) Term { return s.Apply(OpNeg, x) }

// Mul returns the product of its arguments: 1 if there are none. A check may
// answer Unknown unless all of them but one have few values: each is a number, an
// ite of numbers, a term that an earlier assertion equates with one, or arithmetic
// on those.
func (s *Solver) Mul(xs ...Term) Term { return s.Apply(OpMul, xs...) }

// Div returns the Real x/y. A check may answer Unknown unless y has few values, as
// for [Solver.Mul]. As in SMT-LIB, x/0 is some unspecified function of x.
func (s *Solver) Div(x, y Term) Term { return s.Apply(OpDiv, x, y) }

// IntDiv returns the Euclidean quotient of two Ints, like [big.Int.Div] and
// unlike Go's operator. The divisor is treated as by [Solver.Div].
func (s *Solver) IntDiv(x, y Term) Term { return s.Apply(OpIntDiv, x, y) }

// Mod returns the remainder of [Solver.IntDiv], which is from 0 to |y|-1.
func (s *Solver) Mod(x, y Term) Term { return s.Apply(OpMod, x, y) }

// Divisible says that the Int x is a multiple of divisor, a positive Int number.
func (s *Solver) Divisible(x, divisor Term) Term {
	remainder := s.Mod(x, divisor)
	if remainder.Err() == nil && (divisor.Op() != OpNumber || s.terms.Value(divisor.id).Sign() <= 0) {
		return invalid(sortErrorf("the divisor of divisible must be a positive numeral"))
	}
	return s.Eq(remainder, s.Int(0))
}

// Abs returns |x|.
func (s *Solver) Abs(x Term) Term { return s.Apply(OpAbs, x) }

// ToReal returns x as a Real.
func (s *Solver) ToReal(x Term) Term { return s.Apply(OpToReal, x) }

// ToInt returns the greatest Int that is at most x.
func (s *Solver) ToInt(x Term) Term { return s.Apply(OpToInt, x) }

// IsInt says that x is a whole number.
func (s *Solver) IsInt(x Term) Term { return s.Apply(OpIsInt, x) }

// Le says that each of its two or more arguments is at most the next.
func (s *Solver) Le(xs ...Term) Term { return s.Apply(OpLe, xs...) }

// Lt says that each of its two or more arguments is less than the next.
func (s *Solver) Lt(xs ...Term) Term { return s.Apply(OpLt, xs...) }

// Ge says that each of its two or more arguments is at least the next.
func (s *Solver) Ge(xs ...Term) Term { return s.Apply(OpGe, xs...) }

// Gt says that each of its two or more arguments is greater than the next.
func (s *Solver) Gt(xs ...Term) Term { return s.Apply(OpGt, xs...) }

// Select returns the element of array at index.
func (s *Solver) Select(array, index Term) Term { return s.Apply(OpSelect, array, index) }

// Store returns the array that holds element at index, and is like array elsewhere.
func (s *Solver) Store(array, index, element Term) Term {
	return s.Apply(OpStore, array, index, element)
}

// ConstArray returns the array of the given array sort that holds element everywhere.
func (s *Solver) ConstArray(sort Sort, element Term) Term {
	if err := s.acceptSort(sort); err != nil {
		return invalid(err)
	}
	ids, bad := s.operands([]Term{element})
	if ids == nil {
		return bad
	}
	_, want, ok := sort.Array()
	if !ok {
		return invalid(sortErrorf("the sort of a constant array is %v, expected an array", sort))
	}
	if !s.convert(&ids[0], want.id) {
		return invalid(s.argumentError(OpConstArray.String(), ids, 0, want.String()))
	}
	return s.term(s.terms.Make(term.ConstArray, sort.id, ids...))
}
