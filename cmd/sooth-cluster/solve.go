package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"
	"time"

	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/internal/parallel/cluster"
	"github.com/sooth-smt/sooth/internal/parallel/task"
)

// removalTime bounds the wait for a server that has gone when the job is over.
const removalTime = 10 * time.Second

type solveCommand struct {
	serverFlags
	Workers *uint16      `long:"workers" value-name:"N" description:"Workers in this process (default: one for each core, or none with --server)"`
	Timeout cli.Duration `long:"timeout" value-name:"10s" description:"Answer unknown when a check has taken this long"`
	Memory  cli.ByteSize `long:"memory" value-name:"2GB" description:"Give up a task when its worker's process uses this much memory"`
	Seed    uint64       `long:"seed" value-name:"N" description:"Seed the random choices"`
	Slice   cli.Duration `long:"slice" value-name:"TIME" default:"1s" description:"Time before the first split; each later cube gets half as much again as its parent"`

	Args struct {
		Files []string `positional-arg-name:"FILE" required:"1" description:"Files to solve; - is standard input"`
	} `positional-args:"yes"`
}

func (c *solveCommand) run() error {
	workers, err := c.localWorkers()
	if err != nil {
		return wrongCall(err)
	}
	files, status := readFiles(c.Args.Files)
	if len(files) == 0 {
		return status
	}
	var link cluster.Link
	if c.Server == "" {
		var stop func()
		if link, stop, err = c.embed(); err == nil {
			defer stop()
		}
	} else if link, err = c.connect(); err == nil {
		defer link.Conn.Close()
	}
	if err != nil {
		return err
	}
	out := &printer{files: files, named: len(c.Args.Files) > 1, status: status, stdout: bufio.NewWriter(os.Stdout), began: time.Now()}
	switch err := c.submit(link, workers, out); {
	case errors.Is(err, errInterrupted):
		return cli.Interrupted
	case err != nil:
		return err
	}
	return out.status
}

func (c *solveCommand) localWorkers() (int, error) {
	switch err := c.check(); {
	case err != nil:
		return 0, err
	case c.Slice <= 0:
		return 0, errors.New("--slice must be positive")
	case c.Workers == nil && c.Server == "":
		return runtime.GOMAXPROCS(0), nil
	case c.Workers == nil:
		return 0, nil
	case *c.Workers == 0 && c.Server == "":
		return 0, errors.New("--workers 0 needs --server")
	}
	return int(*c.Workers), nil
}

// readFiles reports, and passes over, those that cannot be read.
func readFiles(paths []string) (files []task.File, status cli.Status) {
	for _, path := range paths {
		file := task.File{Name: path}
		var err error
		if path == "-" {
			file.Name = "stdin"
			file.Data, err = io.ReadAll(os.Stdin)
		} else {
			file.Data, err = os.ReadFile(path)
		}
		if err != nil {
			notify("%v", err)
			status = cli.WrongCall
		} else {
			files = append(files, file)
		}
	}
	return files, status
}

func (c *solveCommand) submit(link cluster.Link, workers int, out *printer) error {
	ctx, cancel := context.WithCancelCause(untilSignal())
	var localWorkers sync.WaitGroup
	for range workers {
		localWorkers.Go(func() { cancel(cluster.Work(ctx, link, nil)) })
	}
	settings := task.Settings{Timeout: time.Duration(c.Timeout), Memory: int64(c.Memory), Seed: c.Seed, Slice: time.Duration(c.Slice)}
	job := cluster.NewJob(link, settings, out.files)
	err := job.Run(ctx, func(plan *task.Plan) {
		if err := out.update(plan); err != nil {
			cancel(err)
		}
	})
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	cancel(nil)
	eraseProgress()
	if c.Server == "" {
		return err
	}
	if localWorkers.Wait(); err == nil || errors.Is(err, errInterrupted) {
		removal, cancel := context.WithTimeout(context.Background(), removalTime)
		defer cancel()
		if err := job.Remove(removal); err != nil {
			notify("the job stays on the server until it expires: %v", err)
		}
	}
	return err
}

// A printer writes the results of the files in their order.
type printer struct {
	files          []task.File
	named          bool
	stdout         *bufio.Writer
	status         cli.Status
	began, painted time.Time
}

func (p *printer) update(plan *task.Plan) error {
	for position, result, ready := plan.Next(); ready; position, result, ready = plan.Next() {
		eraseProgress()
		var stdout, stderr io.Writer = p.stdout, os.Stderr
		if name := p.files[position].Name; p.named {
			stdout, stderr = cli.Named(stdout, name), cli.Named(stderr, name)
		}
		_, _ = stdout.Write(result.Stdout) // Flush has the error
		if result.Stderr != "" {
			fmt.Fprint(stderr, result.Stderr)
		}
		p.status = p.status.Then(result.Status)
	}
	err := p.stdout.Flush()
	if elapsed := time.Since(p.began); elapsed > progressDelay && time.Since(p.painted) > progressInterval {
		p.painted = time.Now()
		showProgress(fmt.Sprintf("solving: %.0f s, %s", elapsed.Seconds(), plan.Progress()))
	}
	return err
}
