// Package randsmt makes seeded random SMT-LIB problems for tests, and shrinks
// those that fail. It imports no part of the solver.
package randsmt

import (
	"fmt"
	"slices"
	"strings"
)

// A Sort is Bool, Int, Real, a bit-vector sort, an array sort, a datatype or an
// uninterpreted sort. Within one problem, equal sorts are the same pointer.
type Sort struct {
	Text           string
	Index, Element *Sort     // nil unless it is an array sort
	Width          int       // 0 unless it is a bit-vector sort
	Variants       []Variant // nil unless it is a datatype
	Group          []*Sort   // the datatypes that are declared with it
}

// The built-in sorts.
var (
	Bool = &Sort{Text: "Bool"}
	Int  = &Sort{Text: "Int"}
	Real = &Sort{Text: "Real"}
)

// IsNumeric reports whether s is Int or Real.
func (s *Sort) IsNumeric() bool { return s == Int || s == Real }

// A Kind says how to read the head of an [Expr].
type Kind uint8

// The kinds.
const (
	Operator   Kind = iota // a name from an SMT-LIB theory
	Symbol                 // a declared constant or function
	Numeral                // a natural number in decimal
	ConstArray             // the head is empty
	Member                 // a constructor, a selector or a tester
	Quantifier             // the arguments are its body, and the constants that it binds
)

// An Expr is an immutable, well-sorted term. Subterms may be shared.
type Expr struct {
	Kind Kind
	Head string
	Sort *Sort
	Args []*Expr
}

func apply(operator string, sort *Sort, args ...*Expr) *Expr {
	return &Expr{Operator, operator, sort, args}
}

// Not returns the negation of a formula.
func Not(formula *Expr) *Expr { return apply("not", Bool, formula) }

func (e *Expr) with(args []*Expr) *Expr { return &Expr{e.Kind, e.Head, e.Sort, args} }

// String returns e in SMT-LIB syntax.
func (e *Expr) String() string { return string(e.appendTo(nil)) }

func (e *Expr) appendTo(text []byte) []byte {
	head := e.Head
	switch {
	case e.Kind == Quantifier:
		text = append(text, "("+head+" ("...)
		for _, x := range e.Args[1:] {
			text = append(text, "("+x.Head+" "+x.Sort.Text+")"...)
		}
		return append(e.Args[0].appendTo(append(text, ") "...)), ')')
	case e.Kind == ConstArray:
		head = "(as const " + e.Sort.Text + ")"
	case e.Kind == Numeral && e.Sort == Real:
		head += ".0"
	case e.Kind == Numeral && e.Sort.Width > 0:
		head = fmt.Sprintf("(_ bv%s %d)", head, e.Sort.Width)
	}
	if len(e.Args) == 0 {
		return append(text, head...)
	}
	text = append(append(text, '('), head...)
	for _, arg := range e.Args {
		text = arg.appendTo(append(text, ' '))
	}
	return append(text, ')')
}

// A Verb is what a command does.
type Verb uint8

// The verbs.
const (
	Assert      Verb = iota // takes one formula
	AssertNamed             // takes one formula
	Check                   // takes the assumptions
	Push
	Pop
)

// A Command is one step of a script.
type Command struct {
	Verb     Verb
	Formulas []*Expr
}

// A Script is a list of commands. Its declarations follow from its formulas.
type Script []Command

// Query returns the script that asserts the formulas and checks them.
func Query(formulas ...*Expr) Script {
	script := make(Script, 0, len(formulas)+1)
	for _, formula := range formulas {
		script = append(script, Command{Assert, []*Expr{formula}})
	}
	return append(script, Command{Verb: Check})
}

// String returns the script in SMT-LIB syntax, without set-logic.
func (s Script) String() string {
	var text strings.Builder
	text.WriteString(s.Declarations())
	for i, command := range s {
		switch {
		case command.Verb == Assert:
			fmt.Fprintf(&text, "(assert %v)\n", command.Formulas[0])
		case command.Verb == AssertNamed:
			fmt.Fprintf(&text, "(assert (! %v :named n%d))\n", command.Formulas[0], i)
		case command.Verb == Push:
			text.WriteString("(push 1)\n")
		case command.Verb == Pop:
			text.WriteString("(pop 1)\n")
		case len(command.Formulas) == 0:
			text.WriteString("(check-sat)\n")
		default:
			fmt.Fprintf(&text, "(check-sat-assuming (%s))\n", strings.Trim(fmt.Sprint(command.Formulas), "[]"))
		}
	}
	return text.String()
}

// Declarations returns the commands that declare what the script uses.
func (s Script) Declarations() string {
	d := declarations{seen: map[*Expr]bool{}}
	for _, command := range s {
		for _, formula := range command.Formulas {
			d.expr(formula)
		}
	}
	slices.Sort(d.sorts)
	slices.Sort(d.symbols)
	return strings.Join(slices.Compact(d.sorts), "") + d.datatypes + strings.Join(slices.Compact(d.symbols), "")
}

type declarations struct {
	seen           map[*Expr]bool
	sorts, symbols []string
	datatypes      string
}

func (d *declarations) expr(e *Expr) {
	if d.seen[e] {
		return
	}
	d.seen[e] = true
	for _, arg := range e.Args {
		d.expr(arg)
	}
	if e.Kind == Symbol || e.Kind == ConstArray || e.Kind == Member {
		d.sort(e.Sort)
	}
	if e.Kind == Symbol {
		domain := make([]string, len(e.Args))
		for i, arg := range e.Args {
			domain[i] = arg.Sort.Text
		}
		d.symbols = append(d.symbols, "(declare-fun "+e.Head+" ("+strings.Join(domain, " ")+") "+e.Sort.Text+")\n")
	}
}

func (d *declarations) sort(s *Sort) {
	switch {
	case s.Index != nil:
		d.sort(s.Index)
		d.sort(s.Element)
	case s.Group != nil && d.datatypes == "":
		d.datatypes = declareDatatypes(s.Group)
		for _, member := range s.Group {
			for _, v := range member.Variants {
				for _, field := range v.Fields {
					d.sort(field)
				}
			}
		}
	case s.Group == nil && s != Bool && !s.IsNumeric() && s.Width == 0:
		d.sorts = append(d.sorts, "(declare-sort "+s.Text+" 0)\n")
	}
}
