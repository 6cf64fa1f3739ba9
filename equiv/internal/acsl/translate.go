package acsl

import (
	"errors"
	"fmt"
	"strings"

	"github.com/alecthomas/participle/v2"
)

// maxLength bounds a clause, and with it the depth of the parser.
const maxLength = 4000

// An Error is a fault in a clause.
type Error struct {
	Offset  int
	Message string
}

// A translator keeps the first fault that it meets.
type translator struct {
	fault *Error
}

func (t *translator) refuse(what string) string {
	if t.fault == nil {
		t.fault = &Error{Message: what + " is not supported"}
	}
	return ""
}

func parse[Root predicate | locations](parser *participle.Parser[Root], text string) (*Root, *Error) {
	if len(text) > maxLength {
		return nil, &Error{Message: "the clause is too long"}
	}
	root, err := parser.ParseString("", text)
	if fault := participle.Error(nil); errors.As(err, &fault) {
		message, _, _ := strings.Cut(fault.Message(), " (expected")
		return nil, &Error{fault.Position().Offset, message}
	}
	return root, nil
}

// Predicate returns an expression that is true where a predicate is.
func Predicate(text string) (string, *Error) {
	p, fault := parse(predicateParser(), text)
	if fault != nil {
		return "", fault
	}
	var t translator
	code := t.predicate(p)
	return code, t.fault
}

// Locations returns an expression that clears the locations of an assigns clause, or "" if there are none.
func Locations(text string) (string, *Error) {
	l, fault := parse(locationsParser(), text)
	if fault != nil {
		return "", fault
	}
	var t translator
	var calls []string
	for _, location := range l.List {
		first, count := t.elements(location)
		calls = append(calls, fmt.Sprintf("__builtin_memset(&(%s), 0, %s * sizeof(%[1]s))", first, count))
	}
	return strings.Join(calls, ", "), t.fault
}

func (t *translator) predicate(p *predicate) string {
	code := t.implication(p.Sides[0].Parts)
	for _, side := range p.Sides[1:] {
		code = fmt.Sprintf("!(%s) == !(%s)", code, t.implication(side.Parts))
	}
	if p.Then != nil {
		return fmt.Sprintf("(%s) ? (%s) : (%s)", code, t.predicate(p.Then), t.predicate(p.Else))
	}
	return code
}

func (t *translator) implication(parts []*connection) string {
	code := ""
	for c := parts[0]; c != nil; c = c.Rest {
		code += t.chain(c.First) + " " + c.Operator + " "
	}
	if len(parts) > 1 {
		return fmt.Sprintf("!(%s) || (%s)", code, t.implication(parts[1:]))
	}
	return code
}

func (t *translator) chain(c *chain) string {
	left, comparisons := t.term(c.First), []string{}
	for _, l := range c.Links {
		right := t.term(l.Term)
		left, comparisons = right, append(comparisons, left+" "+l.Operator+" "+right)
	}
	if len(comparisons) == 0 {
		return left
	}
	return "(" + strings.Join(comparisons, " && ") + ")"
}

func (t *translator) term(x *term) string {
	code := strings.Join(x.Prefixes, " ") + " " + t.primary(x.Primary)
	for _, s := range x.Suffixes {
		switch {
		case s.Index != nil:
			code += "[" + t.single(s.Index) + "]"
		case s.Type != nil:
			code += "(" + strings.Join(s.Type, " ") + ")"
		case s.Arguments != nil:
			var arguments []string
			for _, argument := range s.Arguments {
				arguments = append(arguments, t.predicate(argument))
			}
			code += "(" + strings.Join(arguments, ", ") + ")"
		default:
			code += strings.Join(s.Selector, "")
		}
	}
	if x.Rest != nil {
		code += " " + x.Operator + " " + t.term(x.Rest)
	}
	return code
}

func (t *translator) single(s *span) string {
	if s.Last != nil {
		return t.refuse("a range in this place")
	}
	return t.predicate(s.First)
}

func (t *translator) primary(p *primary) string {
	switch {
	case p.Quantifier != nil:
		return t.quantifier(p.Quantifier)
	case p.Builtin == `\separated`:
		return t.separated(p.Pointers)
	case p.Builtin != "" && len(p.Pointers) == 1:
		first, count := t.pointers(p.Pointers[0])
		return fmt.Sprintf("(%s == 0 || %s != 0)", count, first.base)
	case p.Builtin != "":
		return t.refuse(p.Builtin + " of several sets")
	case p.Cast != nil:
		return "(" + strings.Join(p.Type, " ") + ")" + t.primary(p.Cast)
	case p.Type != nil:
		return "(" + strings.Join(p.Type, " ") + ")"
	case p.Group != nil:
		return "(" + t.single(p.Group) + ")"
	}
	if constant, ok := strings.CutPrefix(p.Token, `\`); ok {
		return map[string]string{"true": "1", "false": "0", "null": "((void *)0)"}[constant]
	}
	return p.Token
}

// quantifier writes a loop over the range.
func (t *translator) quantifier(q *quantifier) string {
	lower, upper := q.Range[0], q.Range[1]
	if strings.TrimSpace(t.term(lower.Term)) != q.Name || lower.Operator[0] != '<' || upper.Operator[0] != '<' ||
		(q.Kind == `\forall`) != (q.Joint == "==>") {
		return t.refuse("a quantifier that does not start with a range such as 0 <= i < n")
	}
	first, negation, body := "("+t.term(q.Low)+")", "", t.predicate(q.Body)
	if lower.Operator == "<" {
		first += " + 1"
	}
	if q.Kind == `\forall` {
		negation = "!"
	} else if q.Body.hasWeakOperator() {
		return t.refuse(`an operator weaker than && in \exists, without parentheses,`)
	}
	if q.Body.Then != nil || len(q.Body.Sides) > 1 {
		return t.refuse("?: or <==> in a quantifier, without parentheses,")
	}
	return fmt.Sprintf("(%[1]s({ _Bool __found = 0; for (long %[2]s = %[3]s; %[2]s %[4]s (%[5]s); %[2]s++) __found = __found || %[1]s(%[6]s); __found; }))",
		negation, q.Name, first, upper.Operator, t.term(upper.Term), body)
}

func (p *predicate) hasWeakOperator() bool {
	for c := p.Sides[0].Parts[0]; c != nil; c = c.Rest {
		if c.Operator == "||" {
			return true
		}
	}
	return len(p.Sides[0].Parts) > 1
}

func (t *translator) count(s *span) string {
	return fmt.Sprintf("((%[1]s) <= (%[2]s) ? (%[2]s) - (%[1]s) + 1 : 0)", t.predicate(s.First), t.predicate(s.Last))
}

// An address is an element of what a pointer points to.
type address struct {
	base, index string
}

// pointers reads p or p + (i .. j).
func (t *translator) pointers(x *term) (first address, count string) {
	if r := x.Rest; x.Operator == "+" && r.Rest == nil && r.Prefixes == nil && r.Suffixes == nil && r.Primary.Group != nil && r.Primary.Group.Last != nil {
		base := term{Prefixes: x.Prefixes, Primary: x.Primary, Suffixes: x.Suffixes}
		return address{"(" + t.term(&base) + ")", "(" + t.predicate(r.Primary.Group.First) + ")"}, t.count(r.Primary.Group)
	}
	if len(x.Prefixes) == 1 && x.Prefixes[0] == "&" && x.Rest == nil {
		element, count := t.elements(&term{Primary: x.Primary, Suffixes: x.Suffixes})
		return address{"(&" + element + ")", "0"}, count
	}
	return address{"(" + t.term(x) + ")", "0"}, "1"
}

// elements reads an lvalue or p[i .. j].
func (t *translator) elements(x *term) (first, count string) {
	if n := len(x.Suffixes) - 1; n >= 0 && x.Prefixes == nil && x.Rest == nil && x.Suffixes[n].Index != nil && x.Suffixes[n].Index.Last != nil {
		index := x.Suffixes[n].Index
		return t.term(&term{Primary: x.Primary, Suffixes: x.Suffixes[:n]}) + "[" + t.predicate(index.First) + "]", t.count(index)
	}
	return t.term(x), "1"
}

func (t *translator) separated(sets []*term) string {
	code := "(1"
	for i, x := range sets {
		for _, y := range sets[:i] {
			p, m := t.pointers(x)
			q, n := t.pointers(y)
			code += fmt.Sprintf(" && (%s == 0 || %s == 0 || %s || %s)", m, n, p.endsBefore(m, q), q.endsBefore(n, p))
		}
	}
	return code + ")"
}

func (a address) endsBefore(count string, b address) string {
	return fmt.Sprintf("(unsigned long)%[1]s + (%[2]s + %[3]s) * sizeof *%[1]s <= (unsigned long)%[4]s + %[5]s * sizeof *%[4]s",
		a.base, a.index, count, b.base, b.index)
}
