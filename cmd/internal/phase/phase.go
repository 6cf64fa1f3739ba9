// Package phase measures and plots the phase transition of random k-SAT
// (Mitchell, Selman and Levesque, "Hard and Easy Distributions of SAT Problems").
package phase

import (
	"context"
	"math"
	"slices"

	"github.com/sooth-smt/sooth/sat/classic"
	"github.com/sooth-smt/sooth/sat/cnf"
)

// Experiment says which formulas are drawn.
type Experiment struct {
	Vars, Width int
	// From and To bound the ratio of clauses to variables.
	From, To float64
	Points   int // at least 2
	Samples  int // formulas at each point
	Seed     uint64
}

// Point is the outcome at one ratio.
type Point struct {
	Ratio       float64
	Satisfiable float64 // a share
	Decisions   float64 // the median, of DPLL
}

// Threshold estimates the ratio at which formulas of a width stop being satisfiable.
func Threshold(width int) float64 {
	return max(math.Ldexp(math.Ln2, width)-(1+math.Ln2)/2, 1)
}

// Run solves all the formulas.
func (e Experiment) Run(ctx context.Context) ([]Point, error) {
	points := make([]Point, e.Points)
	for i := range points {
		clauses := math.Round(float64(e.Vars) * (e.From + (e.To-e.From)*float64(i)/float64(e.Points-1)))
		decisions, satisfiable := make([]int64, e.Samples), 0
		for sample := range decisions {
			// The formulas of one sample extend each other, so the share can only fall.
			f := cnf.Random(e.Vars, int(clauses), e.Width, e.Seed<<32+uint64(sample))
			result := classic.DPLL(ctx, f, classic.DPLLOptions{})
			if result.Status == cnf.Unknown {
				return nil, context.Cause(ctx)
			}
			if decisions[sample] = result.Steps; result.Status == cnf.Satisfiable {
				satisfiable++
			}
		}
		slices.Sort(decisions)
		median := float64(decisions[e.Samples/2]+decisions[(e.Samples-1)/2]) / 2
		points[i] = Point{clauses / float64(e.Vars), float64(satisfiable) / float64(e.Samples), median}
	}
	return points, nil
}

// Crossing interpolates the ratio at which half of the formulas are satisfiable.
func Crossing(points []Point) (ratio float64, found bool) {
	for i := 1; i < len(points); i++ {
		if a, b := points[i-1], points[i]; a.Satisfiable >= 0.5 && b.Satisfiable < 0.5 {
			return a.Ratio + (b.Ratio-a.Ratio)*(a.Satisfiable-0.5)/(a.Satisfiable-b.Satisfiable), true
		}
	}
	return 0, false
}
