package proof

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

const longestTail = largestTail / 4

// agreesWithSlice fills and truncates a spool, and returns its greatest use of memory.
func agreesWithSlice(t *testing.T) (longest int) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	var s spool[int32]
	var whole []int32
	ends := []int{0}
	for len(whole) < 3*longestTail {
		for range random.IntN(12 * blockLength) {
			whole = append(whole, random.Int32())
		}
		s.tail, ends = append(s.tail, whole[s.len():]...), append(ends, len(whole))
		s.spill()
		if longest = max(longest, len(s.tail)); random.IntN(100) == 0 || len(s.tail) == 0 && random.IntN(50) == 0 {
			ends = ends[:max(2, len(ends)-random.IntN(20))]
			whole = whole[:ends[len(ends)-1]]
			s.truncate(len(whole))
		}
		for _, at := range []int{random.IntN(len(ends) - 1), len(ends) - 2} {
			require.True(t, slices.Equal(whole[ends[at]:ends[at+1]], s.slice(ends[at], ends[at+1])))
		}
	}
	return longest
}

func TestSpoolBoundsItsMemory(t *testing.T) {
	require.Less(t, agreesWithSlice(t), longestTail)
}

func TestSpoolDoesWithoutAFile(t *testing.T) {
	for _, name := range []string{"TMPDIR", "TMP"} {
		t.Setenv(name, filepath.Join(t.TempDir(), "missing"))
	}
	require.Greater(t, agreesWithSlice(t), 2*longestTail)
}
