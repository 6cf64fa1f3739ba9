// Package theory is the contract between the CDCL core and a theory solver, as
// in Nieuwenhuis, Oliveras and Tinelli, "Solving SAT and SAT Modulo Theories".
//
// The core runs unit propagation to a fixpoint, hands the newly assigned
// literals to the theory in one batch, and repeats until neither has anything
// to add. When nothing is left to decide it asks for a final check.
package theory

import "strconv"

// Var is a Boolean variable. Variables are numbered from 0.
type Var int32

// Pos returns the literal that is true when v is.
func (v Var) Pos() Lit { return Lit(v << 1) }

// Neg returns the literal that is true when v is false.
func (v Var) Neg() Lit { return Lit(v<<1 | 1) }

// Lit is a variable or its negation: twice the variable, plus one if negated.
type Lit int32

// Var returns the variable of l.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether l is the negation of its variable.
func (l Lit) Negated() bool { return l&1 != 0 }

// String writes l as DIMACS does: variables count from 1.
func (l Lit) String() string {
	n := int(l.Var()) + 1
	if l.Negated() {
		n = -n
	}
	return strconv.Itoa(n)
}

// Truth is the value of a literal under a partial assignment.
type Truth int8

// The truth values. Negating the number negates the value.
const (
	False      Truth = -1
	Unassigned Truth = 0
	True       Truth = 1
)

// Reason is a theory's note to itself on why it implied a literal. It is not
// negative, and is below 2³⁰.
type Reason int32

// Verdict is the outcome of a final check.
type Verdict uint8

// The verdicts.
const (
	// Consistent means that the assignment has a model in the theory.
	Consistent Verdict = iota
	// Continue means that the theory has reported a conflict, or has given
	// the core an implied literal, a lemma or a variable to work on.
	Continue
	// GiveUp means that the theory cannot tell.
	GiveUp
)

// Core is what a theory may ask of the CDCL core. The core copies the slices
// that it is given.
type Core interface {
	// Values returns the assignment, indexed by Lit. The slice follows the
	// search until the next NewVar, and must not be changed.
	Values() []Truth
	// NewVar returns a fresh variable, which lasts as long as the current scope.
	NewVar() Var
	// NewLazyVar is like NewVar, but the core does not decide the variable
	// until it is woken, preferred or part of a conflict. It is for atoms that occur only in lemmas.
	NewLazyVar() Var
	// Wake makes the core decide a lazy variable like any other.
	Wake(v Var)
	// Imply makes an unassigned literal true. Theory.Explain may be asked why.
	Imply(l Lit, why Reason)
	// Conflict reports literals that are all true but inconsistent together.
	Conflict(lits []Lit)
	// AddLemma adds a clause that is valid in the theory and that lasts as
	// long as the current scope. It takes effect once the theory returns.
	AddLemma(lits ...Lit)
	// Learn is AddLemma for a clause that the core may forget.
	Learn(lits ...Lit)
	// Prefer makes the core decide l soon, and as true.
	Prefer(l Lit)
	// Restart undoes every decision at once. It may be called between
	// searches or in a final check, never during Propagate or Explain.
	Restart()
}

// Theory is a solver for conjunctions of literals.
type Theory interface {
	// Propagate asserts the literals assigned since the last call, including
	// those the theory implied and those it does not know, and checks them as
	// far as is cheap. It returns false after it has reported a conflict.
	Propagate(assigned []Lit) bool
	// FinalCheck decides a complete assignment.
	FinalCheck() Verdict
	// Explain appends to out true literals that imply l and were assigned
	// before it.
	Explain(l Lit, why Reason, out []Lit) []Lit
	// Phase suggests a value for a variable about to be decided, or returns
	// Unassigned.
	Phase(v Var) Truth
	// NewLevel opens a decision level.
	NewLevel()
	// Backtrack retracts what was asserted above the given level.
	Backtrack(level int)
	// PushScope opens a scope. A scope also takes one level, which the core
	// opens and closes separately.
	PushScope()
	// PopScope forgets the atoms and terms made in the innermost scope, after
	// the core has backtracked out of it.
	PopScope()
}
