// Package task cuts solving into pieces that need nothing from each other, by
// cube and conquer (Heule, Kullmann, Wieringa and Biere, "Cube and Conquer").
// It knows nothing of how the pieces travel.
//
// A task is a whole file, or a file under a cube: a list of literals. A cube
// that outlasts its time is replaced by one for each assignment of some more
// variables. Invariant: the cubes of a Plan that are open, refuted or given up
// cover every assignment.
package task

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"time"

	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/theory"
)

// Settings are the options of a job.
type Settings struct {
	Timeout time.Duration `json:"timeout,omitempty"` // for each check of a whole file
	Memory  int64         `json:"memory,omitempty"`
	Seed    uint64        `json:"seed,omitempty"`
	Slice   time.Duration `json:"slice,omitempty"` // the time of the first cube
}

// A File is an input as the user has it, maybe compressed.
type File struct {
	Name string `json:"name"`
	Data []byte `json:"-"`
}

// A Task is what one worker does at a time.
type Task struct {
	Settings Settings `json:"settings"`
	File     File     `json:"file"`
	Position int      `json:"position"`       // of the file in its job
	Cube     *Cube    `json:"cube,omitempty"` // nil for the whole file
}

// A Cube restricts a problem. For a script, its variables are those of the
// clauses that the script becomes, and mean the same wherever Digest is the same.
type Cube struct {
	Literals []theory.Lit `json:"literals,omitempty"`
	Digest   uint64       `json:"digest,omitempty"`
	Splits   int          `json:"splits,omitempty"` // that led to it
}

// ID tells the tasks of a job apart. It depends on what a cube says, so that no
// result can be taken for that of another cube.
func (t Task) ID() string {
	if t.Cube == nil {
		return fmt.Sprint("file-", t.Position)
	}
	sum := sha256.Sum256(fmt.Append(nil, t.Position, *t.Cube))
	return "cube-" + hex.EncodeToString(sum[:16])
}

// An Outcome says how a task ended.
type Outcome string

// The outcomes.
const (
	// Final means that the output stands for the whole file.
	Final Outcome = "final"
	// Refuted means that the cube has no model. The output is what to print if no cube has one.
	Refuted Outcome = "refuted"
	// Split means that the cube ran out of time.
	Split Outcome = "split"
	// GivenUp means that there is no output, but a reason.
	GivenUp Outcome = "given up"
)

// A Result is what came of a task.
type Result struct {
	Outcome Outcome    `json:"outcome"`
	Stdout  []byte     `json:"-"`
	Stderr  string     `json:"stderr,omitempty"`
	Status  cli.Status `json:"status,omitempty"`
	Reason  string     `json:"reason,omitempty"`

	// After Split, the variables to split on.
	Variables []theory.Var `json:"variables,omitempty"`
	Digest    uint64       `json:"digest,omitempty"`
}

// GiveUp returns the result of a task that cannot be done.
func GiveUp(format string, args ...any) Result {
	return Result{Outcome: GivenUp, Reason: fmt.Sprintf(format, args...)}
}

// children returns a task for each assignment of the variables of a split.
func (t Task) children(split Result) []Task {
	variables := split.Variables[:min(len(split.Variables), splitWidth)]
	children := make([]Task, 1<<len(variables))
	for signs := range children {
		cube := &Cube{slices.Clone(t.Cube.Literals), split.Digest, t.Cube.Splits + 1}
		for i, v := range variables {
			cube.Literals = append(cube.Literals, v.Pos()|theory.Lit(signs>>i&1))
		}
		children[signs] = t
		children[signs].Cube = cube
	}
	return children
}
