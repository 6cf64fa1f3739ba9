package sat

import "github.com/sooth-smt/sooth/theory"

// mark is a note on a variable. All are unmarked between operations.
type mark uint8

const (
	unmarked     mark = iota
	markImplied       // in the learned clause, or implied by its literals
	markNeeded        // not implied by them
	markPositive      // in the clause being simplified
	markNegative
)

// analysis is the scratch space of conflict analysis.
type analysis struct {
	marks       []mark // by variable
	marked      []Var
	clause      []Lit
	binary      [1]Lit
	levelStamps []uint64
	stamp       uint64
	depth       int32 // of the clauses and facts that were used
}

// antecedents returns the false literals that forced the true literal l. The
// slice is valid until the next call.
func (s *Solver) antecedents(l Lit) []Lit {
	why := s.assignments[l.Var()].reason
	switch why & reasonTag {
	case byClause:
		c := clauseRef(why >> reasonBits)
		s.noteUse(c)
		return s.literals(c)[1:]
	case byBinary:
		s.analysis.binary[0] = Lit(why >> reasonBits)
		s.useBinary(l.Var(), s.analysis.binary[0].Var())
		return s.analysis.binary[:]
	default:
		clause := s.explain(l, theory.Reason(why>>reasonBits))
		s.cacheExplanation(clause)
		return clause[1:]
	}
}

// noteUse protects a learned clause from the next reduction, and refreshes its glue.
func (s *Solver) noteUse(c clauseRef) {
	meta := s.meta(c)
	if s.analysis.depth = max(s.analysis.depth, meta.depth()); meta&(metaLearned|metaUsed) == metaLearned {
		s.setMeta(c, learnedMeta(min(meta.glue(), s.glue(s.literals(c))))|meta&(metaVivified|metaDepth))
	}
}

// analyze resolves the conflict back to its first unique implication point,
// whose negation comes first in the clause that it returns.
func (s *Solver) analyze() []Lit {
	a := &s.analysis
	a.clause, a.depth = append(a.clause[:0], noLit), s.conflictDepth
	clause := a.clause
	level, base := int32(s.level()), int32(s.base())
	open, at := 0, len(s.trail)
	for lits := s.conflict; ; {
		for _, l := range lits {
			v := l.Var()
			if a.marks[v] != unmarked {
				continue
			}
			if s.assignments[v].level <= base {
				a.depth = max(a.depth, s.assignments[v].level)
				continue
			}
			a.marks[v] = markImplied
			s.order.bump(v)
			if s.assignments[v].level == level {
				open++
			} else {
				clause = append(clause, l)
				a.marked = append(a.marked, v)
			}
		}
		for at--; a.marks[s.trail[at].Var()] == unmarked; {
			at--
		}
		pivot := s.trail[at]
		a.marks[pivot.Var()] = unmarked
		if open--; open == 0 {
			clause[0] = pivot.Not()
			break
		}
		lits = s.antecedents(pivot)
	}
	a.clause = s.minimize(clause)
	a.clearMarks()
	return a.clause
}

func (a *analysis) clearMarks() {
	for _, v := range a.marked {
		a.marks[v] = unmarked
	}
	a.marked = a.marked[:0]
}

// glue counts the levels among lits, and leaves those levels stamped.
func (s *Solver) glue(lits []Lit) int {
	a := &s.analysis
	for len(a.levelStamps) <= s.level() {
		a.levelStamps = append(a.levelStamps, 0)
	}
	a.stamp++
	count := 0
	for _, l := range lits {
		if stamp := &a.levelStamps[s.levelOf(l)]; *stamp != a.stamp {
			*stamp = a.stamp
			count++
		}
	}
	return count
}

// minimize drops the literals that the others imply (Sörensson and Biere,
// "Minimizing Learned Clauses").
func (s *Solver) minimize(clause []Lit) []Lit {
	s.glue(clause[1:])
	kept := 1
	for _, l := range clause[1:] {
		if !s.reasonIsImplied(l.Var(), 0) {
			clause[kept] = l
			kept++
		}
	}
	return clause[:kept]
}

const longestMinimization = 200

// reasonIsImplied stops at a theory's literals, whose reasons are dear.
func (s *Solver) reasonIsImplied(v Var, steps int) bool {
	switch why := s.assignments[v].reason; why & reasonTag {
	case byBinary:
		s.useBinary(v, Lit(why>>reasonBits).Var())
		return s.isImplied(Lit(why>>reasonBits).Var(), steps)
	case byClause:
		s.analysis.depth = max(s.analysis.depth, s.meta(clauseRef(why>>reasonBits)).depth())
		for _, l := range s.literals(clauseRef(why >> reasonBits))[1:] {
			if s.analysis.marks[l.Var()] != markImplied && !s.isImplied(l.Var(), steps) {
				return false
			}
		}
		return true
	default:
		return false
	}
}

func (s *Solver) isImplied(v Var, steps int) bool {
	a := &s.analysis
	if a.marks[v] != unmarked {
		return a.marks[v] == markImplied
	}
	level := s.assignments[v].level
	if int(level) <= s.base() {
		a.depth = max(a.depth, level)
		return true
	}
	if a.levelStamps[level] != a.stamp || steps > longestMinimization {
		return false
	}
	implied := s.reasonIsImplied(v, steps+1)
	a.marks[v] = markNeeded
	if implied {
		a.marks[v] = markImplied
	}
	a.marked = append(a.marked, v)
	return implied
}

// analyzeFailure collects the assumptions that made the assumption l false.
func (s *Solver) analyzeFailure(l Lit) {
	s.failed = append(s.failed[:0], l)
	if s.levelOf(l) <= s.base() {
		return
	}
	marks := s.analysis.marks
	marks[l.Var()] = markImplied
	for at, open := len(s.trail)-1, 1; open > 0; at-- {
		cause := s.trail[at]
		if marks[cause.Var()] == unmarked {
			continue
		}
		marks[cause.Var()] = unmarked
		open--
		if s.assignments[cause.Var()].reason == noReason {
			s.failed = append(s.failed, cause)
			continue
		}
		for _, antecedent := range s.antecedents(cause) {
			if v := antecedent.Var(); marks[v] == unmarked && s.levelOf(antecedent) > s.base() {
				marks[v] = markImplied
				open++
			}
		}
	}
}
