package suggest_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/syntax/suggest"
)

func TestNearest(t *testing.T) {
	known := slices.Values([]string{"x", "selects", "select", "store", "Bool"})
	for name, want := range map[string]string{
		"selcet": "select", "stor": "store", "BOOL": "Bool", "X": "x", "y": "", "sort": "", "": "",
	} {
		got, ok := suggest.Nearest(name, known)
		require.Equal(t, want, got, name)
		require.Equal(t, want != "", ok, name)
	}
}
