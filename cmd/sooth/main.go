// Sooth decides SMT-LIB scripts and DIMACS formulas. See sooth --help.
//
// A subcommand or an input format is a file of its own, whose init function
// appends to subcommands or formats.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// An exitStatus is an error that has been reported, or an answer.
type exitStatus int

const (
	statusFailed      exitStatus = 1
	statusWrongCall   exitStatus = 2
	statusInterrupted exitStatus = 130
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// A runner is a struct with kong's tags for its flags and arguments. Run's
// context ends at Ctrl-C. Its error is printed and gives status 1, unless it is
// an exitStatus.
type runner interface {
	Run(ctx context.Context) error
}

// A subcommand's flags are a runner, or a struct of commands that are runners.
type subcommand struct {
	name, help string
	flags      any
}

var subcommands []subcommand

func main() { os.Exit(int(statusOf(run(os.Args[1:])))) }

func run(args []string) error {
	ctx := startProcess()
	solve := new(solveCommand)
	if len(args) > 0 && isSubcommand(args[0]) {
		return parseAndRun(ctx, solve, args)
	}
	args, err := solve.takePeerFlags(args)
	if err != nil {
		return wrongCall(err)
	}
	// Building the parser of flags takes longer than many a problem.
	if slices.ContainsFunc(args, func(arg string) bool { return arg != "-" && strings.HasPrefix(arg, "-") }) {
		return parseAndRun(ctx, solve, args)
	}
	solve.Files = args
	return solve.Run(ctx)
}

func isSubcommand(name string) bool {
	return name == "solve" || slices.ContainsFunc(subcommands, func(s subcommand) bool { return s.name == name })
}

func wrongCall(err error) error {
	fmt.Fprintf(os.Stderr, "sooth: %v\nTry sooth --help.\n", err)
	return statusWrongCall
}

// statusOf reports an error, if that has not been done.
func statusOf(err error) exitStatus {
	var status exitStatus
	switch {
	case err == nil || errors.As(err, &status):
		return status
	case errors.Is(err, errInterrupted):
		return statusInterrupted
	}
	fmt.Fprintln(os.Stderr, "sooth:", err)
	return statusFailed
}
