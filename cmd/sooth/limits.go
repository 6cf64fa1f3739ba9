package main

import (
	"context"
	"errors"
	"time"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/internal/base/heap"
)

var errTimeLimit = errors.New("time limit reached")

// limits has the flags of a subcommand that can run long.
type limits struct {
	Timeout cli.Duration `long:"timeout" value-name:"10s" description:"Give up after this long"`
	Memory  cli.ByteSize `long:"memory" value-name:"2GB" description:"Give up when this much memory is in use"`
}

// A limitedRunner embeds limits.
type limitedRunner interface {
	within(ctx context.Context, run func(context.Context) error) error
}

// bound returns a context that ends at either limit, with that as its cause.
func (l limits) bound(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	if l.Timeout > 0 {
		timer := time.AfterFunc(time.Duration(l.Timeout), func() { cancel(errTimeLimit) })
		context.AfterFunc(ctx, func() { timer.Stop() })
	}
	if l.Memory > 0 {
		watched, _ := heap.Watch(ctx, int64(l.Memory)) // it ends with ctx, and then the cause is set already
		context.AfterFunc(watched, func() { cancel(sooth.ErrMemoryLimit) })
	}
	return ctx, func() { cancel(nil) }
}

// within runs the whole of a command under the limits. It does not wait long
// for one that misses the end of its context, since the process is about to exit.
func (l limits) within(parent context.Context, run func(context.Context) error) error {
	if l.Memory > 0 {
		l.Memory = limitMemory(l.Memory)
	}
	ctx, cancel := l.bound(parent)
	defer cancel()
	done := make(chan error, 1)
	go func() { done <- run(ctx) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		if err == nil && !errors.Is(context.Cause(ctx), errInterrupted) {
			return nil // it was done just in time
		}
	case <-time.After(lastWordTime):
	}
	return context.Cause(ctx)
}

// lastWordTime is short because a command at its memory limit goes on growing.
const lastWordTime = 200 * time.Millisecond
