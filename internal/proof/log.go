// Package proof writes refutations in the format of docs/proof-format.md.
//
// While the solver runs, a Log keeps only what is cheap: the clauses, the
// premises of the learned ones, and the terms that variables stand for. After
// an unsat answer a Writer walks back from the empty clause, and works out a
// justification for just the steps that it meets: it retraces the rewriting and
// the clausification, and works out the details of each theory lemma from
// the lemma and the rule that its theory named.
//
// The log's memory is bounded: all but its newest steps are in temporary files.
//
// Invariant: the premises of a step precede it in the log, and belong to its
// scope or an outer one.
package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// stepID is the position of a clause in the log. Step 0 is no clause.
type stepID int32

// An origin says why a clause holds.
type origin uint8

const (
	learned    origin = iota // from its premises
	lemma                    // of a theory, by its rule
	splitLemma               // of the integers; the detail is a position in splits
	asserted                 // by the conjunct that is its subject
	defining                 // of its subject
	choosing                 // the subject is an ite, and the detail a branch
	guarding                 // the detail is the variable of a guard
	blasted                  // by its rule for circuits, of which the subject is the term and the detail the position
)

type step struct {
	lits, premises int // where they end in the log's lists
	subject        term.ID
	detail         int32
	origin         origin
	rule           engine.Rule
}

// A split is a sum of integers, and a value at which to divide its range.
type split struct {
	sum   engine.Sum
	value num.Rat
}

// A guard stands for the disjunction of the conditions under which an ite may
// differ from one of its branches.
type guard struct {
	lit    theory.Lit
	branch term.ID
	unless []theory.Lit
}

// A mark is the size of the log when a scope was opened.
type mark struct {
	serial                                                int // tells this scope from all others
	steps, terms, vars, nodes, variables, splits, batches int
	table                                                 tableMark
}

// A Log follows one set of engines. It is a search.ClausalProof, a search.ClauseLog,
// an encode.Recorder and an engine.Certifier.
type Log struct {
	terms   *term.Table
	builder *rewrite.Builder

	steps     spool[step]
	lits      spool[theory.Lit]
	premises  spool[stepID]
	byHash    stepTable
	facts     []stepID     // by literal: its unit clause
	units     []theory.Lit // that have one, oldest first
	reasons   []stepID     // by variable: the theory's last explanation
	stamps    []uint32     // by literal: the last clause that had it
	stamp     uint32
	given     step // says why clauses are being given
	splits    []split
	certified step // the next lemma, if its rule has been named
	gate      step // likewise the next given clause

	names     []term.ID // by variable: what its positive literal stands for
	aliases   map[term.ID]theory.Lit
	guards    map[theory.Var]guard
	wires     []engine.Wire // by variable; 0 unless it stands for one
	nameable  theory.Var    // older variables have their meaning for good
	nodes     []term.ID
	variables []term.ID
	dissolved []bool // by term

	assertions
	scopes  []mark
	serials int
}

// NewLog returns the log of engines that have no clauses yet. Their first
// variable is to be true.
func NewLog(terms *term.Table, rewriter *rewrite.Rewriter) *Log {
	return &Log{
		terms: terms, builder: rewriter.Builder, assertions: newAssertions(rewriter),
		steps: spool[step]{tail: make([]step, 1)}, given: step{origin: asserted, subject: term.True}, names: []term.ID{term.True},
		aliases: map[term.ID]theory.Lit{}, guards: map[theory.Var]guard{}, scopes: make([]mark, 1),
	}
}

// Push opens a scope, after the engines have. They have so many variables, and
// the terms from a mark on may be freed with the scope.
func (g *Log) Push(terms term.Mark, vars int) {
	g.serials++
	g.nameable = theory.Var(vars)
	g.scopes = append(g.scopes, mark{
		g.serials, g.steps.len(), terms.Nodes, vars, len(g.nodes), len(g.variables), len(g.splits), len(g.batches), g.byHash.mark(),
	})
}

// Pop forgets what happened in the innermost scope.
func (g *Log) Pop() {
	m := flat.Pop(&g.scopes)
	for len(g.units) > 0 && int(g.facts[g.units[len(g.units)-1]]) >= m.steps {
		g.facts[flat.Pop(&g.units)] = 0
	}
	g.byHash.backTo(m.table, stepID(m.steps))
	g.steps.truncate(m.steps)
	g.unstage()
	g.names, g.wires, g.nameable = cut(g.names, m.vars), cut(g.wires, m.vars), theory.Var(m.vars)
	g.nodes, g.variables, g.splits = g.nodes[:m.nodes], g.variables[:m.variables], g.splits[:m.splits]
	g.dissolved = cut(g.dissolved, 2*m.terms)
	for x, l := range g.aliases {
		if x.Index() >= m.terms || int(l.Var()) >= m.vars {
			delete(g.aliases, x)
		}
	}
	for v := range g.guards {
		if int(v) >= m.vars {
			delete(g.guards, v)
		}
	}
	g.dropBatches(m.batches)
}

func cut[T any](list []T, length int) []T { return list[:min(len(list), length)] }

// at returns an item of a table that is as if filled with a default beyond its end.
func at[T any, I ~int32 | ~int](table []T, index I, otherwise T) T {
	if int(index) >= len(table) {
		return otherwise
	}
	return table[index]
}

func put[T any, I ~int32 | ~int](table *[]T, index I, item, fill T) {
	*table = flat.Extend(*table, int(index)+1, fill)
	(*table)[index] = item
}

func (g *Log) stepAt(id stepID) *step { return &g.steps.slice(int(id), int(id)+1)[0] }

func (g *Log) litsOf(id stepID) []theory.Lit {
	return g.lits.slice(g.stepAt(id-1).lits, g.stepAt(id).lits)
}

func (g *Log) premisesOf(id stepID) []stepID {
	return g.premises.slice(g.stepAt(id-1).premises, g.stepAt(id).premises)
}

// hash identifies a clause without repeats, in whatever order. A collision
// would spoil a proof, but no answer.
func hash(lits []theory.Lit) (sum uint64) {
	for _, l := range lits {
		sum += flat.Scramble(uint64(l))
	}
	return sum
}

// stage copies a clause, less its repeats, to the end of the log's literals.
func (g *Log) stage(lits []theory.Lit) []theory.Lit {
	if g.stamp++; g.stamp == 0 {
		clear(g.stamps)
		g.stamp++
	}
	start := len(g.lits.tail)
	for _, l := range lits {
		if int(l) >= len(g.stamps) {
			g.stamps = flat.Extend(g.stamps, int(l)+64, 0)
		}
		if g.stamps[l] != g.stamp {
			g.stamps[l], g.lits.tail = g.stamp, flat.Push(g.lits.tail, l)
		}
	}
	return g.lits.tail[start:]
}

// unstage drops what belongs to no step.
func (g *Log) unstage() {
	last := g.stepAt(stepID(g.steps.len() - 1))
	g.lits.truncate(last.lits)
	g.premises.truncate(last.premises)
}

// add returns the step of a clause, which is new unless a recent one has the clause.
func (g *Log) add(lits []theory.Lit, s step) stepID {
	lits = g.stage(lits)
	id := stepID(g.steps.len())
	if known := g.byHash.findOrAdd(hash(lits), id); known != 0 {
		g.unstage()
		return known
	}
	s.lits, s.premises = g.lits.len(), g.premises.len()
	if g.steps.tail = flat.Push(g.steps.tail, s); len(lits) == 1 && at(g.facts, lits[0], 0) == 0 {
		put(&g.facts, lits[0], id, 0)
		g.units = append(g.units, lits[0])
	}
	g.steps.spill()
	g.lits.spill()
	g.premises.spill()
	return id
}

// find returns the step of a clause, or 0.
func (g *Log) find(lits []theory.Lit) stepID {
	id := g.byHash.findRecent(hash(lits))
	if id != 0 {
		return id
	}
	length := g.lits.len()
	withoutRepeats := hash(g.stage(lits))
	g.lits.truncate(length)
	if id = g.byHash.findRecent(withoutRepeats); id != 0 {
		return id
	}
	return g.byHash.findRetired(withoutRepeats)
}

// NeedsPremises is true.
func (*Log) NeedsPremises() bool { return true }

// Premise names a clause from which the next derived one follows.
func (g *Log) Premise(lits []theory.Lit) { g.premises.tail = flat.Push(g.premises.tail, g.find(lits)) }

// Derive records a learned clause.
func (g *Log) Derive(lits []theory.Lit) { g.add(lits, step{origin: learned}) }

// Delete does nothing: the clause may yet be part of the proof.
func (*Log) Delete([]theory.Lit) {}

// Given records a clause of the encoding.
func (g *Log) Given(lits []theory.Lit) {
	if g.gate.rule == engine.NoRule {
		g.add(lits, g.given)
		return
	}
	g.add(lits, g.gate)
	g.gate = step{}
}

// Certify says why the next lemma holds, unless that has been said.
func (g *Log) Certify(c engine.Certificate) {
	if g.certified.rule == engine.NoRule {
		g.certified = g.stepOf(&c)
	}
}

// CertifyClause says why the next given clause holds.
func (g *Log) CertifyClause(c engine.Certificate) { g.gate = g.stepOf(&c) }

func (g *Log) stepOf(c *engine.Certificate) step {
	switch c.Rule {
	case engine.BySplit:
		g.splits = append(g.splits, split{c.Sum, c.Value})
		return step{origin: splitLemma, rule: c.Rule, detail: int32(len(g.splits) - 1)}
	case engine.ByBitVectors, engine.ByGate, engine.ByCircuit, engine.ByEqualBit, engine.ByUnequalBits:
		return step{origin: blasted, rule: c.Rule, subject: at(c.Terms, 0, term.None), detail: int32(c.Position)}
	default:
		return step{origin: lemma, rule: c.Rule}
	}
}

// TheoryLemma records a clause that is valid in a theory.
func (g *Log) TheoryLemma(lits []theory.Lit) { g.addLemma(lits) }

// Explained records a theory's reason for the first literal.
func (g *Log) Explained(lits []theory.Lit) { put(&g.reasons, lits[0].Var(), g.addLemma(lits), 0) }

func (g *Log) addLemma(lits []theory.Lit) stepID {
	s := g.certified
	s.origin, g.certified = max(s.origin, lemma), step{}
	return g.add(lits, s)
}

// Explanation returns the clause that last explained l.
func (g *Log) Explanation(l theory.Lit) []theory.Lit { return g.litsOf(g.reasons[l.Var()]) }

// Literal records the literal of a formula.
func (g *Log) Literal(x term.ID, l theory.Lit) {
	if v := l.Var(); v >= g.nameable && at(g.names, v, term.None) == term.None {
		put(&g.names, v, x.NotIf(l.Negated()), term.None)
	} else {
		g.aliases[x] = l
	}
}

// Wire records the wire of a variable.
func (g *Log) Wire(v theory.Var, w engine.Wire) { put(&g.wires, v, w, 0) }

// IsElementary reports that the log is of a schema.
func (g *Log) IsElementary() bool { return g.builder.IsElementary() }

// Node records the term of a node.
func (g *Log) Node(x term.ID, n engine.Node) { put(&g.nodes, n, x, term.None) }

// Variable records the term of a variable.
func (g *Log) Variable(x term.ID, u engine.Variable) { put(&g.variables, u, x, term.None) }

// Dissolved records that a disjunction is merged into its parent.
func (g *Log) Dissolved(x term.ID) { put(&g.dissolved, x, true, false) }

// Asserting says that the clauses to come follow from a conjunct.
func (g *Log) Asserting(formula term.ID) { g.given = step{origin: asserted, subject: formula} }

// Defining says that the clauses to come define a term.
func (g *Log) Defining(x term.ID) { g.given = step{origin: defining, subject: x} }

// Choosing says that the clauses to come equate an ite with a branch.
func (g *Log) Choosing(root, branch term.ID) {
	g.given = step{origin: choosing, subject: root, detail: int32(branch)}
}

// Guarding says that the clauses to come define a guard.
func (g *Log) Guarding(root, branch term.ID, l theory.Lit, unless []theory.Lit) {
	g.guards[l.Var()] = guard{l, branch, slices.Clone(unless)}
	g.given = step{origin: guarding, subject: root, detail: int32(l.Var())}
}
