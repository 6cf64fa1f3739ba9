// Package tractable recognises and solves the six classes of formulas that
// take polynomial time by Schaefer's dichotomy theorem.
package tractable

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
)

// Class is a kind of formula that has a fast method.
type Class string

// The classes. Tautologies and repeated literals do not count against any.
const (
	AllTrue  Class = "all-true"  // every clause has a positive literal
	AllFalse Class = "all-false" // every clause has a negative literal
	Horn     Class = "Horn"      // no clause has two positive literals
	DualHorn Class = "dual-Horn" // no clause has two negative literals
	TwoSAT   Class = "2-SAT"     // no clause has three literals
	XOR      Class = "XOR"       // the clauses spell out parity constraints
)

// Classify returns the classes to which f belongs.
func Classify(f *cnf.Formula) []Class {
	f = clauses.Proper(f)
	classes := classifyClauses(f)
	if _, whole := recoverEquations(f); whole {
		classes = append(classes, XOR)
	}
	return classes
}

// classifyClauses finds the classes that restrict each clause separately.
func classifyClauses(f *cnf.Formula) []Class {
	allTrue, allFalse, horn, dualHorn, twoSAT := true, true, true, true, true
	for _, clause := range f.All() {
		negative := 0
		for _, l := range clause {
			negative += int(l & 1)
		}
		positive := len(clause) - negative
		allTrue, allFalse = allTrue && positive > 0, allFalse && negative > 0
		horn, dualHorn = horn && positive < 2, dualHorn && negative < 2
		twoSAT = twoSAT && len(clause) < 3
		if !allTrue && !allFalse && !horn && !dualHorn && !twoSAT {
			return nil
		}
	}
	var classes []Class
	for i, member := range []bool{allTrue, allFalse, horn, dualHorn, twoSAT} {
		if member {
			classes = append(classes, []Class{AllTrue, AllFalse, Horn, DualHorn, TwoSAT}[i])
		}
	}
	return classes
}

// SolveLinear decides f in linear time if it belongs to a class other than
// XOR, and otherwise answers Unknown.
func SolveLinear(f *cnf.Formula) cnf.Result {
	f = clauses.Proper(f)
	classes := classifyClauses(f)
	if len(classes) == 0 {
		return cnf.Result{}
	}
	switch classes[0] {
	case AllTrue, AllFalse:
		return cnf.Result{Status: cnf.Satisfiable, Model: slices.Repeat(cnf.Model{classes[0] == AllTrue}, f.Vars())}
	case Horn, DualHorn:
		return solveHorn(f, classes[0] == DualHorn)
	default:
		return solveTwoSAT(f)
	}
}

// Solve decides f by the method of its class: it is [SolveLinear], and then
// [SolveXOR].
func Solve(ctx context.Context, f *cnf.Formula) cnf.Result {
	if result := SolveLinear(f); result.Status != cnf.Unknown {
		return result
	}
	return SolveXOR(ctx, f)
}
