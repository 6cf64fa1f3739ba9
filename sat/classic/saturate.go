package classic

import (
	"context"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// Resolution saturates the formula by the given-clause algorithm: it takes the
// shortest waiting clause, resolves it with all that were taken before, and
// drops whatever is subsumed. It ends with the empty clause or with the prime
// implicates of f.
func Resolution(ctx context.Context, f *cnf.Formula, options ResolutionOptions) cnf.Result {
	var waiting agenda
	s := newStore(ctx, f, options, waiting.push)
	taken := make([][]*stored, 2*f.Vars()) // by literal
	for given := waiting.pop(); given != nil && s.running(ctx); given = waiting.pop() {
		for _, l := range given.lits {
			for _, partner := range live(&taken[l.Not()]) {
				if given.removed || partner.removed || !s.running(ctx) {
					continue
				}
				if resolvent := s.resolve(partner, given, l.Var()); resolvent != nil {
					waiting.push(resolvent)
				}
			}
			taken[l] = append(taken[l], given)
		}
	}
	buckets := make([]bucket, f.Vars())
	for v := range theory.Var(f.Vars()) {
		buckets[v] = bucket{v, live(&s.starting[v.Pos()])}
	}
	return s.result(ctx, buckets)
}

// agenda has a queue of clauses for each length.
type agenda [][]*stored

func (a *agenda) push(c *stored) {
	for len(*a) <= len(c.lits) {
		*a = append(*a, nil)
	}
	(*a)[len(c.lits)] = append((*a)[len(c.lits)], c)
}

func (a *agenda) pop() *stored {
	for length, queue := range *a {
		if len(queue) > 0 {
			(*a)[length] = queue[1:]
			return queue[0]
		}
	}
	return nil
}
