package localsearch

import (
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	triesPerOperand = 2
	noise           = 50 // one subgoal in so many need not be an inverse, which breaks cycles
)

// subgoal picks an operand and a value for it with which a node has a target
// value. If no single change will do, it picks one that may help.
func (s *search) subgoal(n *node, target word.Word) (chosen goal) {
	arity := int(n.arity)
	first, isNoise := s.random.IntN(arity), s.random.IntN(noise) == 0
	chosen = goal{n.operands[first], s.nodes[n.operands[first]].value}
	for try := range triesPerOperand * arity {
		at := (first + try) % arity
		operand, values := &s.nodes[n.operands[at]], s.operandValues(n)
		if operand.free.IsZero() {
			continue
		}
		s.steps -= n.cost()
		values[at] = blend(operand.free, s.candidate(n, at, target), operand.value)
		if !isNoise && n.apply(values).Equal(target) {
			return goal{n.operands[at], values[at]}
		}
		if values[at].Equal(operand.value) && n.isArithmetic() {
			values[at] = blend(operand.free, s.anyWord(operand.width), operand.value)
		}
		if !values[at].Equal(operand.value) {
			chosen = goal{n.operands[at], values[at]}
		}
	}
	return chosen
}

func (n *node) isArithmetic() bool {
	return n.kind != term.BVAnd && n.kind != term.BVOr && n.kind != term.Ite
}

// blend takes the bits of a mask from x, and the others from y.
func blend(mask, x, y word.Word) word.Word { return x.And(mask).Or(y.And(mask.Not())) }

// anyWord favours short values.
func (s *search) anyWord(width int) word.Word {
	length := 1 + s.random.IntN(width)
	if width <= 64 {
		return word.New(width, s.random.Uint64()>>(64-length))
	}
	return word.FromBits(width, func(at int) bool { return at < length && s.random.IntN(2) == 0 })
}

// upTo returns a word that is no greater than a limit, and often 0.
func (s *search) upTo(limit word.Word) word.Word {
	if s.random.IntN(2) == 0 {
		return word.Zero(limit.Width())
	}
	return s.anyWord(limit.Width()).Rem(limit.Add(word.One(limit.Width())))
}

// candidate returns a value for one operand that is likely to give a node a target value.
func (s *search) candidate(n *node, at int, target word.Word) word.Word {
	values := s.operandValues(n)
	own, other := values[at], values[(at+1)%2]
	switch width := own.Width(); n.kind {
	case term.Ite:
		if at == 0 {
			return own.Not()
		}
		return target
	case term.Eq:
		if target.IsOne() {
			return other
		}
		return own.Xor(word.One(width).Shl(s.random.IntN(width)))
	case term.BVULt:
		return s.compared(other, at == 0, target.IsOne())
	case term.BVSLt:
		return biased(s.compared(biased(other), at == 0, target.IsOne()))
	case term.Extract:
		placed := func(x word.Word) word.Word { return word.Zero(width).Concat(x).Extract(0, width).Shl(n.lowest) }
		return blend(placed(word.Ones(n.width)), placed(target), own)
	case term.Concat:
		return target.Extract((1-at)*other.Width(), width)
	case term.SignExtend:
		return target.Extract(0, width)
	case term.BVNot:
		return target.Not()
	case term.BVAnd:
		return target.Or(own.And(other.Not()))
	case term.BVOr:
		return target.And(own.Or(other.Not()))
	case term.BVXor:
		return target.Xor(other)
	case term.BVAdd:
		return target.Sub(other)
	case term.BVMul:
		return factor(target, other)
	case term.BVUDiv, term.BVURem:
		return s.divisionOperand(n.kind, at, target, other)
	default:
		return s.shiftOperand(n.kind, at, target, own, other)
	}
}

// compared returns one side of x < y, given the other side and the truth value.
func (s *search) compared(other word.Word, isLeft, holds bool) word.Word {
	if isLeft != holds {
		return s.compared(other.Not(), !isLeft, holds).Not()
	}
	if holds && !other.IsZero() {
		other = other.Sub(word.One(other.Width()))
	}
	return other.Sub(s.upTo(other))
}

// factor divides modulo a power of two, or else returns 1.
func factor(product, known word.Word) word.Word {
	twos := known.TrailingZeros()
	if known.IsZero() || twos > product.TrailingZeros() {
		return word.One(known.Width())
	}
	return shiftedRight(product, twos).Mul(shiftedRight(known, twos).Inverse())
}

func (s *search) divisionOperand(kind term.Kind, at int, target, other word.Word) word.Word {
	switch {
	case kind == term.BVUDiv && at == 0:
		return target.Mul(other)
	case kind == term.BVUDiv && target.IsZero():
		return s.compared(other, false, true)
	case kind == term.BVUDiv && target.Cmp(other) > 0 && !target.IsOnes():
		return word.One(other.Width())
	case kind == term.BVUDiv:
		return other.Div(target)
	case at == 0:
		return target.Add(other.Mul(s.upTo(target.Not().Div(other))))
	}
	return other.Sub(target)
}

func (s *search) shiftOperand(kind term.Kind, at int, target, own, other word.Word) word.Word {
	width := own.Width()
	switch distance := other.AtMost(width); {
	case at == 0 && kind == term.BVShl:
		return blend(shiftedRight(word.Ones(width), distance), shiftedRight(target, distance), own)
	case at == 0:
		return blend(word.Ones(width).Shl(distance), target.Shl(distance), own)
	case kind == term.BVShl:
		return word.New(width, uint64(max(0, target.TrailingZeros()-other.TrailingZeros())))
	case kind == term.BVAShr && other.IsNegative():
		target, other = target.Not(), other.Not()
	}
	return word.New(width, uint64(max(0, other.BitLen()-target.BitLen())))
}
