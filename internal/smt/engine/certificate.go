package engine

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// A Rule is a way in which a lemma can hold.
type Rule uint8

// The rules, with the parts of a Certificate that each needs.
const (
	NoRule           Rule = iota
	ByCongruence          // in the theory of equality
	ByFarkas              // over the reals
	BySplit               // over the reals, whether a Sum of integers is at most a Value or above it
	ByArrays              // by congruence and the axioms of arrays
	ByBitVectors          // the one Term is a valid clause, of whose literals the lemma has the wires
	ByGate                // by the definition of the wire at a Position
	ByCircuit             // the one Term is a formula, and is equivalent to its wire
	ByEqualBit            // equal words agree at a Position
	ByUnequalBits         // words that differ do so somewhere
	ByConversion          // by the meaning of the one Term, which converts a word or to one
	ByDatatypes           // by congruence and the axioms of datatypes
	ByProducts            // by linear arithmetic, and the signs and the values of some Products
	ByDivision            // by the definition of the one Term
	ByInstance            // the Terms take the place of a quantifier's variables
	BySkolemisation       // the Terms are new constants that do so
	ByGeneralisation      // a quantifier implies some Generalisations
	ByNewSymbol           // the one Term is a literal of a new symbol, which can be taken to be true
)

// A Certificate is what a theory says of its lemma, so that a proof can justify it.
// The theory may use its slices again.
type Certificate struct {
	Rule            Rule
	Sum             Sum
	Value           num.Rat
	Position        int
	Terms           []term.ID
	Products        []Product
	Generalisations []Generalisation
}

// A Product says that Left·Right and Whole are one polynomial.
type Product struct {
	Left, Right, Whole term.ID
	// Like is a product whose factors may be equal to those, or else True.
	Like term.ID
}

// A Generalisation binds new constants in a Body that follows from some Instances.
type Generalisation struct {
	Instances []Instance
	Constants []term.ID
	Body      term.ID
}

// An Instance has a value for each variable of a quantifier.
type Instance struct {
	Forall term.ID
	Values []term.ID
}

// A Certifier is told the certificate of each lemma just before the lemma. The
// core that a theory is given is one if a proof is wanted. The theory need only
// speak up where the rule is not its usual one.
type Certifier interface {
	Certify(Certificate)
}

// IsProving reports whether a core wants certificates.
func IsProving(core theory.Core) bool {
	_, isCertifier := core.(Certifier)
	return isCertifier
}
