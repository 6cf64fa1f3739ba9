package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/sooth-smt/sooth/internal/cli"
	"github.com/sooth-smt/sooth/internal/hugepage"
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

func prepareHeap() {
	runtime.MemProfileRate = 0
	if !userSetsCollector() {
		debug.SetGCPercent(firstPercent)
	}
}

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

// limitMemory returns the limit on live memory: the one asked for, or a lower
// one if the address space is capped.
func limitMemory(asked cli.ByteSize) cli.ByteSize {
	limit := asked
	if room, capped := addressSpaceLeft(); capped && (limit == 0 || room/3 < limit) {
		limit = room / 3 // an array that doubles needs both its old and its new place
	}
	if limit > 0 {
		debug.SetMemoryLimit(int64(limit+limit/4) + leastGarbage)
	}
	return limit
}
