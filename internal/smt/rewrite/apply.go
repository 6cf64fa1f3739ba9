package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// apply returns the normal form of x's operator over normal arguments, which
// it may change. A quotient that is not linear stays as it is.
func (b *Builder) apply(x term.ID, args []term.ID) term.ID {
	sort := b.terms.Sort(x)
	switch kind := b.terms.Kind(x); kind {
	case term.App, term.Construct:
		signature := b.terms.Signature(b.terms.Func(x))
		for at, wanted := range signature.Domain {
			args[at] = b.asSort(args[at], wanted)
		}
		if kind == term.App && signature.Role != term.Uninterpreted {
			return b.member(b.terms.Func(x), args[0])
		}
		return b.terms.WithArgs(x, args)
	case term.Forall:
		if !b.terms.HasVariable(args[0]) { // no sort is empty
			return args[0]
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
	case term.Diff, term.Pattern, term.NoPattern:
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

func (b *Builder) divide(kind term.Kind, sort term.Sort, dividend, divisor term.ID) term.ID {
	if b.terms.Kind(divisor) != term.Number {
		return b.terms.Make(kind, sort, b.asSort(dividend, sort), b.asSort(divisor, sort))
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
