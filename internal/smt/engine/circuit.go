package engine

import (
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// A Wire is twice the number of a gate, plus one if it is negated. Wire 0 is false.
type Wire int32

// A Gate is a function of older wires, or else one bit of a term.
type Gate struct {
	// Table has the value for each choice of the inputs, with the first as the lowest bit of the row.
	Table  uint8
	Inputs [3]Wire

	Term     term.ID // None unless the gate is an input of the circuit
	Position int
}

// A Blaster is an Owner that can show its circuit, if a proof is wanted.
type Blaster interface {
	Gate(w Wire) Gate
}

// A CircuitRecorder follows a Blaster.
type CircuitRecorder interface {
	// Wire says that a variable stands for a wire.
	Wire(v theory.Var, w Wire)
	// CertifyClause says why the clause holds that the Encoder gets next.
	CertifyClause(Certificate)
	// IsElementary reports that the proof is of one law of words, and may not rest on another.
	IsElementary() bool
}
