package search

import "github.com/sooth-smt/sooth/theory"

// A Trace has those who are told of each step of a search. Any may be nil.
type Trace struct {
	Proof   ClausalProof
	Log     ClauseLog // goes with Proof if there is a theory
	Observe func(Event)
}

// IsTraced reports whether each step has to be accounted for, which rules out
// clauses and answers from elsewhere.
func (t *Trace) IsTraced() bool { return t.Proof != nil || t.Observe != nil }

// Report tells an observer, if there is one, of an event about a literal.
func (t *Trace) Report(kind EventKind, l theory.Lit) {
	if t.Observe != nil {
		t.Observe(Event{Kind: kind, Lit: l})
	}
}

// ClausalProof records the refutation of clauses. It knows a clause by its
// set of literals. The slices are valid during the call.
type ClausalProof interface {
	// NeedsPremises reports whether calls of Premise are of any use.
	NeedsPremises() bool
	// Premise names a clause from which the next derived one follows. With that
	// one false, the premises become unit in turn and the last is false. Unit
	// clauses need not be named.
	Premise(lits []theory.Lit)
	Derive(lits []theory.Lit)
	Delete(lits []theory.Lit)
}

// ClauseLog is told the clauses from which a ClausalProof starts, when there is
// a theory. The slices are valid during the call.
type ClauseLog interface {
	// Given reports a clause of the problem.
	Given(lits []theory.Lit)
	// TheoryLemma reports a conflict or a lemma, as a clause that is valid in the theory.
	TheoryLemma(lits []theory.Lit)
	// Explained is TheoryLemma for the reason of lits[0].
	Explained(lits []theory.Lit)
	// Explanation returns the clause that last explained l, in any order.
	Explanation(l theory.Lit) []theory.Lit
}
