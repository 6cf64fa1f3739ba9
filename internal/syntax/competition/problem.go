// Package competition reads DIMACS files for the commands, and answers as the
// SAT competition and the MaxSAT Evaluation ask.
package competition

import (
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/dimacs"
	"github.com/sooth-smt/sooth/theory"
)

// MaxUnusedVars is how many variables that occur in no clause are still given
// room in the solver, or a value in the answer.
const MaxUnusedVars = 1 << 20

// A Problem is a DIMACS file, renumbered if its variables are sparse.
type Problem struct {
	*dimacs.Problem
	Original []theory.Var // the file's name for each variable, or nil if the same
}

// Read prints the warnings, and words an error with the file's name.
func Read(name string, text io.Reader, warnings io.Writer) (*dimacs.Problem, error) {
	problem, err := dimacs.Read(text)
	if errors.As(err, new(*dimacs.Error)) {
		return nil, fmt.Errorf("%s:%w", name, err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for _, warning := range problem.Warnings {
		fmt.Fprintf(warnings, "sooth: %s:%d:%d: warning: %s\n", name, warning.Line, warning.Column, warning.Message)
	}
	return problem, nil
}

// Compacted renumbers the variables if they are sparse.
func Compacted(problem *dimacs.Problem) Problem {
	p := Problem{Problem: problem}
	if p.Formula.Vars() > p.Formula.Size()+MaxUnusedVars {
		p.Formula, p.Original = p.Formula.Compact()
	}
	return p
}

// InFile gives a literal the file's name for its variable.
func (p Problem) InFile(l theory.Lit) theory.Lit {
	if p.Original == nil {
		return l
	}
	return p.Original[l.Var()].Pos() | l&1
}

// literals yields the true literals of a model as the file would write them.
func (p Problem) literals(model cnf.Model) iter.Seq[theory.Lit] {
	vars := len(model)
	if p.Original == nil && p.DeclaredVars <= uint64(vars+MaxUnusedVars) {
		vars = max(vars, int(p.DeclaredVars))
	}
	return func(yield func(theory.Lit) bool) {
		for v := range theory.Var(vars) {
			l := v.Pos()
			if !model.Holds(l) {
				l = v.Neg()
			}
			if !yield(p.InFile(l)) {
				return
			}
		}
	}
}
