// Package portfolio runs differently configured searches of one problem side by
// side, after Hamadi, Jabbour and Sais, "ManySAT: a Parallel SAT Solver".
//
// Member 0 is the search that one thread would run, and begins alone. The
// helpers each load a copy of the problem. Loading is deterministic, so the
// copies number their variables alike, and can share learned clauses.
package portfolio

import (
	"context"
	"sync"
	"time"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
)

const (
	// MaxMembers bounds a team, since each member holds a copy of the problem.
	MaxMembers = 256
	// Solo is how long member 0 searches before it gets help.
	Solo = 50 * time.Millisecond
	// Nobody is the winner of a race that none finished.
	Nobody = -1
)

// Race runs member 0 on the caller's goroutine, and the others once solo has
// passed. It ends their context when one reports that it has finished, and
// returns that one once all have stopped. A member's panic becomes the caller's.
func Race(ctx context.Context, members int, solo time.Duration, solve func(ctx context.Context, member int) (finished bool)) (winner int) {
	ctx, cancel := context.WithCancel(ctx)
	var helpers sync.WaitGroup
	var first, firstFault sync.Once
	var fault any
	winner = Nobody
	compete := func(member int) {
		defer func() {
			if cause := recover(); cause != nil {
				firstFault.Do(func() { fault = cause })
				cancel()
			}
		}()
		if solve(ctx, member) {
			first.Do(func() { winner = member })
			cancel()
		}
	}
	helpers.Add(1)
	start := time.AfterFunc(solo, func() {
		defer helpers.Done()
		for member := 1; member < members; member++ {
			helpers.Go(func() { compete(member) })
		}
	})
	if compete(0); ctx.Err() != nil && start.Stop() {
		helpers.Done()
	}
	helpers.Wait()
	if cancel(); fault != nil {
		panic(fault)
	}
	return winner
}

// Pause waits for a time, and reports whether ctx has lasted.
func Pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-time.After(length):
		return true
	case <-ctx.Done():
		return false
	}
}

// Vary returns a helper's strategy, given that of member 0. Members come in pairs
// with one restart policy, so that a team of two keeps the one that suits the
// problem. Of the first pairs, one member keeps the order of the input.
func Vary(strategy search.Strategy, member int) search.Strategy {
	const policies, randomPicksStep = 3, 10
	pair := member / 2
	strategy.Restarts = search.RestartPolicy((int(strategy.Restarts) + pair) % policies)
	strategy.Modes = strategy.Modes && pair%policies == 0
	strategy.Shuffle = member%2 == 1 || pair >= policies
	strategy.RandomPicks += pair / policies % 3 * randomPicksStep
	return strategy
}

// NameOf returns a number for the team of member 0. It draws nothing from that
// member's random source, whose run is to be that of one thread until help comes.
func NameOf(env *run.Env) int { return run.NewEnv(env.RandomState()).Intn(1 << 30) }

// Seed returns a helper's seed.
func Seed(team, member int) uint64 { return uint64(team)<<32 | uint64(member) }
