//go:build linux && (amd64 || arm64)

package hugepage

import (
	"os"
	"os/exec"
	"path/filepath"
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

func TestSettings(t *testing.T) {
	for godebug, want := range map[string]bool{
		"": false, "disablethp=1": true, "a=1,disablethp=1,b=0": true, "disablethp=1,disablethp=0": false,
		"nodisablethp=1": false, "disablethp=": false,
	} {
		require.Equal(t, want, disablesTHP(godebug), godebug)
	}
	path := filepath.Join(t.TempDir(), "enabled")
	require.False(t, saysNever(path))
	for text, want := range map[string]bool{"always madvise [never]\n": true, "always [madvise] never\n": false} {
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		require.Equal(t, want, saysNever(path), text)
	}
}

func TestNoAdviceIsGivenWhenTurnedOff(t *testing.T) {
	const setting = "disablethp=1"
	if os.Getenv("GODEBUG") != setting {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "GODEBUG="+setting)
		output, err := child.CombinedOutput()
		require.NoError(t, err, string(output))
		return
	}
	Extend()
	mappings, err := os.ReadFile("/proc/self/smaps")
	require.NoError(t, err)
	require.NotRegexp(t, `VmFlags:.* hg`, string(mappings))
}
