package sat_test

import (
	"context"
	"fmt"

	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/sat/cnf"
)

func ExampleSolver() {
	solver := sat.New()
	rain, wet := solver.NewVar(), solver.NewVar()
	solver.AddClause(rain.Neg(), wet.Pos())

	fmt.Println(solver.Solve(context.Background(), rain.Pos()), solver.Value(wet.Pos()))
	fmt.Println(solver.Solve(context.Background(), rain.Pos(), wet.Neg()), len(solver.Failed()))
	// Output:
	// SATISFIABLE true
	// UNSATISFIABLE 2
}

func ExampleSolveFormula() {
	fmt.Println(sat.SolveFormula(context.Background(), cnf.Pigeonhole(6, 5)).Status)
	// Output: UNSATISFIABLE
}
