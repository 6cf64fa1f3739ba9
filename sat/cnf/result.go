package cnf

import (
	"math"
	"slices"

	"github.com/sooth-smt/sooth/theory"
)

// Hard is the weight of a clause that a MaxSAT solution must satisfy.
const Hard uint64 = math.MaxUint64

// Status is what is known about a formula.
type Status uint8

// The statuses.
const (
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
)

// String spells the status as the SAT competition does.
func (s Status) String() string {
	switch s {
	case Satisfiable:
		return "SATISFIABLE"
	case Unsatisfiable:
		return "UNSATISFIABLE"
	default:
		return "UNKNOWN"
	}
}

// Result is the outcome of running a method on a formula.
type Result struct {
	Status Status
	// Model satisfies the formula, if the status is Satisfiable.
	Model Model
	// Steps measures the effort in the method's own unit: decisions,
	// resolvents or flips.
	Steps int64
}

// Model gives each variable a value. Variables beyond its end are false.
type Model []bool

// Holds reports whether l is true.
func (m Model) Holds(l theory.Lit) bool {
	v := int(l.Var())
	return (v < len(m) && m[v]) != l.Negated()
}

// Set makes l true.
func (m Model) Set(l theory.Lit) { m[l.Var()] = !l.Negated() }

// SatisfiesClause reports whether some literal of the clause is true.
func (m Model) SatisfiesClause(clause []theory.Lit) bool {
	return slices.ContainsFunc(clause, m.Holds)
}

// Satisfies reports whether every clause of f is true.
func (m Model) Satisfies(f *Formula) bool {
	for _, clause := range f.All() {
		if !m.SatisfiesClause(clause) {
			return false
		}
	}
	return true
}
