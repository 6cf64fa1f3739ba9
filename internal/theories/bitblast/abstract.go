package bitblast

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/theories/bitblast/circuit"
	"github.com/sooth-smt/sooth/theory"
)

// A large multiplier or divider is left out, and its outputs are inputs of the
// circuit. While a final check finds them wrong they are refined: by facts of
// linear size, then by lemmas on the present values, and at last by the circuit
// itself (Niemetz, Preiner and Zohar, "Scalable Bit-Blasting with Abstractions").
//
// A pop may take lemmas away. That costs only time, since every final check
// compares the values.

const (
	fewestAbstractedAdders = 700 // more than a multiplier of 32 bits has
	bitsPerValueLemma      = 16
)

// An abstraction stands for a product, or for a quotient and its remainder.
type abstraction struct {
	operation
	x, y        circuit.Bus
	outputs     circuit.Bus // the product; or the quotient, and then the remainder
	refinements int
}

type operation struct {
	isDivision bool
	wires      string // of the operands
}

type abstractions struct {
	abstracted []abstraction
	positionOf map[operation]int
}

func (a *abstractions) dropAbstractions(from int) {
	for _, dropped := range a.abstracted[from:] {
		delete(a.positionOf, dropped.operation)
	}
	a.abstracted = slices.Delete(a.abstracted, from, len(a.abstracted))
}

func (s *solver) product(x, y circuit.Bus) circuit.Bus {
	if !s.isWorthAbstracting(x.Count() * y.Count() / 2) {
		return s.circuit.Product(x, y)
	}
	if slices.Compare(x, y) > 0 {
		x, y = y, x
	}
	return s.abstract(false, x, y)
}

func (s *solver) divide(x, y circuit.Bus) (quotient, remainder circuit.Bus) {
	if !s.isWorthAbstracting(len(x.Trimmed()) * len(y.Trimmed())) {
		return s.circuit.Divide(x, y)
	}
	outputs := s.abstract(true, x, y)
	return outputs[:len(x)], outputs[len(x):]
}

func (s *solver) isWorthAbstracting(adders int) bool {
	if run.SelfChecks {
		adders *= fewestAbstractedAdders / 4 // so that small tests get there
	}
	return adders >= fewestAbstractedAdders && !s.encoder.IsObserved() && s.proof == nil
}

func (s *solver) abstract(isDivision bool, x, y circuit.Bus) circuit.Bus {
	key := operation{isDivision, slices.Concat(x, y).Key()}
	if at, isKnown := s.positionOf[key]; isKnown {
		return s.abstracted[at].outputs
	}
	a := abstraction{operation: key, x: x, y: y}
	if isDivision {
		a.outputs = slices.Concat(s.circuit.Inputs(len(x)), s.lowInputs(len(x.Trimmed()), len(x)))
	} else {
		a.outputs = s.lowInputs(len(x.Trimmed())+len(y.Trimmed()), len(x))
	}
	s.freeze(slices.Concat(x, y, a.outputs))
	if s.positionOf == nil {
		s.positionOf = map[operation]int{}
	}
	s.positionOf[key], s.abstracted = len(s.abstracted), append(s.abstracted, a)
	return a.outputs
}

// lowInputs returns a bus that has only zeros past so many bits.
func (s *solver) lowInputs(bits, width int) circuit.Bus {
	bits = min(bits, width)
	return append(s.circuit.Inputs(bits), make(circuit.Bus, width-bits)...)
}

// A sample is the present values of an abstraction's operands, and what its outputs should be.
type sample struct {
	*abstraction
	xValue, yValue, wanted word.Word
	twin                   *abstraction // an earlier one with the same operands and other outputs
}

// wrongSamples reads all values before any clause is added, which may undo them.
func (s *solver) wrongSamples() (wrong []sample) {
	type point struct {
		isDivision bool
		x, y       valueKey
	}
	firstAt := map[point]*abstraction{}
	for at := 0; at < len(s.abstracted) && !s.Env.Stopped(); at++ {
		a := &s.abstracted[at]
		x, y, outputs := s.present(a.x), s.present(a.y), s.present(a.outputs)
		found := sample{abstraction: a, xValue: x, yValue: y}
		if a.isDivision {
			found.wanted = x.Rem(y).Concat(x.Div(y))
		} else if found.wanted = x.Mul(y); x.Cmp(y) > 0 {
			x, y = y, x
		}
		here := point{a.isDivision, keyOf(x), keyOf(y)}
		if first := firstAt[here]; first == nil {
			firstAt[here] = a
		} else if !outputs.Equal(s.present(first.outputs)) {
			found.twin = first
		}
		if found.twin != nil || !outputs.Equal(found.wanted) {
			wrong = append(wrong, found)
		}
	}
	return wrong
}

func (s *solver) refineAbstractions() theory.Verdict {
	wrong := s.wrongSamples()
	for _, found := range wrong {
		if s.Env.Stopped() {
			break
		}
		s.refine(found)
	}
	switch {
	case s.Env.Stopped():
		return theory.GiveUp
	case len(wrong) > 0:
		return theory.Continue
	}
	return theory.Consistent
}

func (s *solver) refine(found sample) {
	c, a := s.circuit, found.abstraction
	if found.twin != nil && a.refinements > 0 {
		s.assertCongruence(a, found.twin)
	}
	switch a.refinements++; {
	case a.refinements == 1 && a.isDivision:
		s.assertDivisionFacts(a.x, a.y, a.outputs[:len(a.x)], a.outputs[len(a.x):])
	case a.refinements == 1:
		s.assertProductFacts(a.x, a.y, a.outputs)
		s.assertProductFacts(a.y, a.x, a.outputs)
	case a.refinements > 2+len(a.x)/bitsPerValueLemma:
		c.AssertEqualIf(circuit.True, a.outputs, s.exactly(a.isDivision, a.x, a.y))
	case found.yValue.OnesCount() == 1:
		c.AssertEqualIf(s.has(a.y, found.yValue), a.outputs, s.byPowerOfTwo(a.isDivision, a.x, found.yValue.TrailingZeros()))
	case found.xValue.OnesCount() == 1 && !a.isDivision:
		c.AssertEqualIf(s.has(a.x, found.xValue), a.outputs, s.byPowerOfTwo(false, a.y, found.xValue.TrailingZeros()))
	default:
		c.AssertEqualIf(c.And(s.has(a.x, found.xValue), s.has(a.y, found.yValue)), a.outputs, circuit.BusOf(found.wanted))
	}
}

func (s *solver) has(x circuit.Bus, value word.Word) circuit.Wire {
	return s.circuit.Equal(x, circuit.BusOf(value))
}

func (s *solver) exactly(isDivision bool, x, y circuit.Bus) circuit.Bus {
	if !isDivision {
		return s.circuit.Product(x, y)
	}
	quotient, remainder := s.circuit.Divide(x, y)
	return slices.Concat(quotient, remainder)
}

func (s *solver) byPowerOfTwo(isDivision bool, x circuit.Bus, exponent int) circuit.Bus {
	zeros := make(circuit.Bus, len(x))
	if isDivision {
		return slices.Concat(x[exponent:], zeros[:exponent], x[:exponent], zeros[exponent:])
	}
	return slices.Concat(zeros[:exponent], x[:len(x)-exponent])
}

func (s *solver) assertCongruence(a, b *abstraction) {
	c := s.circuit
	c.AssertEqualIf(c.And(c.Equal(a.x, b.x), c.Equal(a.y, b.y)), a.outputs, b.outputs)
	if !a.isDivision {
		c.AssertEqualIf(c.And(c.Equal(a.x, b.y), c.Equal(a.y, b.x)), a.outputs, b.outputs)
	}
}

// assertProductFacts gives those of one order of the factors.
func (s *solver) assertProductFacts(x, y, product circuit.Bus) {
	c, width := s.circuit, len(x)
	c.AssertEqualIf(circuit.True, product[:1], circuit.Bus{c.And(x[0], y[0])})
	c.AssertEqualIf(s.has(y, word.One(width)), product, x)
	c.AssertEqualIf(s.has(y, word.Ones(width)), product, c.Sum([]circuit.Summand{{Coefficient: word.Ones(width), Bus: x}}, word.Zero(width)))
	hasLow, hasHigh, mayOverflow := circuit.False, circuit.False, circuit.False
	for at := range width {
		hasLow = c.Or(hasLow, x[at])
		c.AssertEqualIf(hasLow.Not(), product[at:at+1], circuit.Bus{circuit.False})
		hasHigh = c.Or(hasHigh, x[width-1-at])
		mayOverflow = c.Or(mayOverflow, c.And(hasHigh, y[at]))
	}
	c.Assert(c.Or(c.Or(mayOverflow, c.Any(y).Not()), c.Below(product, x).Not()))
}

func (s *solver) assertDivisionFacts(x, y, quotient, remainder circuit.Bus) {
	c, zero := s.circuit, make(circuit.Bus, len(x))
	outputs, isDefined, isSmall := slices.Concat(quotient, remainder), c.Any(y), c.Below(x, y)
	c.AssertEqualIf(isDefined.Not(), outputs, slices.Concat(zero.Not(), x))
	c.AssertEqualIf(isSmall, outputs, slices.Concat(zero, x))
	c.AssertEqualIf(s.has(y, word.One(len(y))), outputs, slices.Concat(x, zero))
	c.AssertEqualIf(c.And(isDefined, c.Equal(x, y)), outputs, slices.Concat(circuit.BusOf(word.One(len(x))), zero))
	c.AssertEqualIf(circuit.True, x[:1], circuit.Bus{c.Xor(remainder[0], c.And(quotient[0], y[0]))})
	c.Assert(c.Or(isDefined.Not(), c.Below(remainder, y)))
	c.Assert(c.Below(x, remainder).Not())
	c.Assert(c.Or(isSmall, c.Any(quotient)))
	c.Assert(c.Or(c.Any(y[1:]).Not(), c.Below(slices.Concat(x[1:], zero[:1]), quotient).Not()))
}
