package sat

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/theory"
)

// vivifyPercent is the effort of vivification, against that of the search.
const vivifyPercent = 10

// vivifier is the state of the shortening of learned clauses by propagation
// (Luo, Li, Xiao, Manyà and Lü, "An Effective Learnt Clause Minimization
// Approach for CDCL SAT Solvers").
type vivifier struct {
	vivified   int64   // the propagations when it last ended
	popularity []int32 // by literal: the candidates that contain it
	shorter    []Lit
}

// candidate is a clause with its literals in the order of their trial.
type candidate struct {
	ref  clauseRef
	lits []Lit
}

// vivify tries the good clauses that are new, for a share of the search's effort.
func (o *oneShot) vivify() {
	stats := &o.env.Stats
	limit := stats.Propagations + (stats.Propagations-o.vivified)*vivifyPercent/100
	if !o.settle() {
		return
	}
	phases := slices.Clone(o.phases)
	var replaced []clauseRef
	for _, c := range o.candidates() {
		if stats.Propagations >= limit || o.contradicted || o.env.Stopped() {
			break
		}
		o.setMeta(c.ref, o.meta(c.ref)|metaVivified)
		if o.shorten(c) {
			replaced = append(replaced, c.ref)
		}
	}
	if o.settle() && len(replaced) > 0 {
		for _, c := range replaced {
			o.forget(c)
		}
		o.compact()
	}
	o.phases, o.vivified = phases, stats.Propagations
}

// candidates orders the clauses so that neighbours start alike, and can share
// their first decisions.
func (o *oneShot) candidates() []candidate {
	var chosen []candidate
	var pool []Lit
	o.popularity = append(o.popularity[:0], make([]int32, len(o.values))...)
	for _, c := range slices.Backward(o.learned) {
		if meta := o.meta(c); meta&metaVivified == 0 && meta.glue() <= tierGlue {
			start := len(pool)
			pool = append(pool, o.literals(c)...)
			chosen = append(chosen, candidate{c, pool[start:]})
			for _, l := range pool[start:] {
				o.popularity[l]++
			}
		}
	}
	byPopularity := func(a, b Lit) int { return int(cmp.Or(o.popularity[b]-o.popularity[a], int32(a-b))) }
	for _, c := range chosen {
		slices.SortFunc(c.lits, byPopularity)
	}
	slices.SortFunc(chosen, func(a, b candidate) int { return slices.CompareFunc(a.lits, b.lits, byPopularity) })
	return chosen
}

// shorten assumes the literals false one by one, until that gives a conflict or
// makes one of them true. If not all were needed, it adds the clause of those
// that were, and reports true.
func (o *oneShot) shorten(c candidate) bool {
	implied, consistent := noLit, true
	level := 0
	for _, l := range c.lits {
		if level < o.level() && o.trail[o.levelStarts[level]] == l.Not() {
			level++
			continue
		}
		if o.values[l] == theory.Unassigned || o.levelOf(l) > level {
			o.backtrack(level)
		}
		if o.values[l] == theory.True {
			implied = l
			break
		}
		if o.values[l] == theory.Unassigned {
			o.newLevel()
			o.assign(l.Not(), noReason)
			if level++; !o.propagateUnits() {
				consistent = false
				break
			}
		}
	}
	o.shorter = o.shorter[:0]
	switch {
	case implied != noLit && o.levelOf(implied) == 0:
		return true
	case implied != noLit:
		o.conflict = append(o.conflict[:0], o.reasonClause(implied)...)
		o.shorter = append(o.shorter, implied)
		o.collectDecisions(o.conflict[1:])
	case consistent:
		o.conflict = append(o.conflict[:0], c.lits...)
		fallthrough
	default:
		o.collectDecisions(o.conflict)
	}
	if len(o.shorter) < len(c.lits) {
		o.replace(c.ref)
		return true
	}
	if !consistent {
		o.backtrack(level - 1)
	}
	return false
}

// collectDecisions adds to the shorter clause the negations of the decisions
// that made the literals false.
func (o *oneShot) collectDecisions(lits []Lit) {
	a := &o.analysis
	for next := 0; ; next++ {
		for _, l := range lits {
			if v := l.Var(); a.marks[v] == unmarked && o.levelOf(l) > 0 {
				a.marks[v], a.marked = markImplied, append(a.marked, v)
			}
		}
		if next == len(a.marked) {
			break
		}
		cause := o.trueLiteral(a.marked[next])
		if lits = o.reasonClause(cause); lits == nil {
			o.shorter = append(o.shorter, cause.Not())
		}
	}
	a.clearMarks()
}

// replace adds the shorter clause in place of c, which the caller forgets.
func (o *oneShot) replace(c clauseRef) {
	o.prove(o.shorter, o.conflict)
	o.backtrack(0)
	if len(o.shorter) > 1 {
		o.store(o.shorter, learnedMeta(min(o.meta(c).glue(), len(o.shorter)-1))|metaVivified)
		return
	}
	if o.addFact(o.shorter); !o.contradicted && !o.propagateUnits() {
		o.resolveConflict()
	}
}
