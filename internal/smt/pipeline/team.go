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

// A team is a solver and its helpers, for one check.
type team struct {
	leader  *Solver
	members int
	terms   term.Snapshot // from before the leader loaded
	began   time.Time
	// isFresh says that the helpers can repeat the leader's loading. Later on its
	// variables depend on its past, and the helpers share only among themselves.
	isFresh bool
}

func (s *Solver) newTeam(threads int) *team {
	return &team{s, min(threads, portfolio.MaxMembers), s.terms.Snapshot(), time.Now(), s.stages == nil || s.stages.isEmpty()}
}

// race never pauses the leader's search. When the leader gives up, so does the team.
func (t *team) race(ctx context.Context) Answer {
	s, exchange := t.leader, portfolio.NewExchange(t.members)
	if t.isFresh {
		s.setup.Peer = exchange.Peer(0)
	}
	solo := max(portfolio.Solo, time.Since(t.began)/2)
	if run.SelfChecks {
		solo = 0 // the helpers get the head start, so that small tests reach them
	}
	helpers, answers, name := make([]*helper, t.members), make([]Answer, t.members), portfolio.NameOf(s.env)
	assumptions, needSimplex := slices.Clone(s.assumptions), s.needSimplex // the leader changes both if it has to load anew
	winner := portfolio.Race(ctx, t.members, solo, func(ctx context.Context, member int) bool {
		if member == 0 {
			if !run.SelfChecks || portfolio.Pause(ctx, portfolio.Solo) {
				answers[0] = s.solve(ctx)
			}
			return true
		}
		h := &helper{New(t.terms.Table(), run.NewEnv(0)), t.terms.Mark()}
		helpers[member], h.assertions, h.needSimplex, h.onlyMatches = h, slices.Clip(s.assertions), needSimplex, s.onlyMatches
		if h.prepare(ctx, assumptions) {
			h.env.Reseed(portfolio.Seed(name, member))
			h.setup.Strategy, h.setup.Peer = portfolio.Vary(h.setup.Strategy, member), exchange.Peer(member)
			answers[member] = h.solve(ctx)
		}
		// What makes a quantifier true is more than values, and cannot be imported.
		return answers[member] == Unsat || answers[member] == Sat && !h.hasQuantifier()
	})
	s.winner = helpers[winner]
	return answers[winner]
}

func (h *helper) hasQuantifier() bool {
	return slices.ContainsFunc(h.assertions, h.terms.HasVariable) || slices.ContainsFunc(h.assumptions, h.terms.HasVariable)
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
