// Package circuit builds Boolean circuits over words, and turns into clauses
// those of their gates that are asked for.
//
// A wire is the index of a gate, with negation in the low bit. Gates are hashed
// by structure and simplified as they are made (Kuehlmann, Paruthi, Krohm and
// Ganai, "Robust Boolean Reasoning for Equivalence Checking and Functional
// Property Verification"), so constants and repeats cost nothing. A gate gets a
// variable and its clauses, by Tseitin's method, only when a literal depends on it.
//
// Invariants: the inputs of a gate are older than the gate, and none is
// constant; and if a gate has a literal, so have the gates that its clauses mention.
package circuit

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/theory"
)

// A Wire is the output of a gate, or its negation.
type Wire int32

// The constant wires.
const (
	False Wire = 0
	True  Wire = 1
)

// Constant returns True or False.
func Constant(value bool) Wire {
	if value {
		return True
	}
	return False
}

// Not returns the negation of w.
func (w Wire) Not() Wire { return w ^ 1 }

// IsConstant reports whether w is True or False.
func (w Wire) IsConstant() bool { return w <= True }

func (w Wire) sign() Wire     { return w & 1 }
func (w Wire) positive() Wire { return w &^ 1 }

type kind uint8

const (
	inputGate kind = iota
	andGate
	xorGate // of two or three wires
	muxGate // the condition, and the branches
	majorityGate
)

// shape is what tells gates apart. The inputs that a gate lacks are False.
type shape struct {
	inputs [3]Wire
	kind   kind
}

type gate struct {
	inputs [3]Wire
	lit    theory.Lit // noLit until it is needed
	kind   kind
	fanOut uint8 // saturating
}

const noLit theory.Lit = -1

// Clauses takes a circuit's variables and clauses.
type Clauses interface {
	NewVar() theory.Var
	AddClause(lits ...theory.Lit)
}

// A Recorder takes the place of Clauses in a proof, and is told what each is for.
type Recorder interface {
	// NewVar returns a variable for a wire.
	NewVar(w Wire) theory.Var
	// Define adds a clause that follows from the function of a gate.
	Define(w Wire, lits []theory.Lit)
}

// A Circuit holds gates, in scopes. Once the run is stopped, the wires and
// literals that it returns mean nothing, and those from before stay valid.
type Circuit struct {
	env      *run.Env
	clauses  Clauses
	recorder Recorder // may be nil
	gates    []gate
	slots    []Wire // open addressing, linear probing; False marks an empty slot
	hashed   int    // gates
	encoded  []Wire // gates that got their literals in a later scope than their own
	scopes   []scopeMark

	stack, leaves []Wire
	clause        []theory.Lit
}

type scopeMark struct{ gates, encoded int }

// New returns an empty circuit. It is given a literal that is true for good.
func New(env *run.Env, clauses Clauses, truth theory.Lit) *Circuit {
	return &Circuit{env: env, clauses: clauses, gates: []gate{{lit: truth.Not()}}, slots: make([]Wire, 256)}
}

// Record has a new circuit build what a checker can build again: no gate is simplified
// by looking into its inputs, and no operands are exchanged.
func (c *Circuit) Record(r Recorder) { c.recorder = r }

var tables = [...]uint8{andGate: 0x88, xorGate: 0x96, muxGate: 0xD8, majorityGate: 0xE8}

// Gate returns the truth table and the inputs of a wire's gate. The table of an input is 0.
func (c *Circuit) Gate(w Wire) (table uint8, inputs [3]Wire) {
	return tables[c.gates[w>>1].kind], c.gates[w>>1].inputs
}

// InputOf returns a wire that has the value of a literal.
func (c *Circuit) InputOf(l theory.Lit) Wire {
	c.gates = flat.Push(c.gates, gate{lit: l})
	return Wire(len(c.gates)-1) << 1
}

func (g *gate) shape() shape { return shape{g.inputs, g.kind} }

// slotOf returns the slot that has a gate of some shape, or that is free for it.
func (c *Circuit) slotOf(s shape) *Wire {
	hash := flat.Mix(flat.Mix(0, uint64(s.inputs[0])<<32|uint64(s.inputs[1])), uint64(s.inputs[2])<<8|uint64(s.kind))
	mask := uint64(len(c.slots) - 1)
	for at := hash >> 32 & mask; ; at = (at + 1) & mask {
		if slot := &c.slots[at]; *slot == False || c.gates[*slot>>1].shape() == s {
			return slot
		}
	}
}

func (c *Circuit) intern(k kind, x, y, z Wire) Wire {
	s := shape{[3]Wire{x, y, z}, k}
	slot := c.slotOf(s)
	if *slot != False {
		return *slot
	}
	w := Wire(len(c.gates)) << 1
	c.gates, *slot = flat.Push(c.gates, gate{inputs: s.inputs, lit: noLit, kind: k}), w
	for _, input := range s.inputs {
		g := &c.gates[input>>1]
		g.fanOut = min(g.fanOut, 254) + 1
	}
	if c.hashed++; 2*c.hashed > len(c.slots) {
		c.rehash()
	}
	return w
}

// rehash inserts in order of age, which lets Pop simply clear slots.
func (c *Circuit) rehash() {
	c.slots = make([]Wire, 4*len(c.slots))
	for at := range c.gates {
		if g := &c.gates[at]; g.kind != inputGate {
			*c.slotOf(g.shape()) = Wire(at) << 1
		}
	}
}

// Push opens a scope.
func (c *Circuit) Push() { c.scopes = append(c.scopes, scopeMark{len(c.gates), len(c.encoded)}) }

// Pop forgets the gates made and the literals given in the innermost scope.
func (c *Circuit) Pop() {
	mark := flat.Pop(&c.scopes)
	for len(c.encoded) > mark.encoded {
		c.gates[flat.Pop(&c.encoded)>>1].lit = noLit
	}
	for at := len(c.gates) - 1; at >= mark.gates; at-- {
		if g := &c.gates[at]; g.kind != inputGate {
			*c.slotOf(g.shape()) = False
			c.hashed--
		}
	}
	c.gates = c.gates[:mark.gates]
}
