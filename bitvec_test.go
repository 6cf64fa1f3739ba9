package sooth_test

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

// An operand has the two readings of a word, and the width.
type operand struct {
	u, s  *big.Int
	width uint
}

func powerOfTwo(exponent uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), exponent) }

func operandOf(value *big.Int, width uint) operand {
	u := new(big.Int).Mod(value, powerOfTwo(width))
	if u.Bit(int(width)-1) == 1 {
		return operand{u, new(big.Int).Sub(u, powerOfTwo(width)), width}
	}
	return operand{u, u, width}
}

func (a operand) distance() uint {
	if a.u.Cmp(big.NewInt(int64(a.width))) > 0 {
		return a.width
	}
	return uint(a.u.Uint64())
}

func (a operand) missesUnsigned(exact *big.Int) bool {
	return operandOf(exact, a.width).u.Cmp(exact) != 0
}
func (a operand) missesSigned(exact *big.Int) bool {
	return operandOf(exact, a.width).s.Cmp(exact) != 0
}

func dividing(by func(x, y *big.Int) *big.Int, x, y, ifZero *big.Int) *big.Int {
	if y.Sign() == 0 {
		return ifZero
	}
	return by(x, y)
}

// wordMeanings give results that are right modulo 2^width. Each may use z for its result.
var wordMeanings = map[sooth.Op]func(z *big.Int, a, b operand) *big.Int{
	sooth.OpBVNot:  func(z *big.Int, a, _ operand) *big.Int { return z.Not(a.u) },
	sooth.OpBVNeg:  func(z *big.Int, a, _ operand) *big.Int { return z.Neg(a.u) },
	sooth.OpBVAnd:  func(z *big.Int, a, b operand) *big.Int { return z.And(a.u, b.u) },
	sooth.OpBVOr:   func(z *big.Int, a, b operand) *big.Int { return z.Or(a.u, b.u) },
	sooth.OpBVXor:  func(z *big.Int, a, b operand) *big.Int { return z.Xor(a.u, b.u) },
	sooth.OpBVAdd:  func(z *big.Int, a, b operand) *big.Int { return z.Add(a.u, b.u) },
	sooth.OpBVSub:  func(z *big.Int, a, b operand) *big.Int { return z.Sub(a.u, b.u) },
	sooth.OpBVMul:  func(z *big.Int, a, b operand) *big.Int { return z.Mul(a.u, b.u) },
	sooth.OpBVShl:  func(z *big.Int, a, b operand) *big.Int { return z.Lsh(a.u, b.distance()) },
	sooth.OpBVLShr: func(z *big.Int, a, b operand) *big.Int { return z.Rsh(a.u, b.distance()) },
	sooth.OpBVAShr: func(z *big.Int, a, b operand) *big.Int { return z.Rsh(a.s, b.distance()) },
	sooth.OpBVUDiv: func(z *big.Int, a, b operand) *big.Int { return dividing(z.Quo, a.u, b.u, big.NewInt(-1)) },
	sooth.OpBVURem: func(z *big.Int, a, b operand) *big.Int { return dividing(z.Rem, a.u, b.u, a.u) },
	sooth.OpBVSRem: func(z *big.Int, a, b operand) *big.Int { return dividing(z.Rem, a.s, b.s, a.s) },
	sooth.OpBVSDiv: func(z *big.Int, a, b operand) *big.Int {
		return dividing(z.Quo, a.s, b.s, big.NewInt(-int64(a.s.Sign()|1)))
	},
	sooth.OpBVSMod: func(z *big.Int, a, b operand) *big.Int {
		r := dividing(z.Rem, a.s, b.s, a.s)
		if r.Sign()*b.s.Sign() < 0 {
			return z.Add(r, b.s)
		}
		return r
	},
}

var predicateMeanings = map[sooth.Op]func(z *big.Int, a, b operand) bool{
	sooth.OpEq:      func(_ *big.Int, a, b operand) bool { return a.u.Cmp(b.u) == 0 },
	sooth.OpBVULt:   func(_ *big.Int, a, b operand) bool { return a.u.Cmp(b.u) < 0 },
	sooth.OpBVULe:   func(_ *big.Int, a, b operand) bool { return a.u.Cmp(b.u) <= 0 },
	sooth.OpBVUGt:   func(_ *big.Int, a, b operand) bool { return a.u.Cmp(b.u) > 0 },
	sooth.OpBVUGe:   func(_ *big.Int, a, b operand) bool { return a.u.Cmp(b.u) >= 0 },
	sooth.OpBVSLt:   func(_ *big.Int, a, b operand) bool { return a.s.Cmp(b.s) < 0 },
	sooth.OpBVSLe:   func(_ *big.Int, a, b operand) bool { return a.s.Cmp(b.s) <= 0 },
	sooth.OpBVSGt:   func(_ *big.Int, a, b operand) bool { return a.s.Cmp(b.s) > 0 },
	sooth.OpBVSGe:   func(_ *big.Int, a, b operand) bool { return a.s.Cmp(b.s) >= 0 },
	sooth.OpBVNegO:  func(z *big.Int, a, _ operand) bool { return a.missesSigned(z.Neg(a.s)) },
	sooth.OpBVUAddO: func(z *big.Int, a, b operand) bool { return a.missesUnsigned(z.Add(a.u, b.u)) },
	sooth.OpBVSAddO: func(z *big.Int, a, b operand) bool { return a.missesSigned(z.Add(a.s, b.s)) },
	sooth.OpBVUSubO: func(z *big.Int, a, b operand) bool { return a.missesUnsigned(z.Sub(a.u, b.u)) },
	sooth.OpBVSSubO: func(z *big.Int, a, b operand) bool { return a.missesSigned(z.Sub(a.s, b.s)) },
	sooth.OpBVUMulO: func(z *big.Int, a, b operand) bool { return a.missesUnsigned(z.Mul(a.u, b.u)) },
	sooth.OpBVSMulO: func(z *big.Int, a, b operand) bool { return a.missesSigned(z.Mul(a.s, b.s)) },
	sooth.OpBVSDivO: func(z *big.Int, a, b operand) bool { return a.missesSigned(dividing(z.Quo, a.s, b.s, z)) },
}

var wordOps, predicateOps = slices.Sorted(maps.Keys(wordMeanings)), slices.Sorted(maps.Keys(predicateMeanings))

// An expression is a term over x and y, with what math/big makes of it.
type expression struct {
	term sooth.Term
	at   func(x, y *big.Int) operand
}

// A wordBench builds expressions over two words of one width.
type wordBench struct {
	*sooth.Solver
	width uint
	x, y  expression
}

func newWordBench(width uint) wordBench {
	s := newSolver()
	words := constants(s, "w", s.BitVecSort(int(width)), 2)
	return wordBench{
		s, width,
		expression{words[0], func(x, _ *big.Int) operand { return operandOf(x, width) }},
		expression{words[1], func(_, y *big.Int) operand { return operandOf(y, width) }},
	}
}

func (w wordBench) literal(value *big.Int, width uint) expression {
	return expression{w.BigBitVec(value, int(width)), func(_, _ *big.Int) operand { return operandOf(value, width) }}
}

func (w wordBench) apply(op sooth.Op, a, b expression) sooth.Term {
	if op == sooth.OpBVNot || op == sooth.OpBVNeg || op == sooth.OpBVNegO {
		return w.Apply(op, a.term)
	}
	return w.Apply(op, a.term, b.term)
}

func (w wordBench) operation(op sooth.Op, a, b expression) expression {
	if predicateMeanings[op] != nil {
		return w.choice(op, a, b, w.literal(big.NewInt(1), 1), w.literal(big.NewInt(0), 1))
	}
	return expression{w.apply(op, a, b), func(x, y *big.Int) operand {
		first := a.at(x, y)
		return operandOf(wordMeanings[op](new(big.Int), first, b.at(x, y)), first.width)
	}}
}

func (w wordBench) choice(op sooth.Op, a, b, then, otherwise expression) expression {
	return expression{w.Ite(w.apply(op, a, b), then.term, otherwise.term), func(x, y *big.Int) operand {
		if predicateMeanings[op](new(big.Int), a.at(x, y), b.at(x, y)) {
			return then.at(x, y)
		}
		return otherwise.at(x, y)
	}}
}

func (w wordBench) extract(a expression, low, width uint) expression {
	return expression{w.Extract(int(low+width-1), int(low), a.term), func(x, y *big.Int) operand {
		return operandOf(new(big.Int).Rsh(a.at(x, y).u, low), width)
	}}
}

func (w wordBench) concat(a, b expression) expression {
	return expression{w.Apply(sooth.OpConcat, a.term, b.term), func(x, y *big.Int) operand {
		high, low := a.at(x, y), b.at(x, y)
		value := new(big.Int).Lsh(high.u, low.width)
		return operandOf(value.Or(value, low.u), high.width+low.width)
	}}
}

func (w wordBench) extend(a expression, from, to uint, isSigned bool) expression {
	if isSigned {
		return expression{w.SignExtend(int(to-from), a.term), func(x, y *big.Int) operand { return operandOf(a.at(x, y).s, to) }}
	}
	return expression{w.ZeroExtend(int(to-from), a.term), func(x, y *big.Int) operand { return operandOf(a.at(x, y).u, to) }}
}

func (w wordBench) random(r *rand.Rand, width uint, depth int) expression {
	below := func(width uint) expression { return w.random(r, width, depth-1-r.IntN(2)) }
	switch kind, part, leaf := r.IntN(12), 1+r.UintN(width), []expression{w.x, w.y}[r.IntN(2)]; {
	case depth <= 0 && kind < 4:
		return w.literal(pick(r, edgeValues(width)), width)
	case depth <= 0 && width > w.width:
		return w.extend(leaf, w.width, width, kind%2 == 0)
	case depth <= 0:
		return w.extract(leaf, r.UintN(w.width-width+1), width)
	case kind == 0:
		return w.extract(below(width+part), r.UintN(part+1), width)
	case kind == 1 && part < width:
		return w.concat(below(part), below(width-part))
	case kind == 2:
		return w.extend(below(part), part, width, r.IntN(2) == 0)
	case kind < 6:
		return w.choice(pick(r, predicateOps), below(width), below(width), below(width), below(width))
	}
	return w.operation(pick(r, wordOps), below(width), below(width))
}

func pick[T any](r *rand.Rand, items []T) T { return items[r.IntN(len(items))] }

// edgeValues are all the values of a narrow word, and those of a wide one at which operators turn.
func edgeValues(width uint) (values []*big.Int) {
	if width <= 4 {
		for value := range int64(1) << width {
			values = append(values, big.NewInt(value))
		}
		return values
	}
	for _, base := range []*big.Int{new(big.Int), powerOfTwo(width / 2), powerOfTwo(width - 1), big.NewInt(int64(width))} {
		values = append(values, new(big.Int).Sub(base, big.NewInt(1)), base)
	}
	return append(values, big.NewInt(1), new(big.Int).Quo(powerOfTwo(width), big.NewInt(3)))
}

// requireMeaning assumes the inputs, so that the rewriter and the circuit see unknowns.
// A model that passes its check also shows that the evaluator agrees.
func (w wordBench) requireMeaning(t *testing.T, e expression, xs, ys []*big.Int) {
	t.Helper()
	for _, x := range xs {
		for _, y := range ys {
			want := e.at(x, y)
			isX, isY := w.Eq(w.x.term, w.literal(x, w.width).term), w.Eq(w.y.term, w.literal(y, w.width).term)
			isRight := w.Eq(e.term, w.literal(want.u, want.width).term)
			got, err := w.Check(t.Context(), isX, isY, isRight)
			require.Equal(t, sooth.Sat, got, "%v with %v and %v: %v", isRight, isX, isY, err)
			got, err = w.Check(t.Context(), isX, isY, w.Not(isRight))
			require.Equal(t, sooth.Unsat, got, "not %v with %v and %v: %v", isRight, isX, isY, err)
		}
	}
}

func TestBitVectorOperatorsFoldAsMathBig(t *testing.T) {
	for _, width := range []uint{1, 2, 3, 4, 8, 32, 63, 64, 65, 128} {
		w := newWordBench(width)
		for _, op := range slices.Concat(wordOps, predicateOps) {
			for _, x := range edgeValues(width) {
				for _, y := range edgeValues(width) {
					e := w.operation(op, w.literal(x, width), w.literal(y, width))
					got, _ := w.Simplify(t.Context(), e.term).BitVec()
					require.Equal(t, e.at(x, y).u.String(), got.String(), e.term)
				}
			}
		}
	}
}

func TestBitVectorCircuitsAgreeWithMathBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, width := range []uint{1, 2, 3, 4, 8, 32, 65} {
		for _, op := range slices.Concat(wordOps, predicateOps) {
			w, xs := newWordBench(width), edgeValues(width)
			ys := xs
			if width > 8 {
				xs, ys = []*big.Int{pick(r, xs), pick(r, xs)}, []*big.Int{pick(r, xs), pick(r, xs)}
			}
			w.requireMeaning(t, w.operation(op, w.x, w.y), xs, ys)
		}
	}
}

func TestBitVectorRewritesAgreeWithMathBig(t *testing.T) {
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 2))
		width := pick(r, []uint{1, 2, 2, 3, 3, 3, 4, 4, 8})
		if seed%100 == 0 {
			width = pick(r, []uint{32, 63, 64, 65})
		}
		w, values := newWordBench(width), edgeValues(width)
		w.requireMeaning(t, w.random(r, width, 1+r.IntN(3)), []*big.Int{pick(r, values), pick(r, values)}, []*big.Int{pick(r, values), pick(r, values)})
	}
}

// TestBitVectorNormalFormsKeepEveryValue evaluates each normal form at all the values of a
// narrow word, and at the edges of a wide one.
func TestBitVectorNormalFormsKeepEveryValue(t *testing.T) {
	for _, width := range []uint{1, 2, 3, 4, 8, 32, 63, 64, 65, 128} {
		w, r := newWordBench(width), rand.New(rand.NewPCG(uint64(width), 3))
		for _, e := range w.identities() {
			w.requireNormalForm(t, e)
		}
		for range 600 / len(edgeValues(width)) {
			w := newWordBench(width)
			w.requireNormalForm(t, w.random(r, width, 1+r.IntN(3)))
		}
	}
}

func (w wordBench) requireNormalForm(t *testing.T, e expression) {
	t.Helper()
	normal, values := w.Simplify(t.Context(), e.term), edgeValues(w.width)
	w.Push()
	model := solve(t, w.Solver)
	for _, x := range values {
		for _, y := range values {
			closed := w.Substitute(normal, []sooth.Term{w.x.term, w.y.term}, []sooth.Term{w.literal(x, w.width).term, w.literal(y, w.width).term})
			if got, err := model.BitVec(closed); err != nil || got.Cmp(e.at(x, y).u) != 0 {
				t.Fatalf("%v became %v, which is %v at %v and %v: %v", e.term, normal, got, x, y, err)
			}
		}
	}
	require.NoError(t, w.Discard())
}

// TestEqualSumsAreOneTerm nests the same summands in two ways, and then changes one.
func TestEqualSumsAreOneTerm(t *testing.T) {
	for seed := range uint64(40) {
		s, r := newSolver(), rand.New(rand.NewPCG(seed, 4))
		summands := constants(s, "x", s.BitVecSort(pick(r, []int{24, 32, 65})), 30)
		nested := func() sooth.Term {
			parts := slices.Clone(summands)
			for r.Shuffle(len(parts), reflect.Swapper(parts)); len(parts) > 1; {
				at := r.IntN(len(parts) - 1)
				parts = slices.Replace(parts, at, at+2, s.Apply(sooth.OpBVAdd, parts[at], parts[at+1]))
			}
			return parts[0]
		}
		first, second := nested(), nested()
		summands[0] = summands[1]
		require.NoError(t, s.Assert(s.And(s.Apply(sooth.OpBVULe, first, nested()), s.Apply(sooth.OpBVULt, second, first))))
		expect(t, sooth.Unsat, s)
		require.Zero(t, statistic(s, "conflicts"))
		s.ResetAssertions()
		require.NoError(t, s.Assert(s.Apply(sooth.OpBVULt, first, nested())))
		expect(t, sooth.Sat, s)
	}
}

// identities has the shapes of the rules that random expressions seldom meet, and near misses.
func (w wordBench) identities() (expressions []expression) {
	x, y, op := w.x, w.y, w.operation
	number := func(n int64) expression { return w.literal(big.NewInt(n), w.width) }
	sum, product := op(sooth.OpBVAdd, x, y), op(sooth.OpBVMul, x, y)
	shapes := [][2]expression{
		{op(sooth.OpBVShl, product, y), op(sooth.OpBVMul, x, op(sooth.OpBVShl, y, y))},
		{op(sooth.OpBVShl, sum, y), op(sooth.OpBVAdd, op(sooth.OpBVShl, x, y), op(sooth.OpBVShl, y, x))},
		{op(sooth.OpBVMul, sum, sum), op(sooth.OpBVAdd, op(sooth.OpBVMul, x, sum), op(sooth.OpBVMul, y, sum))},
		{op(sooth.OpBVMul, sum, op(sooth.OpBVNot, x, x)), op(sooth.OpBVSub, x, product)},
		{x, op(sooth.OpBVAdd, y, number(1))},
		{op(sooth.OpBVMul, x, number(6)), op(sooth.OpBVMul, y, number(6))},
		{op(sooth.OpBVMul, x, number(6)), number(4)},
		{op(sooth.OpBVURem, x, y), y},
		{op(sooth.OpBVMul, op(sooth.OpBVUDiv, x, y), y), x},
		{op(sooth.OpBVMul, y, op(sooth.OpBVSDiv, x, y)), x},
		{op(sooth.OpBVMul, op(sooth.OpBVSDiv, x, number(3)), number(3)), y},
		{op(sooth.OpBVMul, op(sooth.OpBVSDiv, y, x), y), x},
		{x, op(sooth.OpBVURem, x, y)},
		{op(sooth.OpBVXor, x, y), number(0)},
		{op(sooth.OpBVXor, x, number(5)), number(3)},
		{w.extend(x, w.width, 2*w.width, true), w.extend(y, w.width, 2*w.width, true)},
	}
	for _, sides := range shapes {
		expressions = append(expressions, sides[0], sides[1])
		for _, predicate := range []sooth.Op{sooth.OpEq, sooth.OpBVULt, sooth.OpBVSLt} {
			expressions = append(expressions, w.choice(predicate, sides[0], sides[1], number(1), number(0)))
		}
	}
	return expressions
}

func TestWideProductsGetNoCircuit(t *testing.T) {
	s := newSolver()
	w := constants(s, "w", s.BitVecSort(256), 3)
	isOdd := func(x sooth.Term) sooth.Term { return s.Eq(s.Extract(0, 0, x), s.BitVec(1, 1)) }
	expect(t, sooth.Unsat, s, isOdd(s.Apply(sooth.OpBVMul, w[0], w[1])), s.Not(isOdd(w[0])))
	expect(t, sooth.Unsat, s, s.Apply(sooth.OpBVULt, w[0], s.Apply(sooth.OpBVUDiv, w[0], w[2])), isOdd(w[2]))
	require.Less(t, statistic(s, "variables"), int64(256*256/2), "a multiplier alone has more")
}

func TestLocalSearchInvertsWideOperations(t *testing.T) {
	s := newSolver()
	w := constants(s, "w", s.BitVecSort(128), 2)
	require.NoError(t, s.Assert(s.Eq(s.Apply(sooth.OpBVMul, w[0], s.Apply(sooth.OpBVOr, w[1], s.BitVec(77, 128))), s.BitVec(0xfedcba9876543211, 128))))
	expect(t, sooth.Sat, s)
	require.Zero(t, statistic(s, "decisions"))
}

func TestThreeBitsCannotAllDiffer(t *testing.T) {
	s := newSolver()
	bit := s.BitVecSort(1)
	f := s.Func("f", []sooth.Sort{bit}, sooth.IntSort())
	bits := constants(s, "b", bit, 3)
	expect(t, sooth.Unsat, s, s.Distinct(bits...))
	expect(t, sooth.Unsat, s, s.Distinct(f.Call(bits[0]), f.Call(bits[1]), f.Call(bits[2])))
	expect(t, sooth.Sat, s, s.Distinct(constants(s, "a", s.ArraySort(bit, bit), 4)...))
	expect(t, sooth.Unsat, s, s.Distinct(constants(s, "a", s.ArraySort(bit, bit), 5)...))
	count := 0
	for _, err := range s.Solutions(t.Context(), bits...) {
		require.NoError(t, err)
		count++
	}
	require.Equal(t, 8, count)
}

func TestTheLawOfDivisionNeedsNoSearch(t *testing.T) {
	s := newSolver()
	x, y := s.Const("x", s.BitVecSort(6)), s.Const("y", s.BitVecSort(6))
	for quotient, remainder := range map[sooth.Op]sooth.Op{sooth.OpBVUDiv: sooth.OpBVURem, sooth.OpBVSDiv: sooth.OpBVSRem} {
		whole := s.Apply(sooth.OpBVAdd, s.Apply(sooth.OpBVMul, s.Apply(quotient, x, y), y), s.Apply(remainder, x, y))
		require.Equal(t, x, s.Simplify(t.Context(), whole))
	}
}

func TestComparisonsOfOnePairAreRelated(t *testing.T) {
	s := newSolver()
	words := constants(s, "w", s.BitVecSort(64), 5)
	var equations []sooth.Term
	for _, other := range words[1:] {
		equations = append(equations, s.Eq(words[0], other))
		require.NoError(t, s.Assert(s.Or(s.Apply(sooth.OpBVULt, words[0], other), s.Apply(sooth.OpBVSLt, other, words[0]))))
	}
	expect(t, sooth.Unsat, s, s.Or(equations...))
	require.Less(t, statistic(s, "conflicts"), int64(10))
}

// Clearing the lowest set bit gives zero exactly where isolating it changes nothing.
func ExampleSolver_BitVecSort() {
	s := sooth.New()
	x, zero := s.Const("x", s.BitVecSort(32)), s.BitVec(0, 32)
	cleared := s.Apply(sooth.OpBVAnd, x, s.Apply(sooth.OpBVSub, x, s.BitVec(1, 32)))
	isolated := s.Apply(sooth.OpBVAnd, x, s.Apply(sooth.OpBVNeg, x))
	fmt.Println(s.Check(context.Background(), s.Xor(s.Eq(cleared, zero), s.Eq(isolated, x))))
	// Output: unsat <nil>
}

// The midpoint of a binary search overflows, even for an index that fits.
func ExampleModel_Uint64() {
	s := sooth.New()
	low, high := s.Const("low", s.BitVecSort(32)), s.Const("high", s.BitVecSort(32))
	_ = s.Assert(s.And(s.Apply(sooth.OpBVSLe, s.BitVec(0, 32), low), s.Apply(sooth.OpBVSLe, low, high)))
	_ = s.Assert(s.Apply(sooth.OpBVSAddO, low, high))
	result, _, _ := s.Optimize(context.Background(), []sooth.Objective{sooth.Minimize(high)})
	model, _ := s.Model()
	least, _ := model.Uint64(high)
	fmt.Println(result, least)
	// Output: sat 1073741824
}
