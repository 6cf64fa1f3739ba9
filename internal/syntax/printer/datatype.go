package printer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

func (p *Printer) nameDatatype(s term.Sort) string {
	if p.datatypes = append(p.datatypes, s); p.isScript {
		return p.nameSort(s, nil)
	}
	return p.nameSort(s, p.sortParams[s])
}

// member returns the name of a constructor, a selector or a tester, as it heads a term.
func (p *Printer) member(f term.Func) string {
	signature := p.terms.Signature(f)
	owner := signature.Range
	if signature.Role != term.Constructs {
		owner = signature.Domain[0]
	}
	name := func(f term.Func) string {
		if p.isScript {
			p.Sort(owner) // so that it is declared
			return p.function(f)
		}
		return Symbol(p.terms.Signature(f).Name) // the instances of a datatype share their names
	}
	switch {
	case signature.Role == term.Tests:
		return "(_ is " + name(p.terms.Datatype(owner).Constructors[signature.Constructor].Func) + ")"
	case signature.Role == term.Constructs && !p.isScript && !settles(signature.Domain, p.sortParams[owner]):
		return "(as " + name(f) + " " + p.Sort(owner) + ")"
	}
	return name(f)
}

// settles reports whether each parameter has a field of its own, from which a reader can tell it.
func settles(fields, params []term.Sort) bool {
	if len(params) == 0 {
		return true
	}
	spare := map[term.Sort]int{}
	for _, field := range fields {
		spare[field]++
	}
	for _, param := range params {
		if spare[param]--; spare[param] < 0 {
			return false
		}
	}
	return true
}

// reserveMember keeps variables from hiding a constructor or selector, which outside scripts is never renamed.
func (p *Printer) reserveMember(f term.Func) { p.members[p.terms.Signature(f).Name] = true }

func (p *Printer) isTag(x term.ID) bool {
	return p.terms.Kind(x) == term.App && p.terms.Signature(p.terms.Func(x)).Role == term.Tag
}

// test spells an equation between a tag and an element as the tester that it was.
func (p *Printer) test(tag, element term.ID) piece {
	x := p.terms.Args(tag)[0]
	constructor := p.terms.Datatype(p.terms.Sort(x)).Constructors[p.terms.ElementNumber(element)]
	return piece{"(" + p.member(constructor.Tester) + " ", x}
}

// datatypeDeclarations keeps the order of their definitions. One command has all
// up to the last that those in it refer to.
func (p *Printer) datatypeDeclarations() string {
	t := p.terms
	for at := 0; at < len(p.datatypes); at++ {
		for _, part := range t.Parts(p.datatypes[at]) {
			p.Sort(part)
		}
	}
	order := func(s term.Sort) term.Func { return t.Datatype(s).Tag }
	slices.SortFunc(p.datatypes, func(a, b term.Sort) int { return cmp.Compare(order(a), order(b)) })
	var text strings.Builder
	for rest, size := p.datatypes, 1; len(rest) > 0; size++ {
		isLater := func(s term.Sort) bool { return t.IsDatatype(s) && order(s) > order(rest[size-1]) }
		if !t.Reaches(rest[:size], t.Parts, isLater) {
			p.writeDatatypes(&text, rest[:size])
			rest, size = rest[size:], 0
		}
	}
	return text.String()
}

func (p *Printer) writeDatatypes(text *strings.Builder, sorts []term.Sort) {
	var names, bodies []string
	for _, s := range sorts {
		var constructors []string
		for _, c := range p.terms.Datatype(s).Constructors {
			parts := []string{p.function(c.Func)}
			for _, selector := range c.Selectors {
				parts = append(parts, list(p.function(selector), p.Sort(p.terms.Signature(selector).Range)))
			}
			constructors = append(constructors, list(parts...))
		}
		names, bodies = append(names, list(p.Sort(s), "0")), append(bodies, list(constructors...))
	}
	text.WriteString(list("declare-datatypes", list(names...), list(bodies...)) + "\n")
}

func list(items ...string) string { return "(" + strings.Join(items, " ") + ")" }
