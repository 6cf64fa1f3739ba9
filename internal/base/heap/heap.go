// Package heap measures the memory that the process uses. It avoids
// runtime/metrics, whose initialisation every run would pay for.
package heap

import (
	"context"
	"runtime"
	"time"
)

const pollInterval = 5 * time.Millisecond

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
	if limit > 0 {
		go func() {
			for ctx.Err() == nil && !Exceeds(limit) {
				time.Sleep(pollInterval)
			}
			cancel()
		}()
	}
	return ctx, cancel
}
