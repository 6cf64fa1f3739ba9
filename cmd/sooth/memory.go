package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/sooth-smt/sooth/internal/heap"
)

const (
	// A solver's heap is mostly a few long arrays that live to the end, so a
	// collection of a small one frees little and costs more than the solving.
	firstCollection = 32 << 20
	leastGarbage    = 24 << 20
	// goMinimumHeap is where the runtime first collects at GOGC=100.
	goMinimumHeap = 4 << 20
)

func userSetsCollector() bool { return os.Getenv("GOGC") != "" }

func deferCollection() {
	if !userSetsCollector() {
		debug.SetGCPercent(100 * firstCollection / goMinimumHeap)
	}
}

// steerCollection sets, after each collection, how far the heap may grow
// before the next: by leastGarbage, or by half if that is more.
func steerCollection() {
	if userSetsCollector() {
		return
	}
	percent := 100 * leastGarbage / max(heap.Live(), 1)
	debug.SetGCPercent(int(min(max(percent, 50), 100*firstCollection/goMinimumHeap)))
	runtime.AddCleanup(new(*int), func(struct{}) { steerCollection() }, struct{}{})
}

// limitMemory returns the limit on live memory: the one asked for, or a lower
// one if the address space is capped.
func limitMemory(asked byteSize) byteSize {
	limit := asked
	if room, capped := addressSpaceLeft(); capped && (limit == 0 || room/3 < limit) {
		limit = room / 3 // an array that doubles needs both its old and its new place
	}
	if limit > 0 {
		debug.SetMemoryLimit(int64(limit+limit/4) + leastGarbage)
	}
	return limit
}
