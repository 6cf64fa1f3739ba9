package pipeline

import (
	"context"
	"errors"
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/encode"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	// Scopes up to this deep may be flattened. Each pop among them means building anew.
	deepestFlattening = 3
	// After so many difference engines have proved too narrow, the simplex takes over.
	mostMisfits = 8
)

// loading says how much of the stack the stages have, and how to build them.
type loading struct {
	loaded int // assertions
	opened int // scopes
	// flattened is the number of outer scopes that the stages have as one. A
	// definition then eliminates its constant from the scopes around it too.
	flattened   int
	keepsScopes bool // flattening has not paid
	misfits     int
	needSimplex bool
}

// prepare brings the stages up to date, or drops them and reports false if ctx ends.
func (s *Solver) prepare(ctx context.Context, assumptions []term.ID) (ready bool) {
	defer s.env.StopOn(ctx)()
	if s.stages != nil && (s.stages.isMostlyRetired() || s.stages.lemmaErr != nil) {
		s.stages = nil
	}
	var expected encode.DifferenceCount
	for {
		if s.stages == nil {
			s.stages, s.loaded, s.opened, s.flattened = newStages(s), 0, 0, 0
		}
		s.stages.arithmetic.plan(expected, s.needSimplex || s.misfits >= mostMisfits || s.setup.Observe != nil)
		err := s.load(assumptions)
		if err == nil {
			if s.setup.Strategy = s.stages.strategy(); s.conflicts > 0 {
				s.setup.Strategy.ConflictLimit = s.env.Stats.Conflicts + s.conflicts
			}
			return true
		}
		expected = s.stages.arithmetic.count
		if s.stages = nil; errors.Is(err, errStopped) {
			return false
		}
		s.misfits++
	}
}

func (s *Solver) load(assumptions []term.ID) (err error) {
	stages := s.stages
	if err := s.assertRefuted(); err != nil {
		return err
	}
	if s.loaded < len(s.assertions) || s.opened < len(s.scopes) || !slices.Equal(assumptions, s.assumptions) {
		stages.restoreSymmetries()
	}
	if stages.isEmpty() && (!s.keepsScopes && len(s.scopes) <= deepestFlattening || s.setup.Observe != nil) {
		s.flattened, s.opened = len(s.scopes), len(s.scopes)
	}
	for ; s.opened < len(s.scopes); s.opened++ {
		next := &s.scopes[s.opened]
		if err := s.loadUpTo(next.assertions); err != nil {
			return err
		}
		if stages.reach.After(next.terms) {
			next.terms = stages.reach
		}
		stages.push(next.terms)
	}
	if err := s.loadUpTo(len(s.assertions)); err != nil {
		return err
	}
	s.assumptions = append(s.assumptions[:0], assumptions...)
	s.assumed, err = stages.literals(assumptions)
	return err
}

func (s *Solver) loadUpTo(count int) error {
	formulas := s.assertions[s.loaded:count]
	if s.loaded = count; len(formulas) == 0 {
		return nil
	}
	return s.stages.assert(formulas)
}
