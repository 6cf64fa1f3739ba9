package tractable

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

const (
	// maxArity bounds the variables of a recovered equation.
	maxArity = 16
	// The most bits that the matrix may have when the equations are the whole
	// formula, and when elimination is only a gamble on a part of it.
	maxWholeMatrix   = 1 << 31
	maxPartialMatrix = 1 << 24
)

// equation says whether an odd number of its variables are true.
type equation struct {
	vars []theory.Var
	odd  bool
}

// SolveXOR recovers the parity constraints that the clauses of f spell out and
// solves them by Gaussian elimination. That decides a formula of the class
// XOR, unless its matrix would exceed 256 MB. Any other formula is decided only
// if its parity constraints contradict each other or their solution happens to
// satisfy it.
func SolveXOR(ctx context.Context, f *cnf.Formula) cnf.Result {
	f = clauses.Proper(f)
	equations, whole := recoverEquations(f)
	limit := maxPartialMatrix
	if whole {
		limit = maxWholeMatrix
	}
	result := eliminate(ctx, equations, f.Vars(), limit)
	if result.Status == cnf.Satisfiable && !result.Model.Satisfies(f) {
		return cnf.Result{Steps: result.Steps}
	}
	return result
}

// recoverEquations finds the equations whose clauses are all in f, and reports
// whether they account for every clause. An equation over k variables has one
// clause for each of the 2^(k-1) assignments of the wrong parity.
func recoverEquations(f *cnf.Formula) (equations []equation, whole bool) {
	candidates := candidateClauses(f)
	covered := 0
	slices.SortFunc(candidates, compareShapes)
	for len(candidates) > 0 {
		first, n := candidates[0], 1
		for n < len(candidates) && compareShapes(first, candidates[n]) == 0 {
			n++
		}
		if distinctSigns(candidates[:n]) == clausesOfEquation(len(first.vars)) {
			equations = append(equations, equation{first.vars, first.parity() == 0})
			covered += n
		}
		candidates = candidates[n:]
	}
	return equations, covered == f.Len()
}

func clausesOfEquation(arity int) int { return 1 << max(arity-1, 0) }

// signedClause is a clause as its sorted variables and a bit for each negation.
type signedClause struct {
	vars  []theory.Var
	signs uint16
}

func (c signedClause) parity() int { return bits.OnesCount16(c.signs) & 1 }

func compareShapes(a, b signedClause) int {
	return cmp.Or(slices.Compare(a.vars, b.vars), a.parity()-b.parity())
}

func distinctSigns(group []signedClause) int {
	slices.SortFunc(group, func(a, b signedClause) int { return cmp.Compare(a.signs, b.signs) })
	return len(slices.CompactFunc(group, func(a, b signedClause) bool { return a.signs == b.signs }))
}

// candidateClauses leaves out most of the clauses that have too few companions
// over the same variables, by counting hashes.
func candidateClauses(f *cnf.Formula) []signedClause {
	hashBits := bits.Len(uint(f.Len())) + 3
	counts := make([]uint8, 1<<hashBits)
	countOf := func(clause []theory.Lit) *uint8 {
		var hash, parity uint64
		for _, l := range clause {
			hash += flat.Scramble(uint64(l.Var()))
			parity ^= uint64(l & 1)
		}
		return &counts[hash>>(64-hashBits)^parity]
	}
	const saturated = 255
	for _, clause := range f.All() {
		if count := countOf(clause); *count < saturated {
			*count++
		}
	}
	var candidates []signedClause
	var sorted []theory.Lit
	for _, clause := range f.All() {
		if len(clause) > maxArity || int(*countOf(clause)) < min(clausesOfEquation(len(clause)), saturated) {
			continue
		}
		sorted, _ = clauses.Normalize(append(sorted[:0], clause...))
		c := signedClause{vars: make([]theory.Var, len(sorted))}
		for i, l := range sorted {
			c.vars[i] = l.Var()
			c.signs |= uint16(l&1) << i
		}
		candidates = append(candidates, c)
	}
	return candidates
}
