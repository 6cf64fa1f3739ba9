package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/sooth-smt/sooth/internal/clausal"
	"github.com/sooth-smt/sooth/internal/heap"
	engine "github.com/sooth-smt/sooth/internal/run"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/dimacs"
	"github.com/sooth-smt/sooth/theory"
)

func init() { formats = append(formats, format{looksLikeDIMACS, solveDIMACS}) }

// The exit statuses of the SAT competition and the MaxSAT Evaluation.
const (
	statusSatisfiable   exitStatus = 10
	statusUnsatisfiable exitStatus = 20
	statusOptimum       exitStatus = 30
)

const (
	// maxUnusedVars is how many variables that occur in no clause are still
	// given room in the solver, or a value in the answer.
	maxUnusedVars = 1 << 20
	valueColumns  = 72
	memoryPoll    = 5 * time.Millisecond
)

// looksLikeDIMACS accepts a comment, a header or the start of a clause. A script
// can begin with none of these.
func looksLikeDIMACS(head []byte) bool {
	isWord := len(head) == 1 || head[1] <= ' '
	return head[0] == 'c' && !isCommandName(head) || (head[0] == 'p' || head[0] == 'h') && isWord || head[0] == '-' || head[0]-'0' <= 9
}

// isCommandName spots a script's command that has lost its parenthesis.
func isCommandName(head []byte) bool {
	return strings.HasPrefix(string(head[:min(len(head), 16)]), "check-sat")
}

// A cnfProblem is a DIMACS file, renumbered if its variables are sparse.
type cnfProblem struct {
	*dimacs.Problem
	original []theory.Var // the file's name for each variable, or nil if the same
}

// readDIMACS prints the warnings, and words an error with the file's name.
func readDIMACS(in source) (*dimacs.Problem, error) {
	problem, err := dimacs.Read(in.text)
	if errors.As(err, new(*dimacs.Error)) {
		return nil, fmt.Errorf("%s:%w", in.name, err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", in.name, err)
	}
	for _, warning := range problem.Warnings {
		fmt.Fprintf(os.Stderr, "sooth: %s:%d:%d: warning: %s\n", in.name, warning.Line, warning.Column, warning.Message)
	}
	return problem, nil
}

func compacted(problem *dimacs.Problem) cnfProblem {
	p := cnfProblem{Problem: problem}
	if p.Formula.Vars() > p.Formula.Size()+maxUnusedVars {
		p.Formula, p.original = p.Formula.Compact()
	}
	return p
}

// inFile gives a literal the file's name for its variable.
func (p cnfProblem) inFile(l theory.Lit) theory.Lit {
	if p.original == nil {
		return l
	}
	return p.original[l.Var()].Pos() | l&1
}

// literals yields the true literals of a model as the file would write them.
func (p cnfProblem) literals(model cnf.Model) iter.Seq[theory.Lit] {
	vars := len(model)
	if p.original == nil && p.DeclaredVars <= uint64(vars+maxUnusedVars) {
		vars = max(vars, int(p.DeclaredVars))
	}
	return func(yield func(theory.Lit) bool) {
		for v := range theory.Var(vars) {
			l := v.Pos()
			if !model.Holds(l) {
				l = v.Neg()
			}
			if !yield(p.inFile(l)) {
				return
			}
		}
	}
}

func solveDIMACS(ctx context.Context, c *solveCommand, in source) error {
	problem, err := readDIMACS(in)
	if err != nil {
		return err
	}
	p, env := compacted(problem), engine.NewEnv(c.Seed)
	if p.Weighted {
		return c.optimize(ctx, env, p)
	}
	var result cnf.Result
	search := func(ctx context.Context) {
		c.limitedInMemory(ctx, func(ctx context.Context) { result = c.method().solve(ctx, env, p.Formula) })
	}
	if c.Proof == "" {
		search(ctx)
	} else if err := c.prove(ctx, env, p, search, &result); err != nil {
		return err
	}
	if result.Status == cnf.Satisfiable && !result.Model.Satisfies(p.Formula) {
		return errors.New("internal error: the model falsifies a clause")
	}
	if c.Stats && c.Algorithm <= cdcl {
		printSearchStats(env)
	} else if c.Stats {
		printStats(func(yield func(string, int64) bool) { yield(c.Algorithm.unit(), result.Steps) })
	}
	return printAnswer(ctx, p, result)
}

// prove runs a search with its proof going to the file of --proof.
func (c *solveCommand) prove(ctx context.Context, env *engine.Env, p cnfProblem, search func(context.Context), result *cnf.Result) error {
	if c.Algorithm > cdcl {
		return wrongCall("sooth", fmt.Errorf("--proof needs the algorithm auto or cdcl, not %s", c.Algorithm))
	}
	file, err := createWhole(c.Proof, c.Args.Files...)
	if err != nil {
		return err
	}
	defer file.discard()
	format := clausal.LRAT
	if strings.HasSuffix(strings.ToLower(c.Proof), ".drat") {
		format = clausal.DRAT
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	proof := clausal.NewWriter(file, format, p.Formula)
	proof.Original, proof.OnError, env.Proof = p.original, cancel, proof
	search(ctx)
	if err := proof.Flush(); err != nil || result.Status != cnf.Unsatisfiable {
		return err
	}
	return file.commit()
}

// limitedInMemory is limited, for a search that does not watch memory itself.
func (c *solveCommand) limitedInMemory(ctx context.Context, search func(context.Context)) {
	if c.Memory > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithCancel(ctx)
		defer cancel()
		go func(done <-chan struct{}) {
			for !heap.Exceeds(int64(c.Memory)) {
				select {
				case <-done:
					return
				case <-time.After(memoryPoll):
				}
			}
			cancel()
		}(ctx.Done())
	}
	c.limited(ctx, search)
}

func printSearchStats(env *engine.Env) {
	printStats(func(yield func(string, int64) bool) {
		for name, count := range env.Stats.All() {
			if count != 0 && !yield(name, count) {
				return
			}
		}
	})
}

// printAnswer returns the exit status that goes with the answer.
func printAnswer(ctx context.Context, p cnfProblem, result cnf.Result) error {
	out := bufio.NewWriterSize(os.Stdout, 1<<14)
	fmt.Fprintf(out, "s %s\n", result.Status)
	if result.Status == cnf.Satisfiable {
		line := append(make([]byte, 0, 2*valueColumns), 'v')
		for l := range p.literals(result.Model) {
			if len(line) >= valueColumns {
				_, _ = out.Write(append(line, '\n')) // Flush has the error
				line = line[:1]
			}
			line = append(line, ' ')
			line = strconv.AppendInt(line, (int64(l.Var())+1)*int64(1-2*(l&1)), 10)
		}
		fmt.Fprintf(out, "%s 0\n", line)
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return statusOfAnswer(ctx, result.Status)
}

func statusOfAnswer(ctx context.Context, status cnf.Status) error {
	switch {
	case status == cnf.Satisfiable:
		return statusSatisfiable
	case status == cnf.Unsatisfiable:
		return statusUnsatisfiable
	case errors.Is(context.Cause(ctx), errInterrupted):
		return errInterrupted
	}
	return nil
}

// readCNF is readDIMACS where weights make no sense.
func readCNF(in source) (*dimacs.Problem, error) {
	problem, err := readDIMACS(in)
	if err == nil && problem.Weighted {
		return nil, fmt.Errorf(`%s: found WCNF, expected CNF with a "p cnf" header`, in.name)
	}
	return problem, err
}

// A sniffedSource is the input of a subcommand that takes CNF or a script.
type sniffedSource struct {
	source
	isDIMACS bool
}

// openSource reads standard input if the path is empty or "-".
func openSource(path string) (in sniffedSource, closeInput func(), err error) {
	if in.name = path; path == "" || path == "-" {
		path, in.name = "-", stdinName
	}
	text, closeInput, err := openInput(path)
	if err != nil {
		return in, nil, err
	}
	head, err := text.Head()
	if err != nil {
		closeInput()
		return in, nil, fmt.Errorf("%s: %w", in.name, err)
	}
	in.text, in.isDIMACS = text, len(head) > 0 && looksLikeDIMACS(head)
	return in, closeInput, nil
}
