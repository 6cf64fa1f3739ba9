package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sooth-smt/sooth/cmd/internal/collector"
	"github.com/sooth-smt/sooth/internal/base/cli"
)

var (
	processStart      = time.Now()
	wholeRun, stopRun = context.WithCancelCause(context.Background())
	errInterrupted    = errors.New("interrupted")
	// onInterrupt, while set, takes Ctrl-C in place of the whole run.
	onInterrupt atomic.Pointer[context.CancelFunc]
)

const (
	// settleTime is how long a run lasts before it pays for catching signals
	// and for steering the collector.
	settleTime = 20 * time.Millisecond
	// graceTime is how long a run that was told to stop has to say its last
	// word. One that waits for input would never notice.
	graceTime = 500 * time.Millisecond
)

// startProcess returns the context of the whole run.
func startProcess() context.Context {
	collector.Prepare()
	time.AfterFunc(settleTime, func() {
		collector.Steer()
		catchInterrupts()
	})
	return wholeRun
}

var catchInterrupts = sync.OnceFunc(func() {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	go func() {
		for range interrupts {
			if handle := onInterrupt.Load(); handle != nil {
				(*handle)()
				continue
			}
			stopRun(errInterrupted)
			time.AfterFunc(graceTime, func() { exit(cli.Interrupted) })
		}
	}()
})

// interruptibly runs a search that Ctrl-C stops while the session goes on.
func interruptibly(ctx context.Context, search func(context.Context)) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer onInterrupt.Store(onInterrupt.Swap(&cancel))
	withProgress(ctx, search)
}

// withHardTimeout is context.WithTimeout for a limit on the whole process.
func withHardTimeout(parent context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	time.AfterFunc(limit+graceTime, func() {
		fmt.Println("timeout")
		exit(0)
	})
	return context.WithTimeout(parent, limit)
}
