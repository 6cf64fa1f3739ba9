package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/smtlib"
)

func (c *solveCommand) scriptOptions() smtlib.Options {
	return smtlib.Options{
		Solver: sooth.Options{
			Seed: c.Seed, CheckModels: c.CheckModel, CheckInterpolants: c.CheckInterpolants, MemoryLimit: int64(c.Memory), Threads: c.Threads,
		},
		Timeout:     time.Duration(c.Timeout),
		Settings:    c.peer.settings,
		LikeZ3:      c.peer.likeZ3,
		Stderr:      c.stderr,
		OpenChannel: c.openChannel,
		Supervise:   c.supervise,
	}
}

// openChannel appends, as the standard says. The file stays open until exit.
func (c *solveCommand) openChannel(name string) (io.Writer, error) {
	if err := cli.CheckOutput(name, c.Args.Files); err != nil {
		return nil, err
	}
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
}

// solveScript writes the file of --proof only if some check answers unsat.
func (c *solveCommand) solveScript(ctx context.Context, in source) error {
	if c.Proof == "" {
		return c.runScript(ctx, in, nil)
	}
	file, err := createWhole(c.Proof, c.Args.Files...)
	if err != nil {
		return err
	}
	defer file.discard()
	proof := sooth.NewProof(file)
	status := c.runScript(ctx, in, proof)
	if status != nil && !errors.Is(status, cli.Failed) {
		return status
	}
	if err := proof.Close(); errors.Is(err, sooth.ErrNoProof) {
		return status
	} else if err != nil {
		return err
	}
	return cmp.Or(file.commit(), status)
}

func (c *solveCommand) runScript(ctx context.Context, in source, proof *sooth.Proof) error {
	options := c.scriptOptions()
	options.Proof = proof
	if in.name == stdinName && !c.isConcurrent {
		options.Supervise = interruptibly
	}
	interpreter := smtlib.NewInterpreter(c.stdout, options)
	err := interpreter.Run(ctx, in.name, in.text)
	if c.Stats {
		c.printStats(interpreter.Solver().Statistics(), interpreter.Solver().Instances())
	}
	switch {
	case err == nil, errors.Is(err, context.DeadlineExceeded):
		return nil
	case errors.As(err, new(*smtlib.Error)):
		return cli.Failed
	}
	return fmt.Errorf("%s: %w", in.name, err)
}
