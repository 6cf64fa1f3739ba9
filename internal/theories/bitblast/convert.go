package bitblast

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// The weights of the bits of a wider integer would fill the memory.
const widestConversion = 1 << 14

// conversions are the bit-vectors that are made of integers. Each is an input of
// the circuit, until a lemma ties its bits to the integer.
type conversions struct {
	converted []term.ID
	defined   int // how many have their lemmas
}

func (s *solver) defineConversions() theory.Verdict {
	verdict := theory.Consistent
	for ; s.defined < len(s.converted); s.defined++ {
		x := s.converted[s.defined]
		if s.Terms.Width(x) > widestConversion {
			return theory.GiveUp
		}
		s.Formulas.AddLemma(s.definition(x), engine.Certificate{})
		verdict = theory.Continue
	}
	return verdict
}

// definition says that the bits of a conversion add up to its integer, modulo 2^width.
func (s *solver) definition(x term.ID) term.ID {
	t, weight := s.Terms, num.One()
	zero, one := t.Number(num.Rat{}, term.Int), t.Number(num.One(), term.Int)
	summands := []term.ID{zero}
	for at := range t.Width(x) {
		isSet := t.Make(term.Eq, term.Bool, t.Extract(x, at, 1), t.Word(word.One(1)))
		summands = append(summands, t.Make(term.Mul, term.Int, t.Number(weight, term.Int), t.Make(term.Ite, term.Int, isSet, one, zero)))
		weight = weight.Add(weight)
	}
	return t.Make(term.Eq, term.Bool, t.Make(term.Add, term.Int, summands...), t.Make(term.Mod, term.Int, t.Args(x)[0], t.Number(weight, term.Int)))
}
