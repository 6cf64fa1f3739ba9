package equiv

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/prove"
)

// proveLemmas compares the edited functions that some others call, callees first. One that is
// proved counts as unchanged from then on, so that its callers need not look into it (Godlin
// and Strichman, "Regression verification", 2009). All of them get a third of the time.
func proveLemmas(ctx context.Context, programs [2]*ir.Program, callers []string, options pair.Options, keep prove.Keep) (lemmas []job) {
	if deadline, limited := ctx.Deadline(); limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/3)
		defer cancel()
	}
	var callees []*ir.Func
	for _, name := range callers {
		for _, f := range programs[pair.Old].Func(name).Footprint().Funcs {
			if f.Edited && f.Defined && !f.Library && f.Name != name && f.Name != "main" && !slices.Contains(callees, f) {
				callees = append(callees, f)
			}
		}
	}
	slices.SortStableFunc(callees, func(f, g *ir.Func) int { return cmp.Compare(f.Footprint().Size, g.Footprint().Size) })
	options.Compared = nil // a lemma rests on no other verdict
	for _, f := range callees {
		g := programs[pair.New].Func(f.Name)
		if g == nil || f.Fault != nil || g.Fault != nil || !pair.Matches(f, g) || ctx.Err() != nil {
			continue
		}
		j := job{funcs: [2]*ir.Func{f, g}}
		j.pair = pair.Make(programs, j.funcs, options)
		if j.prover = prove.Lemma(ctx, j.pair, keep); j.isProved() {
			j.pair.Identify()
		}
		lemmas = append(lemmas, j)
	}
	return lemmas
}

func (j job) isProved() bool {
	p := j.prover
	return p.Method != "" && !p.Vacuous && p.Witness == nil && p.Err == nil && j.pair.Obstacle == ""
}

// calls reports whether the job's function reaches that of a lemma.
func (j job) calls(lemma job) bool {
	return j.funcs[pair.Old] != nil && slices.Contains(j.funcs[pair.Old].Footprint().Funcs, lemma.funcs[pair.Old])
}
