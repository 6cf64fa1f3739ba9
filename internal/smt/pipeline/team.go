package pipeline

import (
	"context"
	"slices"
	"time"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/parallel/portfolio"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A helper is a solver for one check, with a term table of its own.
type helper struct {
	*Solver
	common term.Mark // the two tables agree up to here
}

// CheckUnder is Check on so many threads, until ctx ends. A search that is
// watched runs alone.
func (s *Solver) CheckUnder(ctx context.Context, threads int, assumptions []term.ID) Answer {
	s.winner = nil
	if !s.env.IsWatched() {
		defer func() { s.env.Partner = nil }()
		if s.env.Partner = run.PartnerIn(ctx); s.env.Partner == nil && threads > 1 {
			return s.checkAsTeam(ctx, min(threads, portfolio.MaxMembers), assumptions)
		}
	}
	defer s.env.StopOn(ctx)()
	return s.Check(assumptions)
}

// checkAsTeam never pauses this solver's search, since not every engine can
// resume. When this solver gives up, so does the team.
func (s *Solver) checkAsTeam(ctx context.Context, members int, assumptions []term.ID) Answer {
	// Helpers can repeat the loading for a first check. Later on this solver's
	// variables depend on its past, and the helpers share only among themselves.
	terms, isFirst, began := s.terms.Snapshot(), !s.isIncremental, time.Now()
	if !s.prepareUnder(ctx, assumptions) {
		return Unknown
	}
	exchange, solo := portfolio.NewExchange(members), max(portfolio.Solo, time.Since(began)/2)
	if s.env.Strategy = s.stages.strategy(); isFirst {
		s.env.Partner = exchange.Partner(0)
	}
	if run.SelfChecks {
		solo = 0 // the helpers get the head start, so that small tests reach them
	}
	helpers, answers, team := make([]*helper, members), make([]Answer, members), portfolio.NameOf(s.env)
	winner := portfolio.Race(ctx, members, solo, func(ctx context.Context, member int) bool {
		if member == 0 {
			if !run.SelfChecks || portfolio.Pause(ctx, portfolio.Solo) {
				answers[0] = s.search(ctx)
			}
			return true
		}
		h := &helper{New(terms.Table(), run.NewEnv(0)), terms.Mark()}
		helpers[member], h.assertions = h, slices.Clip(s.assertions)
		if h.prepareUnder(ctx, assumptions) {
			h.env.Reseed(portfolio.Seed(team, member))
			h.env.Strategy, h.env.Partner = portfolio.Vary(h.stages.strategy(), member), exchange.Partner(member)
			answers[member] = h.search(ctx)
		}
		return answers[member] != Unknown
	})
	s.winner = helpers[winner]
	return answers[winner]
}

func (s *Solver) prepareUnder(ctx context.Context, assumptions []term.ID) (ready bool) {
	defer s.env.StopOn(ctx)()
	if ready = s.prepare(assumptions); !ready {
		s.stages = nil
	}
	return ready
}

// importedModel is a helper's model, in the terms of the solver that it helped.
type importedModel struct {
	source       model.Source
	ours, theirs *term.Table
	importer     *term.Importer
}

func (h *helper) modelIn(terms *term.Table) model.Source {
	return importedModel{h.Model(), terms, h.terms, term.NewImporter(h.terms, terms, h.common)}
}

func (m importedModel) Constant(x term.ID) term.ID {
	origin, found := m.importer.Origin(m.ours.Func(x))
	if !found {
		return term.None
	}
	return m.importer.Term(m.source.Constant(m.theirs.Apply(origin)))
}

func (m importedModel) Table(f term.Func) (points []model.Point) {
	origin, found := m.importer.Origin(f)
	if !found {
		return nil
	}
	for _, point := range m.source.Table(origin) {
		args := make([]term.ID, len(point.Args))
		for at, arg := range point.Args {
			args[at] = m.importer.Term(arg)
		}
		points = append(points, model.Point{Args: args, Result: m.importer.Term(point.Result)})
	}
	return points
}

func (m importedModel) Size(sort term.Sort) (size int, finite bool) { return m.source.Size(sort) }
