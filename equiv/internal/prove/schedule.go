package prove

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/search"
	"github.com/sooth-smt/sooth/equiv/internal/symbolic"
)

// A turn works until its attempt's context ends, and reports whether it has more to try.
type turn func(a *attempt) (again bool)

// schedule lists the approaches, the most often useful first. The first
// induction surveys the functions, which decides whether the others apply.
func (p *Prover) schedule() []turn {
	type plan = symbolic.Plan
	by := func(s strength, choose func() (plan, bool)) turn { return inductionTurn((*attempt).induct, s, choose) }
	looping := func() (plan, bool) { return plan{}, len(p.peeled) > 0 }
	peeling := func() (plan, bool) { return plan{Peel: p.peeled}, len(p.peeled) > 0 }
	summarizing := func() (plan, bool) { return plan{Summarize: true}, p.hasLoops() }
	always := func() (plan, bool) { return plan{}, true }
	first, other := by(equalities, always), inductionTurn((*attempt).sweep, equalities, always)
	if p.Size > longProgram {
		first, other = other, first
	}
	abstract := func(summarize bool) func() (plan, bool) {
		return func() (plan, bool) {
			return plan{Abstract: true, Summarize: summarize}, p.canAbstract() && (!summarize || p.hasLoops())
		}
	}
	return []turn{
		by(equalities, abstract(false)),
		by(equalities, abstract(true)),
		first,
		by(equalities, summarizing),
		withBitVectors(by(equalities, abstract(false))),
		withBitVectors(by(equalities, always)),
		by(linear, abstract(false)),
		by(linear, func() (plan, bool) { return plan{}, !p.exact }),
		searchTurn((*search.Searcher).Mutate),
		unrollingTurn(true),
		searchTurn((*search.Searcher).Sample),
		by(linear, func() (plan, bool) { return plan{Peel: p.aligned}, len(p.aligned) > 0 }),
		withBitVectors(by(equalities, func() (plan, bool) {
			return plan{Peel: p.unpaired, Abstract: true}, slices.Contains(slices.Collect(maps.Values(p.unpaired)), shortLoop)
		})),
		by(linear, func() (plan, bool) { return plan{Inline: [2]int{1, 1}}, p.recursion }),
		exhaustionTurn(),
		withBitVectors(unrollingTurn(false)),
		unrollingTurn(false),
		withBitVectors(by(equalities, summarizing)),
		by(linear, summarizing),
		other,
		by(linear, func() (plan, bool) { return plan{Rotate: true}, len(p.peeled) > 0 }),
		by(linear, func() (plan, bool) {
			return plan{Elementwise: true}, p.layout.Flat && len(p.peeled) > 0 && p.pair.Transfers()
		}),
		by(linear, peeling),
		inductionTurn((*attempt).split, linear, looping),
		by(reading, func() (plan, bool) { return plan{Reads: true}, len(p.peeled) > 0 && p.pair.Footprints[pair.Old].Reads }),
		by(modular, func() (plan, bool) { return plan{}, p.wraps }),
		by(quadratic, peeling),
		by(equalities, func() (plan, bool) { return plan{TailCalls: true}, p.recursion }),
		by(linear, func() (plan, bool) { return plan{Inline: [2]int{3, 3}}, p.recursion }),
	}
}

func (p *Prover) hasLoops() bool {
	return p.pair.Footprints[pair.Old].Loops || p.pair.Footprints[pair.New].Loops
}

func (p *Prover) canAbstract() bool {
	return slices.ContainsFunc(p.pair.Footprints[pair.New].Funcs, p.layout.Abstracts)
}

// withBitVectors returns an approach for programs in which bits may matter. Where they are
// all that there is, it gets more time: what was learnt is lost when a turn ends.
func withBitVectors(t turn) turn {
	const extension = 3
	return func(a *attempt) bool {
		if !a.pair.SuitsBitVectors() {
			return false
		}
		if a.oracle.BitVectors = true; !a.layout.Flat && a.pair.IsBitwise() {
			deadline, _ := a.ctx.Deadline()
			ctx, cancel := context.WithTimeout(a.outer, extension*time.Until(deadline))
			defer cancel()
			a.ctx, a.patience = ctx, extension*a.patience
		}
		return t(a)
	}
}

func searchTurn(try func(*search.Searcher, context.Context, int)) turn {
	taken := 0
	return func(a *attempt) bool {
		try(a.Searcher, a.ctx, turnSteps<<taken)
		taken++
		return taken < maxTurns && a.Samples < 100_000
	}
}

func inductionTurn(prove func(*attempt, symbolic.Plan) bool, s strength, choose func() (plan symbolic.Plan, applies bool)) turn {
	return func(a *attempt) bool {
		plan, applies := choose()
		if a.Method != "" || !applies {
			return a.Method == "" && (a.peeled == nil && a.Reason == "" || a.abstracted && a.round < 3)
		}
		if a.strength = s; prove(a, plan) && !a.stale {
			method := "by induction"
			if a.exact && !plan.Summarize {
				method = "for all paths"
			}
			if plan.Abstract {
				method += ", with the unchanged functions that it calls left closed"
			}
			a.succeed(method)
		}
		return a.hurried || a.ctx.Err() != nil
	}
}
