package engine

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/theory"
)

// Variable is an arithmetic variable.
type Variable int32

// Monomial is a multiple of a variable.
type Monomial = num.Monomial[Variable]

// Sum is a linear form: monomials with different variables, in increasing order
// of those, and with no zero coefficient.
type Sum []Monomial

// AddScaled appends a + k·b to out, which must not overlap them.
func AddScaled(out, a Sum, k num.Rat, b Sum) Sum {
	for _, m := range b {
		for len(a) > 0 && a[0].Var < m.Var {
			out, a = append(out, a[0]), a[1:]
		}
		m.Coefficient = m.Coefficient.Mul(k)
		if len(a) > 0 && a[0].Var == m.Var {
			m.Coefficient, a = m.Coefficient.Add(a[0].Coefficient), a[1:]
		}
		if !m.Coefficient.IsZero() {
			out = append(out, m)
		}
	}
	return append(out, a...)
}

// Form is a sum plus a constant.
type Form struct {
	Sum      Sum
	Constant num.Rat
}

// Arithmetic decides bounds on sums, which must not be empty. Variables and
// atoms last as long as the current scope. The search need not decide an atom
// until it is woken.
type Arithmetic interface {
	Theory

	NewVariable(integer bool) Variable
	// AtMost returns the atom sum <= bound.
	AtMost(sum Sum, bound num.Rat) theory.Lit
	// AtLeast returns the atom sum >= bound.
	AtLeast(sum Sum, bound num.Rat) theory.Lit
	// Need says that the problem may rely on an atom's literal. Until then the
	// engine may ignore that literal, as no formula becomes false if it does.
	Need(l theory.Lit)
	// Value returns the value of x in a consistent assignment.
	Value(x Variable) num.Delta
	// Infinitesimal returns a positive number such that it, or any smaller
	// one, can stand for δ in the values.
	Infinitesimal() num.Rat
}

// A Perturber is an Arithmetic that can work beside another theory.
type Perturber interface {
	// Perturb changes the value of a sum at random, if a consistent assignment
	// nearby allows that, and reports whether it did.
	Perturb(sum Sum) bool
	// BeginPerturbing comes before a batch of such changes.
	BeginPerturbing()
}

// Simplex is an Arithmetic that takes any sum, and that can optimise.
type Simplex interface {
	Arithmetic
	Perturber

	// EqualIf makes sum = value whenever l is true, from the next Propagate on.
	EqualIf(l theory.Lit, sum Sum, value num.Rat)
	// Forces reports whether the asserted equations leave sum only its present
	// value. If so it appends their literals to out.
	Forces(sum Sum, out []theory.Lit) ([]theory.Lit, bool)
	// Guide has the search give l, when it decides it, the phase of an equivalent atom.
	Guide(l, atom theory.Lit)
	// Maximize returns the greatest value of sum within the asserted bounds and
	// the constraints, while the integers either keep their values or range over
	// the reals. It leaves the values there if the integers are whole, and else
	// as they were. From then on in this scope, searches favour high values of sum.
	Maximize(sum Sum, within []Constraint, holdIntegers bool) (best num.Delta, outcome Outcome)
}

// An Outcome says what kind of maximum the simplex has found.
type Outcome uint8

// The outcomes.
const (
	Unbounded  Outcome = iota
	Fractional         // some integer is not whole there
	Integral
)

// A Constraint lets a sum fall below its present value by no more than Slack.
type Constraint struct {
	Sum   Sum
	Slack num.Delta
	Fixed bool // nor may it rise
}

// A Supremum is how far a sum can rise from a model, within its Boolean assignment.
type Supremum struct {
	// Reached is a value that models of all the theories take or approach.
	Reached num.Rat
	// Estimate is a greater value that they might reach. Nothing rests on it.
	Estimate num.Rat
	// Unbounded says that such models pass every value.
	Unbounded bool
}

// Describer is an Arithmetic that can say what its atoms mean.
type Describer interface {
	// Describe returns the atom of v, if it has one, as sum <= limit.
	Describe(v theory.Var) (sum Sum, limit num.Delta, ok bool)
}

// DifferenceShape describes a problem whose atoms all have the form x - y <= c.
type DifferenceShape struct {
	// Variables bounds their number, unless they are integers and the shape is not dense.
	Variables int
	// Granule divides every constant. It is zero if the variables are integers.
	Granule num.Rat
	// Dense asks for all shortest paths, whose lengths on the grid must fit 29 bits.
	Dense bool
}

// Grid returns how many units of an engine's whole numbers make 1.
func (s DifferenceShape) Grid() num.Rat {
	if s.Granule.IsZero() {
		return num.One()
	}
	return num.Int(int64(s.Variables) + 2).Div(s.Granule)
}
