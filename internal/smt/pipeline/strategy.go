package pipeline

import (
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	longestCachedLemma = 20
	// For plainConflicts the arithmetic's values alone choose phases. They lead
	// straight to a model of most easy problems, where target phases lead astray.
	plainConflicts = 1000
)

// strategy suits the search to the kinds of term that the problem has.
func (s *stages) strategy() search.Strategy {
	strategy := search.Strategy{Restarts: search.RestartLuby, CacheLimit: longestCachedLemma}
	if s.features&term.HasArithmetic != 0 {
		// Each restart repeats the arithmetic's work.
		strategy.Restarts = search.RestartGeometric
		// Following the arithmetic's values alone, the search may stay long in a barren part.
		strategy.Modes, strategy.Vivify = s.setup.Observe == nil, s.setup.Observe == nil
		if strategy.ModesFrom = plainConflicts; run.SelfChecks {
			strategy.ModesFrom = 2 // so that small tests get there
		}
	}
	strategy.Reorder = s.features&term.HasBitVector != 0
	if s.nesting > 0 {
		strategy.ConflictLimit = s.env.Stats.Conflicts + conflictsWhenNested
	}
	// Under self-checks the propositional techniques also meet the theories that need no relevancy.
	isTested := run.SelfChecks && len(s.conjuncts)%3 == 0 && s.features&undecidable == 0
	if s.setup.Observe == nil && (s.features&^(term.HasSymbol|term.HasBitVector) == 0 || isTested) {
		return strategy.Propositional()
	}
	return strategy
}
