// Sooth-cluster solves files on many machines, through a NATS server with
// JetStream. See sooth-cluster --help.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/jessevdk/go-flags"

	"github.com/sooth-smt/sooth/cmd/internal/collector"
	"github.com/sooth-smt/sooth/internal/base/cli"
)

const description = `Solves SMT-LIB and DIMACS files on many machines, and prints what sooth would. Many files are spread file by file; a single one is split into cubes.

Exit status: as for sooth, and 1 if the server cannot be used.`

var errInterrupted = errors.New("interrupted")

type commands struct {
	Solve  solveCommand  `command:"solve" description:"Submit files and print their results" long-description:"Without --server, runs a server that listens on no port, and workers of its own. With --server, the same command takes up a job whose submitter was killed. Ctrl-C withdraws the job."`
	Worker workerCommand `command:"worker" description:"Do tasks from a server, one at a time" long-description:"Does tasks until it is stopped. Run one for each core."`
}

func main() {
	collector.Prepare()
	collector.Steer()
	err := run(os.Args[1:])
	var status cli.Status
	if err != nil && !errors.As(err, &status) {
		fmt.Fprintln(os.Stderr, "sooth-cluster:", err)
		status = cli.Failed
	}
	os.Exit(int(status))
}

func run(args []string) error {
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	var c commands
	parser := flags.NewParser(&c, flags.HelpFlag|flags.PassDoubleDash)
	parser.Name, parser.LongDescription = "sooth-cluster", description
	extra, err := parser.ParseArgs(args)
	switch {
	case flags.WroteHelp(err):
		fmt.Println(strings.TrimSpace(err.Error()))
		return nil
	case err != nil:
		return wrongCall(err)
	case len(extra) > 0:
		return wrongCall(fmt.Errorf("unexpected argument %q", extra[0]))
	case parser.Active.Name == "worker":
		return c.Worker.run()
	}
	return c.Solve.run()
}

func wrongCall(err error) error {
	fmt.Fprintf(os.Stderr, "sooth-cluster: %v\nTry sooth-cluster --help.\n", err)
	return cli.WrongCall
}

// untilSignal returns a context that Ctrl-C ends with errInterrupted, and SIGTERM
// with its exit status. A second signal ends the process.
func untilSignal() context.Context {
	const terminated cli.Status = 128 + 15
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		if <-signals == os.Interrupt {
			cancel(errInterrupted)
		}
		cancel(terminated)
		signal.Stop(signals)
	}()
	return ctx
}
