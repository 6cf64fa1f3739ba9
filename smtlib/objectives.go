package smtlib

import (
	"context"
	"math/big"
	"strings"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// A goal is one minimize, maximize or assert-soft. Soft assertions with the
// same label make one objective.
type goal struct {
	label     string
	direction int // 1 to maximise, -1 to minimise, 0 for a soft assertion
	term      sooth.Term
	weight    *big.Rat
}

func (g goal) objective() sooth.Objective {
	switch g.direction {
	case 1:
		return sooth.Maximize(g.term)
	case -1:
		return sooth.Minimize(g.term)
	}
	return sooth.Prefer(sooth.Soft{Formula: g.term, Weight: g.weight})
}

func (in *Interpreter) maximize()   { in.addGoal(1) }
func (in *Interpreter) minimize()   { in.addGoal(-1) }
func (in *Interpreter) assertSoft() { in.addGoal(0) }

func (in *Interpreter) addGoal(direction int) {
	s, g := in.scanner, goal{direction: direction}
	s.Next()
	at := s.Position()
	if g.term, g.label = in.termAsWritten(); direction == 0 {
		g.label = ""
	}
	in.check(at, g.objective().Err())
	for in.more() {
		switch attribute := string(s.Text()); {
		case attribute == ":id":
			g.label = in.symbolText(in.names.Text(in.symbol("a name")))
		case direction != 0:
			in.failExpecting(":id or " + aClosing)
		case attribute == ":weight" || attribute == ":dweight":
			g.weight = in.weight()
		default:
			in.failExpecting(":weight, :id or " + aClosing)
		}
	}
	in.goals, in.last = append(in.goals, g), outcome{}
}

func (in *Interpreter) weight() *big.Rat {
	if in.scanner.Next() == scan.Close {
		in.failExpecting("a weight")
	}
	at := in.scanner.Position()
	weight, ok := in.term().Number()
	if !ok {
		in.failAt(at, "the weight is not a number")
	}
	return weight
}

// objectives returns the objectives in order of first appearance, each with
// its first goal.
func (in *Interpreter) objectives() (objectives []sooth.Objective, firsts []goal) {
	softs := map[string][]sooth.Soft{}
	for _, g := range in.goals {
		if g.direction != 0 || softs[g.label] == nil {
			firsts = append(firsts, g)
		}
		if g.direction == 0 {
			softs[g.label] = append(softs[g.label], sooth.Soft{Formula: g.term, Weight: g.weight})
		}
	}
	for _, g := range firsts {
		if g.direction == 0 {
			objectives = append(objectives, sooth.Prefer(softs[g.label]...))
		} else {
			objectives = append(objectives, g.objective())
		}
	}
	return objectives, firsts
}

// A priority says how several objectives rank.
type priority string

const (
	lexicographic priority = "lex"
	independent   priority = "box"
	pareto        priority = "pareto"
)

// optimize fills in the outcome of a check with objectives.
func (in *Interpreter) optimize(ctx context.Context, assumptions []sooth.Term, next *outcome) {
	switch objectives, _ := in.objectives(); {
	case in.settings.priority == independent:
		next.result, next.optima, next.reason = in.optimizeEach(ctx, objectives, assumptions)
	case in.settings.priority == pareto && len(objectives) > 1:
		in.nextPoint(ctx, assumptions, next)
	default:
		next.result, next.optima, next.reason = in.solver.Optimize(ctx, objectives, assumptions...)
	}
}

// optimizeEach takes each objective by itself. The model is that of the first.
func (in *Interpreter) optimizeEach(ctx context.Context, objectives []sooth.Objective, assumptions []sooth.Term) (sooth.Result, []sooth.Optimum, error) {
	optima := make([]sooth.Optimum, len(objectives))
	for i := len(objectives) - 1; i >= 0; i-- {
		result, found, err := in.solver.Optimize(ctx, objectives[i:i+1], assumptions...)
		if result != sooth.Sat {
			return result, nil, err
		}
		optima[i] = found[0]
	}
	return sooth.Sat, optima, nil
}

func (in *Interpreter) getObjectives() {
	in.close()
	in.require(sooth.Sat, sooth.ErrNoModel)
	var text strings.Builder
	_, firsts := in.objectives()
	for i, g := range firsts {
		text.WriteString(" (" + g.label + " " + in.optimumText(in.last.optima[i], g.direction > 0) + ")\n")
	}
	in.reply("(objectives\n" + text.String() + ")")
}

// optimumText spells an optimum as z3 does.
func (in *Interpreter) optimumText(optimum sooth.Optimum, isMaximum bool) string {
	value := optimum.Value
	switch {
	case value == nil && isMaximum:
		return "oo"
	case value == nil:
		return "(* (- 1) oo)"
	case optimum.Attained && value.IsInt():
		return in.solver.BigInt(value.Num()).String()
	case optimum.Attained:
		return in.solver.BigReal(value).String()
	case value.Sign() == 0 && isMaximum:
		return "(* (- 1) epsilon)"
	case value.Sign() == 0:
		return "epsilon"
	case isMaximum:
		return "(+ " + in.solver.BigReal(value).String() + " (* (- 1.0) epsilon))"
	}
	return "(+ " + in.solver.BigReal(value).String() + " epsilon)"
}
