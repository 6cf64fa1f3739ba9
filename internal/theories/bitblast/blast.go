package bitblast

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/internal/theories/bitblast/circuit"
)

const uninterpreted = term.HasFunction | term.HasArray

// Interprets takes the connectives above its atoms too, so that constants and
// repeats are folded through them. It leaves to the E-graph what that can
// decide without bits, and to the encoder what has numbers.
func (s *solver) Interprets(x term.ID) bool {
	t := s.Terms
	switch kind, args, features := t.Kind(x), t.Args(x), t.Features(x); {
	case kind == term.Eq:
		return t.Width(args[0]) > 0 && !s.suitsEGraph(args[0], args[1])
	case t.Sort(x) == term.Bool && (kind == term.Or || kind == term.Xor || kind == term.Ite):
		return features&term.HasBitVector != 0 && features&(term.HasInt|term.HasReal|term.HasQuantifier) == 0
	case kind == term.Ite:
		return t.Width(x) > 0 && (t.Width(x) < wideWidth || (t.Features(args[1])|t.Features(args[2]))&uninterpreted == 0)
	default:
		return kind.IsBitVector() && t.Sort(x) != term.Int
	}
}

// suitsEGraph tells which equations become atoms of the E-graph.
func (s *solver) suitsEGraph(x, y term.ID) bool {
	t := s.Terms
	isOpaque := func(x term.ID) bool { return t.Kind(x) == term.BitVec || !s.Interprets(x) }
	return t.Width(x) >= wideWidth && (t.Features(x)|t.Features(y))&uninterpreted != 0 && isOpaque(x) && isOpaque(y)
}

func (s *solver) bus(x term.ID) circuit.Bus { return s.buses[s.busOf.Get(x)] }

func (s *solver) wire(formula term.ID) circuit.Wire {
	if formula.Negated() {
		return s.bus(formula)[0].Not()
	}
	return s.bus(formula)[0]
}

// blast gives a term its bus, unless the run is stopped.
func (s *solver) blast(root term.ID) (ok bool) {
	for s.stack = append(s.stack[:0], root); len(s.stack) > 0 && !s.Env.Stopped(); {
		height, x := len(s.stack), s.stack[len(s.stack)-1].Positive()
		if s.Has(x) {
			flat.Pop(&s.stack)
			continue
		}
		if s.isInput(x) {
			s.setBus(x, s.input(x))
			s.shareIfNode(x)
			continue
		}
		for _, arg := range slices.Backward(s.Terms.Args(x)) {
			if s.Terms.Kind(x) == term.BVAdd {
				_, arg = s.monomial(arg)
			}
			if !s.Has(arg) {
				s.stack = append(s.stack, arg)
			}
		}
		if len(s.stack) == height {
			s.setBus(x, s.operate(x))
			s.assertTrichotomy(x)
		}
	}
	return !s.Env.Stopped()
}

func (s *solver) setBus(x term.ID, bus circuit.Bus) {
	s.busOf.Set(x, busID(len(s.buses)))
	s.buses = flat.Push(s.buses, bus)
}

func (s *solver) isInput(x term.ID) bool {
	if s.Terms.Kind(x) == term.Ite && s.Terms.Sort(x) != term.Bool {
		return false
	}
	return s.Terms.Kind(x) == term.IntToBV || !s.Interprets(x)
}

func (s *solver) input(x term.ID) circuit.Bus {
	switch kind := s.Terms.Kind(x); {
	case s.Terms.Sort(x) == term.Bool && s.proof == nil:
		return circuit.Bus{s.circuit.InputOf(s.encoder.Condition(x))}
	case s.Terms.Sort(x) == term.Bool:
	case kind == term.IntToBV:
		s.fromIntegers = append(s.fromIntegers, x)
	case kind == term.Select || kind == term.App && !s.Terms.IsConstant(x):
		s.encoder.Node(x)
	}
	bus := s.circuit.Inputs(max(1, s.Terms.Width(x)))
	if s.proof != nil {
		if s.proof.name(x, bus); s.Terms.Sort(x) == term.Bool {
			s.proof.tie(x, s.encoder.Condition(x), bus[0])
		}
	}
	return bus
}

// monomial takes apart a product with a constant, and sees any other term as one with 1.
func (s *solver) monomial(x term.ID) (coefficient word.Word, factor term.ID) {
	if args := s.Terms.Args(x); s.Terms.Kind(x) == term.BVMul && len(args) == 2 && s.Terms.Kind(args[0]) == term.BitVec {
		return s.Terms.WordOf(args[0]), args[1]
	}
	return word.One(s.Terms.Width(x)), x
}

func (s *solver) sum(args ...term.ID) circuit.Bus {
	constant, summands := word.Zero(s.Terms.Width(args[0])), make([]circuit.Summand, 0, len(args))
	for _, arg := range args {
		if s.Terms.Kind(arg) == term.BitVec {
			constant = constant.Add(s.Terms.WordOf(arg))
		} else {
			coefficient, factor := s.monomial(arg)
			summands = append(summands, circuit.Summand{Coefficient: coefficient, Bus: s.bus(factor)})
		}
	}
	return s.circuit.Sum(summands, constant)
}

// operate returns the bus of a term whose arguments have theirs.
func (s *solver) operate(x term.ID) circuit.Bus {
	t, c, kind, args := s.Terms, s.circuit, s.Terms.Kind(x), s.Terms.Args(x)
	switch _, factor := s.monomial(x); {
	case t.Sort(x) == term.Bool:
		return circuit.Bus{s.predicate(kind, args)}
	case kind == term.BitVec:
		return circuit.BusOf(t.WordOf(x))
	case kind == term.BVAdd:
		return s.sum(args...)
	case factor != x:
		return s.sum(x)
	}
	bus := s.bus(args[0])
	switch kind {
	case term.Ite:
		return c.Select(s.wire(args[0]), s.bus(args[1]), s.bus(args[2]))
	case term.Extract:
		return bus[t.LowestBit(x):][:t.Width(x)]
	case term.SignExtend:
		return slices.Concat(bus, slices.Repeat(bus[len(bus)-1:], t.Width(x)-len(bus)))
	case term.BVNot:
		return bus.Not()
	case term.BVUDiv, term.BVURem:
		divisor := s.bus(args[1])
		if s.proof != nil {
			divisor = divisor[:t.UnpaddedWidth(args[1])]
		}
		quotient, remainder := s.divide(bus, divisor)
		if bus = quotient; kind == term.BVURem {
			bus = remainder
		}
	case term.Concat:
		bus = make(circuit.Bus, 0, t.Width(x))
		for _, part := range slices.Backward(args) {
			bus = append(bus, s.bus(part)...)
		}
	default:
		for _, arg := range args[1:] {
			bus = s.binary(kind, bus, s.bus(arg))
		}
	}
	return bus
}

func (s *solver) binary(kind term.Kind, x, y circuit.Bus) circuit.Bus {
	switch c := s.circuit; kind {
	case term.BVAnd:
		return c.Zip((*circuit.Circuit).And, x, y)
	case term.BVOr:
		return c.Zip((*circuit.Circuit).Or, x, y)
	case term.BVXor:
		return c.Zip((*circuit.Circuit).Xor, x, y)
	case term.BVShl:
		return c.ShiftLeft(x, y)
	case term.BVLShr:
		return c.ShiftRight(x, y, circuit.False)
	case term.BVAShr:
		return c.ShiftRight(x, y, x[len(x)-1])
	case term.BVMul:
		return s.product(x, y)
	default:
		panic("bitblast: no circuit for the operator " + kind.String())
	}
}

func (s *solver) predicate(kind term.Kind, args []term.ID) circuit.Wire {
	switch c := s.circuit; kind {
	case term.Eq:
		return c.Equal(s.bus(args[0]), s.bus(args[1]))
	case term.BVULt:
		return c.Below(s.bus(args[0]), s.bus(args[1]))
	case term.BVSLt:
		return c.Less(s.bus(args[0]), s.bus(args[1]))
	case term.Xor:
		return c.Xor(s.wire(args[0]), s.wire(args[1]))
	case term.Ite:
		return c.Mux(s.wire(args[0]), s.wire(args[1]), s.wire(args[2]))
	case term.Or:
		result := circuit.False
		for _, arg := range args {
			result = c.Or(result, s.wire(arg))
		}
		return result
	default:
		panic("bitblast: no circuit for the operator " + kind.String())
	}
}
