package pipeline

import (
	"github.com/sooth-smt/sooth/internal/run"
	"github.com/sooth-smt/sooth/internal/term"
)

var (
	restarts = run.Knob("restart", -1)
	random   = run.Knob("random", 0)
	cache    = run.Knob("cache", 10)
)

// strategy suits the search to the kinds of term that the problem has.
func (s *stages) strategy() run.Strategy {
	strategy := run.Strategy{Restarts: run.RestartLuby, RandomPicks: random, CacheLimit: cache}
	if s.features&term.HasArithmetic != 0 {
		// Each restart repeats the arithmetic's work.
		strategy.Restarts = run.RestartGeometric
	}
	if restarts >= 0 {
		strategy.Restarts = run.RestartPolicy(restarts)
	}
	return strategy
}
