package sat

import (
	"context"
	"math"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/internal/lookahead"
	"github.com/sooth-smt/sooth/sat/local"
)

const (
	// pairSample is how many clauses are examined for structure.
	pairSample = 2000
	// Above lookaheadVars, refuting a hard random formula is out of reach.
	lookaheadVars = 800
	// About as many flips take the time of a conflict, or of a look-ahead node.
	flipsPerStep = 200
)

// looksRandom reports whether the clauses all have one length, and their
// variables meet again as rarely as chance would have it. Encodings of gates,
// parity and counting all repeat pairs of variables.
func looksRandom(f *cnf.Formula) bool {
	if f.Len() == 0 || len(f.Clause(0)) < 3 || len(f.Clause(0)) > 10 {
		return false
	}
	for _, clause := range f.All() {
		if len(clause) != len(f.Clause(0)) {
			return false
		}
	}
	seen, drawn := map[[2]Var]struct{}{}, 0.0
	for i := range min(f.Len(), pairSample) {
		for at, a := range f.Clause(i) {
			for _, b := range f.Clause(i)[:at] {
				seen[[2]Var{min(a, b).Var(), max(a, b).Var()}] = struct{}{}
				drawn++
			}
		}
	}
	pairs := float64(f.Vars()) * float64(f.Vars()-1) / 2
	return float64(len(seen)) > 0.9*pairs*-math.Expm1(-drawn/pairs)
}

// solveRandom gives turns of growing length to local search, which finds the
// models of random formulas, and to look-ahead, which refutes them. Clause
// learning gets turns too, in case the formula has some structure after all.
func (s *Solver) solveRandom(ctx context.Context) cnf.Result {
	f := s.formula
	var tree *lookahead.Search
	if len(f.Clause(0)) == 3 && f.Vars() <= lookaheadVars {
		tree, s.prover.keepsGiven = lookahead.New(f, s.setup.Proof), true
	}
	var walk cnf.Result
	for steps := int64(max(100, f.Size()/flipsPerStep)); !s.env.Stopped(); steps = min(2*steps, 1<<30) {
		flips, conflicts := steps*flipsPerStep, steps
		switch {
		case tree != nil:
			conflicts /= 4
		case f.Vars() > lookaheadVars:
			conflicts /= 20
		default:
			flips /= 8
		}
		walk = local.ProbSAT(ctx, f, local.Options{Seed: uint64(s.env.Intn(1 << 30)), Flips: flips, Start: walk.Model})
		result := walk
		if result.Status == Unknown && tree != nil {
			result = tree.Run(ctx, 3*steps)
		}
		if result.Status != Unknown {
			return result
		}
		if status := s.cdcl(ctx, conflicts, unlimited); status != Unknown {
			return s.result(status)
		}
	}
	return cnf.Result{}
}
