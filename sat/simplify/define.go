package simplify

import (
	"slices"

	"github.com/sooth-smt/sooth/theory"
)

// maxChoiceClauses bounds the lists in which an if-then-else is looked for.
const maxChoiceClauses = 12

// findDefinition flags clauses that make v a function of other variables, and
// reports whether it found any. The lists of v must be free of removed clauses.
func (s *simplifier) findDefinition(v theory.Var) bool {
	return s.findConjunction(v.Pos()) || s.findConjunction(v.Neg()) || s.findChoice(v)
}

func (s *simplifier) clearDefinition(v theory.Var) {
	for _, l := range [...]theory.Lit{v.Pos(), v.Neg()} {
		for _, c := range s.lists[l] {
			s.headers[c].defining = false
		}
	}
}

// findConjunction looks for (¬output input) for each input, and (output ¬inputs).
func (s *simplifier) findConjunction(output theory.Lit) bool {
	inputOf := func(lits []theory.Lit) theory.Lit { return lits[0] ^ lits[1] ^ output.Not() }
	inputs := s.scratch[:0]
	for _, c := range s.lists[output.Not()] {
		if lits := s.literals(c); len(lits) == 2 {
			inputs = append(inputs, inputOf(lits))
		}
	}
	s.scratch = inputs
	s.setMarks(inputs, true)
	defer s.setMarks(inputs, false)
	isStranger := func(l theory.Lit) bool { return l != output && !s.marked[l.Not()] }
	for _, long := range s.lists[output] {
		if slices.ContainsFunc(s.literals(long), isStranger) {
			continue
		}
		s.headers[long].defining = true
		for _, c := range s.lists[output.Not()] {
			if lits := s.literals(c); len(lits) == 2 && slices.Contains(s.literals(long), inputOf(lits).Not()) {
				s.headers[c].defining = true
			}
		}
		return true
	}
	return false
}

// findChoice looks for an if-then-else, of which an exclusive or is a case:
// (v c a), (v ¬c b), (¬v c ¬a) and (¬v ¬c ¬b).
func (s *simplifier) findChoice(v theory.Var) bool {
	if max(s.counts[v.Pos()], s.counts[v.Neg()]) > maxChoiceClauses {
		return false
	}
	// A branch is two clauses that tie v to a literal while the condition is false.
	type branch struct {
		condition          theory.Lit
		positive, negative clauseID
	}
	branches := make([]branch, 0, 2*maxChoiceClauses)
	for _, p := range s.lists[v.Pos()] {
		lits := s.literals(p)
		if len(lits) != 3 {
			continue
		}
		for _, condition := range lits {
			if condition == v.Pos() {
				continue
			}
			tied := lits[0] ^ lits[1] ^ lits[2] ^ v.Pos() ^ condition
			n, found := s.findTernary(v.Neg(), condition, tied.Not())
			if !found {
				continue
			}
			for _, other := range branches {
				if other.condition == condition.Not() {
					for _, c := range [...]clauseID{p, n, other.positive, other.negative} {
						s.headers[c].defining = true
					}
					return true
				}
			}
			branches = append(branches, branch{condition, p, n})
		}
	}
	return false
}

func (s *simplifier) findTernary(a, b, c theory.Lit) (id clauseID, found bool) {
	for _, id := range s.lists[a] {
		if lits := s.literals(id); len(lits) == 3 && lits[0]^lits[1]^lits[2] == a^b^c && slices.Contains(lits, b) {
			return id, true
		}
	}
	return 0, false
}
