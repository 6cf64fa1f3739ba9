package syntax

import (
	_ "embed"
	"slices"
)

// header holds the macros and types of the standard headers.
//
//go:embed standard.h
var header string

type preprocessor struct {
	macros     map[string]*macro
	budget     int // tokens that macros may still give
	conditions []condition
	holds      func(*Tree) bool
	includes   []string
}

// A condition is an open #if.
type condition struct {
	pos   Position
	live  bool // the present branch is read
	spent bool // no later branch is
}

func (p *preprocessor) live() bool {
	return len(p.conditions) == 0 || p.conditions[len(p.conditions)-1].live
}

// read appends the preprocessed tokens of a file to out.
func (p *preprocessor) read(out []Token, s *scanner) []Token {
	text := make([]Token, 0, len(s.text)/3) // since the last directive
	for !s.done() {
		start := len(text)
		text = s.line(text)
		switch line := text[start:]; {
		case len(line) > 0 && line[0].Value == "#":
			out = p.expand(out, text[:start], 0)
			if len(line) > 1 {
				p.directive(line[1], line[2:])
			}
			text = text[:0]
		case !p.live():
			text = text[:start]
		}
	}
	if len(p.conditions) > 0 {
		Fail(p.conditions[0].pos, "#if without #endif")
	}
	return p.expand(slices.Grow(out, len(text)+1), text, 0)
}

func (p *preprocessor) directive(name Token, rest []Token) {
	switch name.Value {
	case "if", "ifdef", "ifndef":
		live := p.live() && p.test(name, rest)
		p.conditions = append(p.conditions, condition{name.Pos, live, live || !p.live()})
		return
	case "elif", "else", "endif":
		if len(p.conditions) == 0 {
			Fail(name.Pos, "#%s without #if", name.Value)
		}
		top := &p.conditions[len(p.conditions)-1]
		if name.Value == "endif" {
			p.conditions = p.conditions[:len(p.conditions)-1]
			return
		}
		top.live = !top.spent && (name.Value == "else" || p.test(name, rest))
		top.spent = top.spent || top.live
		return
	}
	if !p.live() {
		return
	}
	switch name.Value {
	case "define":
		p.define(name.Pos, rest)
	case "undef":
		if len(rest) > 0 {
			delete(p.macros, rest[0].Value)
		}
	case "include":
		if len(rest) > 0 && rest[0].Type == String {
			p.includes = append(p.includes, rest[0].Value)
		}
	case "pragma", "line", "warning":
	case "error":
		Fail(name.Pos, "#error %s", spell(rest))
	default:
		Unsupported(name.Pos, "#"+name.Value)
	}
}

// test evaluates the condition of a directive.
func (p *preprocessor) test(name Token, rest []Token) bool {
	if len(rest) == 0 {
		Fail(name.Pos, "expected a condition after #%s", name.Value)
	}
	if name.Value == "ifdef" || name.Value == "ifndef" {
		return (p.macros[rest[0].Value] != nil) == (name.Value == "ifdef")
	}
	var tokens []Token
	for i := 0; i < len(rest); i++ {
		t := rest[i]
		if t.Value == "defined" && i+1 < len(rest) {
			i++
			tested := rest[i].Value
			if tested == "(" && i+2 < len(rest) {
				tested, i = rest[i+1].Value, i+2
			}
			if t.Type, t.Value = Number, "0"; p.macros[tested] != nil {
				t.Value = "1"
			}
		}
		tokens = append(tokens, t)
	}
	tokens = p.expand(nil, tokens, 0)
	for i, t := range tokens {
		if t.Type == Ident || t.Type == painted {
			tokens[i].Type, tokens[i].Value = Number, "0"
		}
	}
	return p.holds(parseExpression(tokens, name.Pos).Tree())
}
