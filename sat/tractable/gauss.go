package tractable

import (
	"context"
	"math/bits"
	"slices"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// pivot is an equation that is solved for one of its variables.
type pivot struct {
	equation
	solved theory.Var
}

// eliminate solves a linear system over GF(2). It answers Unknown if the part
// that needs a matrix would have more than limit bits.
func eliminate(ctx context.Context, equations []equation, vars, limit int) cnf.Result {
	pivots, rest := peel(equations, vars)
	result := solveDense(ctx, rest, vars, limit)
	if result.Status == cnf.Satisfiable {
		for _, p := range slices.Backward(pivots) {
			odd := false
			for _, v := range p.vars {
				odd = odd != result.Model[v]
			}
			result.Model[p.solved] = odd != p.odd
		}
	}
	return result
}

// peel sets aside, repeatedly, an equation with a variable that no other has:
// it can be satisfied whatever the others need.
func peel(equations []equation, vars int) (pivots []pivot, rest []equation) {
	type usage struct{ count, xorOfEquations int32 }
	uses := make([]usage, vars)
	for i, e := range equations {
		for _, v := range e.vars {
			uses[v] = usage{uses[v].count + 1, uses[v].xorOfEquations ^ int32(i)}
		}
	}
	peeled := make([]bool, len(equations))
	var pending []theory.Var
	for start := range theory.Var(vars) {
		for pending = append(pending, start); len(pending) > 0; {
			solved := pending[len(pending)-1]
			if pending = pending[:len(pending)-1]; uses[solved].count != 1 {
				continue
			}
			i := uses[solved].xorOfEquations
			peeled[i], pivots = true, append(pivots, pivot{equations[i], solved})
			for _, v := range equations[i].vars {
				uses[v] = usage{uses[v].count - 1, uses[v].xorOfEquations ^ i}
			}
			pending = append(pending, equations[i].vars...)
		}
	}
	for i, e := range equations {
		if !peeled[i] {
			rest = append(rest, e)
		}
	}
	return pivots, rest
}

// bitRow has a bit for each column, and then one for the right-hand side.
type bitRow []uint64

func (r bitRow) flip(column int) { r[column/64] ^= 1 << (column % 64) }

// reduce adds rows of the echelon form until r leads in a column where none of
// them does, and returns that column, or -1 if nothing is left of r.
func (r bitRow) reduce(leading []bitRow) int {
	for w := range r {
		for r[w] != 0 {
			column := 64*w + bits.TrailingZeros64(r[w])
			if leading[column] == nil {
				return column
			}
			tail := r[w:]
			for i, word := range leading[column][w:][:len(tail)] {
				tail[i] ^= word
			}
		}
	}
	return -1
}

func solveDense(ctx context.Context, equations []equation, vars, limit int) (result cnf.Result) {
	var columns []theory.Var
	columnOf := make([]int32, vars) // from 1
	for _, e := range equations {
		for _, v := range e.vars {
			if columnOf[v] == 0 {
				columns = append(columns, v)
				columnOf[v] = int32(len(columns))
			}
		}
	}
	constant := len(columns)
	if len(equations)*constant > limit {
		return result
	}
	leading := make([]bitRow, constant+1)
	for _, e := range equations {
		if ctx.Err() != nil {
			return result
		}
		row := make(bitRow, constant/64+1)
		for _, v := range e.vars {
			row.flip(int(columnOf[v] - 1))
		}
		if e.odd {
			row.flip(constant)
		}
		result.Steps++
		if column := row.reduce(leading); column == constant {
			result.Status = cnf.Unsatisfiable
			return result
		} else if column >= 0 {
			leading[column] = row
		}
	}
	result.Status, result.Model = cnf.Satisfiable, make(cnf.Model, vars)
	solution := make(bitRow, constant/64+1)
	solution.flip(constant)
	for column, v := range slices.Backward(columns) {
		var sum uint64
		for w, word := range leading[column] {
			sum ^= word & solution[w]
		}
		if result.Model[v] = bits.OnesCount64(sum)%2 == 1; result.Model[v] {
			solution.flip(column)
		}
	}
	return result
}
