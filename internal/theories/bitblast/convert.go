package bitblast

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// A bit-vector that is made of an integer is an input of the circuit, and the
// integer of a bit-vector is a variable to the arithmetic and a function to the
// E-graph. A sum over the bits ties either to its argument. The arithmetic is slow
// on such sums, so an integer with a wrong value first gets lemmas about whole words
// (Zohar and others, "Bit-Precise Reasoning via Int-Blasting").

const (
	// The weights of the bits of a wider integer would fill the memory.
	widestConversion = 1 << 14
	// The lemmas on order may be quadratic in number, so there are so many for each integer.
	orderLemmasPerInteger = 4
)

type conversions struct {
	fromIntegers []term.ID
	defined      int // how many of those have their sums
	toIntegers   []term.ID
	lemmas       term.Set // about those
	orderLemmas  int
}

// A reading is the integer of a bit-vector, with the present values of the two.
type reading struct {
	integer, bits term.ID
	value, wanted num.Rat
}

func (r reading) isRight() bool { return r.value.Equal(r.wanted) }

func (s *solver) defineFromIntegers() theory.Verdict {
	verdict := theory.Consistent
	for ; s.defined < len(s.fromIntegers); s.defined++ {
		x := s.fromIntegers[s.defined]
		if s.Terms.Width(x) > widestConversion {
			return theory.GiveUp
		}
		s.Formulas.AddLemma(s.Terms.Eq(s.sumOfBits(x), s.wrapped(s.Terms.Args(x)[0], s.Terms.Width(x))), byConversion(x))
		verdict = theory.Continue
	}
	return verdict
}

func (s *solver) CheckValues(values engine.Valuation) theory.Verdict {
	readings := s.readings(values)
	wrong := slices.DeleteFunc(slices.Clone(readings), reading.isRight)
	if len(wrong) == 0 {
		return theory.Consistent
	}
	if s.proof == nil && (s.addWordLemmas(wrong) || s.addOrderLemmas(readings)) {
		return theory.Continue
	}
	for _, r := range wrong {
		if s.Terms.Width(r.bits) > widestConversion || s.Env.Stopped() {
			return theory.GiveUp
		}
		s.addLemmaOnce(s.Terms.Eq(r.integer, s.sumOfBits(r.bits)), byConversion(r.integer))
	}
	return theory.Continue
}

func (s *solver) readings(values engine.Valuation) (readings []reading) {
	for _, integer := range s.toIntegers {
		if s.Formulas.IsRelevant(integer) {
			bits := s.Terms.Args(integer)[0]
			form, _ := s.Formulas.Form(integer)
			wanted := s.present(s.busOfNode(s.Graph().SharedMember(s.nodeOf.Get(bits))))
			readings = append(readings, reading{integer, bits, values.Number(form).Real, num.FromBigInt(wanted.Big())})
		}
	}
	return readings
}

func byConversion(x term.ID) engine.Certificate {
	return engine.Certificate{Rule: engine.ByConversion, Terms: []term.ID{x}}
}

func (s *solver) addLemmaOnce(lemma term.ID, why engine.Certificate) (isNew bool) {
	if isNew = s.lemmas.Add(lemma); isNew {
		s.Formulas.AddLemma(lemma, why)
	}
	return isNew
}

func (s *solver) addWordLemmas(readings []reading) (hasAdded bool) {
	for _, r := range readings {
		if meaning := s.overIntegers(r.bits); meaning != term.None && s.addLemmaOnce(s.Terms.Eq(r.integer, meaning), engine.Certificate{}) {
			hasAdded = true
		}
	}
	return hasAdded
}

// overIntegers returns the integer of a normal term in terms of those of its
// arguments, or None if that is not linear.
func (s *solver) overIntegers(x term.ID) term.ID {
	t, args, width := s.Terms, s.Terms.Args(x), s.Terms.Width(x)
	of := func(x term.ID) term.ID { return t.Make(term.UBVToInt, term.Int, x) }
	multiple := func(x term.ID) term.ID {
		coefficient, factor := s.monomial(x)
		weight := num.FromBigInt(coefficient.Big())
		if coefficient.IsNegative() {
			weight = weight.Sub(num.PowerOfTwo(width))
		}
		return t.Affine(term.Int, weight, of(factor), num.Rat{})
	}
	isByConstant := len(args) == 2 && t.Kind(args[1]) == term.BitVec
	switch kind := t.Kind(x); {
	case kind == term.BVAdd:
		summands := slices.Clone(args)
		for at, arg := range summands {
			summands[at] = multiple(arg)
		}
		return s.wrapped(t.Make(term.Add, term.Int, summands...), width)
	case kind == term.BVMul && t.Kind(args[0]) == term.BitVec:
		return s.wrapped(multiple(x), width)
	case kind == term.BVNot:
		return t.Affine(term.Int, num.Int(-1), of(args[0]), num.PowerOfTwo(width).Sub(num.One()))
	case kind == term.Ite:
		return t.Make(term.Ite, term.Int, args[0], of(args[1]), of(args[2]))
	case kind == term.Extract:
		return s.wrapped(t.Make(term.IntDiv, term.Int, of(args[0]), s.integer(num.PowerOfTwo(t.LowestBit(x)))), width)
	case kind == term.SignExtend:
		return s.wrapped(t.Make(term.SBVToInt, term.Int, args[0]), width)
	case kind == term.BVUDiv && isByConstant:
		return t.Make(term.IntDiv, term.Int, of(args[0]), of(args[1]))
	case kind == term.BVURem && isByConstant:
		return t.Make(term.Mod, term.Int, of(args[0]), of(args[1]))
	}
	return term.None
}

// addOrderLemmas compares the integers whose bit-vectors are neighbours in value.
func (s *solver) addOrderLemmas(readings []reading) (hasAdded bool) {
	t := s.Terms
	slices.SortStableFunc(readings, func(a, b reading) int {
		if order := t.Width(a.bits) - t.Width(b.bits); order != 0 {
			return order
		}
		return a.wanted.Cmp(b.wanted)
	})
	for at := 1; at < len(readings) && s.orderLemmas < orderLemmasPerInteger*len(s.toIntegers); at++ {
		a, b := readings[at-1], readings[at]
		if t.Sort(a.bits) != t.Sort(b.bits) || a.value.Cmp(b.value) == a.wanted.Cmp(b.wanted) {
			continue
		}
		agrees := func(a, b reading) term.ID {
			return t.Eq(t.Make(term.BVULe, term.Bool, a.bits, b.bits), t.Le(a.integer, b.integer))
		}
		if s.addLemmaOnce(t.And(agrees(a, b), agrees(b, a)), engine.Certificate{}) {
			s.orderLemmas, hasAdded = s.orderLemmas+1, true
		}
	}
	return hasAdded
}

func (s *solver) integer(value num.Rat) term.ID { return s.Terms.Number(value, term.Int) }

// wrapped returns an integer modulo 2^width.
func (s *solver) wrapped(x term.ID, width int) term.ID {
	return s.Terms.Make(term.Mod, term.Int, x, s.integer(num.PowerOfTwo(width)))
}

func (s *solver) sumOfBits(x term.ID) term.ID {
	t, weights := s.Terms, []num.Rat{{}}
	var bits []term.ID
	for at := range t.Width(x) {
		isSet := t.Eq(t.Extract(x, at, 1), t.Word(word.One(1)))
		weights, bits = append(weights, num.PowerOfTwo(at)), append(bits, t.Make(term.Ite, term.Int, isSet, s.integer(num.One()), s.integer(num.Rat{})))
	}
	return t.Linear(term.Int, weights, bits)
}
