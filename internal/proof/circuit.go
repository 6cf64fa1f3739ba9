package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// The checker has one term for each function of the same three formulas, and
// builds the circuits that the solver builds. So the gates that are written here
// are the very terms that it has for the bits of a word.

// circuitClause cites why a clause of bit-blasting holds.
func (p *prover) circuitClause(s step, lits []theory.Lit) *draft {
	p.out.needsVersion2 = true
	d := p.draft()
	if s.rule == engine.ByEqualBit || s.rule == engine.ByUnequalBits {
		atom := lits[slices.IndexFunc(lits, func(l theory.Lit) bool { return at(p.wires, l.Var(), 0) == 0 })]
		s.subject = p.meaning(atom).Positive()
	}
	switch s.rule {
	case engine.ByGate:
		return d.number("d", int32(p.wireRef(engine.Wire(s.detail))))
	case engine.ByEqualBit:
		return d.hint("b", s.subject).part(int(s.detail))
	case engine.ByUnequalBits:
		return d.unfold(s.subject)
	case engine.ByCircuit:
		return d.cite(p.bridge(s.subject)).hint("b", s.subject)
	default:
		atoms := p.terms.Args(s.subject)
		c, _ := p.bySchema(atoms, func(x term.ID) bool { return slices.Contains(atoms, x) || slices.Contains(atoms, x.Not()) })
		for _, atom := range atoms {
			d.hint("b", atom)
		}
		return d.cite(c)
	}
}

// rupOf concludes a clause of the search.
func (d *draft) rupOf(lits []theory.Lit) clauseRef {
	p := d.p
	refs := p.literalRefs[:0]
	for _, l := range lits {
		if w := at(p.wires, l.Var(), 0); w != 0 {
			refs = append(refs, p.wireRef(w^engine.Wire(l&1)))
		} else {
			refs = append(refs, p.ref(p.meaning(l)))
		}
	}
	p.literalRefs = refs
	return d.conclude("rup", refs...)
}

// wireRef returns the number of a wire's term, and defines it if it has none.
func (p *prover) wireRef(w engine.Wire) termRef {
	if at(p.wireRefs, w>>1, 0) == 0 {
		p.defineWire(w)
	}
	if w&1 != 0 {
		return -p.wireRefs[w>>1]
	}
	return p.wireRefs[w>>1]
}

func (p *prover) defineWire(root engine.Wire) {
	put(&p.wireRefs, 0, -trueRef, 0)
	blaster := p.blaster()
	for stack := []engine.Wire{root}; len(stack) > 0; {
		height, w := len(stack), stack[len(stack)-1]
		if at(p.wireRefs, w>>1, 0) != 0 {
			flat.Pop(&stack)
			continue
		}
		g := blaster.Gate(w)
		for _, input := range g.Inputs {
			if at(p.wireRefs, input>>1, 0) == 0 {
				stack = append(stack, input)
			}
		}
		if len(stack) == height {
			put(&p.wireRefs, w>>1, p.defineGate(g), 0)
		}
	}
}

func (p *prover) defineGate(g engine.Gate) (t termRef) {
	if w := p.out; g.Term != term.None {
		whole := p.ref(g.Term)
		t = w.beginTerm("bit")
		w.integer(g.Position).refs(whole).endLine()
	} else {
		t = w.beginTerm("gate")
		w.integer(int(g.Table)).refs(p.wireRef(g.Inputs[0]), p.wireRef(g.Inputs[1]), p.wireRef(g.Inputs[2])).endLine()
	}
	return t
}

func (p *prover) blaster() (found engine.Blaster) {
	for plugin := range p.theories.Plugins {
		if blaster, isBlaster := plugin.(engine.Blaster); isBlaster {
			found = blaster
		}
	}
	return found
}
