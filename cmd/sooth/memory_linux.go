package main

import (
	"fmt"
	"math"
	"os"
	"syscall"

	"github.com/sooth-smt/sooth/internal/base/cli"
)

// addressSpaceLeft says how far the heap can grow under ulimit -v, which Why3
// sets. The Go runtime reserves some 700 MB that it never touches.
func addressSpaceLeft() (room cli.ByteSize, capped bool) {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur > math.MaxInt64 {
		return 0, false
	}
	var pages int64
	statm, err := os.ReadFile("/proc/self/statm")
	if _, scanErr := fmt.Sscan(string(statm), &pages); err != nil || scanErr != nil {
		return 0, false
	}
	const firstArena = 32 << 20 // already reserved
	return cli.ByteSize(max(int64(limit.Cur)-pages*int64(os.Getpagesize()), 0) + firstArena), true
}
