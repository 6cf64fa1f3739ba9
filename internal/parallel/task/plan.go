package task

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/sooth-smt/sooth/internal/syntax/competition"
	"github.com/sooth-smt/sooth/internal/syntax/input"
)

// A Plan follows a job from its files to their results. Its state depends only
// on the results that it was given, so it can be rebuilt from a record of them.
type Plan struct {
	open     map[string]Task
	results  []*Result // by file
	reported int
	answered int

	// uncovered counts the cubes that are open or given up.
	uncovered int
	refuted   int
}

// NewPlan has a task for each file. A single file also gets the empty cube.
func NewPlan(settings Settings, files []File) *Plan {
	p := &Plan{open: map[string]Task{}, results: make([]*Result, len(files))}
	for position, file := range files {
		p.add(Task{Settings: settings, File: file, Position: position})
	}
	if len(files) == 1 {
		p.add(Task{Settings: settings, File: files[0], Cube: new(Cube)})
	}
	return p
}

func (p *Plan) add(t Task) {
	if p.open[t.ID()] = t; t.Cube != nil {
		p.uncovered++
	}
}

// Open returns the tasks that lack a result: whole files in order, then cubes,
// the largest first.
func (p *Plan) Open() []Task {
	depth := func(t Task) int {
		if t.Cube == nil {
			return -1
		}
		return t.Cube.Splits
	}
	return slices.SortedFunc(maps.Values(p.open), func(a, b Task) int { return cmp.Or(depth(a)-depth(b), a.Position-b.Position) })
}

// Record takes the result of a task, and returns the tasks that follow from it.
// It ignores a second result.
func (p *Plan) Record(id string, result Result) (next []Task) {
	t, isOpen := p.open[id]
	if !isOpen {
		return nil
	}
	delete(p.open, id)
	switch {
	case result.Outcome == Final:
		p.conclude(t, result)
	case t.Cube == nil:
		p.conclude(t, unknown(t.File, result.Reason))
	case result.Outcome == Refuted:
		p.refuted++
		if p.uncovered--; p.uncovered == 0 {
			p.conclude(t, result)
		}
	case result.Outcome == Split:
		p.uncovered--
		next = t.children(result)
		for _, child := range next {
			p.add(child)
		}
	}
	return next
}

func (p *Plan) conclude(t Task, result Result) {
	p.results[t.Position] = &result
	if p.answered++; p.answered == len(p.results) {
		clear(p.open)
	}
}

// unknown reads no more than the start of the file, which may be what kills workers.
func unknown(file File, reason string) Result {
	answer := "unknown\n"
	if text, err := input.Decode(bytes.NewReader(file.Data)); err == nil {
		if _, isDIMACS, _ := competition.Sniff(file.Name, text); isDIMACS {
			answer = "s UNKNOWN\n"
		}
	}
	return Result{Outcome: Final, Stdout: []byte(answer), Stderr: "unknown: " + reason + "\n"}
}

// Next returns the result of the next file in order, if that has one yet.
func (p *Plan) Next() (position int, result Result, ready bool) {
	if p.reported == len(p.results) || p.results[p.reported] == nil {
		return 0, Result{}, false
	}
	position, result = p.reported, *p.results[p.reported]
	p.results[position] = nil
	p.reported++
	return position, result, true
}

// Done reports whether every file has a result.
func (p *Plan) Done() bool { return p.answered == len(p.results) }

// Progress describes how far the job has come.
func (p *Plan) Progress() string {
	if len(p.results) > 1 {
		return fmt.Sprintf("%d of %d files", p.answered, len(p.results))
	}
	return fmt.Sprintf("%d cubes refuted, %d left", p.refuted, p.uncovered)
}
