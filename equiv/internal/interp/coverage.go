package interp

import "github.com/sooth-smt/sooth/equiv/internal/ir"

// maxTests is how many comparisons a Coverage keeps.
const maxTests = 2000

// A Branch is a comparison, or the value of a case, with its outcome.
type Branch struct {
	Test  *ir.Expr
	Holds bool
}

// A Coverage holds the branches that some runs took, each with the operands of its last test.
type Coverage map[Branch][2]int64

func (c Coverage) note(test *ir.Expr, holds bool, x, y int64) {
	if c != nil && len(c) < maxTests {
		c[Branch{test, holds}] = [2]int64{x, y}
	}
}
