package classic

import (
	"context"
	"math"
	"slices"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// DavisPutnam is the procedure of 1960. It removes one variable at a time, by
// replacing its clauses with their resolvents: the variable of a unit clause or
// a pure literal if there is one, and else that with the fewest resolvents.
func DavisPutnam(ctx context.Context, f *cnf.Formula, options ResolutionOptions) cnf.Result {
	s := newStore(ctx, f, options, func(*stored) {})
	var buckets []bucket
	for s.running(ctx) {
		v, found := s.cheapestVariable()
		if !found {
			break
		}
		buckets = append(buckets, s.eliminate(ctx, v))
	}
	return s.result(ctx, buckets)
}

func (s *store) cheapestVariable() (best theory.Var, found bool) {
	least := math.MaxInt
	for l := range theory.Lit(len(s.counts)) {
		cost := s.counts[l] * s.counts[l.Not()]
		// A unit clause has subsumed all others with its literal.
		if s.counts[l] == 1 && len(live(&s.containing[l])[0].lits) == 1 {
			return l.Var(), true
		}
		if s.counts[l] > 0 && cost < least {
			best, least, found = l.Var(), cost, true
		}
	}
	return best, found
}

// BucketElimination is directional resolution (Dechter and Rish, 1994). The
// order is fixed beforehand, here from the highest variable down. Each clause
// lies in the bucket of its highest variable, and is resolved only on that.
func BucketElimination(ctx context.Context, f *cnf.Formula, options ResolutionOptions) cnf.Result {
	s := newStore(ctx, f, options, func(*stored) {})
	var buckets []bucket
	for v := theory.Var(f.Vars()) - 1; v >= 0 && s.running(ctx); v-- {
		buckets = append(buckets, s.eliminate(ctx, v))
	}
	return s.result(ctx, buckets)
}

func (s *store) eliminate(ctx context.Context, v theory.Var) bucket {
	positive, negative := live(&s.containing[v.Pos()]), live(&s.containing[v.Neg()])
	s.containing[v.Pos()], s.containing[v.Neg()] = nil, nil
	for _, c := range slices.Concat(positive, negative) {
		s.remove(c)
	}
	for _, a := range positive {
		for _, b := range negative {
			if !s.running(ctx) {
				return bucket{}
			}
			s.resolve(a, b, v)
		}
	}
	return bucket{v, positive}
}
