package sat

import (
	"context"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/local"
	"github.com/sooth-smt/sooth/theory"
)

const (
	rephaseConflicts    = 1000 // times the number of rephasings so far
	propagationsPerFlip = 20
)

// phaseTargets remembers the longest trails that were free of conflict (Cai,
// Zhang, Fleury and Biere, "Better Decision Heuristics in CDCL through Local
// Search and Target Phases").
type phaseTargets struct {
	target    longestTrail // since the last rephasing
	best      longestTrail // since it was last returned to
	count     int64
	rephaseAt int64 // in conflicts
}

type longestTrail struct {
	length int
	values []theory.Truth // by variable
}

func (t *longestTrail) offer(trail []Lit, vars int) {
	if len(trail) <= t.length {
		return
	}
	if t.length = len(trail); t.values == nil {
		t.values = make([]theory.Truth, vars)
	}
	for _, l := range trail {
		t.values[l.Var()] = theory.True - 2*theory.Truth(l&1)
	}
}

func (t *longestTrail) literal(v Var) Lit {
	if t.values[v] == theory.True {
		return v.Pos()
	}
	return v.Neg()
}

func (p *phaseTargets) forget() {
	p.target.length = 0
	clear(p.target.values)
}

// noteTrail is called at a conflict, in which the last level alone has a part.
func (o *oneShot) noteTrail() {
	if o.level() > 0 {
		consistent := o.trail[:o.levelStarts[o.level()-1]]
		o.targets.target.offer(consistent, o.NumVars())
		o.targets.best.offer(consistent, o.NumVars())
	}
}

// rephase moves the search elsewhere, by changing the saved phases.
func (o *oneShot) rephase(ctx context.Context) {
	p := &o.targets
	o.backtrack(0)
	p.count++
	p.rephaseAt = o.env.Stats.Conflicts + rephaseConflicts*p.count
	p.forget()
	switch p.count % 6 {
	case 0, 2, 4:
		for v, value := range p.best.values {
			if value != theory.Unassigned {
				o.phases[v] = p.best.literal(Var(v))
			}
		}
		p.best.length = 0
	case 1, 3:
		o.walk(ctx)
	default:
		for v := range Var(len(o.phases)) {
			o.phases[v] = v.Pos() | Lit(p.count/6%2)
		}
	}
}

// walk runs local search from the saved phases, and saves where it ends.
func (o *oneShot) walk(ctx context.Context) {
	start := make(cnf.Model, o.NumVars())
	for _, l := range o.phases {
		start.Set(l)
	}
	flips := (o.env.Stats.Propagations-o.walked)/propagationsPerFlip + 1
	o.walked = o.env.Stats.Propagations
	result := local.ProbSAT(ctx, o.formula, local.Options{Seed: uint64(o.env.Intn(1 << 30)), Flips: flips, Start: start})
	if result.Status == Satisfiable {
		o.model = result.Model
	}
	for v, value := range result.Model {
		if o.phases[v] = Var(v).Neg(); value {
			o.phases[v] = Var(v).Pos()
		}
	}
}
