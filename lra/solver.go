package lra

import (
	"math/big"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// A Solver is the theory of linear arithmetic for a search of the caller's own,
// such as a sat.Solver, to which it has to be attached. Its variables and atoms
// last as long as the scope in which they were made.
type Solver struct {
	theory.Theory
	core    theory.Core
	simplex engine.Simplex
}

// A Var is a real or an integer variable.
type Var struct{ id variable }

// A Sum gives some variables their coefficients.
type Sum map[Var]*big.Rat

// New returns a solver with no variables that reports to core.
func New(core theory.Core) *Solver {
	s := NewIn(core, run.EnvOf(core))
	return &Solver{Theory: s, core: core, simplex: s}
}

// Real returns a new real variable.
func (s *Solver) Real() Var { return Var{s.simplex.NewVariable(false)} }

// Int returns a new integer variable.
func (s *Solver) Int() Var { return Var{s.simplex.NewVariable(true)} }

// AtMost returns the atom sum <= limit. Its negation is sum > limit.
func (s *Solver) AtMost(sum Sum, limit *big.Rat) theory.Lit { return s.atMost(sum, limit, num.One()) }

// AtLeast returns the atom sum >= limit. Its negation is sum < limit.
func (s *Solver) AtLeast(sum Sum, limit *big.Rat) theory.Lit {
	return s.atMost(sum, limit, num.Int(-1))
}

func (s *Solver) atMost(sum Sum, limit *big.Rat, sign num.Rat) theory.Lit {
	var monomials engine.Sum
	for x, k := range sum {
		monomials = append(monomials, engine.Monomial{Coefficient: num.FromBigRat(k).Mul(sign), Var: x.id})
	}
	bound := num.FromBigRat(limit).Mul(sign)
	if monomials = num.Collect(monomials); len(monomials) == 0 {
		truth := s.core.NewVar().Pos()
		if s.core.AddLemma(truth); bound.Sign() < 0 {
			return truth.Not()
		}
		return truth
	}
	l := s.simplex.AtMost(monomials, bound)
	s.simplex.Need(l)
	s.simplex.Need(l.Not())
	return engine.Woken(s.core, l)
}

// Values returns those of some variables in the model that the search has just found.
func (s *Solver) Values(vars ...Var) []*big.Rat {
	delta, values := s.simplex.Infinitesimal(), make([]*big.Rat, len(vars))
	for at, x := range vars {
		value := s.simplex.Value(x.id)
		values[at] = value.At(delta).BigRat()
	}
	return values
}
