package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// replaceUnconstrained gives a new constant for each bit-vector that is a
// bijection of a constant that occurs nowhere else (Brummayer, "Efficient SMT
// Solving for Bit-Vectors and the Extensional Theory of Arrays", section 3.4).
// The old constant is defined by the inverse, so later assertions may still use
// it. It returns those constants.
func (r *Rewriter) replaceUnconstrained(formulas []term.ID) (replaced []term.ID) {
	if !r.terms.HasBitVecSort() || r.isProving {
		return nil
	}
	var tops []term.ID
	standIns := map[term.ID]term.ID{}
	for _, x := range r.newInvertibleTerms(formulas) {
		args := r.terms.Args(x)
		at := slices.IndexFunc(args, func(arg term.ID) bool {
			_, hasStandIn := standIns[arg]
			return r.uses.Of(arg) == 1 && (hasStandIn || r.isEliminable(arg))
		})
		if at < 0 {
			continue
		}
		old, isInner := standIns[args[at]]
		if delete(standIns, args[at]); !isInner {
			old, replaced = args[at], append(replaced, args[at])
		}
		standIn := r.terms.FreshConstant(r.terms.Sort(old))
		r.addCandidate(old, candidate{definition: r.inverse(x, at, standIn), isInverse: true})
		if r.terms.Kind(x) == term.Eq {
			r.normal.Set(x, r.Eq(standIn, r.terms.Word(word.Zero(r.terms.Width(old)))))
		} else {
			standIns[x], tops = standIn, append(tops, x)
		}
	}
	for _, x := range tops {
		if standIn, isTop := standIns[x]; isTop {
			r.normal.Set(x, standIn)
		}
	}
	return replaced
}

// newInvertibleTerms lists them with arguments before the terms that have them.
func (r *Rewriter) newInvertibleTerms(formulas []term.ID) (found []term.ID) {
	seen := newTermSet(r.terms, len(formulas))
	for stack := slices.Clone(formulas); len(stack) > 0; {
		x := flat.Pop(&stack).Positive()
		if r.terms.Features(x)&term.HasBitVector == 0 || r.normal.Get(x) != term.None || !seen.add(x) {
			continue
		}
		switch args := r.terms.Args(x); r.terms.Kind(x) {
		case term.BVAdd, term.BVSub, term.BVXor, term.BVNot, term.BVNeg, term.Eq:
			if r.terms.Width(args[0]) > 0 && !r.terms.HasVariable(x) {
				found = append(found, x)
			}
		default:
		}
		stack = append(stack, r.terms.Args(x)...)
	}
	slices.Sort(found)
	return found
}

// inverse returns the argument at a position with which x has a given value.
// For an equation that value is the exclusive or of the sides.
func (r *Rewriter) inverse(x term.ID, at int, value term.ID) term.ID {
	kind, args, sort := r.terms.Kind(x), r.terms.Args(x), r.terms.Sort(value)
	operands := slices.Concat([]term.ID{value}, args[:at], args[at+1:])
	switch {
	case kind == term.Eq:
		kind = term.BVXor
	case kind == term.BVAdd:
		kind = term.BVSub
	case kind == term.BVSub && at == 0:
		kind = term.BVAdd
	case kind == term.BVSub:
		operands[0], operands[1] = operands[1], operands[0]
	}
	return r.terms.Make(kind, sort, operands...)
}
