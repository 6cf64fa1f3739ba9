package smtlib

import (
	"context"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

func list(items []string) string { return "(" + strings.Join(items, " ") + ")" }

func listOfLines(items []string) string {
	if len(items) == 0 {
		return "(\n)"
	}
	return "(\n  " + strings.Join(items, "\n  ") + "\n)"
}

// require fails unless the last check gave the result. Clients recognise the
// words of missing, which are z3's.
func (in *Interpreter) require(result sooth.Result, missing error) {
	switch {
	case !in.last.checked:
		in.failAt(in.command, "%w: there has been no check since the assertions changed", missing)
	case in.last.result != result:
		in.failAt(in.command, "%w: the last check answered %v", missing, in.last.result)
	}
}

func (in *Interpreter) model() *sooth.Model {
	if candidate, err := in.solver.Candidate(); err == nil && in.last.checked && in.last.result == sooth.Unknown {
		return candidate.WithContext(in.ctx)
	}
	in.require(sooth.Sat, sooth.ErrNoModel)
	model, err := in.solver.Model()
	in.check(in.command, err)
	return model.WithContext(in.ctx)
}

func (in *Interpreter) value(model *sooth.Model, t sooth.Term) string {
	value := in.expand(in.command, func(ctx context.Context) sooth.Term { return model.WithContext(ctx).Eval(t) })
	in.remember(value)
	text := value.String()
	in.spend(len(text))
	return text
}

func (in *Interpreter) pair(text string, model *sooth.Model, t sooth.Term) string {
	return "(" + text + " " + in.value(model, t) + ")"
}

// eval is z3's get-value for one term.
func (in *Interpreter) eval() {
	model := in.wantedModel()
	in.elements = in.last.elements
	defer func() { in.elements = nil }()
	in.reply(in.value(model, in.termWithOptions()))
}

func (in *Interpreter) simplify() {
	in.check(in.command, in.exhausted.reason) // a definition may be missing
	in.reply(in.simplified(in.termWithOptions(), in.command).String())
}

// termWithOptions reads the rest of a command: a term, and options that only z3 needs.
func (in *Interpreter) termWithOptions() sooth.Term {
	t := in.nextTerm()
	for in.more() {
		if in.scanner.Kind != scan.Keyword {
			in.failExpecting("an option or " + aClosing)
		}
		if !in.more() {
			break
		}
		in.skipValue()
	}
	return t
}

func (in *Interpreter) getValue() {
	in.expect(scan.Open, "a list of terms")
	model := in.wantedModel()
	in.elements = in.last.elements
	defer func() { in.elements = nil }()
	var pairs []string
	for in.more() {
		term, text := in.termAsWritten()
		pairs = append(pairs, in.pair(text, model, term))
	}
	in.close()
	in.reply(list(pairs))
}

// wantedModel serves clients that never set :produce-models, as z3 lets them.
func (in *Interpreter) wantedModel() *sooth.Model {
	if in.settings.modelsOff {
		in.failAt(in.command, "%w: :produce-models is false", sooth.ErrNoModel)
	}
	return in.model()
}

func (in *Interpreter) getModel() {
	in.close()
	in.printModel(in.wantedModel())
}

func (in *Interpreter) printModel(model *sooth.Model) {
	var definitions []string
	for g := range in.visible(declared) {
		f, isConstant := g.term.Func()
		if !isConstant {
			f = g.callee.function
		}
		definition, err := model.Definition(f)
		if isRefusal(err) { // it has a sort of a theory that the solver lacks
			continue
		}
		in.check(in.command, err)
		in.spend(len(definition))
		definitions = append(definitions, in.withOwnName(definition, f, g.name))
		if mayHoldElements(f.Range()) || slices.ContainsFunc(f.Domain(), mayHoldElements) {
			if table, err := model.Func(f); !isRefusal(err) {
				in.check(in.command, err)
				in.rememberTable(table)
			}
		}
	}
	in.reply(listOfLines(definitions))
}

// withOwnName restores the name in a definition, and in its recursive calls. The printer
// avoids the names of operators, which this logic may have left free, and has no escapes.
func (in *Interpreter) withOwnName(definition string, f sooth.Func, name scan.Name) string {
	command, rest, _ := strings.Cut(definition, " ")
	own, printed := in.symbolText(f.Name()), f.String()
	if operatorOf(name) != operator.Invalid {
		printed, _, _ = strings.Cut(rest, " ")
	}
	if own == printed {
		return definition
	}
	if command == "(define-fun-rec" {
		rest = strings.ReplaceAll(rest, "("+printed+" ", "("+own+" ")
	}
	return command + " " + own + strings.TrimPrefix(rest, printed)
}

func (in *Interpreter) getAssignment() {
	in.close()
	model := in.model()
	var pairs []string
	for g := range in.visible(labelled) {
		if g.term.Sort() == sooth.BoolSort() {
			pairs = append(pairs, in.pair(in.symbolText(in.names.Text(g.name)), model, g.term))
		}
	}
	in.reply(list(pairs))
}

func (in *Interpreter) getAssertions() {
	in.close()
	if !in.settings.assertions {
		in.failAt(in.command, "assertions are not kept unless :produce-assertions is true")
	}
	in.reply(list(in.assertions))
}

// core settles for the smallest core so far if minimising runs out of time.
func (in *Interpreter) core() sooth.Core {
	in.require(sooth.Unsat, sooth.ErrNoCore)
	if in.last.front.isComplete {
		in.failAt(in.command, "%w: %w", sooth.ErrNoCore, errEndOfFront)
	}
	if in.settings.minimalCores {
		in.search(in.timeout, func(ctx context.Context) { _, _ = in.solver.MinimalCore(ctx) })
	}
	core, err := in.solver.Core()
	in.check(in.command, err)
	return core
}

func (in *Interpreter) getUnsatCore() {
	in.close()
	withAssumptions := in.last.assumedInCore || in.options.LikeZ3 && len(in.last.assumptions) > 0
	if !in.settings.cores && (!withAssumptions || in.hasLabels) {
		in.failAt(in.command, "%w: :produce-unsat-cores is false", sooth.ErrNoCore)
	}
	core := in.core()
	items := slices.Clone(core.Names)
	for i, name := range items {
		items[i] = in.symbolText(name)
	}
	if withAssumptions {
		items = append(items, in.asWritten(core.Assumptions)...)
	}
	in.reply(list(items))
}

func (in *Interpreter) getUnsatAssumptions() {
	in.close()
	in.reply(list(in.asWritten(in.core().Assumptions)))
}

// getUnsatModelInterpolant is Yices' query for a consequence of the assertions that
// the assumed values make false. It rules out just the values in the core.
func (in *Interpreter) getUnsatModelInterpolant() {
	in.close()
	switch texts := in.asWritten(in.core().Assumptions); len(texts) {
	case 0:
		in.reply("false")
	case 1:
		in.reply(list([]string{"not", texts[0]}))
	default:
		in.reply(list([]string{"not", list(append([]string{"and"}, texts...))}))
	}
}

// asWritten returns the texts of some assumptions of the last check.
func (in *Interpreter) asWritten(terms []sooth.Term) (texts []string) {
	wanted := make(map[sooth.Term]bool, len(terms))
	for _, term := range terms {
		wanted[term] = true
	}
	for _, a := range in.last.assumptions {
		if wanted[a.term] {
			texts = append(texts, a.text)
			delete(wanted, a.term)
		}
	}
	return texts
}
