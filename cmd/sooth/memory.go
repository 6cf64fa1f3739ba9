package main

import (
	"github.com/sooth-smt/sooth/cmd/internal/collector"
	"github.com/sooth-smt/sooth/internal/base/cli"
)

// limitMemory returns the limit on live memory: the one asked for, or a lower
// one if the address space is capped.
func limitMemory(asked cli.ByteSize) cli.ByteSize {
	limit := asked
	if room, capped := addressSpaceLeft(); capped && (limit == 0 || room/3 < limit) {
		limit = room / 3 // an array that doubles needs both its old and its new place
	}
	if limit > 0 {
		collector.Limit(int64(limit))
	}
	return limit
}
