// Sooth-bench races SMT solvers on folders of SMT-LIB files, and prints a table
// in Markdown. See sooth-bench --help.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"time"

	"github.com/jessevdk/go-flags"
	"golang.org/x/sync/errgroup"
	"golang.org/x/term"

	"github.com/sooth-smt/sooth/internal/base/cli"
)

const description = `Runs a solver and its peers on every .smt2 file under each PATH, and prints a Markdown table with a row for each logic.

A solver is a command, split at blanks, that takes the file as its last argument. Known by name: z3, cvc5, yices, opensmt. Each gets a copy of the file without its :status.

A ratio is the geometric mean, over the files, of (solver + 10 ms) / (peer + 10 ms) in wall time, where an unsolved file counts as twice the limit. Below 1 the solver is ahead.

Exit status: 0; 1 if answers disagree with each other or with a file's :status, or on an error; 2 for a wrong call.`

type options struct {
	Solver string        `long:"solver" value-name:"COMMAND" default:"sooth" description:"The solver under test"`
	Peers  []string      `long:"peer" value-name:"COMMAND" description:"A solver to compare with; may be repeated"`
	Limit  time.Duration `long:"limit" value-name:"TIME" default:"10s" description:"Wall time for each run"`
	Jobs   int           `long:"jobs" value-name:"N" default:"1" description:"Files to run at once"`
	Plot   string        `long:"plot" value-name:"FILE" description:"Write a cactus plot as SVG"`
	TSV    string        `long:"tsv" value-name:"FILE" description:"Write every run as tab-separated values"`

	Args struct {
		Paths []string `positional-arg-name:"PATH" required:"1" description:"Folders or files"`
	} `positional-args:"yes"`
}

func main() {
	var o options
	parser := flags.NewParser(&o, flags.HelpFlag|flags.PassDoubleDash)
	parser.Name, parser.LongDescription = "sooth-bench", description
	_, err := parser.Parse()
	if flags.WroteHelp(err) {
		fmt.Println(strings.TrimSpace(err.Error()))
		return
	}
	if err == nil && (o.Limit <= 0 || o.Jobs < 1) {
		err = errors.New("--limit and --jobs must be positive")
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "sooth-bench: %v\nTry sooth-bench --help.\n", err)
		os.Exit(2)
	}
	if err := o.run(); err != nil {
		fmt.Fprintln(os.Stderr, "sooth-bench:", err)
		os.Exit(1)
	}
}

func (o *options) run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	solvers, err := findSolvers(append([]string{o.Solver}, o.Peers...))
	if err != nil {
		return err
	}
	paths, err := findScripts(o.Args.Paths)
	if err != nil {
		return err
	}
	if err := cmp.Or(cli.CheckOutput(o.Plot, paths), cli.CheckOutput(o.TSV, paths)); err != nil {
		return err
	}
	r := race{solvers: solvers, limit: o.Limit}
	if err := r.run(ctx, paths, o.Jobs); err != nil {
		return err
	}
	r.writeTable(os.Stdout)
	r.writeFailures(os.Stdout)
	return errors.Join(r.writeDisagreements(os.Stdout), writeFile(o.Plot, r.writePlot), writeFile(o.TSV, r.writeTSV))
}

func writeFile(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

// A race is the runs of some solvers on some scripts. The first solver is the one under test.
type race struct {
	solvers    []solver
	limit      time.Duration
	benchmarks []benchmark
}

// A benchmark is one script, with the run of each solver.
type benchmark struct {
	script
	runs []run
}

func (r *race) run(ctx context.Context, paths []string, jobs int) error {
	r.benchmarks = make([]benchmark, len(paths))
	showsProgress := term.IsTerminal(int(os.Stderr.Fd()))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for i, path := range paths {
		if ctx.Err() != nil {
			return cmp.Or(group.Wait(), ctx.Err())
		}
		group.Go(func() (err error) {
			if showsProgress {
				fmt.Fprintf(os.Stderr, "\rfile %d of %d", i+1, len(paths))
			}
			r.benchmarks[i], err = r.runBenchmark(ctx, path)
			return err
		})
	}
	if showsProgress {
		defer fmt.Fprint(os.Stderr, "\r\x1b[K")
	}
	return group.Wait()
}

func (r *race) runBenchmark(ctx context.Context, path string) (b benchmark, err error) {
	folder, err := os.MkdirTemp("", "sooth-bench")
	if err != nil {
		return b, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	if b.script, err = copyScript(path, folder); err != nil {
		return b, err
	}
	for _, s := range r.solvers {
		result, err := s.solve(ctx, b.script, folder, r.limit)
		if err != nil {
			return b, err
		}
		b.runs = append(b.runs, result)
	}
	return b, nil
}
