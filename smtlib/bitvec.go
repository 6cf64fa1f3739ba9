package smtlib

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// hugeIndex stands for any index from there on. No bit-vector is so wide.
const hugeIndex = math.MaxInt32

// indexedSort reads the rest of (_ BitVec 8).
func (p *parser) indexedSort(at scan.Position) sooth.Sort {
	if name := p.symbol("an indexed name"); p.names.Text(name) == "FloatingPoint" {
		return p.floatingPoint(p.opaqueIndices())
	} else if p.names.Text(name) != "BitVec" {
		p.failIndexed(name)
	}
	sort := p.solver.BitVecSort(p.lastWidth())
	p.check(at, sort.Err())
	return sort
}

// lastWidth reads a width, and the parenthesis after it.
func (p *parser) lastWidth() int {
	s, width := p.scanner, hugeIndex
	if s.Next() == scan.Symbol { // z3 lets a macro stand there
		p.failUnsupported("a width that is not a numeral")
	}
	if s.Kind != scan.Numeral {
		p.failExpecting("a width")
	}
	if s.Small {
		width = int(min(s.Digits, hugeIndex))
	}
	p.close()
	return width
}

// bitVecLiteral returns the value of the token at hand, such as #b01 or #xff.
func (p *parser) bitVecLiteral() sooth.Term {
	text, at := p.scanner.Text(), p.scanner.Position()
	digits := string(text[len("#x"):])
	if text[1] == 'x' {
		return p.bitVec(digits, 16, 4*len(digits), at)
	}
	return p.bitVec(digits, 2, len(digits), at)
}

// bitVecDigits takes apart the name in (_ bv13 8).
func bitVecDigits(name string) (digits string, ok bool) {
	digits, ok = strings.CutPrefix(name, "bv")
	return digits, ok && digits != "" && !strings.ContainsFunc(digits, func(c rune) bool { return c < '0' || c > '9' })
}

// decimalBitVec reads the rest of (_ bv13 8).
func (p *parser) decimalBitVec(digits string, at scan.Position) sooth.Term {
	if len(digits) > scan.MaxNumeral {
		p.failUnsupported(fmt.Sprintf("a number is longer than the limit of %d digits", scan.MaxNumeral))
	}
	return p.bitVec(digits, 10, p.lastWidth(), at)
}

func (p *parser) bitVec(digits string, base, width int, at scan.Position) sooth.Term {
	if value, err := strconv.ParseUint(digits, base, 64); err == nil {
		return p.valid(p.solver.BitVec(value, width), at)
	}
	p.check(at, p.solver.BitVecSort(width).Err())
	p.spend(len(digits))
	value, _ := new(big.Int).SetString(digits, base)
	return p.solver.BigBitVec(value, width)
}

func (p *parser) checkBitVectors(f *frame, args []sooth.Term) {
	for i, arg := range args {
		switch sort := arg.Sort(); {
		case widthOf(arg) == 0:
			p.failAt(f.at, "%w: argument %d of %v is %v, expected a bit-vector", sooth.ErrSort, i+1, f.op, sort)
		case sort != args[0].Sort() && f.op.Info().Domain == operator.OneWidth:
			p.failAt(f.at, "%w: argument %d of %v is %v, expected %v", sooth.ErrSort, i+1, f.op, sort, args[0].Sort())
		}
	}
}

func widthOf(t sooth.Term) int {
	width, _ := t.Sort().BitVec()
	return width
}

// natural returns the value of an index.
func (p *parser) natural(f *frame, index sooth.Term) *big.Int {
	value, _ := index.Number()
	if index.Sort() != sooth.IntSort() || value.Sign() < 0 {
		p.failAt(f.at, "%w: an index of %v is %v, expected a numeral", sooth.ErrSort, f.op, index)
	}
	return value.Num()
}

func (p *parser) smallNatural(f *frame, index sooth.Term) int {
	if n := p.natural(f, index); n.IsInt64() {
		return int(min(n.Int64(), hugeIndex))
	}
	return hugeIndex
}

// deriveBitVector applies an operator that has indices, or spells one that terms do not have.
func (p *parser) deriveBitVector(f *frame, indices, args []sooth.Term) sooth.Term {
	v, x, y := speller{p.solver}, args[0], args[len(args)-1]
	switch f.op {
	case operator.Extract:
		return v.Extract(p.smallNatural(f, indices[0]), p.smallNatural(f, indices[1]), x)
	case operator.ZeroExtend:
		return v.ZeroExtend(p.smallNatural(f, indices[0]), x)
	case operator.SignExtend:
		return v.SignExtend(p.smallNatural(f, indices[0]), x)
	case operator.IntToBV:
		return v.IntToBV(p.smallNatural(f, indices[0]), x)
	case operator.Repeat:
		return v.repeat(p.smallNatural(f, indices[0]), x)
	case operator.RotateLeft, operator.RotateRight:
		distance := int(new(big.Int).Mod(p.natural(f, indices[0]), big.NewInt(int64(widthOf(x)))).Int64())
		if f.op == operator.RotateLeft {
			distance = widthOf(x) - distance
		}
		return v.rotateRight(distance%widthOf(x), x)
	case operator.BitToBool:
		return v.isSet(p.smallNatural(f, indices[0]), x)
	case operator.BVNand:
		return v.not(v.Apply(sooth.OpBVAnd, x, y))
	case operator.BVNor:
		return v.not(v.Apply(sooth.OpBVOr, x, y))
	case operator.BVXnor:
		for _, next := range args[1:] {
			x = v.not(v.Apply(sooth.OpBVXor, x, next))
		}
		return x
	case operator.BVComp:
		return v.bit(v.Eq(x, y))
	case operator.ExtRotateLeft:
		return v.rotate(sooth.OpBVShl, sooth.OpBVLShr, x, y)
	case operator.ExtRotateRight:
		return v.rotate(sooth.OpBVLShr, sooth.OpBVShl, x, y)
	case operator.BVRedOr:
		return v.bit(v.Not(v.isZero(x)))
	case operator.BVRedAnd:
		return v.bit(v.isZero(v.not(x)))
	case operator.BVUMulNoOverflow:
		return v.Not(v.Apply(sooth.OpBVUMulO, x, y))
	case operator.BVSMulNoOverflow:
		return v.Implies(v.Apply(sooth.OpBVSMulO, x, y), v.signsDiffer(x, y))
	case operator.BVSMulNoUnderflow:
		return v.Implies(v.Apply(sooth.OpBVSMulO, x, y), v.Not(v.signsDiffer(x, y)))
	case operator.MakeBV:
		bits := make([]sooth.Term, 0, len(args))
		for _, formula := range slices.Backward(args) {
			bits = append(bits, v.bit(formula))
		}
		return v.Apply(sooth.OpConcat, bits...)
	case operator.BVIte:
		return v.Ite(v.Eq(x, v.BitVec(1, 1)), args[1], y)
	case operator.BVULtBV:
		return v.bit(v.Apply(sooth.OpBVULt, x, y))
	case operator.BVSLtBV:
		return v.bit(v.Apply(sooth.OpBVSLt, x, y))
	default:
		panic("smtlib: no spelling for the operator " + f.op.String())
	}
}

// A speller has the parts of which those spellings are made.
type speller struct{ *sooth.Solver }

func (v speller) not(x sooth.Term) sooth.Term { return v.Apply(sooth.OpBVNot, x) }

func (v speller) bit(formula sooth.Term) sooth.Term {
	return v.Ite(formula, v.BitVec(1, 1), v.BitVec(0, 1))
}

func (v speller) isSet(bit int, x sooth.Term) sooth.Term {
	return v.Eq(v.Extract(bit, bit, x), v.BitVec(1, 1))
}

func (v speller) isZero(x sooth.Term) sooth.Term { return v.Eq(x, v.BitVec(0, widthOf(x))) }

func (v speller) signsDiffer(x, y sooth.Term) sooth.Term {
	return v.Xor(v.isSet(widthOf(x)-1, x), v.isSet(widthOf(y)-1, y))
}

func (v speller) repeat(count int, x sooth.Term) sooth.Term {
	if widthOf(x) == 1 && count > 0 {
		return v.SignExtend(count-1, x)
	}
	if whole := v.BitVec(0, int(min(int64(count)*int64(widthOf(x)), hugeIndex))); whole.Err() != nil {
		return whole
	}
	return v.Apply(sooth.OpConcat, slices.Repeat([]sooth.Term{x}, count)...)
}

func (v speller) rotateRight(distance int, x sooth.Term) sooth.Term {
	if distance == 0 {
		return x
	}
	return v.Apply(sooth.OpConcat, v.Extract(distance-1, 0, x), v.Extract(widthOf(x)-1, distance, x))
}

// rotate shifts x one way, and what falls out the other way.
func (v speller) rotate(forth, back sooth.Op, x, distance sooth.Term) sooth.Term {
	width := v.BitVec(uint64(widthOf(x)), widthOf(x))
	distance = v.Apply(sooth.OpBVURem, distance, width)
	return v.Apply(sooth.OpBVOr, v.Apply(forth, x, distance), v.Apply(back, x, v.Apply(sooth.OpBVSub, width, distance)))
}
