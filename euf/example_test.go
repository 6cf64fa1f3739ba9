package euf_test

import (
	"context"
	"fmt"

	"github.com/sooth-smt/sooth/euf"
	"github.com/sooth-smt/sooth/sat"
)

func Example() {
	core := sat.New()
	equality := euf.New(core.Core())
	core.Attach(equality)

	a, b, c, f := equality.Const(), equality.Const(), equality.Const(), equality.Func(1)
	core.AddClause(equality.Equal(a, b), equality.Equal(a, c))
	core.AddClause(equality.Equal(f(a), f(b)).Not())

	fmt.Println(core.Solve(context.Background()), equality.Same(a, c))
	fmt.Println(core.Solve(context.Background(), equality.Equal(f(a), f(c)).Not()))
	// Output:
	// SATISFIABLE true
	// UNSATISFIABLE
}
