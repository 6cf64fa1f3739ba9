package main

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"math"
	"strings"
	"time"
)

//go:embed plot.svg.tmpl
var plotTemplate string

// The frame of the plot, in pixels.
const (
	plotLeft, plotRight = 70.0, 700.0
	plotTop, plotBottom = 20.0, 370.0
	legendSpacing       = 20
	shortestTime        = time.Millisecond
)

// colours are those of Okabe and Ito, which the colour-blind can tell apart.
var colours = []string{"#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}

type plot struct {
	Left, Right, Top, Bottom float64
	Files                    int
	Counts, Times            []tick
	Curves                   []curve
}

type tick struct {
	At    float64
	Label string
}

type curve struct {
	Label, Colour, Points string
	LegendAt              float64
}

// writePlot draws, for each solver, the time within which it solves each of so many files.
func (r *race) writePlot(w io.Writer) error {
	p := plot{Left: plotLeft, Right: plotRight, Top: plotTop, Bottom: plotBottom, Files: len(r.benchmarks)}
	longest := max(r.limit, 10*shortestTime)
	x := func(count int) float64 { return plotLeft + (plotRight-plotLeft)*float64(count)/float64(p.Files) }
	y := func(t time.Duration) float64 {
		share := math.Log(float64(max(t, shortestTime))/float64(shortestTime)) / math.Log(float64(longest)/float64(shortestTime))
		return plotBottom - (plotBottom-plotTop)*share
	}
	for count := 0; count <= p.Files; count += tickStep(p.Files) {
		p.Counts = append(p.Counts, tick{math.Round(x(count)), fmt.Sprint(count)})
	}
	for t := shortestTime; t <= longest; t *= 10 {
		p.Times = append(p.Times, tick{math.Round(y(t)), fmt.Sprint(t.Seconds())})
	}
	for i, s := range r.solvers {
		times := solvedTimes(r.benchmarks, i)
		var points strings.Builder
		for count, t := range times {
			fmt.Fprintf(&points, "%.1f,%.1f ", x(count+1), y(t))
		}
		label := fmt.Sprintf("%s: %d", s.name, len(times))
		p.Curves = append(p.Curves, curve{label, colours[i%len(colours)], points.String(), plotTop + legendSpacing*float64(i+1)})
	}
	return template.Must(template.New("plot").Parse(plotTemplate)).Execute(w, p)
}

// tickStep is the least round number that cuts a range into at most ten parts.
func tickStep(extent int) int {
	for power := 1; ; power *= 10 {
		for _, step := range [...]int{power, 2 * power, 5 * power} {
			if extent <= 10*step {
				return step
			}
		}
	}
}
