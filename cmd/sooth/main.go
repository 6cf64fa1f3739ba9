// Sooth decides SMT-LIB scripts and DIMACS formulas. See sooth --help.
//
// A subcommand is a file of its own, whose init function appends to subcommands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/internal/base/cli"
)

// A runner is a struct with the tags of go-flags for its flags and arguments.
// Run's context ends at Ctrl-C. Its error is printed and gives status 1, unless
// it is a cli.Status.
type runner interface {
	Run(ctx context.Context) error
}

// A subcommand's name may have two words, as in "cnf random". The first line
// of its help is its summary.
type subcommand struct {
	name, help string
	flags      runner
}

var subcommands []subcommand

func main() { exit(statusOf(profiled(run, os.Args[1:]))) }

func run(args []string) error {
	ctx := startProcess()
	args = asFlags(args)
	isGroup := false
	for _, s := range subcommands {
		words := strings.Fields(s.name)
		if len(args) >= len(words) && slices.Equal(args[:len(words)], words) {
			return parseAndRun(ctx, s, args[len(words):])
		}
		isGroup = isGroup || len(args) > 0 && args[0] == words[0]
	}
	if isGroup {
		return runGroup(args[0], args[1:])
	}
	solve := new(solveCommand)
	args, err := solve.peer.take(args)
	if err != nil {
		return wrongCall("sooth", err)
	}
	// Building the parser of flags takes longer than many a problem.
	if slices.ContainsFunc(args, func(arg string) bool { return arg != "-" && strings.HasPrefix(arg, "-") }) {
		return parseAndRun(ctx, subcommand{"", description, solve}, args)
	}
	solve.Args.Files = args
	return solve.Run(ctx)
}

// statusOf reports an error, if that has not been done.
func statusOf(err error) cli.Status {
	var status cli.Status
	switch {
	case err == nil || errors.As(err, &status):
		return status
	case errors.Is(err, errInterrupted):
		return cli.Interrupted
	}
	fmt.Fprintln(os.Stderr, "sooth:", err)
	return cli.Failed
}
