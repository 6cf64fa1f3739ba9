package lra_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/sooth-smt/sooth/lra"
	"github.com/sooth-smt/sooth/sat"
)

func Example() {
	core := sat.New()
	arithmetic := lra.New(core.Core())
	core.Attach(arithmetic)

	n := func(value int64) *big.Rat { return big.NewRat(value, 1) }
	x, y := arithmetic.Int(), arithmetic.Int()
	price := lra.Sum{x: n(3), y: n(5)}
	core.AddClause(arithmetic.AtLeast(lra.Sum{x: n(1)}, n(0)))
	core.AddClause(arithmetic.AtLeast(lra.Sum{y: n(1)}, n(0)))

	if core.Solve(context.Background(), arithmetic.AtLeast(price, n(11)), arithmetic.AtMost(price, n(11))) == sat.Satisfiable {
		fmt.Println(arithmetic.Values(x, y))
	}
	fmt.Println(core.Solve(context.Background(), arithmetic.AtLeast(price, n(7)), arithmetic.AtMost(price, n(7))))
	// Output:
	// [2/1 1/1]
	// UNSATISFIABLE
}
