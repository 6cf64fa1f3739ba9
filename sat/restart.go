package sat

import (
	"math/bits"

	"github.com/sooth-smt/sooth/internal/base/search"
)

const (
	restartUnit    = 100 // conflicts before the first scheduled restart
	leastInterval  = 50  // conflicts between restarts on glue
	glueMargin     = 1.1
	fastGlueWindow = 33
	slowGlueWindow = 10000
)

// restartSchedule tells when to restart, under any of the policies.
type restartSchedule struct {
	conflicts int // since the last restart
	count     int
	interval  int
	samples   float64
	fastGlue  float64
	slowGlue  float64
}

func (r *restartSchedule) begin() { r.conflicts, r.count, r.interval = 0, 0, restartUnit }

func (r *restartSchedule) onConflict(glue int) {
	r.conflicts++
	r.samples++
	r.fastGlue += (float64(glue) - r.fastGlue) / min(r.samples, fastGlueWindow)
	r.slowGlue += (float64(glue) - r.slowGlue) / min(r.samples, slowGlueWindow)
}

func (r *restartSchedule) due(policy search.RestartPolicy) bool {
	if policy == search.RestartOnGlue {
		return r.conflicts >= leastInterval && r.fastGlue > glueMargin*r.slowGlue
	}
	return r.conflicts >= r.interval
}

func (r *restartSchedule) advance(policy search.RestartPolicy) {
	r.conflicts = 0
	r.count++
	if policy == search.RestartGeometric {
		r.interval += r.interval / 2
	} else {
		r.interval = restartUnit * luby(r.count+1)
	}
}

// luby returns the nth term of 1, 1, 2, 1, 1, 2, 4, ..., counting from 1.
func luby(n int) int {
	for n&(n+1) != 0 {
		n -= 1<<(bits.Len(uint(n))-1) - 1
	}
	return (n + 1) / 2
}

// restart keeps the decisions that would be made again at once (van der Tak,
// Ramos and Heule, "Reusing the Assignment Trail in CDCL Solvers").
func (s *Solver) restart() {
	s.env.Stats.Restarts++
	s.modes.restarts++
	s.report(search.Restarted, s.level(), nil)
	s.restarts.advance(s.setup.Strategy.Restarts)
	if !s.hasUndecided() {
		return
	}
	next := s.order.activity[s.order.top()]
	level := s.assumptionLevel()
	for level < s.level() && s.order.activity[s.trail[s.levelStarts[level]].Var()] > next {
		level++
	}
	s.backtrack(level)
}
