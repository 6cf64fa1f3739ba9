package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/sooth-smt/sooth/equiv"
	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/internal/syntax/input"
)

const equivHelp = `Check whether two C programs do the same

Compares the result, the memory that a caller can see, what is printed and the calls that exist for their effects, for each function and global that another file can use. Inputs on which either program has undefined behaviour, or does not end, are outside the claim, but it is a difference if only the new one is seen to crash.

With --git, OLD and NEW are revisions, and each C file that has changed, or includes a header that has, is compared. As for git diff, NEW is the working tree if it is not given, and COMMIT^! stands for one commit.

Exit status: 0 for equivalent, 1 for different, 3 for unknown, 2 for an error.`

const (
	statusDifferent cli.Status = 1
	statusUndecided cli.Status = 3
)

type equivCommand struct {
	Git      bool         `long:"git" description:"Compare two revisions of the git repository in the current folder"`
	Function string       `long:"function" value-name:"NAME" description:"Compare this function alone"`
	Strict   bool         `long:"strict" description:"Assume only that the old version is defined and ends"`
	Assume   []string     `long:"assume" value-name:"PREDICATE" unquote:"false" description:"Compare only the inputs that satisfy this, in C or ACSL"`
	Reals    bool         `long:"reals" description:"Read float and double as real numbers, without rounding"`
	Timeout  cli.Duration `long:"timeout" value-name:"TIME" default:"8s" description:"Answer unknown after this long on one file; 0 for no limit"`
	JSON     bool         `long:"json" description:"Print the report as JSON"`
	EmitSMT2 bool         `long:"emit-smt2" description:"Print the solver's queries as an SMT-LIB script, with the report as a comment"`
	Proof    string       `long:"proof" value-name:"DIR" description:"Save the queries behind each proof of equivalence, with proofs for sooth verify"`
	compilerFlags

	Args struct {
		Old string `positional-arg-name:"OLD" required:"yes"`
		New string `positional-arg-name:"NEW"`
	} `positional-args:"yes"`
}

func init() { subcommands = append(subcommands, subcommand{"equiv", equivHelp, new(equivCommand)}) }

// Run compares the two files or revisions.
func (c *equivCommand) Run(ctx context.Context) error {
	compare := c.compareFiles
	switch {
	case c.JSON && c.EmitSMT2:
		return wrongCall("sooth equiv", errors.New("--json and --emit-smt2 exclude each other"))
	case c.Git && (c.EmitSMT2 || c.Proof != ""):
		return wrongCall("sooth equiv", errors.New("--emit-smt2 and --proof need two files, and not --git"))
	case c.Git:
		compare = c.compareRevisions
	case c.Args.New == "":
		return wrongCall("sooth equiv", errors.New("two files are needed, or --git"))
	}
	switch verdict, err := compare(ctx); {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err != nil:
		fmt.Fprintln(os.Stderr, "sooth equiv:", err)
		return cli.WrongCall
	case verdict == equiv.Different:
		return statusDifferent
	case verdict == equiv.Unknown:
		return statusUndecided
	}
	return nil
}

func (c *equivCommand) compareFiles(ctx context.Context) (equiv.Verdict, error) {
	names := [2]string{c.Args.Old, c.Args.New}
	builds, err := c.builds(names)
	if err != nil {
		return "", err
	}
	report, err := c.compare(ctx, names, builds)
	if err == nil && c.Proof != "" {
		err = saveProofs(c.Proof, report)
	}
	if err != nil {
		return "", err
	}
	return report.Verdict, c.print(report)
}

func (c *equivCommand) compare(ctx context.Context, names [2]string, builds [2]equiv.Build) (*equiv.Report, error) {
	var sources [2]equiv.Source
	for side, name := range names {
		text, err := readProgram(name, builds[side].ReadFile)
		if err != nil {
			return nil, err
		}
		sources[side] = equiv.Source{Name: name, Text: string(text)}
	}
	if c.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(c.Timeout))
		defer cancel()
	}
	return equiv.Compare(ctx, sources[0], sources[1], equiv.Options{
		Function: c.Function, Strict: c.Strict, Reals: c.Reals, Queries: c.EmitSMT2, Proofs: c.Proof != "",
		Assume: &equiv.Assumptions{Predicates: c.Assume},
		Before: &builds[0], After: &builds[1],
	})
}

func readProgram(name string, readFile func(string) ([]byte, error)) ([]byte, error) {
	raw, err := readFile(name)
	if err != nil {
		return nil, err
	}
	text, err := input.Decode(bytes.NewReader(raw))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return io.ReadAll(text)
}

func reportEncoder() *json.Encoder {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder
}

func (c *equivCommand) print(report *equiv.Report) error {
	if c.JSON {
		return reportEncoder().Encode(report)
	}
	text := report.String()
	if c.EmitSMT2 {
		text = queryScript(report)
	}
	_, err := fmt.Print(text)
	return err
}

// saveProofs writes FUNCTION-N.smt2 and FUNCTION-N.proof for each query that a verdict rests on.
func saveProofs(dir string, report *equiv.Report) error {
	for _, f := range report.Functions {
		needed := slices.DeleteFunc(slices.Clone(f.Queries), func(q equiv.Query) bool { return !q.Needed })
		for i, q := range needed {
			stem := filepath.Join(dir, fmt.Sprintf("%s-%d", strings.Trim(f.Name, "()"), i+1))
			err := cmp.Or(os.MkdirAll(dir, 0o777),
				os.WriteFile(stem+".smt2", []byte(q.Script+"; unsat means that "+q.Purpose+"\n"), 0o666),
				os.WriteFile(stem+".proof", []byte(q.Proof), 0o666))
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// queryScript joins the queries of a report into one script.
func queryScript(report *equiv.Report) string {
	var script strings.Builder
	comment := func(text string) {
		for line := range strings.Lines(strings.ReplaceAll(text, "\r", "\n")) {
			script.WriteString("; " + line)
		}
	}
	comment(report.String())
	separator := "\n"
	for _, f := range report.Functions {
		for _, q := range f.Queries {
			script.WriteString(separator)
			comment(fmt.Sprintf("%s: unsat means that %s\nanswer: %s\n", f.Name, q.Purpose, q.Answer))
			script.WriteString(q.Script)
			separator = "(reset)\n\n"
		}
	}
	return script.String()
}
