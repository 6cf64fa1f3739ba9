package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// apply returns the normal form of x's operator over normal arguments, which
// it may change. A product or quotient that is not linear stays as it is.
func (b *Builder) apply(x term.ID, args []term.ID) term.ID {
	sort := b.terms.Sort(x)
	switch kind := b.terms.Kind(x); kind {
	case term.App:
		for at, wanted := range b.terms.Signature(b.terms.Func(x)).Domain {
			args[at] = b.asSort(args[at], wanted)
		}
		return b.terms.WithArgs(x, args)
	case term.Xor:
		return b.xor(args[0], args[1])
	case term.Eq:
		return b.Eq(args[0], args[1])
	case term.Distinct:
		b.unifySorts(args)
		return b.distinct(args)
	case term.Ite:
		return b.ite(args[0], b.asSort(args[1], sort), b.asSort(args[2], sort))
	case term.Le, term.Ge:
		return b.compare(kind, args[0], args[1])
	case term.Lt:
		return b.compare(term.Ge, args[0], args[1]).Not()
	case term.Gt:
		return b.compare(term.Le, args[0], args[1]).Not()
	case term.ConstArray:
		_, element := b.terms.ArrayParts(sort)
		return b.terms.Make(kind, sort, b.asSort(args[0], element))
	case term.Select:
		index, _ := b.terms.ArrayParts(b.terms.Sort(args[0]))
		return b.read(args[0], b.asSort(args[1], index))
	case term.Store:
		index, element := b.terms.ArrayParts(sort)
		return b.write(args[0], b.asSort(args[1], index), b.asSort(args[2], element))
	case term.Diff:
		return b.terms.WithArgs(x, args)
	case term.Abs:
		return b.asSort(b.absolute(args[0]), sort)
	case term.ToInt:
		return b.floor(args[0])
	case term.IsInt:
		return b.compare(term.Le, args[0], b.floor(args[0]))
	case term.Mul:
		return b.product(sort, args)
	case term.Div, term.IntDiv, term.Mod:
		return b.divide(kind, sort, args[0], args[1])
	default:
		if kind.IsBitVector() {
			return b.applyBitVector(x, args)
		}
		panic("rewrite: no rule for the operator " + kind.String())
	}
}

// unifySorts makes all the arguments Real if one is.
func (b *Builder) unifySorts(args []term.ID) {
	if slices.ContainsFunc(args, func(x term.ID) bool { return b.terms.Sort(x) == term.Real }) {
		for at, arg := range args {
			args[at] = b.asSort(arg, term.Real)
		}
	}
}

func (b *Builder) product(sort term.Sort, args []term.ID) term.ID {
	factor, others := num.One(), args[:0]
	for _, arg := range args {
		if b.terms.Kind(arg) == term.Number {
			factor = factor.Mul(b.terms.Value(arg))
		} else {
			others = append(others, arg)
		}
	}
	switch len(others) {
	case 0:
		return b.terms.Number(factor, sort)
	case 1:
		return b.scaled(factor, others[0], sort)
	}
	return b.scaled(factor, b.terms.Make(term.Mul, sort, others...), sort)
}

func (b *Builder) divide(kind term.Kind, sort term.Sort, dividend, divisor term.ID) term.ID {
	if b.terms.Kind(divisor) != term.Number {
		return b.terms.Make(kind, sort, dividend, divisor)
	}
	value := b.terms.Value(divisor)
	switch {
	case value.IsZero():
		return b.terms.Apply(term.ByZero(kind), b.asSort(dividend, sort))
	case kind == term.Div:
		return b.scaled(value.Inv(), dividend, sort)
	case kind == term.IntDiv:
		return b.quotient(dividend, value)
	}
	return b.remainder(dividend, value)
}
