// Package heap measures the memory that the process uses.
package heap

import (
	"runtime"
	"runtime/metrics"
)

func read(metric string) int64 {
	sample := []metrics.Sample{{Name: metric}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// Used returns the bytes in objects, garbage included.
func Used() int64 { return read("/memory/classes/heap/objects:bytes") }

// Live returns the bytes that the last collection kept.
func Live() int64 { return read("/gc/heap/live:bytes") }

// Exceeds reports whether more than limit bytes are live. It collects garbage
// only if that could change the answer.
func Exceeds(limit int64) bool {
	if Used() <= limit {
		return false
	}
	runtime.GC()
	return Live() > limit
}
