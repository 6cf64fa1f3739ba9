package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/sooth-smt/sooth/internal/base/cli"
)

// solveCommand is the default command. A plain call skips the parser, so the zero
// value of each field has to be its default.
type solveCommand struct {
	Timeout           cli.Duration `long:"timeout" value-name:"10s" description:"Answer unknown when a check, or a DIMACS file, has taken this long"`
	Memory            cli.ByteSize `long:"memory" value-name:"2GB" description:"Answer unknown when this much memory is in use"`
	Threads           int          `long:"threads" value-name:"N" description:"Solve so many files at once, or one file by so many searches (default: 1)"`
	Seed              uint64       `long:"seed" value-name:"N" description:"Seed the random choices; one seed gives one run"`
	Stats             bool         `long:"stats" description:"Print counters of the work done to standard error"`
	Model             bool         `long:"model" description:"Print the model after each sat"`
	CheckModel        bool         `long:"check-model" description:"Evaluate the input in each model before answering sat"`
	CheckInterpolants bool         `long:"check-interpolants" description:"Check each interpolant before printing it"`
	Proof             string       `long:"proof" unquote:"false" value-name:"FILE" description:"Write a proof of an unsat answer; for DIMACS it is LRAT, or DRAT if FILE ends in .drat"`
	Algorithm         algorithm    `long:"algorithm" value-name:"NAME" description:"For DIMACS CNF: auto, cdcl, dpll, davis-putnam, bucket, resolution, gsat, walksat, probsat or random-walk"`
	Branching         branching    `long:"branching" value-name:"RULE" description:"For dpll: mom, dlis or dlcs"`
	Version           bool         `long:"version" description:"Print the version"`

	Args struct {
		Files []string `positional-arg-name:"FILE" description:"Files to solve, each by itself; with several, each line of output names its file"`
	} `positional-args:"yes"`

	peer peerFlags `no-flag:"yes"`

	stdout, stderr io.Writer
	isConcurrent   bool // other files are being solved too
}

// Run solves each file.
func (c *solveCommand) Run(ctx context.Context) error {
	if c.Version {
		_, err := fmt.Println(versionLine(os.Args[0]))
		return err
	}
	if c.Model {
		c.peer.set("dump-models", "true")
	}
	c.Memory = limitMemory(c.Memory)
	if c.peer.total > 0 {
		var cancel context.CancelFunc
		ctx, cancel = withHardTimeout(ctx, c.peer.total)
		defer cancel()
	}
	if len(c.Args.Files) == 0 {
		c.Args.Files = []string{"-"}
	}
	if c.Proof != "" && len(c.Args.Files) > 1 {
		return wrongCall("sooth", errors.New("--proof takes one problem at a time"))
	}
	if c.Threads < 0 {
		return wrongCall("sooth", errors.New("--threads cannot be negative"))
	}
	if c.Threads > 1 && c.Proof != "" {
		return wrongCall("sooth", errors.New("--proof needs one thread, since it cannot account for the clauses that threads share"))
	}
	c.stdout, c.stderr = os.Stdout, os.Stderr
	if len(c.Args.Files) > 1 {
		return c.solveBatch(ctx)
	}
	return c.solveFile(ctx, c.Args.Files[0])
}

func (c *solveCommand) solveFile(ctx context.Context, path string) error {
	if path == "-" && len(c.Args.Files) == 1 && isTerminal(os.Stdin) && isTerminal(os.Stdout) && !c.peer.likeZ3 && c.Proof == "" {
		return c.runPrompt(ctx)
	}
	in, closeInput, err := openSource(path)
	if err != nil {
		return err
	}
	defer closeInput()
	if in.isDIMACS {
		return c.solveDIMACS(ctx, in.source)
	}
	if c.Algorithm != automatic {
		return wrongCall("sooth", fmt.Errorf("%s is an SMT-LIB script, but --algorithm is for DIMACS CNF", in.name))
	}
	return c.solveScript(ctx, in.source)
}

// supervise runs one search, with a progress line.
func (c *solveCommand) supervise(ctx context.Context, search func(context.Context)) {
	if c.isConcurrent {
		search(ctx)
	} else {
		withProgress(ctx, search)
	}
}
