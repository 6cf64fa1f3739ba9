package pipeline

import (
	"context"
	"slices"
	"time"

	"github.com/sooth-smt/sooth/internal/model"
	"github.com/sooth-smt/sooth/internal/portfolio"
	"github.com/sooth-smt/sooth/internal/run"
	"github.com/sooth-smt/sooth/internal/term"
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
	if ctx.Done() != nil {
		defer s.env.StopOn(ctx)()
	}
	return s.Check(assumptions)
}

func (s *Solver) checkAsTeam(ctx context.Context, members int, assumptions []term.ID) Answer {
	// Helpers can repeat the loading for a first check. Later on this solver's
	// variables depend on its past, and the helpers share only among themselves.
	common, isFirst, began := s.terms.Mark(), !s.checked, time.Now()
	if !s.prepareUnder(ctx, assumptions) {
		return Unknown
	}
	var exchange *portfolio.Exchange
	if isFirst {
		exchange = portfolio.NewExchange(members)
		s.env.Partner = exchange.Partner(0)
	}
	s.env.Strategy = s.stages.strategy()
	// With self-checks the helpers get the head start, so that small tests reach them.
	if !run.SelfChecks {
		solo, cancel := context.WithTimeout(ctx, max(portfolio.Solo, time.Since(began)/2))
		answer, wasStopped := s.search(solo), solo.Err() != nil
		if cancel(); answer != Unknown || !wasStopped || ctx.Err() != nil {
			return answer
		}
	}
	if !isFirst {
		exchange = portfolio.NewExchange(members)
	}
	return s.race(ctx, exchange, members, common, assumptions)
}

func (s *Solver) prepareUnder(ctx context.Context, assumptions []term.ID) (ready bool) {
	if ctx.Done() != nil {
		defer s.env.StopOn(ctx)()
	}
	if ready = s.prepare(assumptions); !ready {
		s.stages = nil
	}
	return ready
}

// race resumes the search beside the helpers. When this solver gives up, so does the team.
func (s *Solver) race(ctx context.Context, exchange *portfolio.Exchange, members int, common term.Mark, assumptions []term.ID) Answer {
	terms, team := s.terms.Clone(), s.env.Intn(1<<30)
	terms.Truncate(common)
	helpers, answers := make([]*helper, members), make([]Answer, members)
	winner := portfolio.Race(ctx, members, func(ctx context.Context, member int) bool {
		if member == 0 {
			if !run.SelfChecks || portfolio.Pause(ctx, portfolio.Solo) {
				answers[0] = s.search(ctx)
			}
			return true
		}
		h := &helper{New(terms.Clone(), run.NewEnv(0)), common}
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
