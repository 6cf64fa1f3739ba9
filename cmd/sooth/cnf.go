package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"

	"github.com/sooth-smt/sooth/cmd/internal/phase"
	"github.com/sooth-smt/sooth/internal/syntax/competition"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/dimacs"
	"github.com/sooth-smt/sooth/sat/simplify"
	"github.com/sooth-smt/sooth/sat/tractable"
	"github.com/sooth-smt/sooth/theory"
)

func init() {
	subcommands = append(subcommands,
		subcommand{"cnf random", "Generate uniform random k-SAT", new(randomCommand)},
		subcommand{"cnf pigeonhole", "Generate the pigeonhole principle for a number of holes", new(pigeonholeCommand)},
		subcommand{"cnf classify", "Name the tractable classes to which a formula belongs", new(classifyCommand)},
		subcommand{"cnf simplify", "Write a smaller formula that is satisfiable exactly if this one is", new(simplifyCommand)},
		subcommand{"cnf to3sat", "Split the clauses that have more than three literals", new(to3SATCommand)},
		subcommand{"cnf from", "Write the Tseitin clauses of an SMT-LIB script, with a map of its atoms", new(fromCommand)},
		subcommand{"cnf phase", "Plot, as SVG, the phase transition of random k-SAT", new(phaseCommand)},
	)
}

// maxGenerated bounds the literals of a generated formula, which is held in memory.
const maxGenerated = 200_000_000

// randomShape has the flags that describe random formulas.
type randomShape struct {
	Vars  uint32 `short:"n" long:"vars" value-name:"N" default:"50" description:"The number of variables"`
	Width uint32 `short:"k" long:"width" value-name:"K" default:"3" description:"The literals in each clause"`
	Seed  uint64 `long:"seed" value-name:"N" description:"Seed the random choices"`
}

func (s randomShape) check(clauses float64) error {
	switch {
	case s.Width == 0 || s.Width > s.Vars:
		return fmt.Errorf("found the width %d, expected one from 1 to the number of variables, %d", s.Width, s.Vars)
	case s.Vars > dimacs.MaxVariable:
		return fmt.Errorf("found %d variables, expected at most %d", s.Vars, dimacs.MaxVariable)
	case !(clauses >= 0):
		return errors.New("the ratio must be a number, and not negative")
	}
	return checkSize(clauses * float64(s.Width))
}

func checkSize(literals float64) error {
	if literals > maxGenerated {
		return fmt.Errorf("the formula would have %.3g literals, but the limit is %d", literals, maxGenerated)
	}
	return nil
}

type randomCommand struct {
	randomShape
	Clauses *uint32  `short:"m" long:"clauses" value-name:"M" description:"The number of clauses"`
	Ratio   *float64 `long:"ratio" value-name:"4.26" description:"The clauses for each variable, in place of their number"`
}

func (c *randomCommand) Run(context.Context) error {
	if (c.Clauses == nil) == (c.Ratio == nil) {
		return wrongCall("sooth cnf random", errors.New("expected either --clauses or --ratio"))
	}
	var clauses float64
	if c.Ratio != nil {
		clauses = math.Round(*c.Ratio * float64(c.Vars))
	} else {
		clauses = float64(*c.Clauses)
	}
	if err := c.check(clauses); err != nil {
		return wrongCall("sooth cnf random", err)
	}
	return dimacs.Write(os.Stdout, cnf.Random(int(c.Vars), int(clauses), int(c.Width), c.Seed))
}

type pigeonholeCommand struct {
	Pigeons *uint32 `long:"pigeons" value-name:"N" description:"The number of pigeons; the default is one more than will fit"`
	Args    struct {
		Holes uint32 `positional-arg-name:"HOLES"`
	} `positional-args:"yes" required:"yes"`
}

func (c *pigeonholeCommand) Run(context.Context) error {
	holes, pigeons := float64(c.Args.Holes), float64(c.Args.Holes)+1
	if c.Pigeons != nil {
		pigeons = float64(*c.Pigeons)
	}
	if err := checkSize(holes*pigeons*pigeons + holes + pigeons); err != nil {
		return wrongCall("sooth cnf pigeonhole", err)
	}
	return dimacs.Write(os.Stdout, cnf.Pigeonhole(int(pigeons), int(holes)))
}

// fileArgument is the input of a command that can stand in a pipe.
type fileArgument struct {
	limits
	Args struct {
		File string `positional-arg-name:"FILE" description:"The default is standard input"`
	} `positional-args:"yes"`
}

func (a fileArgument) readCNF(ctx context.Context) (*dimacs.Problem, error) {
	in, closeInput, err := openSource(a.Args.File)
	if err != nil {
		return nil, err
	}
	defer closeInput()
	if !in.isDIMACS {
		return nil, fmt.Errorf("%s is not DIMACS CNF", in.name)
	}
	return readCNF(ctx, in.source)
}

type classifyCommand struct{ fileArgument }

func (c *classifyCommand) Run(ctx context.Context) error {
	problem, err := c.readCNF(ctx)
	if err != nil {
		return err
	}
	names := ""
	for _, class := range tractable.Classify(competition.Compacted(problem).Formula) {
		names += string(class) + "\n"
	}
	_, err = fmt.Print(cmp.Or(names, "none\n"))
	return err
}

type simplifyCommand struct{ fileArgument }

func (c *simplifyCommand) Run(ctx context.Context) error {
	problem, err := c.readCNF(ctx)
	if err != nil {
		return err
	}
	p := competition.Compacted(problem)
	result := simplify.Run(ctx, p.Formula)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	var renamed cnf.Formula
	var lits []theory.Lit
	for _, clause := range result.Formula.All() {
		lits = lits[:0]
		for _, l := range clause {
			lits = append(lits, p.InFile(l))
		}
		renamed.Add(lits...)
	}
	return dimacs.Write(os.Stdout, &renamed)
}

type to3SATCommand struct{ fileArgument }

func (c *to3SATCommand) Run(ctx context.Context) error {
	problem, err := c.readCNF(ctx)
	if err != nil {
		return err
	}
	if problem.DeclaredVars <= uint64(problem.Formula.Vars()+competition.MaxUnusedVars) {
		problem.Formula.Declare(int(problem.DeclaredVars))
	}
	if problem.Formula.Vars()+problem.Formula.Size() > dimacs.MaxVariable {
		return fmt.Errorf("there is no room for fresh variables up to %d", dimacs.MaxVariable)
	}
	return dimacs.Write(os.Stdout, cnf.To3SAT(problem.Formula))
}

type phaseCommand struct {
	randomShape
	From    *float64 `long:"from" value-name:"RATIO" description:"The lowest ratio of clauses to variables; the default is well below the transition"`
	To      *float64 `long:"to" value-name:"RATIO" description:"The highest ratio; the default is well above it"`
	Points  uint16   `long:"points" value-name:"N" default:"31" description:"The number of ratios"`
	Samples uint16   `long:"samples" value-name:"N" default:"200" description:"The formulas at each ratio"`
	limits
}

func (c *phaseCommand) Run(ctx context.Context) (err error) {
	threshold := phase.Threshold(int(c.Width))
	e := phase.Experiment{
		Vars: int(c.Vars), Width: int(c.Width), Points: int(c.Points), Samples: int(c.Samples), Seed: c.Seed,
		From: *cmp.Or(c.From, new(math.Floor(0.45*threshold))), To: *cmp.Or(c.To, new(math.Round(1.7*threshold))),
	}
	if err := c.check(e.To * float64(c.Vars)); err != nil {
		return wrongCall("sooth cnf phase", err)
	}
	if !(0 <= e.From && e.From+0.001 <= e.To) || e.Points < 2 || e.Samples < 1 || e.Vars > competition.MaxUnusedVars {
		return wrongCall("sooth cnf phase", fmt.Errorf("expected 0 <= from < to, two or more points, a sample, and at most %d variables", competition.MaxUnusedVars))
	}
	var points []phase.Point
	if withProgress(ctx, func(ctx context.Context) { points, err = e.Run(ctx) }); err != nil {
		return err
	}
	return e.Plot(os.Stdout, points)
}
