package printer

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

func (p *Printer) variable(x term.ID) string {
	number := p.terms.VariableNumber(x)
	if p.variables[number] == "" {
		p.variables[number] = p.freshLocal("?x" + strconv.Itoa(number))
	}
	return p.variables[number]
}

func (p *Printer) sortedVariables(variables []term.ID) string {
	declarations := make([]string, len(variables))
	for at, x := range variables {
		declarations[at] = "(" + p.variable(x) + " " + p.Sort(p.terms.Sort(x)) + ")"
	}
	return "(" + strings.Join(declarations, " ") + ")"
}

// parentsInScope counts the occurrences of the terms with variables, outside any further quantifier.
func (p *Printer) parentsInScope(roots []term.ID) map[term.ID]int {
	parents := map[term.ID]int{}
	for stack := slices.Clone(roots); len(stack) > 0; {
		id := flat.Pop(&stack).Positive()
		if !p.terms.HasVariable(id) {
			continue
		}
		if parents[id]++; parents[id] == 1 && p.terms.Kind(id) != term.Forall {
			stack = append(stack, p.terms.Args(id)...)
		}
	}
	return parents
}

// writeQuantifier shares anew the terms with variables, which it may bind again.
func (p *Printer) writeQuantifier(text *strings.Builder, x term.ID) {
	q, hidden := p.terms.Quantifier(x), map[term.ID]string{}
	parents := p.parentsInScope([]term.ID{q.Body})
	for _, id := range slices.Concat(slices.Collect(maps.Keys(parents)), slices.Collect(maps.Keys(p.parentsInScope(q.Hints)))) {
		if name, isBound := p.bound[id]; isBound {
			hidden[id] = name
			delete(p.bound, id)
		}
	}
	keyword, hasAttributes := "(forall ", len(q.Hints) > 0 || q.Weight > 0 || q.Name != ""
	if x.Negated() {
		keyword, q.Body = "(exists ", q.Body.Not()
	}
	if text.WriteString(keyword + p.sortedVariables(q.Variables) + " "); hasAttributes {
		text.WriteString("(! ")
	}
	if p.writeWithLets(text, q.Body, p.worthNaming(parents, repeatedTermSize)); hasAttributes {
		p.writeAttributes(text, q)
		text.WriteString(")")
	}
	text.WriteString(")")
	maps.Copy(p.bound, hidden)
}

func (p *Printer) writeAttributes(text *strings.Builder, q term.Quantifier) {
	for _, hint := range q.Hints {
		before, after := " :no-pattern ", ""
		if p.terms.Kind(hint) == term.Pattern {
			before, after = " :pattern (", ")"
		}
		for _, x := range p.terms.Args(hint) {
			text.WriteString(before)
			p.writeWithLets(text, x, p.worthNaming(p.parentsInScope([]term.ID{x}), repeatedValueSize))
			before = " "
		}
		text.WriteString(after)
	}
	if q.Weight > 0 {
		text.WriteString(" :weight " + strconv.Itoa(q.Weight+1))
	}
	if q.Name != "" {
		text.WriteString(" :qid " + Symbol(q.Name))
	}
}
