package pipeline

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/sat"
)

// patience is the number of conflicts after which a check looks for symmetries,
// if it did not begin with that.
const patience = 300

// symmetry is the state of symmetry breaking. Its clauses hold only for the
// present assertions and assumptions, so they get the innermost scope.
type symmetry struct {
	isBroken     bool
	confinements []rewrite.Confinement // while it is
	examined     int                   // the conjuncts that there were at the last attempt
}

func (s *stages) mayBreakSymmetries() bool {
	return s.features&(term.HasFreeSort|term.HasQuantifier|term.HasDatatype) == term.HasFreeSort &&
		s.nesting == 0 && s.keeps == nil && !s.isBroken && (s.log == nil || len(s.assumed) == 0) && s.setup.Observe == nil
}

// solveBreakingSymmetries looks for symmetries at once if most of the problem
// is new, since loading it has cost as much. Otherwise it waits until the
// search proves hard, which also spares easy checks their larger cores.
// Searches that share clauses have to settle theirs before they begin.
func (s *Solver) solveBreakingSymmetries(ctx context.Context) sat.Result {
	stages := s.stages
	switch {
	case !stages.mayBreakSymmetries() || s.conflicts > 0:
		return stages.core.Solve(ctx, s.assumed...)
	case len(s.assumed) == 0 && len(stages.conjuncts) >= 2*stages.examined:
	case s.setup.Peer != nil:
		return stages.core.Solve(ctx, s.assumed...)
	default:
		if s.setup.Strategy.ConflictLimit = s.env.Stats.Conflicts + patience; run.SelfChecks {
			s.setup.Strategy.ConflictLimit = s.env.Stats.Conflicts + 1 // so that small tests get here
		}
		result := stages.core.Solve(ctx, s.assumed...)
		isHard := s.setup.Strategy.IsOutOfConflicts(s.env.Stats.Conflicts)
		if s.setup.Strategy.ConflictLimit = 0; result != sat.Unknown || !isHard {
			return result
		}
	}
	if !stages.breakSymmetries(ctx) {
		s.stages = nil
		return sat.Unknown
	}
	return stages.core.Solve(ctx, s.assumed...)
}

// breakSymmetries reports false if ctx ends.
func (s *stages) breakSymmetries(ctx context.Context) bool {
	defer s.env.StopOn(ctx)()
	s.examined = len(s.conjuncts)
	s.confinements = s.builder.BreakSymmetries(slices.Concat(s.conjuncts, rewrite.Conjuncts(s.terms, s.assumed)))
	if s.reach = s.terms.Mark(); len(s.confinements) == 0 {
		return true
	}
	clauses := make([]term.ID, len(s.confinements))
	for at, c := range s.confinements {
		clauses[at] = c.Clause
	}
	s.push(s.terms.Mark())
	s.isBroken = true
	return s.encoder.Assert(rewrite.Conjuncts(s.terms, clauses))
}

func (s *stages) restoreSymmetries() {
	if s.isBroken {
		s.isBroken, s.confinements = false, nil
		s.pop()
	}
}

// symmetryRestsOn reports whether the problem might not be symmetric without an
// assumption. A core has to keep it, though no conflict was traced to it.
func (s *stages) symmetryRestsOn(position int) bool {
	return s.isBroken && s.terms.Features(s.assumed[position])&term.HasFreeSort != 0
}
