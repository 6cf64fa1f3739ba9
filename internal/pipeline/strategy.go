package pipeline

import "github.com/sooth-smt/sooth/internal/run"

var (
	restarts = run.Knob("restart", 0)
	random   = run.Knob("random", 0)
	cache    = run.Knob("cache", 10)
)

// strategy suits the search to the kinds of term that the problem has.
func (s *stages) strategy() run.Strategy {
	return run.Strategy{Restarts: run.RestartPolicy(restarts), RandomPicks: random, CacheLimit: cache}
}
