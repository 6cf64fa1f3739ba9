// Package sooth is an SMT solver. It decides formulas over Booleans, linear integer
// and real arithmetic, bit-vectors, uninterpreted functions, arrays and datatypes, in
// any mixture.
//
// A [Solver] builds terms, holds a stack of assertions and decides them:
//
//	s := sooth.New()
//	x := s.Const("x", sooth.IntSort())
//	err := s.Assert(s.Lt(s.Int(2), x, s.Int(4)))
//	result, err := s.Check(ctx)
//	model, err := s.Model()
//	three, err := model.Int(x)
//
// # Limits
//
// With quantifiers or products of unknowns a check may answer Unknown. Strings and
// floating point have no meaning: as a [Solver.OpaqueSort] they never give Sat. The
// search for integers may not end on an unbounded problem, so give the context a
// deadline.
//
// # Mistakes
//
// Constructors return no error. A mistake, such as adding a Bool, gives an
// invalid [Term], and so does everything built from it. [Term.Err] tells what
// went wrong first, and [Solver.Assert] and [Solver.Check] report it. Invalid
// sorts and functions behave alike.
//
// # Int and Real
//
// An Int may stand wherever a Real is expected, and is converted.
//
// # Concurrency
//
// A Solver, with its terms and models, is for one goroutine at a time. Solvers
// share nothing, so any number may run in parallel.
package sooth
