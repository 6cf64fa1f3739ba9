package model

import (
	"math/big"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

func (e *Evaluator) arithmetic(id term.ID, args []value) value {
	switch kind := e.terms.Kind(id); kind {
	case term.Number:
		return e.wellSorted(e.number(e.terms.Value(id).BigRat()), e.terms.Sort(id))
	case term.Linear:
		sum := e.terms.Value(id).BigRat()
		for i, coefficient := range e.terms.Coefficients(id) {
			product := coefficient.BigRat()
			sum.Add(sum, product.Mul(product, e.numbers[args[i]]))
		}
		return e.number(sum)
	case term.Add:
		return e.fold((*big.Rat).Add, args)
	case term.Sub:
		return e.fold((*big.Rat).Sub, args)
	case term.Mul:
		return e.fold((*big.Rat).Mul, args)
	case term.Div, term.IntDiv, term.Mod:
		return e.divide(kind, args[0], args[1])
	case term.Le, term.Lt, term.Ge, term.Gt:
		order := e.numbers[args[0]].Cmp(e.numbers[args[1]])
		return boolean(kind == term.Le && order <= 0 || kind == term.Lt && order < 0 ||
			kind == term.Ge && order >= 0 || kind == term.Gt && order > 0)
	default:
		return e.unary(kind, e.numbers[args[0]])
	}
}

func (e *Evaluator) unary(kind term.Kind, x *big.Rat) value {
	switch kind {
	case term.Neg:
		return e.number(new(big.Rat).Neg(x))
	case term.Abs:
		return e.number(new(big.Rat).Abs(x))
	case term.ToReal:
		return e.number(x)
	case term.ToInt:
		return e.integer(new(big.Int).Div(x.Num(), x.Denom()))
	case term.IsInt:
		return boolean(x.IsInt())
	default:
		panic("model: no meaning for the operator " + kind.String())
	}
}

func (e *Evaluator) integer(n *big.Int) value { return e.number(new(big.Rat).SetInt(n)) }

func (e *Evaluator) fold(op func(z, x, y *big.Rat) *big.Rat, args []value) value {
	result := new(big.Rat).Set(e.numbers[args[0]])
	for _, arg := range args[1:] {
		op(result, result, e.numbers[arg])
	}
	return e.number(result)
}

func (e *Evaluator) divide(kind term.Kind, dividend, divisor value) value {
	x, y := e.numbers[dividend], e.numbers[divisor]
	switch {
	case kind == term.Div && y.Sign() == 0:
		return e.call(term.DivByZero, dividend)
	case kind == term.Div:
		return e.number(new(big.Rat).Quo(x, y))
	case kind == term.IntDiv && y.Sign() == 0:
		return e.call(term.IntDivByZero, dividend)
	case kind == term.IntDiv:
		return e.integer(new(big.Int).Div(x.Num(), y.Num()))
	case y.Sign() == 0:
		return e.call(term.ModByZero, dividend)
	}
	return e.integer(new(big.Int).Mod(x.Num(), y.Num()))
}
