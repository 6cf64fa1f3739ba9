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
	var passive passiveSet
	s := newStore(ctx, f, options, passive.push)
	taken := make([][]*stored, 2*f.Vars()) // by literal
	for given := passive.pop(); given != nil && s.running(ctx); given = passive.pop() {
		for _, l := range given.lits {
			for _, peer := range live(&taken[l.Not()]) {
				if given.removed || peer.removed || !s.running(ctx) {
					continue
				}
				if resolvent := s.resolve(peer, given, l.Var()); resolvent != nil {
					passive.push(resolvent)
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

// A passiveSet has a queue of clauses for each length.
type passiveSet [][]*stored

func (p *passiveSet) push(c *stored) {
	for len(*p) <= len(c.lits) {
		*p = append(*p, nil)
	}
	(*p)[len(c.lits)] = append((*p)[len(c.lits)], c)
}

func (p *passiveSet) pop() *stored {
	for length, queue := range *p {
		if len(queue) > 0 {
			(*p)[length] = queue[1:]
			return queue[0]
		}
	}
	return nil
}
