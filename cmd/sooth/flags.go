package main

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"github.com/sooth-smt/sooth/internal/version"
)

const description = `Sooth is an SMT solver for quantifier-free formulas over linear integer and real arithmetic, uninterpreted functions and arrays. It also solves DIMACS CNF and WCNF.

  sooth problem.smt2
  sooth --timeout 10s --stats problem.cnf.xz
  sooth

The format, compression and encoding of a file are told by its content. With no FILE, or with -, Sooth reads standard input; on a terminal it gives a prompt. The flags that clients pass to z3, cvc5 and Yices, such as -in, -smt2, -T:n and --incremental, are accepted.

Exit status: 0 for SMT-LIB, or 1 if a command failed; 10, 20 or 0 for DIMACS; 2 for a wrong call.`

func parseAndRun(ctx context.Context, solve *solveCommand, args []string) error {
	root := struct {
		Solve   *solveCommand    `cmd:"" default:"withargs" help:"Solve SMT-LIB, DIMACS CNF or WCNF. This is the default."`
		Version kong.VersionFlag `help:"Print the version."`
	}{Solve: solve}
	options := []kong.Option{
		kong.Name("sooth"), kong.Description(description), kong.Help(printHelp),
		kong.Vars{"version": "Sooth version " + version.Number},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true, WrapUpperBound: 100}),
		kong.BindTo(ctx, (*context.Context)(nil)),
	}
	for _, s := range subcommands {
		options = append(options, kong.DynamicCommand(s.name, s.help, "", s.flags))
	}
	parser, err := kong.New(&root, options...)
	if err != nil {
		return err
	}
	parsed, err := parser.Parse(args)
	if err != nil {
		return wrongCall(err)
	}
	return parsed.Run()
}

// printHelp shows the flags of the default command on the first page.
func printHelp(options kong.HelpOptions, parsed *kong.Context) error {
	app := parsed.Model
	if parsed.Selected() != nil && isSubcommand(parsed.Args[0]) {
		return kong.DefaultHelpPrinter(options, parsed)
	}
	app.Flags = append(app.Flags, app.DefaultCmd.Flags...)
	parsed.Path, options.NoAppSummary = parsed.Path[:1], true
	fmt.Fprint(parsed.Stdout, "Usage: sooth [flags] [FILE...]\n       sooth COMMAND ...\n")
	return kong.DefaultHelpPrinter(options, parsed)
}

// A duration is written as for Go, or as a bare number of seconds.
type duration time.Duration

func (d *duration) UnmarshalText(text []byte) error {
	value, err := time.ParseDuration(string(text))
	if err != nil {
		value, err = time.ParseDuration(string(text) + "s")
	}
	if err != nil || value < 0 {
		return fmt.Errorf("found %q, expected a time such as 500ms, 10s or 2m", text)
	}
	*d = duration(value)
	return nil
}

// A byteSize has a binary unit, which is megabytes if left out.
type byteSize int64

func (b *byteSize) UnmarshalText(text []byte) error {
	upper := strings.ToUpper(string(text))
	digits := strings.TrimRight(upper, "KMGTIB ")
	unit, known := map[string]float64{
		"B": 1, "K": 1 << 10, "KB": 1 << 10, "KIB": 1 << 10, "": 1 << 20, "M": 1 << 20, "MB": 1 << 20, "MIB": 1 << 20,
		"G": 1 << 30, "GB": 1 << 30, "GIB": 1 << 30, "T": 1 << 40, "TB": 1 << 40, "TIB": 1 << 40,
	}[strings.TrimSpace(upper[len(digits):])]
	number, err := strconv.ParseFloat(digits, 64)
	if size := number * unit; known && err == nil && size >= 0 && size < math.MaxInt64/2 {
		*b = byteSize(size)
		return nil
	}
	return fmt.Errorf("found %q, expected a size such as 500MB or 2GB", text)
}
