package printer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A Script is a stack of assertions.
type Script struct {
	Assertions []term.ID
	Names      map[int]string // by position in Assertions
	Pushes     []int          // the number of assertions before each push
	Refused    bool           // whether some assertion is missing
	Mentioned  []term.ID      // further terms, whose symbols and sorts are to be declared
}

// Script returns the commands that declare, assert and check a script.
func (p *Printer) Script(script Script) string {
	var text strings.Builder
	p.isScript = true
	funcs, shared := p.survey(script.Assertions)
	names := map[int]string{}
	for i := range script.Assertions {
		if name, ok := script.Names[i]; ok {
			names[i] = p.fresh(name)
		}
	}
	others, _ := p.survey(script.Mentioned)
	for _, f := range slices.Compact(slices.Sorted(slices.Values(append(funcs, others...)))) {
		p.writeDeclaration(&text, f)
	}
	var walk term.Walk
	for _, id := range walk.Order(p.terms, func(term.ID) bool { return true }, script.Mentioned...) {
		p.Sort(p.terms.Sort(id))
	}
	for _, id := range shared {
		name := p.letName()
		fmt.Fprintf(&text, "(define-fun %s () %s ", name, p.Sort(p.terms.Sort(id)))
		p.write(&text, id)
		text.WriteString(")\n")
		p.bound[id] = name
	}
	pushes := script.Pushes
	for i, id := range script.Assertions {
		for ; len(pushes) > 0 && pushes[0] == i; pushes = pushes[1:] {
			text.WriteString("(push 1)\n")
		}
		p.writeAssertion(&text, id, names[i])
	}
	text.WriteString(strings.Repeat("(push 1)\n", len(pushes)))

	header := "(set-logic ALL)\n"
	if len(names) > 0 {
		header = "(set-option :produce-unsat-cores true)\n" + header
	}
	if script.Refused {
		header = "; An assertion was refused and is missing, so only unsat is conclusive.\n" + header
	}
	datatypes := p.datatypeDeclarations() // whose fields may have further sorts
	return header + strings.Join(p.sortDeclarations, "") + datatypes + text.String() + "(check-sat)\n"
}

func (p *Printer) writeDeclaration(text *strings.Builder, f term.Func) {
	signature := p.terms.Signature(f)
	domain := make([]string, len(signature.Domain))
	for i, sort := range signature.Domain {
		domain[i] = p.Sort(sort)
	}
	fmt.Fprintf(text, "(declare-fun %s (%s) %s)\n", p.function(f), strings.Join(domain, " "), p.Sort(signature.Range))
}

func (p *Printer) writeAssertion(text *strings.Builder, id term.ID, name string) {
	before, after := "(assert ", ")\n"
	if name != "" {
		before, after = "(assert (! ", " :named "+name+"))\n"
	}
	text.WriteString(before)
	p.write(text, id)
	text.WriteString(after)
}

// Definition returns the define-fun of a function.
func (p *Printer) Definition(f term.Func, value model.Function) string {
	if value.Variables != nil {
		return p.macro(f, value)
	}
	signature := p.terms.Signature(f)
	names, params := p.parameterNames(len(signature.Domain), value), make([]string, len(signature.Domain))
	for i, sort := range signature.Domain {
		params[i] = list(names[i], p.Sort(sort))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "(define-fun %s (%s) %s ", p.function(f), strings.Join(params, " "), p.Sort(signature.Range))
	for _, point := range value.Points {
		tests := make([]string, len(point.Args))
		for i, arg := range point.Args {
			tests[i] = list("=", names[i], p.Term(arg))
		}
		condition := strings.Join(tests, " ")
		if len(tests) > 1 {
			condition = "(and " + condition + ")"
		}
		fmt.Fprintf(&text, "(ite %s %s ", condition, p.Term(point.Result))
	}
	return text.String() + p.Term(value.Otherwise) + strings.Repeat(")", len(value.Points)+1)
}

// parameterNames returns x!0, x!1 and so on, but for the names of constructors in a table.
func (p *Printer) parameterNames(count int, table model.Function) (names []string) {
	if count > 0 && p.terms.Seen()&term.HasDatatype != 0 {
		values := []term.ID{table.Otherwise}
		for _, point := range table.Points {
			values = append(append(values, point.Args...), point.Result)
		}
		p.survey(values)
	}
	for i := 0; len(names) < count; i++ {
		if name := fmt.Sprintf("x!%d", i); !p.members[name] {
			names = append(names, name)
		}
	}
	return names
}

func (p *Printer) macro(f term.Func, value model.Function) string {
	name, command := p.function(f), "define-fun"
	if called, _ := p.survey([]term.ID{value.Otherwise}); slices.Contains(called, f) {
		command = "define-fun-rec"
	}
	result := p.Sort(p.terms.Signature(f).Range)
	return "(" + command + " " + name + " " + p.sortedVariables(value.Variables) + " " + result + " " + p.Term(value.Otherwise) + ")"
}
