package sat

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/simplify"
	"github.com/sooth-smt/sooth/theory"
)

const (
	firstConflicts = 1000 // before the first round of elimination
	// roundConflicts, times the square of its number, is the length of the
	// search after a round.
	roundConflicts = 4000
)

// elimination is the state of bounded variable elimination. An eliminated
// variable keeps its number, and gets an arbitrary value at the base level.
// When the problem changes, the clauses are put back as they were (Fazekas,
// Biere and Scholl, "Incremental Inprocessing in SAT Solving").
type elimination struct {
	formula     *cnf.Formula // the clauses that were last loaded whole, while they are all
	rounds      []*simplify.Result
	attempts    int64
	eliminateAt int64 // in conflicts
	isFinal     bool  // the problem will not change
	original    *original
	extension   cnf.Model // the last model, extended to the eliminated variables
}

// original has the problem's own clauses from before the first round.
type original struct {
	arena       []Lit
	scopeStarts []clauseRef
	facts       int         // the length of the trail
	lemmas      cnf.Formula // added since
}

func (s *Solver) isEliminated(l Lit) bool {
	return slices.ContainsFunc(s.rounds, func(round *simplify.Result) bool { return round.Eliminated(l.Var()) })
}

// searchInRounds alternates search and elimination, if the strategy asks for that.
func (s *Solver) searchInRounds(ctx context.Context) (result Result) {
	for {
		conflicts := int64(unlimited)
		if s.setup.Strategy.Eliminate {
			conflicts = s.eliminateAt - s.env.Stats.Conflicts
		}
		if result = s.cdcl(ctx, conflicts, unlimited); result != Unknown || !s.isOverBudget() || s.env.Stopped() || s.isOutOfConflicts() {
			break
		}
		// A round costs about one propagation for each literal, which the search should have spent first.
		if s.env.Stats.Propagations < int64(len(s.arena)) {
			s.eliminateAt = s.after(firstConflicts)
		} else {
			s.eliminate()
		}
	}
	if result == Satisfiable && len(s.rounds) > 0 {
		s.extension = s.extendedModel()
	}
	return result
}

func (s *Solver) extendedModel() cnf.Model {
	model := make(cnf.Model, s.NumVars())
	for _, l := range s.trail {
		model.Set(l)
	}
	for _, round := range slices.Backward(s.rounds) {
		round.Extend(model)
	}
	return model
}

// givenClauses returns the facts and the clauses that were not learned.
func (s *Solver) givenClauses() *cnf.Formula {
	var given cnf.Formula
	given.Declare(s.NumVars())
	for _, l := range s.trail {
		given.Add(l)
	}
	for c := clauseRef(0); int(c) < len(s.arena); c = s.next(c) {
		if s.meta(c)&(metaLearned|metaDeleted) == 0 {
			given.Add(s.literals(c)...)
		}
	}
	return &given
}

// appendClauses appends the learned clauses, or the others, with their headers.
func (s *Solver) appendClauses(out []Lit, learned clauseMeta, from, to clauseRef) []Lit {
	for c := from; c < to; c = s.next(c) {
		if s.meta(c)&(metaLearned|metaDeleted) == learned {
			out = append(out, s.arena[c:s.next(c)]...)
		}
	}
	return out
}

// frozen returns the variables that must stay.
func (s *Solver) frozen() []bool {
	frozen := make([]bool, s.NumVars())
	for _, l := range s.assumptions {
		frozen[l.Var()] = true
	}
	if s.link.theory != nil {
		isMentioned := s.link.own.Mentioned()
		for v := range Var(len(frozen)) {
			frozen[v] = frozen[v] || isMentioned(v)
			// A resolvent may have several lazy variables, none of which it would force.
			(*core)(s).Wake(v)
		}
	}
	return frozen
}

// eliminate passes the problem's own clauses through the simplifier, and keeps
// the learned ones that survive it.
func (s *Solver) eliminate() {
	s.attempts++
	if s.settle() {
		s.saveOriginal()
		learned := s.appendClauses(nil, metaLearned, 0, clauseRef(len(s.arena)))
		s.adopt(simplify.RunIn(s.env, s.setup.Proof, s.givenClauses(), s.frozen()), learned)
	}
	s.eliminateAt = s.after(roundConflicts * s.attempts * s.attempts)
}

func (s *Solver) adopt(round *simplify.Result, learned []Lit) {
	s.load(round.Formula)
	for _, l := range round.Units {
		s.addFact([]Lit{l})
	}
	for v := range Var(s.NumVars()) {
		if round.Eliminated(v) {
			s.assign(v.Neg(), noReason)
		}
	}
	isGone := func(l Lit) bool { return round.Eliminated(l.Var()) || s.values[l] == theory.True }
	for clause, meta := range clausesOf(learned) {
		if !slices.ContainsFunc(clause, isGone) {
			s.store(clause, meta)
		} else if s.setup.Proof != nil {
			s.setup.Proof.Delete(clause)
		}
	}
	round.Formula = nil
	s.rounds = append(s.rounds, round)
	s.targets.forget()
}

func (s *Solver) saveOriginal() {
	if s.isFinal || s.original != nil {
		return
	}
	saved, from := &original{facts: len(s.trail)}, clauseRef(0)
	for _, scope := range s.scopes {
		saved.arena, from = s.appendClauses(saved.arena, 0, from, scope.firstClause), scope.firstClause
		saved.scopeStarts = append(saved.scopeStarts, clauseRef(len(saved.arena)))
	}
	saved.arena = s.appendClauses(saved.arena, 0, from, clauseRef(len(s.arena)))
	s.original = saved
}

// restoreEliminated undoes all rounds. What was learned since still holds.
func (s *Solver) restoreEliminated() {
	s.proveFacts()
	saved := s.original
	since := slices.Clone(s.trail[saved.facts:])
	s.trail, s.propagated, s.lowered = s.trail[:saved.facts], saved.facts, min(s.lowered, saved.facts)
	s.link.told = min(s.link.told, saved.facts)
	for _, l := range s.trail {
		s.assignments[l.Var()].reason = noReason
	}
	for _, l := range since {
		if s.assignments[l.Var()].reason = noReason; s.isEliminated(l) {
			s.values[l], s.values[l.Not()] = theory.Unassigned, theory.Unassigned
			s.order.restore(l.Var())
		} else {
			s.trail = append(s.trail, l)
		}
	}
	s.prover.facts = len(s.trail)
	s.independent = s.appendClauses(s.independent[:0], metaLearned, 0, clauseRef(len(s.arena)))
	s.arena = saved.arena
	for at := range s.scopes {
		s.scopes[at].firstClause = saved.scopeStarts[at]
	}
	s.formula, s.rounds, s.original, s.extension = nil, nil, nil, nil
	s.compact()
	for _, lemma := range saved.lemmas.All() {
		if !s.contradicted && !s.addDuringSearch(lemma, s.givenMeta()) {
			s.contradict()
		}
	}
	s.addIndependent()
}
