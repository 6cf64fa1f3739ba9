package prove

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/equiv/internal/oracle"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/symbolic"
)

// vacuityBound is the number of iterations in which a loop must show that it is undefined.
const vacuityBound = 2

// vacuitySearches is how often inputs are mutated, to find one on which both versions end.
const vacuitySearches = 4

// checkVacuity notes if a proof may hold only because no input is within the claim.
// It unrolls, since the summary of a loop can always claim that there was no iteration.
func (p *Prover) checkVacuity(ctx context.Context) {
	if p.Finished == 0 {
		p.Sample(ctx, firstSteps)
	}
	for range vacuitySearches {
		if p.Finished == 0 {
			p.Mutate(ctx, 3*firstSteps)
		}
	}
	if p.Finished > 0 || p.Witness != nil {
		return
	}
	if p.Vacuous = true; p.Stalled != nil || p.neverEnds(ctx, false) {
		return
	}
	p.take(ctx, func(a *attempt) bool {
		both, ok := a.execute(a.pair, symbolic.Plan{Bound: vacuityBound, Abstract: true})
		result := sooth.Unknown
		if ok {
			before, after := both[pair.Old], both[pair.New]
			a.oracle = a.oracle.Unrecorded()
			result, _ = a.refute(a.comparison, oracle.Query{
				Goal: a.world.And(slices.Concat(before.Resumed, after.Resumed)...), Assumptions: slices.Concat(before.Assumptions, after.Assumptions),
				Refinements: 8, Accept: func(*oracle.Model) bool { return p.Finished > 0 },
			})
		}
		// A model may be of no run. One that was cut short had no undefined behaviour as far as it went.
		p.Vacuous = p.Finished == 0 && (result == sooth.Unsat || p.Abandoned == 0 && (result != sooth.Sat || p.TooLong == 0))
		return false
	}, 2*firstSlice)
}

// proveTotally lifts the doubt of vacuity if the versions agree even on the inputs where both are undefined.
func (p *Prover) proveTotally(ctx context.Context) {
	if p.Regressed != nil || p.Stalled != nil || p.pair.Conditional() || p.pair.Strict || p.neverEnds(ctx, true) {
		return
	}
	p.take(ctx, func(a *attempt) bool {
		if a.induct(symbolic.Plan{Total: true}) && !a.stale {
			a.Vacuous = false
			a.succeed("even where both versions are undefined, if that has the same effect on both")
		}
		return false
	}, 2*firstSlice)
}

// neverEnds reports whether the summaries of the loops leave no input on which both versions end.
func (p *Prover) neverEnds(ctx context.Context, total bool) (never bool) {
	p.take(ctx, func(a *attempt) bool {
		if both, ok := a.execute(a.pair, symbolic.Plan{Abstract: true, Total: total}); ok {
			q := oracle.Query{Goal: a.world.True, Assumptions: slices.Concat(both[pair.Old].Assumptions, both[pair.New].Assumptions)}
			result, _ := a.oracle.Unrecorded().Solve(a.ctx, q)
			never = result == sooth.Unsat
		}
		return false
	}, firstSlice)
	return never
}
