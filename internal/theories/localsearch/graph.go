package localsearch

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Arithmetic on wider words would keep the search from polling the stop flag.
const widest = 1 << 14

type nodeID int32

const noNode nodeID = -1

type node struct {
	kind             term.Kind // App for a constant whose value is sought
	isRoot, isListed bool
	arity            int8
	operands         [3]nodeID
	lowest, width    int // of an Extract; and of any node
	value            word.Word
	free             word.Word // the other bits have the same value in every assignment
	parents          []nodeID
}

type graph struct {
	terms  *term.Table
	nodes  []node
	nodeOf [2]term.Map[nodeID] // of terms, and of negated ones
	gates  int                 // about how many the circuit would have
}

func (n *node) cost() int { return 1 + n.width/65*8 }

// add returns noNode if the run is stopped, or a term is of no use to the search.
func (g *graph) add(root term.ID, env *run.Env) nodeID {
	var operands []nodeID
	for stack := []term.ID{root}; len(stack) > 0; {
		height, x := len(stack), stack[len(stack)-1]
		if g.nodeOf[x&1].Get(x) != noNode {
			flat.Pop(&stack)
			continue
		}
		if env.Stopped() || g.terms.Width(x) > widest || g.terms.Kind(x) == term.Distinct {
			return noNode
		}
		args := g.terms.Args(x)
		if x.Negated() {
			args = []term.ID{x.Not()}
		}
		operands = operands[:0]
		for _, arg := range args {
			if operands = append(operands, g.nodeOf[arg&1].Get(arg)); g.nodeOf[arg&1].Get(arg) == noNode {
				stack = append(stack, arg)
			}
		}
		if len(stack) == height {
			g.nodeOf[x&1].Set(x, g.translate(x, operands))
		}
	}
	return g.nodeOf[root&1].Get(root)
}

func (g *graph) translate(x term.ID, operands []nodeID) nodeID {
	switch kind, width := g.terms.Kind(x), max(1, g.terms.Width(x)); {
	case x.Negated():
		return g.operation(node{kind: term.BVNot, width: 1}, operands...)
	case kind == term.KindTrue:
		return g.push(node{kind: term.BitVec, width: 1, value: word.One(1), free: word.Zero(1)})
	case kind == term.BitVec:
		return g.push(node{kind: kind, width: width, value: g.terms.WordOf(x), free: word.Zero(width)})
	case kind == term.App:
		return g.push(node{kind: kind, width: width, value: word.Zero(width), free: word.Ones(width)})
	case kind == term.Or:
		return g.balanced(term.BVOr, operands)
	case kind == term.Xor:
		return g.balanced(term.BVXor, operands)
	case kind == term.Extract:
		return g.operation(node{kind: kind, width: width, lowest: g.terms.LowestBit(x)}, operands...)
	case len(operands) > 2 && kind != term.Ite:
		return g.balanced(kind, operands)
	default:
		return g.operation(node{kind: kind, width: width}, operands...)
	}
}

// balanced applies an associative operator to the operands, two at a time.
func (g *graph) balanced(kind term.Kind, operands []nodeID) nodeID {
	if len(operands) == 1 {
		return operands[0]
	}
	x, y := g.balanced(kind, operands[:len(operands)/2]), g.balanced(kind, operands[len(operands)/2:])
	width := g.nodes[x].width
	if kind == term.Concat {
		width += g.nodes[y].width
	}
	return g.operation(node{kind: kind, width: width}, x, y)
}

func (g *graph) push(n node) nodeID {
	g.nodes = flat.Push(g.nodes, n)
	return nodeID(len(g.nodes) - 1)
}

func (g *graph) operation(n node, operands ...nodeID) nodeID {
	n.arity = int8(copy(n.operands[:], operands))
	n.value, n.free = n.apply(g.operandValues(&n)), g.freeBits(&n)
	for _, operand := range operands {
		g.nodes[operand].parents = append(g.nodes[operand].parents, nodeID(len(g.nodes)))
	}
	bits := g.nodes[operands[len(operands)-1]].free.OnesCount()
	if n.kind == term.BVMul || n.kind == term.BVUDiv || n.kind == term.BVURem {
		bits *= max(1, min(64, g.nodes[operands[0]].free.OnesCount()))
	}
	g.gates += n.cost() * (1 + min(bits, 64*64))
	return g.push(n)
}

func (g *graph) operandValues(n *node) (values [3]word.Word) {
	for at, operand := range n.operands[:n.arity] {
		values[at] = g.nodes[operand].value
	}
	return values
}

// freeBits may count a bit as free that is not.
func (g *graph) freeBits(n *node) word.Word {
	x, y, z := &g.nodes[n.operands[0]], &g.nodes[n.operands[1]], &g.nodes[n.operands[2]]
	switch n.kind {
	case term.Extract, term.Concat, term.SignExtend:
		return n.apply([3]word.Word{x.free, y.free})
	case term.BVNot:
		return x.free
	case term.BVXor:
		return x.free.Or(y.free)
	case term.BVAnd:
		return x.free.Or(y.free).And(x.free.Or(x.value)).And(y.free.Or(y.value))
	case term.BVOr:
		return x.free.Or(y.free).And(x.free.Or(x.value.Not())).And(y.free.Or(y.value.Not()))
	case term.Ite:
		return y.free.Or(z.free).Or(y.value.Xor(z.value))
	default:
		return word.Ones(n.width)
	}
}

func bit(isSet bool) word.Word {
	if isSet {
		return word.One(1)
	}
	return word.Zero(1)
}

// biased maps the signed order to the one without sign, and back.
func biased(x word.Word) word.Word { return x.Xor(word.One(x.Width()).Shl(x.Width() - 1)) }

func (n *node) apply(operands [3]word.Word) word.Word {
	switch x, y := operands[0], operands[1]; n.kind {
	case term.Ite:
		return operands[1+x.TrailingZeros()]
	case term.Eq:
		return bit(x.Equal(y))
	case term.BVULt:
		return bit(x.Cmp(y) < 0)
	case term.BVSLt:
		return bit(biased(x).Cmp(biased(y)) < 0)
	case term.Extract:
		return x.Extract(n.lowest, n.width)
	case term.Concat:
		return x.Concat(y)
	case term.SignExtend:
		return x.SignExtend(n.width)
	case term.BVNot:
		return x.Not()
	case term.BVAnd:
		return x.And(y)
	case term.BVOr:
		return x.Or(y)
	case term.BVXor:
		return x.Xor(y)
	case term.BVAdd:
		return x.Add(y)
	case term.BVMul:
		return x.Mul(y)
	case term.BVUDiv:
		return x.Div(y)
	case term.BVURem:
		return x.Rem(y)
	case term.BVShl:
		return x.Shl(y.AtMost(n.width))
	case term.BVLShr:
		return shiftedRight(x, y.AtMost(n.width))
	case term.BVAShr:
		distance := y.AtMost(n.width - 1)
		return x.Extract(distance, n.width-distance).SignExtend(n.width)
	default:
		panic("localsearch: no meaning for the operator " + n.kind.String())
	}
}

func shiftedRight(x word.Word, distance int) word.Word {
	return word.Zero(x.Width()).Concat(x).Extract(distance, x.Width())
}
