package smtlib

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth"
)

// A front is the points of a Pareto front that the checks have given since the
// assertions, objectives or assumptions last changed.
type front struct {
	// improvements has a formula for each point: some objective is better than there.
	improvements []sooth.Term
	isComplete   bool // the last unsat says only that there is no further point
}

var (
	errEndOfFront = fmt.Errorf("%w: this unsat only ends the Pareto front", errors.ErrUnsupported)
	errNoPoint    = fmt.Errorf("%w: the Pareto front has no next point, since an optimum is not attained", sooth.ErrIncomplete)
)

// nextPoint finds the lexicographic optimum among the models that no known
// point dominates. No model at all dominates that one.
func (in *Interpreter) nextPoint(ctx context.Context, assumptions []sooth.Term, next *outcome) {
	isSame := func(a assumption, t sooth.Term) bool { return a.term == t }
	if !in.last.front.isComplete && slices.EqualFunc(in.last.assumptions, assumptions, isSame) {
		next.front = in.last.front
	}
	objectives, firsts := in.objectives()
	known := next.front.improvements
	next.result, next.optima, next.reason = in.solver.Optimize(ctx, objectives, slices.Concat(assumptions, known)...)
	if next.result != sooth.Sat {
		next.front.isComplete = next.result == sooth.Unsat && len(known) > 0
		return
	}
	better := make([]sooth.Term, len(firsts))
	for i, g := range firsts {
		if !next.optima[i].Attained {
			next.result, next.reason = sooth.Unknown, errNoPoint
			return
		}
		better[i] = in.betterThan(g, next.optima[i].Value)
	}
	next.front.improvements = slices.Concat(known, []sooth.Term{in.solver.Or(better...)})
}

// betterThan says that the objective which begins with a goal beats a value.
func (in *Interpreter) betterThan(first goal, value *big.Rat) sooth.Term {
	s := in.solver
	switch width, isBitVec := first.term.Sort().BitVec(); {
	case isBitVec && first.direction > 0:
		return s.Apply(sooth.OpBVUGt, first.term, s.BigBitVec(value.Num(), width))
	case isBitVec:
		return s.Apply(sooth.OpBVULt, first.term, s.BigBitVec(value.Num(), width))
	case first.direction > 0:
		return s.Gt(first.term, s.BigReal(value))
	case first.direction < 0:
		return s.Lt(first.term, s.BigReal(value))
	}
	var violations, weights []sooth.Term
	for _, g := range in.goals {
		if g.direction != 0 || g.label != first.label {
			continue
		}
		weight := s.Int(1)
		if g.weight != nil {
			weight = s.BigReal(g.weight)
		}
		violations, weights = append(violations, s.Not(g.term)), append(weights, weight)
	}
	return s.Not(s.AtLeast(s.BigReal(value), violations, weights...))
}
