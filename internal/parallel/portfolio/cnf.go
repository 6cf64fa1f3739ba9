package portfolio

import (
	"context"
	"math"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/local"
)

const (
	// walker is the member that does nothing but local search. In a team too
	// small to have it, the last member begins with openingFlips.
	walker       = 3
	openingFlips = 1_000_000
)

// SolveCNF decides a formula on so many threads. Member 0 works in env. All
// alternate modes, whatever restart policy Vary gives them.
func SolveCNF(ctx context.Context, env *run.Env, f *cnf.Formula, threads int) cnf.Result {
	members := min(threads, MaxMembers)
	exchange, results, team := NewExchange(members), make([]cnf.Result, members), NameOf(env)
	winner := Race(ctx, members, Solo, func(ctx context.Context, member int) bool {
		if member == 0 {
			results[member] = sat.SolveFormulaIn(ctx, env, search.Setup{Peer: exchange.Peer(0)}, f)
		} else {
			setup := search.Setup{Strategy: Vary(search.Strategy{}, member), Peer: exchange.Peer(member)}
			results[member] = help(ctx, run.NewEnv(Seed(team, member)), setup, f, flipsOf(member, members))
		}
		return results[member].Status != cnf.Unknown
	})
	return results[max(winner, 0)]
}

func flipsOf(member, members int) int64 {
	switch {
	case member == walker:
		return math.MaxInt64
	case members <= walker && member == members-1:
		return openingFlips
	}
	return 0
}

func help(ctx context.Context, env *run.Env, setup search.Setup, f *cnf.Formula, flips int64) cnf.Result {
	if flips > 0 {
		walk := local.ProbSAT(ctx, f, local.Options{Seed: uint64(env.Intn(1 << 30)), Flips: flips})
		if walk.Status != cnf.Unknown || ctx.Err() != nil {
			return walk
		}
	}
	return sat.SolveFormulaIn(ctx, env, setup, f)
}
