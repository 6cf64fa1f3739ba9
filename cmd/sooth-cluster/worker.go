package main

import (
	"errors"
	"os"

	"github.com/sooth-smt/sooth/internal/parallel/cluster"
)

type workerCommand struct {
	serverFlags
	Quiet bool `long:"quiet" description:"Print no line as each task begins and ends"`
}

func (c *workerCommand) run() error {
	if c.Server == "" {
		return wrongCall(errors.New("a worker needs --server"))
	}
	if err := c.check(); err != nil {
		return wrongCall(err)
	}
	link, err := c.connect()
	if err != nil {
		return err
	}
	defer link.Conn.Close()
	if c.Quiet {
		return cluster.Work(untilSignal(), link, nil)
	}
	return cluster.Work(untilSignal(), link, os.Stderr)
}
