package run

import "github.com/sooth-smt/sooth/theory"

// ClausalProof records the refutation of a CNF formula. It knows a clause by its
// set of literals. The slices are valid during the call.
type ClausalProof interface {
	// NeedsPremises reports whether calls of Premise are of any use.
	NeedsPremises() bool
	// Premise names a clause from which the next derived one follows. With that
	// one false, the premises become unit in turn and the last is false. Unit
	// clauses need not be named.
	Premise(lits []theory.Lit)
	Derive(lits []theory.Lit)
	Delete(lits []theory.Lit)
}
