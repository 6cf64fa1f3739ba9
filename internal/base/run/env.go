// Package run holds what the engines of one solver share: the stop flag, the
// random source and the counters.
package run

import (
	"context"
	"sync/atomic"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/theory"
)

// Env is the stop flag, random source and counters of one solver. Only Stop may
// be called from another goroutine.
type Env struct {
	Stats  Stats
	random uint64
	stop   atomic.Bool
}

// NewEnv returns an Env whose random choices follow from seed.
func NewEnv(seed uint64) *Env { return &Env{random: seed} }

// Stop asks every running loop to give up.
func (e *Env) Stop() { e.stop.Store(true) }

// Resume withdraws a Stop.
func (e *Env) Resume() { e.stop.Store(false) }

// Stopped reports whether Stop was called.
func (e *Env) Stopped() bool { return e.stop.Load() }

// StopOn stops the run when ctx ends. The function it returns waits for a stop
// that is under way and withdraws it, so that none can reach the next run.
func (e *Env) StopOn(ctx context.Context) (finish func()) {
	if ctx.Done() == nil {
		return func() {}
	}
	stopped := make(chan struct{})
	withdraw := context.AfterFunc(ctx, func() {
		e.Stop()
		close(stopped)
	})
	return func() {
		if !withdraw() {
			<-stopped
			e.Resume()
		}
	}
}

// Reseed restarts the random source.
func (e *Env) Reseed(seed uint64) { e.random = seed }

// RandomState returns the seed from which the coming random choices follow.
func (e *Env) RandomState() uint64 { return e.random }

// Intn returns a pseudo-random number in [0, n), for n below 2³².
func (e *Env) Intn(n int) int {
	z := flat.Scramble(e.random)
	e.random += flat.Stride
	return int(z >> 32 * uint64(n) >> 32)
}

// EnvOf returns the Env of a core, or a new one if the core is not this module's.
func EnvOf(core theory.Core) *Env {
	if own, ok := core.(interface{ Env() *Env }); ok {
		return own.Env()
	}
	return NewEnv(0)
}
