// Package pipeline takes assertions through rewriting and abstraction to the
// search, and keeps those stages in step with the assertion stack.
package pipeline

import (
	"github.com/sooth-smt/sooth/internal/model"
	"github.com/sooth-smt/sooth/internal/run"
	"github.com/sooth-smt/sooth/internal/term"
)

// Answer is the outcome of a check.
type Answer uint8

// The answers. Unknown means that the run was stopped, or else that the
// engines are incomplete for the problem.
const (
	Unknown Answer = iota
	Sat
	Unsat
)

// Solver decides a stack of assertions.
type Solver struct {
	terms      *term.Table
	env        *run.Env
	assertions []term.ID
	scopes     []int
}

// New returns a solver with no assertions.
func New(terms *term.Table, env *run.Env) *Solver { return &Solver{terms: terms, env: env} }

// Assert adds a well-sorted Boolean term. The work is left to the next Check.
func (s *Solver) Assert(formula term.ID) { s.assertions = append(s.assertions, formula) }

// Push opens a scope.
func (s *Solver) Push() { s.scopes = append(s.scopes, len(s.assertions)) }

// Pop closes the innermost scope. Afterwards the solver refers to no term made
// since the matching Push, so the table may be truncated to that point.
func (s *Solver) Pop() {
	s.assertions = s.assertions[:s.scopes[len(s.scopes)-1]]
	s.scopes = s.scopes[:len(s.scopes)-1]
}

// Check decides the assertions together with the assumptions, which are any
// Boolean terms. It returns Unknown soon after the Env is stopped, and remains
// usable.
func (s *Solver) Check(assumptions []term.ID) Answer { return Unknown }

// Core returns, after Unsat, the positions of assumptions that suffice for it,
// in increasing order.
func (s *Solver) Core() []int { return nil }

// Model returns the assignment after Sat. It is valid until the next Assert,
// Push, Pop or Check.
func (s *Solver) Model() model.Source { return nil }
