// Package bitblast decides bit-vectors by bit-blasting them into the core's own
// clauses, as in Kroening and Strichman, "Decision Procedures", chapter 6.
//
// A term in normal form gets a bus of a circuit when an atom needs its bits. An
// application of a function or a read of an array is a node of the E-graph, and
// an input of the circuit. A node with a bus is shared: the combination then
// sees to it that equal nodes have equal bits, and that functions respect those.
// A wide node that no atom looks into gets no bits at all.
//
// Invariants: each wire of a shared node has a literal, which variable
// elimination spares; and a class with no shared node has a sort so large that
// some value is left for it.
package bitblast

import (
	"iter"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/internal/theories/bitblast/circuit"
	"github.com/sooth-smt/sooth/theory"
)

type solver struct {
	engine.Lazy
	engine.Host
	encoder engine.Encoder
	circuit *circuit.Circuit

	busOf  term.Map[busID] // a formula has a bus of one wire
	buses  []circuit.Bus
	stack  []term.ID
	frozen []bool // by variable; it may outlast the need
	sharing
	conversions
	abstractions
	comparisons
	proof  *recording // nil unless one is wanted
	scopes []scopeMark
}

type busID int32

type scopeMark struct{ buses, shared, fromIntegers, defined, toIntegers, abstractions, comparisons int }

// clauses sends a circuit's variables and clauses to the core.
type clauses struct {
	theory.Core
	engine.Encoder
}

// New returns an engine.Owner of the sorts of bit-vectors.
func New(host engine.Host) engine.Plugin {
	encoder := host.Encoder()
	s := &solver{Host: host, encoder: encoder, circuit: circuit.New(host.Env, clauses{host.Core, encoder}, encoder.Condition(term.True))}
	if recorder := encoder.Recorder(); recorder != nil {
		s.proof = &recording{CircuitRecorder: recorder, solver: s}
		s.circuit.Record(s.proof)
	}
	return s
}

func (s *solver) PushScope() {
	s.scopes = append(s.scopes, scopeMark{len(s.buses), len(s.shared), len(s.fromIntegers), s.defined, len(s.toIntegers), len(s.abstracted), len(s.compared)})
	s.circuit.Push()
	s.busOf.Push()
	s.nodeOf.Push()
	s.lemmas.Push()
}

func (s *solver) PopScope() {
	mark := flat.Pop(&s.scopes)
	clear(s.buses[mark.buses:])
	s.buses, s.shared = s.buses[:mark.buses], s.shared[:mark.shared]
	s.fromIntegers, s.defined, s.toIntegers = s.fromIntegers[:mark.fromIntegers], mark.defined, s.toIntegers[:mark.toIntegers]
	s.dropAbstractions(mark.abstractions)
	s.dropComparisons(mark.comparisons)
	s.circuit.Pop()
	s.busOf.Pop()
	s.nodeOf.Pop()
	s.lemmas.Pop()
}

func (s *solver) Has(x term.ID) bool { return s.busOf.Get(x) >= 0 }

func (s *solver) Literal(formula term.ID) theory.Lit {
	if !s.blast(formula) {
		return s.circuit.Literal(circuit.False)
	}
	if s.proof != nil {
		l := s.Core.NewVar().Pos()
		s.proof.tie(formula, l, s.wire(formula))
		return l
	}
	return s.circuit.Literal(s.wire(formula))
}

func (s *solver) Assert(formula term.ID) {
	if s.blast(formula) {
		s.circuit.Assert(s.wire(formula))
	}
}

func (s *solver) FinalCheck() theory.Verdict {
	if verdict := s.defineFromIntegers(); verdict != theory.Consistent {
		return verdict
	}
	return s.refineAbstractions()
}

func (s *solver) Mentions(v theory.Var) bool { return int(v) < len(s.frozen) && s.frozen[v] }

// freeze gives the wires of a bus literals whose values a final check can rely on.
func (s *solver) freeze(bus circuit.Bus) {
	for _, w := range bus {
		v := s.circuit.Literal(w).Var()
		s.frozen = flat.Extend(s.frozen, int(v)+1, false)
		s.frozen[v] = true
	}
}

// read returns the value of a bus. An input that nothing depends on is 0.
func (s *solver) read(bus circuit.Bus, isTrue func(theory.Lit) bool) word.Word {
	return word.FromBits(len(bus), func(at int) bool {
		l, ok := s.circuit.Known(bus[at])
		return ok && isTrue(l)
	})
}

// present returns the value of a frozen bus in a final check.
func (s *solver) present(bus circuit.Bus) word.Word {
	values := s.Core.Values()
	return s.read(bus, func(l theory.Lit) bool { return values[l] == theory.True })
}

func (s *solver) Constant(x term.ID, isTrue func(theory.Lit) bool) term.ID {
	return s.Terms.Word(s.read(s.bus(x), isTrue))
}

func (s *solver) Bits(x term.ID) iter.Seq2[int, theory.Lit] {
	return func(yield func(int, theory.Lit) bool) {
		for at, w := range s.bus(x) {
			if l, ok := s.circuit.Known(w); ok && !yield(at, l) {
				return
			}
		}
	}
}
