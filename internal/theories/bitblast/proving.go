package bitblast

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/internal/theories/bitblast/circuit"
	"github.com/sooth-smt/sooth/theory"
)

// In a proof a variable stands either for a formula or for a wire, and two
// clauses tie each formula to its wire.

type recording struct {
	engine.CircuitRecorder
	solver *solver
	inputs []bitOf // by gate; those of other gates are stale
}

type bitOf struct {
	x        term.ID
	position int32
}

func (r *recording) NewVar(w circuit.Wire) theory.Var {
	v := r.solver.Core.NewVar()
	r.Wire(v, engine.Wire(w))
	return v
}

func (r *recording) Define(w circuit.Wire, lits []theory.Lit) {
	r.add(engine.Certificate{Rule: engine.ByGate, Position: int(w)}, lits...)
}

func (r *recording) add(why engine.Certificate, lits ...theory.Lit) {
	r.CertifyClause(why)
	r.solver.encoder.AddClause(lits...)
}

// tie makes the literal of a formula equivalent to its wire.
func (r *recording) tie(formula term.ID, l theory.Lit, w circuit.Wire) {
	why, output := engine.Certificate{Rule: engine.ByCircuit, Terms: []term.ID{formula}}, r.solver.circuit.Literal(w)
	r.add(why, l.Not(), output)
	r.add(why, l, output.Not())
}

// name says that the wires of a bus are inputs for the bits of a term.
func (r *recording) name(x term.ID, bus circuit.Bus) {
	for position, w := range bus {
		r.inputs = flat.Extend(r.inputs, int(w>>1)+1, bitOf{})
		r.inputs[w>>1] = bitOf{x, int32(position)}
	}
}

func (s *solver) Gate(w engine.Wire) engine.Gate {
	table, inputs := s.circuit.Gate(circuit.Wire(w))
	if table == 0 {
		return engine.Gate{Term: s.proof.inputs[w>>1].x, Position: int(s.proof.inputs[w>>1].position)}
	}
	return engine.Gate{Table: table, Inputs: [3]engine.Wire{engine.Wire(inputs[0]), engine.Wire(inputs[1]), engine.Wire(inputs[2])}, Term: term.None}
}

// certify says why the next lemma holds.
func (s *solver) certify(rule engine.Rule, position int) {
	if s.proof != nil {
		s.Core.(engine.Certifier).Certify(engine.Certificate{Rule: rule, Position: position})
	}
}

// assertLaw requires one of some atoms, which holds for any words that they compare.
func (s *solver) assertLaw(atoms ...term.ID) {
	wires, lits := make([]circuit.Wire, len(atoms)), make([]theory.Lit, len(atoms))
	for at, atom := range atoms {
		wires[at] = s.wire(atom)
		lits[at] = s.circuit.Literal(wires[at])
	}
	if s.proof == nil {
		s.circuit.AssertAny(wires...)
	} else if !s.proof.IsElementary() && !s.Env.Stopped() {
		s.proof.add(engine.Certificate{Rule: engine.ByBitVectors, Terms: []term.ID{s.Terms.Or(atoms...)}}, lits...)
	}
}
