package combine

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// A slot is a theory's place in the order in which they are consulted. It is
// also the tag in the low bits of its reasons, which thus have to be below 2²⁷.
type slot = theory.Reason

const (
	equalitySlot slot = iota
	arithmeticSlot
	firstPluginSlot
	slotBits = 3
)

// members passes the core's calls on to the theories that have been started.
type members struct {
	solver     theory.Core
	certifier  engine.Certifier // nil unless a proof is wanted
	slots      [1 << slotBits]engine.Theory
	rules      [1 << slotBits]engine.Rule
	active     []engine.Theory // the slots that are filled
	openScopes int
	openLevels int // one for each scope, and then the decisions
}

func newMembers(core theory.Core, trace *search.Trace) members {
	certifier, _ := trace.Log.(engine.Certifier)
	return members{solver: core, certifier: certifier}
}

// join fills a slot, or with nil empties it. A new theory is led into the open scopes and levels.
func (m *members) join(at slot, t engine.Theory) {
	m.slots[at], m.active = t, nil
	for _, member := range m.slots {
		if member != nil {
			m.active = append(m.active, member)
		}
	}
	for level := 0; t != nil && level < m.openLevels; level++ {
		if level < m.openScopes {
			t.PushScope()
		}
		t.NewLevel()
	}
}

// coreFor returns the core as the theory in a slot sees it.
func (m *members) coreFor(at slot, rule engine.Rule) theory.Core {
	m.rules[at] = rule
	if m.certifier != nil {
		return certifyingCore{taggedCore{m.solver, at}, m.certifier, engine.Certificate{Rule: rule}}
	}
	return taggedCore{m.solver, at}
}

// taggedCore marks a theory's reasons as its own.
type taggedCore struct {
	theory.Core
	tag slot
}

func (c taggedCore) Imply(l theory.Lit, why theory.Reason) { c.Core.Imply(l, why<<slotBits|c.tag) }

// certifyingCore also gives each lemma the theory's usual certificate, if it has no other.
type certifyingCore struct {
	taggedCore
	engine.Certifier
	usual engine.Certificate
}

func (c certifyingCore) Conflict(lits []theory.Lit) {
	c.Certify(c.usual)
	c.Core.Conflict(lits)
}

func (c certifyingCore) AddLemma(lits ...theory.Lit) {
	c.Certify(c.usual)
	c.Core.AddLemma(lits...)
}

func (c certifyingCore) Learn(lits ...theory.Lit) {
	c.Certify(c.usual)
	c.Core.Learn(lits...)
}

func (m *members) Explain(l theory.Lit, why theory.Reason, out []theory.Lit) []theory.Lit {
	at := why & (1<<slotBits - 1)
	if out = m.slots[at].Explain(l, why>>slotBits, out); m.certifier != nil {
		m.certifier.Certify(engine.Certificate{Rule: m.rules[at]})
	}
	return out
}

func (m *members) Phase(v theory.Var) theory.Truth {
	for _, t := range m.active {
		if phase := t.Phase(v); phase != theory.Unassigned {
			return phase
		}
	}
	return theory.Unassigned
}

// Mentioned also tells the core that every lemma here holds in all scopes.
func (m *members) Mentioned() search.VarSet {
	return func(v theory.Var) bool {
		return slices.ContainsFunc(m.active, func(t engine.Theory) bool { return t.Mentions(v) })
	}
}

func (m *members) NewLevel() {
	m.openLevels++
	for _, t := range m.active {
		t.NewLevel()
	}
}

func (m *members) Backtrack(level int) {
	m.openLevels = level
	for _, t := range m.active {
		t.Backtrack(level)
	}
}

func (m *members) PushScope() {
	m.openScopes++
	for _, t := range m.active {
		t.PushScope()
	}
}

func (m *members) PopScope() {
	m.openScopes--
	for _, t := range m.active {
		t.PopScope()
	}
}
