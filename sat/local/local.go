// Package local looks for models by flipping one variable at a time. It can
// show that a formula is satisfiable, and never that it is not. A search that
// gives up answers Unknown, with its last assignment in place of a model.
package local

import (
	"cmp"
	"context"
	"math"

	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// Options bound and seed a search. The zero value has the defaults.
type Options struct {
	// Seed fixes the random choices.
	Seed uint64
	// Flips is the number of flips after which the search gives up. The
	// default is ten million.
	Flips int64
	// Start is the first assignment. The default is a random one.
	Start cnf.Model
}

const (
	defaultFlips = 10_000_000
	// walkSATNoise is best for random 3-SAT (Kroc, Sabharwal and Selman, 2010).
	walkSATNoise = 0.567
)

// method is a way of choosing the next flip.
type method struct {
	pick      func(*state) theory.Var
	withMakes bool
	// flipsPerVar, if set, ends a try: the next starts from a random assignment.
	flipsPerVar int64
}

// GSAT flips a variable that leaves the fewest clauses falsified, and restarts
// often (Selman, Levesque and Mitchell, 1992).
func GSAT(ctx context.Context, f *cnf.Formula, options Options) cnf.Result {
	return search(ctx, f, options, method{pick: (*state).pickGreedily, withMakes: true, flipsPerVar: 10})
}

// WalkSAT repairs a random falsified clause: with a flip that breaks no other
// clause if there is one, and else with a random flip or one that breaks the
// fewest (Selman, Kautz and Cohen, 1994).
func WalkSAT(ctx context.Context, f *cnf.Formula, options Options) cnf.Result {
	return search(ctx, f, options, method{pick: (*state).pickLeastBreaking})
}

// RandomWalk flips a random variable of a random falsified clause, and
// restarts after three flips for each variable (Schöning, 1999).
func RandomWalk(ctx context.Context, f *cnf.Formula, options Options) cnf.Result {
	return search(ctx, f, options, method{pick: (*state).pickAtRandom, flipsPerVar: 3})
}

// ProbSAT repairs a random falsified clause with a flip whose probability
// falls with the number of clauses it breaks (Balint and Schöning, 2012).
func ProbSAT(ctx context.Context, f *cnf.Formula, options Options) cnf.Result {
	odds := newOdds(float64(f.Size()) / float64(max(f.Len(), 1)))
	return search(ctx, f, options, method{pick: odds.pick})
}

func search(ctx context.Context, f *cnf.Formula, options Options, m method) (result cnf.Result) {
	for _, clause := range f.All() {
		if len(clause) == 0 {
			return result
		}
	}
	s := newState(clauses.Proper(f), options.Seed, m.withMakes)
	s.start(options.Start)
	limit, try := cmp.Or(options.Flips, defaultFlips), m.flipsPerVar*int64(f.Vars())
	for tryEnd := try; len(s.falsified) > 0; {
		if result.Steps >= limit || ctx.Err() != nil {
			result.Model = s.model
			return result
		}
		s.flip(m.pick(s))
		if result.Steps++; result.Steps == tryEnd && len(s.falsified) > 0 {
			s.start(nil)
			tryEnd += try
		}
	}
	result.Status, result.Model = cnf.Satisfiable, s.model
	return result
}

func (s *state) pickGreedily() (best theory.Var) {
	ties := 0
	for v := range theory.Var(len(s.model)) {
		if s.gain(v) > s.gain(best) {
			best, ties = v, 1
		} else if s.gain(v) == s.gain(best) {
			if ties++; s.intn(ties) == 0 {
				best = v
			}
		}
	}
	return best
}

func (s *state) pickLeastBreaking() theory.Var {
	clause := s.clause(s.randomFalsified())
	best, ties := clause[0].Var(), 1
	for _, l := range clause[1:] {
		if v := l.Var(); s.breaks[v] < s.breaks[best] {
			best, ties = v, 1
		} else if s.breaks[v] == s.breaks[best] {
			if ties++; s.intn(ties) == 0 {
				best = v
			}
		}
	}
	if s.breaks[best] > 0 && s.chance(walkSATNoise) {
		return clause[s.intn(len(clause))].Var()
	}
	return best
}

func (s *state) pickAtRandom() theory.Var {
	clause := s.clause(s.randomFalsified())
	return clause[s.intn(len(clause))].Var()
}

// odds gives the relative probability of a flip by its break count.
type odds [32]int

// newOdds takes the function and constants that the authors of probSAT found
// best for clauses of the given length.
func newOdds(length float64) *odds {
	o := new(odds)
	for breaks := range o {
		probability := math.Pow(0.9+float64(breaks), -2.06)
		if length > 3.5 {
			probability = math.Pow(min(0.85*length-0.55, 5.4), -float64(breaks))
		}
		o[breaks] = 1 + int(probability*(1<<20))
	}
	return o
}

func (o *odds) of(breaks int32) int { return o[min(int(breaks), len(o)-1)] }

func (o *odds) pick(s *state) theory.Var {
	clause := s.clause(s.randomFalsified())
	total := 0
	for _, l := range clause {
		total += o.of(s.breaks[l.Var()])
	}
	for i, lot := 0, s.intn(total); ; i++ {
		if lot -= o.of(s.breaks[clause[i].Var()]); lot < 0 {
			return clause[i].Var()
		}
	}
}
