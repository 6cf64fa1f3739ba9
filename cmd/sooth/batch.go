package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"sync/atomic"

	"github.com/sooth-smt/sooth/internal/base/cli"
)

// solveBatch solves many files, and prints their results named and in order.
func (c *solveCommand) solveBatch(ctx context.Context) cli.Status {
	if c.Threads > 1 {
		return c.solveConcurrently(ctx)
	}
	var status cli.Status
	for _, path := range c.Args.Files {
		if status = status.Then(statusOf(c.solveNamed(ctx, path, c.stdout, c.stderr))); ctx.Err() != nil {
			break
		}
	}
	return status
}

func (c *solveCommand) solveNamed(ctx context.Context, path string, stdout, stderr io.Writer) error {
	one, name := *c, path
	if path == "-" {
		name = stdinName
	}
	one.stdout, one.stderr = cli.Named(stdout, name), cli.Named(stderr, name)
	return one.solveFile(ctx, path)
}

// A transcript is a file's output, held back until its turn.
type transcript struct {
	stdout, stderr bytes.Buffer
	err            error
	done           chan struct{}
}

func (c *solveCommand) solveConcurrently(ctx context.Context) (status cli.Status) {
	paths := c.Args.Files
	transcripts := make([]transcript, len(paths))
	for i := range transcripts {
		transcripts[i].done = make(chan struct{})
	}
	workers := min(c.Threads, len(paths))
	c.Threads, c.isConcurrent = c.Threads/workers, true
	var taken atomic.Int64
	for range workers {
		go func() {
			for i := taken.Add(1) - 1; i < int64(len(paths)); i = taken.Add(1) - 1 {
				t := &transcripts[i]
				if cause := context.Cause(ctx); cause == nil {
					t.err = c.solveNamed(ctx, paths[i], &t.stdout, &t.stderr)
				} else if errors.Is(cause, errInterrupted) {
					t.err = cause
				}
				close(t.done)
			}
		}()
	}
	for i := range transcripts {
		t := &transcripts[i]
		withProgress(ctx, func(context.Context) { <-t.done })
		_, _ = t.stderr.WriteTo(c.stderr) // there is nowhere to report a failure
		if _, err := t.stdout.WriteTo(c.stdout); err != nil {
			return statusOf(err)
		}
		status, *t = status.Then(statusOf(t.err)), transcript{}
	}
	return status
}
