// Package heap measures the memory that the process uses. It avoids
// runtime/metrics, whose initialisation every run would pay for.
package heap

import (
	"context"
	"runtime"
	"time"
)

const pollInterval = 10 * time.Millisecond

// Used returns the bytes in objects, garbage included.
func Used() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// Exceeds reports whether more than limit bytes are live. It collects garbage
// only if that could change the answer.
func Exceeds(limit int64) bool {
	if Used() <= limit {
		return false
	}
	runtime.GC()
	return Used() > limit
}

// Watch returns a context that ends when more than limit bytes are live. A limit
// of 0 is none.
func Watch(ctx context.Context, limit int64) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	ctx, finish := WatchCause(ctx, limit, nil)
	return ctx, func() {
		finish()
		cancel()
	}
}

// WatchCause is Watch with a cause for the end. Work that is over before the
// first poll starts no goroutine.
func WatchCause(parent context.Context, limit int64, cause error) (ctx context.Context, finish func()) {
	if limit <= 0 {
		return parent, func() {}
	}
	ctx, cancel := context.WithCancelCause(parent)
	watch := time.AfterFunc(pollInterval, func() {
		for ; ctx.Err() == nil; time.Sleep(pollInterval) {
			if Exceeds(limit) {
				cancel(cause)
			}
		}
	})
	return ctx, func() {
		watch.Stop()
		cancel(nil)
	}
}
