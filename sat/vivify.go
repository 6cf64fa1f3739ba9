package sat

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/theory"
)

const (
	// vivifyPercent is the effort of vivification, against that of the search.
	vivifyPercent = 10
	// reductionPerVar bounds the conflicts until the next reduction. Few
	// variables mean long watch lists, which call for earlier forgetting.
	reductionPerVar = 4
)

// vivifier is the state of the shortening of learned clauses by propagation
// (Luo, Li, Xiao, Manyà and Lü, "An Effective Learnt Clause Minimization
// Approach for CDCL SAT Solvers").
type vivifier struct {
	vivified    int64   // the propagations when it last ended
	occurrences []int32 // by literal: the candidates that contain it
	shorter     []Lit
}

// candidate is a clause with its literals in the order of their trial.
type candidate struct {
	ref  clauseRef
	lits []Lit
}

// vivify tries the good clauses that are new, for a share of the search's
// effort. It does not consult the theory.
func (s *Solver) vivify() {
	stats := &s.env.Stats
	limit := stats.Propagations + (stats.Propagations-s.vivified)*vivifyPercent/100
	if !s.settle() {
		return
	}
	phases := slices.Clone(s.phases)
	var replaced []clauseRef
	for _, c := range s.candidates() {
		if stats.Propagations >= limit || s.contradicted || s.env.Stopped() {
			break
		}
		s.setMeta(c.ref, s.meta(c.ref)|metaVivified)
		if s.shorten(c) {
			replaced = append(replaced, c.ref)
		}
	}
	if s.settle() && len(replaced) > 0 {
		for _, c := range replaced {
			s.forget(c)
		}
		s.compact()
	}
	s.phases, s.vivified = phases, stats.Propagations
	s.reduceAt = min(s.reduceAt, stats.Conflicts+firstReduction+reductionPerVar*int64(s.NumVars()))
}

// candidates orders the clauses so that neighbours start alike, and can share
// their first decisions.
func (s *Solver) candidates() []candidate {
	var chosen []candidate
	var pool []Lit
	s.occurrences = append(s.occurrences[:0], make([]int32, len(s.values))...)
	for _, c := range slices.Backward(s.learned) {
		if meta := s.meta(c); meta&metaVivified == 0 && meta.glue() <= tierGlue {
			start := len(pool)
			pool = append(pool, s.literals(c)...)
			chosen = append(chosen, candidate{c, pool[start:]})
			for _, l := range pool[start:] {
				s.occurrences[l]++
			}
		}
	}
	byOccurrences := func(a, b Lit) int { return int(cmp.Or(s.occurrences[b]-s.occurrences[a], int32(a-b))) }
	for _, c := range chosen {
		slices.SortFunc(c.lits, byOccurrences)
	}
	slices.SortFunc(chosen, func(a, b candidate) int { return slices.CompareFunc(a.lits, b.lits, byOccurrences) })
	return chosen
}

// shorten assumes the literals false one by one, until that gives a conflict or
// makes one of them true. If not all were needed, it adds the clause of those
// that were, and reports true.
func (s *Solver) shorten(c candidate) bool {
	implied, consistent := noLit, true
	level := s.base()
	for _, l := range c.lits {
		if level < s.level() && s.trail[s.levelStarts[level]] == l.Not() {
			level++
			continue
		}
		if s.values[l] == theory.Unassigned || s.levelOf(l) > level {
			s.backtrack(level)
		}
		if s.values[l] == theory.True {
			implied = l
			break
		}
		if s.values[l] == theory.Unassigned {
			s.newLevel()
			s.assign(l.Not(), noReason)
			if level++; !s.propagateUnits() {
				consistent = false
				break
			}
		}
	}
	s.shorter = s.shorter[:0]
	switch {
	case implied != noLit && s.levelOf(implied) <= s.base():
		return true
	case implied != noLit:
		s.conflict = append(s.conflict[:0], s.reasonClause(implied)...)
		s.shorter, s.analysis.depth = append(s.shorter, implied), s.reasonDepth(implied.Var())
		s.collectDecisions(s.conflict[1:])
	case consistent:
		s.conflict, s.conflictDepth = append(s.conflict[:0], c.lits...), s.meta(c.ref).depth()
		fallthrough
	default:
		s.analysis.depth = s.conflictDepth
		s.collectDecisions(s.conflict)
	}
	if len(s.shorter) < len(c.lits) {
		s.replace(c.ref)
		return true
	}
	if !consistent {
		s.backtrack(level - 1)
	}
	return false
}

// collectDecisions adds to the shorter clause the negations of the decisions
// that made the literals false.
func (s *Solver) collectDecisions(lits []Lit) {
	a := &s.analysis
	for next := 0; ; next++ {
		for _, l := range lits {
			if v := l.Var(); s.levelOf(l) <= s.base() {
				a.depth = max(a.depth, s.assignments[v].level)
			} else if a.marks[v] == unmarked {
				a.marks[v], a.marked = markImplied, append(a.marked, v)
			}
		}
		if next == len(a.marked) {
			break
		}
		cause := s.trueLiteral(a.marked[next])
		if lits = s.reasonClause(cause); lits == nil {
			s.shorter = append(s.shorter, cause.Not())
		} else {
			a.depth = max(a.depth, s.reasonDepth(cause.Var()))
		}
	}
	a.clearMarks()
}

// replace adds the shorter clause in place of c, which the caller forgets.
func (s *Solver) replace(c clauseRef) {
	s.prove(s.shorter, s.conflict)
	s.backtrack(s.base())
	if len(s.shorter) > 1 {
		s.store(s.shorter, learnedMeta(min(s.meta(c).glue(), len(s.shorter)-1))|metaVivified|depthMeta(s.analysis.depth))
		return
	}
	if len(s.shorter) == 1 && s.values[s.shorter[0]] == theory.Unassigned {
		s.assignFact(s.shorter[0], s.analysis.depth)
	}
	if s.addFact(s.shorter); !s.contradicted && !s.propagateUnits() {
		s.resolveConflict()
	}
}
