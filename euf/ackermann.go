package euf

import (
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

const (
	ackermannThreshold = 16   // uses of one congruence
	ackermannLimit     = 1000 // lemmas
)

// ackermann turns congruences that explanations keep using into clauses, whose
// new atoms allow shorter refutations (de Moura and Bjørner, "Model-based
// Theory Combination").
type ackermann struct {
	hits  map[pair]int32
	due   []pair
	added int
}

func (a *ackermann) reset() { *a = ackermann{} }

func (a *ackermann) count(m, n node) {
	if a.added >= ackermannLimit {
		return
	}
	if a.hits == nil {
		a.hits = map[pair]int32{}
	}
	key := pair{A: min(m, n), B: max(m, n)}
	if a.hits[key]++; a.hits[key] == ackermannThreshold {
		a.due = append(a.due, key)
		a.added++
	}
}

func (g *graph) addAckermannLemmas() {
	for _, apps := range g.ackermann.due {
		g.addAckermannLemma(apps.A, apps.B)
	}
	g.ackermann.due = g.ackermann.due[:0]
}

func (g *graph) addAckermannLemma(a, b node) {
	var clause []theory.Lit
	others := g.argsOf(b)
	for at, arg := range g.argsOf(a) {
		if arg == others[at] {
			continue
		}
		if g.isBoolean(arg) {
			return // Booleans have no equality atoms
		}
		clause = append(clause, engine.Woken(g.core, g.Equal(arg, others[at])).Not())
	}
	p, q := g.shapes[a].lit, g.shapes[b].lit
	if p == noLit {
		g.core.AddLemma(append(clause, engine.Woken(g.core, g.Equal(a, b)))...)
		return
	}
	g.core.AddLemma(append(clause, p.Not(), q)...)
	g.core.AddLemma(append(clause, p, q.Not())...)
}

func (g *graph) isBoolean(n node) bool { return n <= engine.FalseNode || g.shapes[n].lit != noLit }
