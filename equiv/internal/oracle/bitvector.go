package oracle

import (
	"math/big"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/equiv/internal/formula"
)

// As a bit-vector, an integer has as many bits as its range needs, so that nothing wraps. Where
// only its low bits are asked for, as under a remainder, only those are computed. The symbols
// with a [formula.Meaning] get it exactly. What has no bounds stays an Int, and sees a bit-vector
// as an uninterpreted function of its bits: an abstraction, so unsat is still final.

const (
	// argumentWidth is that of every bit-vector that a function takes.
	argumentWidth = 96
	// Widths are rounded up to multiples of granule, so that a node is translated only a few times.
	granule = 32
)

// A residue is a node modulo 2 to the width.
type residue struct {
	*node
	width int
}

// widthOf returns the bits that tell the numbers of an interval apart, with a sign if some are
// negative. It is 0 if there are no bounds.
func widthOf(r formula.Interval) int {
	switch {
	case !r.Bounded:
		return 0
	case r.NotNegative():
		return max(1, r.Hi.Size())
	}
	return 1 + max(r.Hi.Size(), r.Lo.Add(formula.N(1)).Size())
}

// logarithm returns k, if m is 2 to the k.
func logarithm(m formula.Number) (k int, ok bool) {
	k = max(m.Size()-1, 0)
	return k, m.Cmp(formula.PowerOfTwo(uint(k))) == 0
}

// isWord reports whether n is passed to a function as a bit-vector.
func (t *translation) isWord(n *node) bool {
	return t.residues != nil && n.Range.Bounded && widthOf(n.Range) < argumentWidth
}

// low returns the low bits of n.
func (t *translation) low(n *node, width int) sooth.Term {
	r := residue{n, (width + granule - 1) / granule * granule}
	if _, isPower := logarithm(n.Value); n.Op == formula.Div && isPower { // it only selects bits
		r.width = width
	}
	if own := widthOf(n.Range); own > 0 && (own < r.width || t.isLeaf(n)) {
		r.width = own
	}
	term, done := t.residues[r]
	if !done {
		term = t.compute(r)
		t.residues[r] = term
	}
	return t.resize(term, width, !n.Range.NotNegative())
}

func (t *translation) resize(x sooth.Term, width int, signed bool) sooth.Term {
	switch has, _ := x.Sort().BitVec(); {
	case has == width:
		return x
	case has > width:
		return t.Extract(width-1, 0, x)
	case signed:
		return t.SignExtend(width-has, x)
	default:
		return t.ZeroExtend(width-has, x)
	}
}

// isLeaf reports whether n is an unknown to the solver.
func (t *translation) isLeaf(n *node) bool {
	return t.isHidden(n) || n.Op == formula.Apply && n.Symbol.Meaning == formula.Uninterpreted
}

func (t *translation) word(n formula.Number, width int) sooth.Term {
	return t.BigBitVec(n.Int(), width)
}

func (t *translation) compute(r residue) sooth.Term {
	switch {
	case t.isLeaf(r.node):
		return t.unknownWord(r)
	case r.Op == formula.Constant:
		return t.word(r.Value, r.width)
	case r.Op == formula.Sum:
		return t.wordSum(r.Value, r.Coefficients, r.Args, r.width)
	case r.Op == formula.Ite:
		return t.Ite(t.term(r.Args[0]), t.low(r.Args[1], r.width), t.low(r.Args[2], r.width))
	case r.Op == formula.Apply:
		return t.interpret(r)
	}
	return t.divideByConstant(r)
}

func (t *translation) unknownWord(r residue) (term sooth.Term) {
	if t.isLeaf(r.node) && !t.isHidden(r.node) && r.Range.Bounded {
		term = t.apply(r.node, t.BitVecSort(r.width))
	} else {
		term = t.Const("part", t.BitVecSort(r.width))
	}
	if widthOf(r.Range) == r.width {
		atMost := order(r.Range)
		t.facts = append(t.facts, t.Apply(atMost, t.word(r.Range.Lo, r.width), term), t.Apply(atMost, term, t.word(r.Range.Hi, r.width)))
	}
	return term
}

func order(r formula.Interval) (atMost sooth.Op) {
	if r.NotNegative() {
		return sooth.OpBVULe
	}
	return sooth.OpBVSLe
}

func (t *translation) wordSum(constant formula.Number, coefficients []formula.Number, atoms []*node, width int) sooth.Term {
	if len(atoms) == 1 && coefficients[0].Is(-1) && constant.Add(formula.N(1)).Mod(formula.PowerOfTwo(uint(width))).Is(0) {
		return t.Apply(sooth.OpBVNot, t.low(atoms[0], width))
	}
	sum := t.word(constant, width)
	for i, atom := range atoms {
		c, term := coefficients[i], t.low(atom, width)
		if !c.Abs().Is(1) {
			term = t.Apply(sooth.OpBVMul, t.word(c.Abs(), width), term)
		}
		switch {
		case c.Sign() < 0:
			sum = t.Apply(sooth.OpBVSub, sum, term)
		case i == 0 && constant.Is(0):
			sum = term
		default:
			sum = t.Apply(sooth.OpBVAdd, sum, term)
		}
	}
	return sum
}

// divideByConstant translates a Div or a Mod.
func (t *translation) divideByConstant(r residue) sooth.Term {
	x, m := r.Args[0], r.Value
	switch k, isPower := logarithm(m); {
	case isPower && r.Op == formula.Mod:
		return t.resize(t.low(x, min(k, r.width)), r.width, false)
	case isPower:
		return t.Extract(r.width+k-1, k, t.low(x, r.width+k))
	case !x.Range.Bounded:
		return t.unknownWord(r)
	}
	// A multiple of m is added to a dividend that may be negative.
	multiple := formula.N(0)
	if !x.Range.NotNegative() {
		multiple = x.Range.Lo.FloorDiv(m).Neg()
	}
	width := max(x.Range.Hi.Add(multiple.Mul(m)).Size(), m.Size())
	dividend := t.Apply(sooth.OpBVAdd, t.low(x, width), t.word(multiple.Mul(m), width))
	if r.Op == formula.Mod {
		return t.resize(t.Apply(sooth.OpBVURem, dividend, t.word(m, width)), r.width, false)
	}
	quotient := t.resize(t.Apply(sooth.OpBVUDiv, dividend, t.word(m, width)), r.width, false)
	return t.Apply(sooth.OpBVSub, quotient, t.word(multiple, r.width))
}

// interpret translates an application of a symbol that has a meaning.
func (t *translation) interpret(r residue) sooth.Term {
	x, y := r.Args[0], r.Args[len(r.Args)-1]
	both := func(op sooth.Op) sooth.Term { return t.Apply(op, t.low(x, r.width), t.low(y, r.width)) }
	switch meaning := r.Symbol.Meaning; {
	case meaning == formula.BitAnd:
		return both(sooth.OpBVAnd)
	case meaning == formula.BitOr:
		return both(sooth.OpBVOr)
	case meaning == formula.BitXor:
		return both(sooth.OpBVXor)
	case meaning == formula.Product:
		if t.isPower(x) {
			x, y = y, x
		}
		if t.isPower(y) {
			return t.shift(sooth.OpBVShl, x, y.Args[0], r.width)
		}
		return both(sooth.OpBVMul)
	case !x.Range.Bounded || !y.Range.Bounded:
		return t.unknownWord(r)
	case meaning == formula.Power:
		return t.shift(sooth.OpBVShl, t.builder.Int(1), y, r.width)
	case meaning == formula.ShiftRight:
		return t.resize(t.shift(sooth.OpBVAShr, x, y, widthOf(x.Range)+1), r.width, true)
	}
	return t.quotient(x, y, r.width)
}

func (t *translation) isPower(n *node) bool {
	return n.Op == formula.Apply && n.Symbol.Meaning == formula.Power && !t.isHidden(n) && n.Args[0].Range.Bounded
}

// shift moves the low bits of x by a count that is brought within range.
func (t *translation) shift(op sooth.Op, x, count *node, width int) sooth.Term {
	const countWidth = 8
	wide := max(widthOf(count.Range)+1, countWidth)
	n, least, greatest := t.low(count, wide), t.BitVec(0, wide), t.BitVec(formula.MaxShift, wide)
	n = t.Ite(t.Apply(sooth.OpBVSLe, n, least), least, t.Ite(t.Apply(sooth.OpBVSLe, greatest, n), greatest, n))
	wide = max(width, countWidth)
	return t.resize(t.Apply(op, t.low(x, wide), t.resize(t.resize(n, countWidth, false), wide, false)), width, false)
}

func (t *translation) quotient(x, y *node, width int) sooth.Term {
	both := x.Range.Join(y.Range)
	op, wide := sooth.OpBVUDiv, widthOf(both)
	if !both.NotNegative() {
		op, wide = sooth.OpBVSDiv, wide+1
	}
	divisor, zero := t.low(y, wide), t.BitVec(0, wide)
	return t.resize(t.Ite(t.Eq(divisor, zero), zero, t.Apply(op, t.low(x, wide), divisor)), width, op == sooth.OpBVSDiv)
}

// A side is one of a comparison.
type side struct {
	constant     formula.Number
	coefficients []formula.Number
	atoms        []*node
}

func sideOf(n *node) side { return side{formula.N(0), []formula.Number{formula.N(1)}, []*node{n}} }

func (s side) bounds() formula.Interval {
	return formula.RangeOfSum(s.constant, s.coefficients, s.atoms)
}

// sides splits a sum that is compared with zero, so that nothing is subtracted.
func sides(sum *node) (left, right side) {
	constant, coefficients, atoms := sum.Linear()
	if constant.Sign() > 0 {
		left.constant = constant
	} else {
		right.constant = constant.Neg()
	}
	for i, atom := range atoms {
		to := &left
		if coefficients[i].Sign() < 0 {
			to = &right
		}
		to.coefficients, to.atoms = append(to.coefficients, coefficients[i].Abs()), append(to.atoms, atom)
	}
	return left, right
}

// compareWords translates a comparison, if its operands have bounds.
func (t *translation) compareWords(n *node) (term sooth.Term, ok bool) {
	switch n.Op {
	case formula.Le, formula.Eq:
		left, right := sides(n.Args[0])
		return t.compareSides(n.Op, left, right)
	case formula.Same:
		return t.compareSides(formula.Eq, sideOf(n.Args[0]), sideOf(n.Args[1]))
	case formula.In:
		above, ok := t.compareSides(formula.Le, sideOf(n.Args[0]), sideOf(n.Args[1]))
		if below, alsoOK := t.compareSides(formula.Le, sideOf(n.Args[1]), sideOf(n.Args[2])); ok && alsoOK {
			return t.And(above, below), true
		}
	}
	return term, false
}

func (t *translation) compareSides(op formula.Op, left, right side) (term sooth.Term, ok bool) {
	both := left.bounds().Join(right.bounds())
	if !both.Bounded {
		return term, false
	}
	width := widthOf(both)
	x, y := t.wordSum(left.constant, left.coefficients, left.atoms, width), t.wordSum(right.constant, right.coefficients, right.atoms, width)
	if op == formula.Eq {
		return t.Eq(x, y), true
	}
	return t.Apply(order(both), x, y), true
}

// asInt returns the Int that a word stands for.
func (t *translation) asInt(n *node) sooth.Term {
	term := t.function(t.integer, []sooth.Term{t.low(n, argumentWidth)}, sooth.IntSort())
	t.bound(term, n.Range)
	return term
}

// wordValue evaluates an integer that has bounds.
func (m *Model) wordValue(n *node) (*big.Int, error) {
	width := widthOf(n.Range)
	value, err := m.model.BitVec(m.translation.low(n, width))
	if err == nil && !n.Range.NotNegative() && value.Bit(width-1) == 1 {
		value = new(big.Int).Sub(value, formula.PowerOfTwo(uint(width)).Int())
	}
	return value, err
}
