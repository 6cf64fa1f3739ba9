package sat

import (
	"context"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

const (
	// modeConflicts, times the square of its number, is the length of a period.
	modeConflicts = 1000
	// The least conflicts between restarts.
	stableRunway  = 512
	focusedRunway = 20
	// reductionPerVar bounds the conflicts between reductions.
	reductionPerVar = 4
)

// modeSchedule alternates two kinds of search (Oh, "Between SAT and UNSAT").
// The focused mode restarts often, which suits refutations. The stable mode
// seldom restarts and steers towards the longest trail it has seen.
type modeSchedule struct {
	stable   bool
	switches int64
	switchAt int64 // in conflicts
	restarts int   // in this stable period
}

// searchFor answers Unknown after so many more conflicts or propagations.
func (o *oneShot) searchFor(ctx context.Context, conflicts, propagations int64) Result {
	stats := &o.env.Stats
	conflicts, propagations = conflicts+stats.Conflicts, propagations+stats.Propagations
	for !o.contradicted && o.model == nil {
		if !o.propagateUnits() {
			if o.modes.stable {
				o.noteTrail()
			}
			o.resolveConflict()
			continue
		}
		switch {
		case !o.hasUndecided():
			o.model = make(cnf.Model, len(o.trail))
			for _, l := range o.trail {
				o.model.Set(l)
			}
		case o.env.Stopped() || stats.Conflicts >= conflicts || stats.Propagations >= propagations:
			return Unknown
		case len(o.trade.inbox) > 0:
			o.importClause(o.trade.inbox.Pop())
		case o.restartIsDue():
			o.restart()
			o.modes.restarts++
		case stats.Conflicts >= o.reduceAt:
			o.reduce()
			o.vivify()
			// Few variables mean long watch lists, which call for earlier forgetting.
			o.reduceAt = min(o.reduceAt, stats.Conflicts+firstReduction+reductionPerVar*int64(o.NumVars()))
		case stats.Conflicts >= o.modes.switchAt:
			o.switchMode()
		case o.modes.stable && stats.Conflicts >= o.targets.rephaseAt:
			o.rephase(ctx)
		default:
			o.decideOnTarget()
		}
	}
	if o.contradicted {
		return Unsatisfiable
	}
	return Satisfiable
}

func (o *oneShot) restartIsDue() bool {
	r := &o.restarts
	if o.modes.stable {
		return r.conflicts >= stableRunway*luby(o.modes.restarts+1)
	}
	return r.conflicts >= focusedRunway && r.fastGlue > glueMargin*r.slowGlue
}

func (o *oneShot) switchMode() {
	m := &o.modes
	m.stable, m.restarts = m.switches%2 == 0, 0
	period := m.switches/2 + 1
	m.switchAt = o.env.Stats.Conflicts + modeConflicts*period*period
	m.switches++
	o.targets.forget()
}

func (o *oneShot) decideOnTarget() {
	v := o.order.top()
	o.order.remove(v)
	l := o.phases[v]
	if o.modes.stable && o.targets.target.values != nil && o.targets.target.values[v] != theory.Unassigned {
		l = o.targets.target.literal(v)
	}
	o.env.Stats.Decisions++
	o.newLevel()
	o.assign(l, noReason)
}
