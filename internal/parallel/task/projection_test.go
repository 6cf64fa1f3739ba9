package task

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/theory"
)

var projectedSlice = flag.Duration("slice", time.Second, "the time of the first cube in BenchmarkProjection")

// BenchmarkProjection simulates clusters on the files that follow -args. It does
// each task once, on one core, and reuses its time and result. Messages cost nothing.
func BenchmarkProjection(b *testing.B) {
	for _, path := range flag.Args() {
		b.Run(filepath.Base(path), func(b *testing.B) {
			data, err := os.ReadFile(path)
			require.NoError(b, err)
			measured := map[string]finished{}
			measure := func(t Task) finished {
				if _, known := measured[t.ID()]; !known {
					began := time.Now()
					result := t.Execute(b.Context())
					measured[t.ID()] = finished{t.ID(), result, time.Since(began)}
				}
				return measured[t.ID()]
			}
			for _, workers := range []int{1, 2, 16, 256} {
				plan := NewPlan(Settings{Slice: *projectedSlice}, []File{{path, data}})
				b.ReportMetric(simulate(plan, workers, measure).Seconds(), "s/"+strconv.Itoa(workers)+"-workers")
			}
			b.ReportMetric(float64(len(measured)-1), "cubes")
		})
	}
}

type finished struct {
	id     string
	result Result
	after  time.Duration
}

// simulate returns when so many workers would end a plan, taking tasks first come, first served.
func simulate(plan *Plan, workers int, measure func(Task) finished) (now time.Duration) {
	var running []finished
	for queue := plan.Open(); !plan.Done(); running = running[1:] {
		for ; len(queue) > 0 && len(running) < workers; queue = queue[1:] {
			f := measure(queue[0])
			f.after += now
			running = append(running, f)
		}
		slices.SortStableFunc(running, func(a, b finished) int { return int(a.after - b.after) })
		now, queue = running[0].after, append(queue, plan.Record(running[0].id, running[0].result)...)
	}
	return now
}

func TestSimulation(t *testing.T) {
	measure := func(t Task) finished {
		switch {
		case t.Cube == nil:
			return finished{t.ID(), Result{Outcome: Final}, 100}
		case t.Cube.Splits == 0:
			return finished{t.ID(), Result{Outcome: Split, Variables: []theory.Var{0, 1}}, 1}
		}
		return finished{t.ID(), Result{Outcome: Refuted}, 10}
	}
	for workers, want := range map[int]time.Duration{1: 100, 2: 41, 3: 21, 16: 11} {
		require.Equal(t, want, simulate(NewPlan(Settings{}, []File{{}}), workers, measure))
	}
}
