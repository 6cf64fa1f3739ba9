package sat

import (
	"slices"

	"github.com/sooth-smt/sooth/theory"
)

// prover is the state of the writing of a clausal proof. With a theory, the setup
// has to have a Log too.
type prover struct {
	facts int   // the trail up to here has its unit clauses in the proof
	stack []Var // of the walk through reasons; complemented once expanded
	pair  [2]Lit
	// keepsGiven leaves the problem's clauses in the proof, for another search that writes to it.
	keepsGiven bool
}

// reasonClause returns the clause that forced the true literal l, with l first,
// or nil if none did. It is valid until the next call.
func (s *Solver) reasonClause(l Lit) []Lit {
	switch why := s.assignments[l.Var()].reason; why & reasonTag {
	case byClause:
		return s.literals(clauseRef(why >> reasonBits))
	case byBinary:
		s.prover.pair = [2]Lit{l, Lit(why >> reasonBits)}
		return s.prover.pair[:]
	default:
		return nil
	}
}

func (s *Solver) trueLiteral(v Var) Lit {
	if s.values[v.Pos()] == theory.True {
		return v.Pos()
	}
	return v.Neg()
}

// analyzedReason is the reason of v's value, which the analysis has just been through.
func (s *Solver) analyzedReason(v Var) []Lit {
	if s.assignments[v].reason&reasonTag == byTheory {
		return s.setup.Log.Explanation(s.trueLiteral(v))
	}
	return s.reasonClause(s.trueLiteral(v))
}

// proveFacts derives a unit clause for each literal propagated at the base level.
func (s *Solver) proveFacts() {
	proof := s.setup.Proof
	if proof == nil {
		return
	}
	for p := &s.prover; p.facts < len(s.trail) && s.levelOf(s.trail[p.facts]) <= s.base(); p.facts++ {
		l := s.trail[p.facts]
		clause := s.reasonClause(l)
		if why := s.assignments[l.Var()].reason; why&reasonTag == byTheory {
			clause = s.explain(l, theory.Reason(why>>reasonBits))
		}
		if clause != nil {
			proof.Premise(clause)
			proof.Derive(clause[:1])
		}
	}
}

// prove derives a clause whose negation leads, by the reasons on the trail, to
// the falsity of the conflict.
func (s *Solver) prove(clause, conflict []Lit) {
	proof := s.setup.Proof
	if proof == nil {
		return
	}
	s.proveFacts()
	if proof.NeedsPremises() {
		s.nameReasons(clause, conflict)
		proof.Premise(conflict)
	}
	proof.Derive(clause)
}

// proveShortened derives a clause from a longer one by the facts alone. Unlike
// prove, it leaves the marks of an analysis as they are.
func (s *Solver) proveShortened(clause, longer []Lit) {
	if proof := s.setup.Proof; proof != nil && len(clause) < len(longer) {
		proof.Premise(longer)
		proof.Derive(clause)
	}
}

// proveFailure derives the clause that denies the failed assumptions, unless
// it is a fact or a tautology.
func (s *Solver) proveFailure() {
	last := s.failed[0]
	if s.setup.Proof == nil || s.levelOf(last) <= s.base() || s.assignments[last.Var()].reason == noReason {
		return
	}
	clause := make([]Lit, len(s.failed))
	for at, l := range s.failed {
		clause[at] = l.Not()
	}
	s.prove(clause, slices.Clone(s.analyzedReason(last.Var())))
}

// nameReasons names the reasons between the clause and the conflict, each after
// those on which it rests.
func (s *Solver) nameReasons(clause, conflict []Lit) {
	a, stack := &s.analysis, s.prover.stack[:0]
	for _, l := range clause {
		a.marks[l.Var()], a.marked = markImplied, append(a.marked, l.Var())
	}
	push := func(lits []Lit) {
		for _, l := range lits {
			if a.marks[l.Var()] == unmarked && s.levelOf(l) > s.base() {
				stack = append(stack, l.Var())
			}
		}
	}
	for push(conflict); len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if v < 0 {
			s.setup.Proof.Premise(s.analyzedReason(^v))
		} else if a.marks[v] == unmarked {
			a.marks[v], a.marked = markImplied, append(a.marked, v)
			stack = append(stack, ^v)
			push(s.analyzedReason(v))
		}
	}
	s.prover.stack = stack
	a.clearMarks()
}
