package semantics

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/oracle"
)

// A trial builds random expressions over unknowns, and computes their values directly as well.
type trial struct {
	*Algebra
	*rand.Rand
	point  map[*node]*node
	leaves map[ir.Kind][]sample
}

// A sample is an expression with its value at the trial's point.
type sample struct {
	node *node
	n    int64
	x    float64
}

func (t *trial) constant(k ir.Kind, s sample) *node {
	if k.IsFloating() {
		return t.float(s.x)
	}
	return t.Number(formula.Int, formula.FromInt(k.Big(s.n)))
}

func rounded(k ir.Kind, x float64) float64 {
	if k == ir.Float {
		return float64(float32(x))
	}
	return x
}

func (t *trial) leaf(k ir.Kind) sample {
	if earlier := t.leaves[k]; len(earlier) > 0 && t.IntN(2) == 0 {
		return earlier[t.IntN(len(earlier))]
	}
	sign := float64(1 - 2*t.IntN(2))
	s := sample{
		n: k.Wrap([]int64{t.Int64N(9) - 2, 1<<t.IntN(64) - t.Int64N(2), int64(t.Uint64()) >> t.IntN(64)}[t.IntN(3)]),
		x: rounded(k, sign*[]float64{0, 0, 1, 2, 0.5, 3, t.Float64(), math.NaN(), math.Inf(1), math.MaxFloat64, 5e-324, 1e10}[t.IntN(12)]),
	}
	if s.node = t.constant(k, s); t.IntN(3) > 0 {
		unknown := t.Apply(t.Unknown("x", k))
		t.point[unknown], s.node = s.node, unknown
	}
	t.leaves[k] = append(t.leaves[k], s)
	return s
}

var kinds = []ir.Kind{ir.Int32, ir.Uint32, ir.Int64, ir.Uint64, ir.Float, ir.Double}

func (t *trial) expression(test *testing.T, k ir.Kind, depth int) sample {
	if depth == 0 {
		return t.leaf(k)
	}
	x, y := t.expression(test, k, depth-1), t.expression(test, k, t.IntN(depth))
	var s sample
	var defined *node
	isDefined := true
	switch choice := t.IntN(8); {
	case choice == 0:
		from := kinds[t.IntN(len(kinds))]
		x = t.expression(test, from, depth-1)
		s, isDefined = convert(from, k, x)
		s.node, defined = t.Convert(from, k, x.node)
	case choice == 1:
		op, from := ir.Less+ir.Op(t.IntN(3)), kinds[t.IntN(len(kinds))]
		u, v := t.expression(test, from, depth-1), t.leaf(from)
		holds, _ := ir.Compute(op, from, u.n, v.n)
		if s = y; from.IsFloating() && (op != ir.Equal && u.x < v.x || op != ir.Less && u.x == v.x) || from.IsInteger() && holds == 1 {
			s = x
		}
		s.node, defined = t.Operate(op, from, u.node, v.node)
		s.node = t.Ite(t.Truth(s.node), x.node, y.node)
	case k.IsFloating() && choice == 2:
		i := t.IntN(3)
		s.x = rounded(k, []float64{math.Abs(x.x), math.Sqrt(x.x), math.Floor(x.x)}[i])
		s.node, _ = t.Library([]string{"fabs", "sqrt", "floor"}[i], []*node{x.node})
		s.node, defined = t.Convert(ir.Double, k, s.node)
	case k.IsFloating():
		i := t.IntN(4)
		s.x = rounded(k, []float64{x.x + y.x, x.x - y.x, x.x * y.x, x.x / y.x}[i])
		s.node, defined = t.Operate(ir.Add+ir.Op(i), k, x.node, y.node)
	default:
		var fault string
		op := ir.Neg + ir.Op(t.IntN(int(ir.Less-ir.Neg)))
		s.n, fault = ir.Compute(op, k, x.n, y.n)
		s.node, defined = t.Operate(op, k, x.node, y.node)
		isDefined = fault == ""
	}
	require.Equal(test, isDefined, t.valueOf(defined) == t.True, "whether it is defined")
	if !isDefined {
		return t.leaf(k)
	}
	require.Equal(test, t.constant(k, s).Value.String(), t.valueOf(s.node).Value.String())
	require.True(test, !s.node.Range.Bounded || t.valueOf(s.node).Range.Within(s.node.Range), "its range")
	return s
}

func convert(from, to ir.Kind, s sample) (result sample, defined bool) {
	switch {
	case from.IsInteger() && to.IsInteger():
		return sample{n: to.Wrap(s.n)}, true
	case from.IsInteger() && to == ir.Float:
		x, _ := formula.FromInt(from.Big(s.n)).Rat().Float32()
		return sample{x: float64(x)}, true
	case from.IsInteger():
		x, _ := formula.FromInt(from.Big(s.n)).Rat().Float64()
		return sample{x: x}, true
	case to.IsFloating():
		return sample{x: rounded(to, s.x)}, true
	}
	var whole big.Int
	if _, ok := whole.SetString(fmt.Sprintf("%.0f", math.Trunc(s.x)), 10); !ok {
		return sample{}, false
	}
	return sample{n: to.Small(&whole)}, to.Big(to.Small(&whole)).Cmp(&whole) == 0
}

// valueOf evaluates a node at the trial's point.
func (t *trial) valueOf(n *node) *node { return t.Substitution(maps.Clone(t.point))(n) }

// checkLemmas requires that all that is said of the applications in n is true at the point.
func (t *trial) checkLemmas(test *testing.T, n *node, depth int, seen map[*node]bool) {
	if seen[n] {
		return
	}
	seen[n] = true
	var values []number
	for _, arg := range n.Args {
		t.checkLemmas(test, arg, depth, seen)
		values = append(values, t.valueOf(arg).Value)
	}
	if n.Op != formula.Apply {
		return
	}
	if n.Symbol.Refine != nil {
		require.True(test, t.valueOf(n.Symbol.Refine(n, values)) == t.True, "the lemma of %s%v", n.Symbol.Name, values)
	}
	if n.Symbol.Axiom != nil {
		axiom := n.Symbol.Axiom(n)
		require.True(test, t.valueOf(axiom) == t.True, "the axiom of %s%v", n.Symbol.Name, values)
		if depth > 0 {
			t.checkLemmas(test, axiom, depth-1, seen)
		}
	}
}

func TestFormulasAndAxiomsAreTrueAtRandomPoints(test *testing.T) {
	for seed := range uint64(3000) {
		t := &trial{New(false), rand.New(rand.NewPCG(seed, 1)), map[*node]*node{}, map[ir.Kind][]sample{}}
		t.Lazy = seed%4 == 0
		s := t.expression(test, kinds[t.IntN(len(kinds))], 1+t.IntN(4))
		t.checkLemmas(test, s.node, 1, map[*node]bool{})
	}
}

// isExact reports whether bit-vectors give a node its meaning, and not less.
func (t *trial) isExact(n *node) bool {
	return (n.Sort == formula.Bool || n.Range.Bounded) && (n.Op != formula.Apply || n.Symbol.Meaning != formula.Uninterpreted || t.point[n] != nil) &&
		!slices.ContainsFunc(n.Args, func(arg *node) bool { return !t.isExact(arg) })
}

func TestBitVectorsGiveTheValueAtRandomPoints(test *testing.T) {
	exact := 0
	for seed := range uint64(1000) {
		t := &trial{New(false), rand.New(rand.NewPCG(seed, 2)), map[*node]*node{}, map[ir.Kind][]sample{}}
		k := kinds[t.IntN(4)]
		s := t.expression(test, k, 1+t.IntN(3))
		solver, q := &oracle.Oracle{Builder: t.Builder, BitVectors: true}, oracle.Query{Goal: t.Identical(s.node, t.constant(k, s))}
		for _, unknown := range slices.SortedFunc(maps.Keys(t.point), formula.ByID) {
			q.Assumptions = append(q.Assumptions, t.Identical(unknown, t.point[unknown]))
		}
		result, model := solver.Solve(test.Context(), q)
		require.Equal(test, sooth.Sat, result, "seed %d", seed)
		require.Equal(test, t.constant(k, s).Value.String(), model.Value(s.node).String(), "seed %d", seed)
		if q.Goal = t.Not(q.Goal); t.isExact(s.node) {
			result, _ = solver.Solve(test.Context(), q)
			require.Equal(test, sooth.Unsat, result, "seed %d", seed)
			exact++
		}
	}
	require.Greater(test, exact, 500)
}
