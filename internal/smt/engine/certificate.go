package engine

import "github.com/sooth-smt/sooth/internal/base/num"

// A Rule is a way in which a lemma can hold.
type Rule uint8

// The rules.
const (
	NoRule        Rule = iota
	ByCongruence       // in the theory of equality
	ByFarkas           // over the reals
	BySplit            // over the reals, on both sides of a split of the integers
	ByArrays           // by congruence and the axioms of arrays
	ByBitVectors       // by the meaning of the operators on words
	ByDatatypes        // by the axioms of datatypes
	ByProducts         // by a law of multiplication or division
	ByQuantifiers      // as an instance, a Skolemisation or an equivalent quantifier
)

// A Certificate is what a theory says of its lemma, so that a proof can justify it.
type Certificate struct {
	Rule Rule
	// For BySplit: a sum of integers is either at most Value or above it.
	Sum   Sum
	Value num.Rat
}

// A Certifier is told the certificate of each lemma just before the lemma. The
// core that a theory is given is one if a proof is wanted. The theory need only
// speak up where the rule is not its usual one.
type Certifier interface {
	Certify(Certificate)
}
