package classic

import (
	"context"
	"math"
	"slices"

	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// Branching is a rule for choosing a decision. Each counts occurrences in the
// clauses that are not yet satisfied.
type Branching uint8

// The branching rules.
const (
	// MOM takes the variable with the most occurrences in the shortest clauses.
	MOM Branching = iota
	// DLIS takes the most frequent literal.
	DLIS
	// DLCS takes the most frequent variable, with its more frequent sign.
	DLCS
)

// Rule is a transition of DPLL.
type Rule uint8

// The rules.
const (
	Decide Rule = iota
	UnitPropagate
	PureLiteral
	Conflict
	// Backtrack undoes the latest decision and asserts its negation.
	Backtrack
	Fail
)

// Step is one use of a rule.
type Step struct {
	Rule Rule
	// Lit is the literal that becomes true, except for Conflict and Fail.
	Lit theory.Lit
	// Clause is the unit or false clause, for UnitPropagate and Conflict.
	Clause []theory.Lit
}

// DPLLOptions configure [DPLL].
type DPLLOptions struct {
	Branching Branching
	// Observe, if set, is told of every step.
	Observe func(Step)
}

// DPLL is the backtracking search of Davis, Logemann and Loveland (1962), on a
// trail as in Nieuwenhuis, Oliveras and Tinelli. Its Steps are decisions.
func DPLL(ctx context.Context, f *cnf.Formula, options DPLLOptions) cnf.Result {
	d := newDPLL(clauses.Proper(f), options)
	for ctx.Err() == nil {
		switch {
		case !d.propagate():
			if !d.backtrack() {
				return cnf.Result{Status: cnf.Unsatisfiable, Steps: d.steps}
			}
		case d.unsatisfied == 0:
			model := make(cnf.Model, f.Vars())
			for _, l := range d.trail {
				model.Set(l)
			}
			return cnf.Result{Status: cnf.Satisfiable, Model: model, Steps: d.steps}
		case !d.assignPureLiterals():
			d.steps++
			d.decisions = append(d.decisions, len(d.trail))
			d.apply(Step{Rule: Decide, Lit: d.choose()})
		}
	}
	return cnf.Result{Steps: d.steps}
}

// dpll keeps counters where CDCL has watches: pure literals and the branching
// rules need to know which clauses are satisfied.
type dpll struct {
	DPLLOptions
	formula     *cnf.Formula
	occurrences clauses.Occurrences
	values      []theory.Truth // by literal
	active      []int32        // by literal: its occurrences in unsatisfied clauses
	shortest    []int32        // by literal: scratch space of MOM
	counters    []counter      // by clause
	unsatisfied int
	trail       []theory.Lit
	decisions   []int           // positions in the trail
	pending     []clauses.Index // clauses that may be unit or false
	steps       int64
}

type counter struct{ trueLits, notFalse int32 }

func newDPLL(f *cnf.Formula, options DPLLOptions) *dpll {
	lits := 2 * f.Vars()
	d := &dpll{
		DPLLOptions: options, formula: f, occurrences: clauses.NewOccurrences(f),
		values: make([]theory.Truth, lits), active: make([]int32, lits), shortest: make([]int32, lits),
		counters: make([]counter, f.Len()),
	}
	for i, clause := range f.All() {
		d.counters[i].notFalse = int32(len(clause))
		d.activate(clauses.Index(i), 1)
		if len(clause) <= 1 {
			d.pending = append(d.pending, clauses.Index(i))
		}
	}
	return d
}

func (d *dpll) activate(c clauses.Index, change int32) {
	d.unsatisfied += int(change)
	for _, l := range d.formula.Clause(int(c)) {
		d.active[l] += change
	}
}

func (d *dpll) observe(step Step) {
	if d.Observe != nil {
		d.Observe(step)
	}
}

// apply makes the literal of a step true.
func (d *dpll) apply(step Step) {
	d.observe(step)
	l := step.Lit
	d.values[l], d.values[l.Not()] = theory.True, theory.False
	d.trail = append(d.trail, l)
	for _, c := range d.occurrences.Of(l) {
		if d.counters[c].trueLits++; d.counters[c].trueLits == 1 {
			d.activate(c, -1)
		}
	}
	for _, c := range d.occurrences.Of(l.Not()) {
		if d.counters[c].notFalse--; d.counters[c].notFalse <= 1 && d.counters[c].trueLits == 0 {
			d.pending = append(d.pending, c)
		}
	}
}

func (d *dpll) unassign(l theory.Lit) {
	d.values[l], d.values[l.Not()] = theory.Unassigned, theory.Unassigned
	for _, c := range d.occurrences.Of(l) {
		if d.counters[c].trueLits--; d.counters[c].trueLits == 0 {
			d.activate(c, 1)
		}
	}
	for _, c := range d.occurrences.Of(l.Not()) {
		d.counters[c].notFalse++
	}
}

func (d *dpll) isFree(l theory.Lit) bool { return d.values[l] == theory.Unassigned }

// propagate reports false at a conflict.
func (d *dpll) propagate() bool {
	defer func() { d.pending = d.pending[:0] }()
	for next := 0; next < len(d.pending); next++ {
		c := d.pending[next]
		switch clause := d.formula.Clause(int(c)); {
		case d.counters[c].notFalse == 0:
			d.observe(Step{Rule: Conflict, Clause: clause})
			return false
		case d.counters[c].trueLits == 0:
			d.apply(Step{UnitPropagate, clause[slices.IndexFunc(clause, d.isFree)], clause})
		}
	}
	return true
}

// backtrack reports false if no decision is left to reverse.
func (d *dpll) backtrack() bool {
	if len(d.decisions) == 0 {
		d.observe(Step{Rule: Fail})
		return false
	}
	at := d.decisions[len(d.decisions)-1]
	d.decisions = d.decisions[:len(d.decisions)-1]
	decision := d.trail[at]
	for _, l := range d.trail[at:] {
		d.unassign(l)
	}
	d.trail = d.trail[:at]
	d.apply(Step{Rule: Backtrack, Lit: decision.Not()})
	return true
}

// assignPureLiterals reports whether there were any.
func (d *dpll) assignPureLiterals() bool {
	before := len(d.trail)
	for l := range theory.Lit(len(d.values)) {
		if d.isFree(l) && d.active[l] > 0 && d.active[l.Not()] == 0 {
			d.apply(Step{Rule: PureLiteral, Lit: l})
		}
	}
	return len(d.trail) > before
}

func (d *dpll) choose() (best theory.Lit) {
	counts := d.active
	if d.Branching == MOM {
		counts = d.countInShortestClauses()
	}
	bestScore := int64(-1)
	for l := range theory.Lit(len(d.values)) {
		own, other := int64(counts[l]), int64(counts[l.Not()])
		if !d.isFree(l) || own < other {
			continue
		}
		score := own + other
		switch d.Branching {
		case DLIS:
			score = own
		case MOM:
			score += 1024 * own * other // a balanced variable shortens both branches
		case DLCS:
		}
		if score > bestScore {
			best, bestScore = l, score
		}
	}
	return best
}

func (d *dpll) countInShortestClauses() []int32 {
	length := int32(math.MaxInt32)
	for _, c := range d.counters {
		if c.trueLits == 0 {
			length = min(length, c.notFalse)
		}
	}
	clear(d.shortest)
	for i, c := range d.counters {
		if c == (counter{notFalse: length}) {
			for _, l := range d.formula.Clause(i) {
				d.shortest[l]++
			}
		}
	}
	return d.shortest
}
