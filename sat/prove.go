package sat

// prover is the state of the writing of a clausal proof, which is possible only
// without a theory or scopes.
type prover struct {
	facts int   // the trail up to here has its unit clauses in the proof
	stack []Var // of the walk through reasons; complemented once expanded
	pair  [2]Lit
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
	if s.Value(v.Pos()) {
		return v.Pos()
	}
	return v.Neg()
}

// proveFacts derives a unit clause for each literal propagated at level 0.
func (s *Solver) proveFacts() {
	proof := s.env.Proof
	if proof == nil {
		return
	}
	for p := &s.prover; p.facts < len(s.trail) && s.levelOf(s.trail[p.facts]) == 0; p.facts++ {
		if clause := s.reasonClause(s.trail[p.facts]); clause != nil {
			proof.Premise(clause)
			proof.Derive(clause[:1])
		}
	}
}

// prove derives a clause whose negation leads, by the reasons on the trail, to
// the falsity of the conflict.
func (s *Solver) prove(clause, conflict []Lit) {
	proof := s.env.Proof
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

// nameReasons names the reasons between the clause and the conflict, each after
// those on which it rests.
func (s *Solver) nameReasons(clause, conflict []Lit) {
	a, stack := &s.analysis, s.prover.stack[:0]
	for _, l := range clause {
		a.marks[l.Var()], a.marked = markImplied, append(a.marked, l.Var())
	}
	push := func(lits []Lit) {
		for _, l := range lits {
			if a.marks[l.Var()] == unmarked && s.levelOf(l) > 0 {
				stack = append(stack, l.Var())
			}
		}
	}
	for push(conflict); len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if v < 0 {
			s.env.Proof.Premise(s.reasonClause(s.trueLiteral(^v)))
		} else if a.marks[v] == unmarked {
			a.marks[v], a.marked = markImplied, append(a.marked, v)
			stack = append(stack, ^v)
			push(s.reasonClause(s.trueLiteral(v)))
		}
	}
	s.prover.stack = stack
	a.clearMarks()
}
