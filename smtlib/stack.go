package smtlib

import (
	"math"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// A level is one scope of the solver. It stands for all that one push opened,
// of which only the innermost can hold anything.
type level struct {
	count                int64
	start                mark
	assertions, goals    int
	hasLabels, isForeign bool
}

func (in *Interpreter) assert() {
	s, known := in.scanner, len(in.globals)
	s.Next()
	at := s.Position()
	if in.settings.assertions {
		s.Keep()
	}
	formula := in.converted(in.term(), sooth.BoolSort(), "the assertion", at)
	text := ""
	if in.settings.assertions {
		text = s.Kept()
	}
	in.close()
	in.last = outcome{}
	isLabelled := len(in.globals) > known && in.globals[len(in.globals)-1].term == formula
	if isLabelled && in.settings.cores {
		in.check(at, in.solver.AssertNamed(in.names.Text(in.globals[len(in.globals)-1].name), formula))
	} else {
		in.check(at, in.solver.Assert(formula))
		in.hasLabels = in.hasLabels || isLabelled
	}
	if in.settings.assertions {
		in.assertions = append(in.assertions, text)
	}
}

// levelCount reads the rest of a push or pop. Most solvers let 1 be left out.
func (in *Interpreter) levelCount() int64 {
	if in.scanner.Next() == scan.Close {
		return 1
	}
	count := in.count("a number of levels")
	in.close()
	return count
}

func (in *Interpreter) push() {
	count := in.levelCount()
	if count > math.MaxInt64-in.depth {
		in.failAt(in.command, "too many levels")
	}
	in.openLevels(count)
}

func (in *Interpreter) openLevels(count int64) {
	if count == 0 {
		return
	}
	in.solver.Push()
	in.levels = append(in.levels, level{count, in.mark(), len(in.assertions), len(in.goals), in.hasLabels, in.isForeign})
	in.depth += count
	in.last = outcome{}
}

func (in *Interpreter) pop() {
	count := in.levelCount()
	if count > in.depth {
		in.failAt(in.command, "cannot pop %d, as the number of open levels is %d", count, in.depth)
	}
	in.closeLevelsTo(in.depth - count)
}

func (in *Interpreter) closeLevelsTo(depth int64) {
	for in.depth > depth {
		top := in.levels[len(in.levels)-1]
		in.levels, in.assertions = in.levels[:len(in.levels)-1], in.assertions[:top.assertions]
		in.goals, in.hasLabels = in.goals[:top.goals], top.hasLabels
		in.isForeign = top.isForeign || in.isForeign && in.settings.globalDeclarations
		in.depth -= top.count
		if in.exhausted.depth > in.depth {
			in.exhausted = exhaustion{}
		}
		in.last = outcome{}
		if in.settings.globalDeclarations && (len(in.globals) > top.start.globals || len(in.sorts) > top.start.sorts) {
			_ = in.solver.Pop() // each level has its scope
		} else {
			in.forgetTo(top.start)
			_ = in.solver.Discard()
		}
	}
	in.restoreAxioms()
	in.openLevels(depth - in.depth)
}

func (in *Interpreter) forgetAssertions() {
	in.assertions, in.goals, in.hasLabels, in.last = nil, nil, false, outcome{}
}

func (in *Interpreter) resetAssertions() {
	in.close()
	in.closeLevelsTo(0)
	in.forgetAssertions()
	switch {
	case in.settings.globalDeclarations:
		in.solver.ResetAssertions()
	case in.options.LikeZ3:
		in.solver.ResetAssertions()
		in.inherited = in.mark()
	default:
		in.forgetTo(mark{names: len(builtins)})
		in.solver, in.exhausted, in.axioms = &sooth.Solver{Options: in.solver.Options}, exhaustion{}, nil
	}
	for _, a := range in.axioms {
		_ = in.solver.Assert(a.formula) // as it was before
	}
}
