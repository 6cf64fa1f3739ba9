package encode

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// Relevancy finds the terms on which some true formulas rely under a complete
// assignment (de Moura and Bjørner, "Relevancy Propagation"). A true disjunction
// relies on one true disjunct, and an ite on its condition and one branch.
type Relevancy struct {
	encoder *Encoder
	stamps  []uint32 // by term: the last round in which it was relevant
	round   uint32
	stack   []term.ID
	nested  []term.ID
	terms   []term.ID
}

// NewRelevancy returns one in which no term is relevant.
func (e *Encoder) NewRelevancy() *Relevancy { return &Relevancy{encoder: e, round: 1} }

// Clear makes no term relevant.
func (r *Relevancy) Clear() {
	r.terms = r.terms[:0]
	if r.round++; r.round == 0 {
		clear(r.stamps)
		r.round++
	}
}

// Has reports whether a term, or its negation, is relevant.
func (r *Relevancy) Has(x term.ID) bool {
	return x.Index() < len(r.stamps) && r.stamps[x.Index()] == r.round
}

// Terms lists the relevant terms, in the order in which they became so.
func (r *Relevancy) Terms() []term.ID { return r.terms }

// Add makes formulas relevant that have been asserted or assumed.
func (r *Relevancy) Add(formulas ...term.ID) {
	e := r.encoder
	r.stamps = flat.Extend(r.stamps, e.terms.Len(), 0)
	for r.stack = append(r.stack[:0], formulas...); len(r.stack) > 0; {
		x := flat.Pop(&r.stack)
		if r.Has(x) {
			continue
		}
		r.stamps[x.Index()], r.terms = r.round, append(r.terms, x.Positive())
		switch kind, args := e.terms.Kind(x), e.terms.Args(x); {
		case kind == term.Forall:
		case kind == term.Ite && e.Truth(args[0]) == theory.True:
			r.stack = append(r.stack, args[0], args[1])
		case kind == term.Ite && e.Truth(args[0]) == theory.False:
			r.stack = append(r.stack, args[0], args[2])
		case kind == term.Or && e.Truth(x.Positive()) != theory.False:
			r.stack = append(r.stack, r.trueDisjuncts(x)...)
		default:
			r.stack = append(r.stack, args...)
		}
	}
}

// trueDisjuncts returns one, if possible one that is relevant already. A
// disjunction that was dissolved in a false one has none, and relies on all.
func (r *Relevancy) trueDisjuncts(x term.ID) []term.ID {
	terms, chosen := r.encoder.terms, []term.ID(nil)
	for r.nested = append(r.nested[:0], x); len(r.nested) > 0; {
		args := terms.Args(flat.Pop(&r.nested))
		for at, arg := range args {
			switch truth := r.encoder.Truth(arg); {
			case truth == theory.Unassigned && terms.Kind(arg) == term.Or && !arg.Negated():
				r.nested = append(r.nested, arg)
			case truth == theory.True && r.Has(arg):
				return nil
			case truth == theory.True && chosen == nil:
				chosen = args[at : at+1]
			}
		}
	}
	if chosen == nil {
		return terms.Args(x)
	}
	return chosen
}
