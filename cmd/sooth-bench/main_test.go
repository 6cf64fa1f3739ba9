package main

import (
	"encoding/xml"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"sooth-bench": main, "mock": mock, "yices-smt2": mock})
}

// mock prints its arguments but the last, one to a line. It fails if it is shown a status.
func mock() {
	args, path := os.Args[1:len(os.Args)-1], os.Args[len(os.Args)-1]
	if text, err := os.ReadFile(path); err != nil || strings.Contains(string(text), ":status") {
		os.Exit(1)
	}
	for _, arg := range args {
		if arg == "hang" {
			time.Sleep(time.Hour)
		}
		fmt.Println(strings.Replace(arg, "--incremental", "sat", 1))
	}
}

func TestCommand(t *testing.T) { testscript.Run(t, testscript.Params{Dir: "testdata"}) }

func sampleRace() *race {
	const ms = time.Millisecond
	return &race{
		solvers: []solver{{name: "ours"}, {name: "a|<b>"}},
		limit:   995 * ms,
		benchmarks: []benchmark{
			{script{logic: "QF_UF"}, []run{{outcome: solved, time: 0}, {outcome: solved, time: 30 * ms}}},
			{script{logic: "QF_LIA"}, []run{{outcome: timedOut, time: 995 * ms}, {outcome: solved, time: 115 * ms}}},
		},
	}
}

func TestTable(t *testing.T) {
	var table strings.Builder
	sampleRace().writeTable(&table)
	require.Contains(t, table.String(), `| Logic | Files | ours | a\|\<b> | ours / a\|\<b> |
|---|--:|--:|--:|--:|
| QF_LIA | 1 | 0 | 1 | 16.00 |
| QF_UF | 1 | 1 | 1 | 0.25 |
| all | 2 | 1 | 2 | 2.00 |
`)
}

func TestPlot(t *testing.T) {
	var text strings.Builder
	require.NoError(t, sampleRace().writePlot(&text))
	var picture struct {
		Labels []string `xml:"text"`
		Curves []struct {
			Points string `xml:"points,attr"`
		} `xml:"polyline"`
	}
	require.NoError(t, xml.Unmarshal([]byte(text.String()), &picture))
	require.Subset(t, picture.Labels, []string{"ours: 1", "a|<b>: 2"})
	require.Equal(t, "385.0,370.0 ", picture.Curves[0].Points)
	require.Equal(t, "385.0,197.5 700.0,129.4 ", picture.Curves[1].Points)
}
