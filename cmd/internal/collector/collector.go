// Package collector suits the garbage collector to a solver, unless GOGC is set.
package collector

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/sooth-smt/sooth/cmd/internal/hugepage"
)

const (
	// A solver's heap is mostly a few long arrays that live to the end, so a
	// collection of a small one frees little and costs more than the solving.
	firstCollection = 28 << 20
	leastGarbage    = 20 << 20
	// goMinimumHeap is where the runtime first collects at GOGC=100.
	goMinimumHeap = 4 << 20
)

// firstPercent is the GOGC that puts the first collection at firstCollection.
const firstPercent = 100 * firstCollection / goMinimumHeap

func userSetsCollector() bool { return os.Getenv("GOGC") != "" }

// Prepare puts off the first collection.
func Prepare() {
	runtime.MemProfileRate = 0
	if !userSetsCollector() {
		debug.SetGCPercent(firstPercent)
	}
}

// Steer must follow Prepare in a run that lasts.
func Steer() {
	if !userSetsCollector() {
		steerAfterCollection(firstPercent)
	}
}

// Limit makes the collector work harder as the live heap nears so many bytes.
func Limit(live int64) { debug.SetMemoryLimit(live + live/4 + leastGarbage) }

// steerAfterCollection sets, after each collection, how far the heap may grow
// before the next: by leastGarbage, or by half if that is more.
func steerAfterCollection(percent uint64) {
	runtime.AddCleanup(new(*int), func(percent uint64) {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		live := stats.NextGC * 100 / (100 + percent)
		if live > firstCollection/4 && stats.HeapSys < 2*stats.NextGC+firstCollection {
			hugepage.Extend()
		}
		percent = min(max(100*leastGarbage/max(live, 1), 50), firstPercent)
		debug.SetGCPercent(int(percent))
		steerAfterCollection(percent)
	}, percent)
}
