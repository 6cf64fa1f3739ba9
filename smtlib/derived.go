package smtlib

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// derive spells an operator that terms do not have with those that they do.
// The proof checker has to spell it alike.
func (p *parser) derive(f *frame, indices, args []sooth.Term) sooth.Term {
	if p.checkDomain(f, args); f.op.IsBitVector() {
		return p.deriveBitVector(f, indices, args)
	}
	switch s := p.solver; f.op {
	case operator.Divisible:
		return s.Divisible(args[0], indices[0])
	case operator.Rem:
		modulus := s.Mod(args[0], args[1])
		return s.Ite(s.Ge(args[1], s.Int(0)), modulus, s.Neg(modulus))
	case operator.Power:
		return p.power(args[0], args[1], f.at)
	case operator.AtMost:
		return s.AtMost(indices[0], args)
	case operator.AtLeast:
		return s.AtLeast(indices[0], args)
	case operator.PbLe:
		return s.AtMost(indices[0], args, p.weights(f, indices, args)...)
	case operator.PbGe:
		return s.AtLeast(indices[0], args, p.weights(f, indices, args)...)
	case operator.PbEq:
		weights := p.weights(f, indices, args)
		return s.And(s.AtMost(indices[0], args, weights...), s.AtLeast(indices[0], args, weights...))
	default:
		panic("smtlib: no spelling for the operator " + f.op.String())
	}
}

// checkDomain checks the arguments of a derived operator, and counts Bools among numbers.
func (p *parser) checkDomain(f *frame, args []sooth.Term) {
	info := f.op.Info()
	if !info.Arity.Allows(len(args)) {
		p.failAt(f.at, "%w: %v takes %s, found %d", sooth.ErrSort, f.op, countOf(info.Arity.Least, "argument"), len(args))
	}
	p.countBooleans(f.op, args)
	var want sooth.Sort
	switch info.Domain {
	case operator.AllBool:
		want = sooth.BoolSort()
	case operator.AllInt:
		want = sooth.IntSort()
	case operator.AllNumeric:
		want = sooth.RealSort()
	case operator.OneWidth, operator.AnyWidths:
		p.checkBitVectors(f, args)
		return
	default:
		panic("smtlib: no sort rule for the operator " + f.op.String())
	}
	for i, arg := range args {
		if !fits(arg.Sort(), want) {
			p.failAt(f.at, "%w: argument %d of %v is %v, expected %v", sooth.ErrSort, i+1, f.op, arg.Sort(), want)
		}
	}
}

func (p *parser) weights(f *frame, indices, args []sooth.Term) []sooth.Term {
	if len(indices) != 1+len(args) {
		p.failAt(f.at, "%w: %v has %s, but %s", sooth.ErrSort, f.op, countOf(len(indices)-1, "weight"), countOf(len(args), "argument"))
	}
	return indices[1:]
}

// mostFactors bounds the exponent of a base that is not a number.
const mostFactors = 64

func (p *parser) power(base, exponent sooth.Term, at scan.Position) sooth.Term {
	refuse := func(what string) { p.failAt(at, "%w: %s", errors.ErrUnsupported, what) }
	base, exponent = p.workedOut(base, at), p.workedOut(exponent, at)
	n, ok := exponent.Number()
	if !ok || !n.IsInt() {
		refuse("a power whose exponent is not a whole number")
	}
	b, ok := base.Number()
	switch {
	case !ok && (n.Sign() <= 0 || n.Cmp(big.NewRat(mostFactors, 1)) > 0):
		refuse(fmt.Sprintf("a power of a variable with an exponent outside 1 to %d", mostFactors))
	case !ok:
		return p.solver.Mul(slices.Repeat([]sooth.Term{base}, int(n.Num().Int64()))...)
	case b.Sign() == 0 && n.Sign() <= 0:
		refuse("zero to a power that is not positive")
	}
	count, _ := new(big.Rat).Abs(n).Float64()
	if bits := max(b.Num().BitLen(), b.Denom().BitLen()) - 1; float64(bits)*count > scan.MaxNumeral*math.Ln10/math.Ln2 {
		refuse(fmt.Sprintf("a power is longer than the limit of %d digits", scan.MaxNumeral))
	}
	raise := func(x *big.Int) *big.Int { return new(big.Int).Exp(x, new(big.Int).Abs(n.Num()), nil) }
	top, bottom := raise(b.Num()), raise(b.Denom())
	p.spend(len(top.Bits()) + len(bottom.Bits()))
	switch {
	case n.Sign() < 0:
		top, bottom = bottom, top
	case base.Sort() == sooth.IntSort() && exponent.Sort() == sooth.IntSort():
		return p.solver.BigInt(top)
	}
	return p.solver.BigReal(new(big.Rat).SetFrac(top, bottom))
}

// workedOut returns the number that t comes to, or else t.
func (p *parser) workedOut(t sooth.Term, at scan.Position) sooth.Term {
	if t.Op() == sooth.OpNumber || t.Op() == sooth.OpCall {
		return t
	}
	value := p.simplified(t, at)
	if value.Op() != sooth.OpNumber {
		return t
	}
	p.unprovable = "a power whose base or exponent has to be worked out"
	return value
}
