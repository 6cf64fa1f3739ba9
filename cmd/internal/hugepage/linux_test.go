//go:build linux && (amd64 || arm64)

package hugepage

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
)

// A later compiler or runtime could quietly defeat mapHeap.
func TestMappedHeapIsFreeAtOnce(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	mapHeap[[96 << 20]byte]()
	runtime.ReadMemStats(&after)
	require.InDelta(t, 256<<20, after.HeapIdle-before.HeapIdle, 8<<20)
	require.Equal(t, before.NumGC, after.NumGC)
}
