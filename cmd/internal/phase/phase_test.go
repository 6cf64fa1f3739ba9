package phase_test

import (
	"bytes"
	"encoding/xml"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/cmd/internal/phase"
)

func TestThreeSATIsHardestWhereItTurnsUnsatisfiable(t *testing.T) {
	e := phase.Experiment{Vars: 50, Width: 3, From: 3, To: 6, Points: 13, Samples: 60}
	points, err := e.Run(t.Context())
	require.NoError(t, err)
	crossing, found := phase.Crossing(points)
	require.True(t, found)
	require.InDelta(t, 4.3, crossing, 0.2)
	hardest := slices.MaxFunc(points, func(a, b phase.Point) int { return int(2 * (a.Decisions - b.Decisions)) })
	require.InDelta(t, crossing, hardest.Ratio, 0.6)

	var text bytes.Buffer
	require.NoError(t, e.Plot(&text, points))
	require.NotContains(t, text.String(), "%!")
	var svg struct {
		Circles []struct{} `xml:"circle"`
	}
	require.NoError(t, xml.Unmarshal(text.Bytes(), &svg))
	require.Len(t, svg.Circles, 2*len(points))
}
