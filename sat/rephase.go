package sat

import (
	"context"

	"github.com/sooth-smt/sooth/internal/base/flat"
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
	walked    int64 // the propagations at the last local search
}

type longestTrail struct {
	length int
	values []theory.Truth // by variable
}

func (t *longestTrail) offer(trail []Lit, vars int) {
	if len(trail) <= t.length {
		return
	}
	t.length, t.values = len(trail), flat.Extend(t.values, vars, theory.Unassigned)
	for _, l := range trail {
		t.values[l.Var()] = theory.True - 2*theory.Truth(l&1)
	}
}

func (t *longestTrail) has(v Var) bool {
	return int(v) < len(t.values) && t.values[v] != theory.Unassigned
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

// truncate forgets the variables from count on.
func (p *phaseTargets) truncate(count int) {
	for _, t := range [...]*longestTrail{&p.target, &p.best} {
		t.length, t.values = 0, t.values[:min(len(t.values), count)]
	}
}

// noteTrail is called at a conflict, in which the last level alone has a part.
func (s *Solver) noteTrail() {
	if s.level() > 0 {
		consistent := s.trail[:s.levelStarts[s.level()-1]]
		s.targets.target.offer(consistent, s.NumVars())
		s.targets.best.offer(consistent, s.NumVars())
	}
}

// rephase moves the search elsewhere, by changing the saved phases.
func (s *Solver) rephase(ctx context.Context) {
	p := &s.targets
	s.backtrack(s.base())
	p.count++
	p.rephaseAt = s.after(rephaseConflicts * p.count)
	p.forget()
	switch p.count % 6 {
	case 0, 2, 4:
		for v, value := range p.best.values {
			if value != theory.Unassigned {
				s.phases[v] = p.best.literal(Var(v))
			}
		}
		p.best.length = 0
	case 1, 3:
		s.walk(ctx)
	default:
		for v := range Var(len(s.phases)) {
			s.phases[v] = v.Pos() | Lit(p.count/6%2)
		}
	}
}

// walk runs local search from the saved phases, and saves where it ends.
func (s *Solver) walk(ctx context.Context) {
	start := make(cnf.Model, s.NumVars())
	for _, l := range s.phases {
		start.Set(l)
	}
	flips := (s.env.Stats.Propagations-s.targets.walked)/propagationsPerFlip + 1
	s.targets.walked = s.env.Stats.Propagations
	formula := s.formula
	if formula == nil {
		formula = s.givenClauses()
	}
	result := local.ProbSAT(ctx, formula, local.Options{Seed: uint64(s.env.Intn(1 << 30)), Flips: flips, Start: start})
	for v, value := range result.Model {
		if s.phases[v] = Var(v).Neg(); value {
			s.phases[v] = Var(v).Pos()
		}
	}
}
