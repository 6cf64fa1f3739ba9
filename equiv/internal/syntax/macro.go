package syntax

import (
	"slices"
	"strconv"
	"strings"
)

// Limits that keep a runaway macro from exhausting the machine: the tokens that
// any file may expand to, and how many more for each of its bytes.
const (
	maxExpansion     = 100_000
	expansionPerByte = 20
	maxNesting       = 1000
)

type macro struct {
	function bool
	params   []string
	body     []Token
	active   bool // it is being expanded, so its name stands for itself
}

// endOfMacro is the class of a marker that follows a macro's replacement, and
// painted that of a name that is never to be expanded.
const (
	endOfMacro = typeParen + 1 + iota
	painted
)

func (p *preprocessor) define(at Position, line []Token) {
	if len(line) == 0 || line[0].Type != Ident {
		Fail(at, "expected a name after #define")
	}
	name, m := line[0], &macro{body: slices.Clone(line[1:])}
	if len(m.body) > 0 && m.body[0].Value == "(" && m.body[0].Pos.Offset == name.Pos.Offset+len(name.Value) {
		end := slices.IndexFunc(m.body, func(t Token) bool { return t.Value == ")" })
		if end < 0 {
			Fail(name.Pos, "the parameters of macro %s are not closed", name.Value)
		}
		for _, t := range m.body[1:end] {
			switch {
			case t.Value == "...":
				m.params = append(m.params, "__VA_ARGS__")
			case t.Type == Ident:
				m.params = append(m.params, t.Value)
			case t.Value != ",":
				Fail(t.Pos, "expected a macro parameter, found %q", t.Value)
			}
		}
		m.function, m.body = true, m.body[end+1:]
	}
	p.macros[name.Value] = m
}

// expand appends to out the tokens with their macros replaced.
func (p *preprocessor) expand(out, tokens []Token, depth int) []Token {
	var pending []Token // a stack, which is read before the tokens
	next := func() (Token, bool) {
		for len(pending) > 0 {
			t := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if t.Type != endOfMacro {
				return t, true
			}
			p.macros[t.Value].active = false
		}
		if len(tokens) == 0 {
			return Token{}, false
		}
		t := tokens[0]
		tokens = tokens[1:]
		return t, true
	}
	for t, ok := next(); ok; t, ok = next() {
		m := p.macros[t.Value]
		if m == nil || t.Type != Ident {
			out = append(out, t)
			continue
		}
		if m.active {
			t.Type = painted
			out = append(out, t)
			continue
		}
		var args [][]Token
		if m.function {
			open, more := next()
			if !more || open.Value != "(" {
				if out = append(out, t); more {
					pending = append(pending, open)
				}
				continue
			}
			args = m.arguments(t, next)
		}
		body := p.substitute(m, t.Pos, args, depth)
		if p.budget -= len(body) + 1; p.budget < 0 || depth > maxNesting {
			Fail(t.Pos, "the expansion of macro %s is too large", t.Value)
		}
		slices.Reverse(body)
		m.active = true
		pending = append(append(pending, Token{Type: endOfMacro, Value: t.Value}), body...)
	}
	return out
}

// arguments reads the arguments of a call of m, up to its closing parenthesis.
func (m *macro) arguments(name Token, next func() (Token, bool)) [][]Token {
	variadic := slices.Contains(m.params, "__VA_ARGS__")
	args := [][]Token{nil}
	for depth := 0; ; {
		t, ok := next()
		switch {
		case !ok:
			Fail(name.Pos, "the arguments of macro %s are not closed", name.Value)
		case t.Value == "(":
			depth++
		case t.Value == ")" && depth > 0:
			depth--
		case t.Value == ")":
			if variadic && len(args) == len(m.params)-1 {
				args = append(args, nil)
			}
			if len(args) != max(1, len(m.params)) || len(m.params) == 0 && len(args[0]) > 0 {
				Fail(name.Pos, "macro %s takes %d arguments, not %d", name.Value, len(m.params), len(args))
			}
			return args
		case t.Value == "," && depth == 0 && (!variadic || len(args) < len(m.params)):
			args = append(args, nil)
			continue
		}
		args[len(args)-1] = append(args[len(args)-1], t)
	}
}

// substitute returns m's body with the arguments in place and # and ## applied.
func (p *preprocessor) substitute(m *macro, at Position, args [][]Token, depth int) []Token {
	var out []Token
	is := func(i int, value string) bool { return 0 <= i && i < len(m.body) && m.body[i].Value == value }
	joinable := false // the piece before a ## was not empty
	for i, t := range m.body {
		t.Pos = at
		piece := []Token{t}
		param := slices.Index(m.params, t.Value)
		switch {
		case t.Value == "##" || t.Value == "#" && m.function:
			continue
		case param < 0:
		case is(i-1, "#"):
			piece = []Token{{Type: String, Value: strconv.Quote(spell(args[param])), Pos: at}}
		case is(i-1, "##") || is(i+1, "##"):
			piece = args[param]
		default:
			piece = p.expand(nil, args[param], depth+1)
		}
		pasted := is(i-1, "##") && joinable
		joinable = pasted || len(piece) > 0
		switch last := len(out) - 1; {
		case !pasted:
		case out[last].Value == "," && len(piece) == 0:
			out, joinable = out[:last], false
		case out[last].Value != "," && len(piece) > 0:
			text := out[last].Value + piece[0].Value
			class, n := measure(text)
			if n != len(text) {
				Fail(at, "## makes %q, which is not a token", text)
			}
			out[last], piece = Token{Type: class, Value: text, Pos: at}, piece[1:]
		}
		out = append(out, piece...)
	}
	return out
}

// spell writes tokens with a space wherever the source has any.
func spell(tokens []Token) string {
	var text strings.Builder
	for i, t := range tokens {
		if i > 0 && t.Pos.Offset != tokens[i-1].Pos.Offset+len(tokens[i-1].Value) {
			text.WriteByte(' ')
		}
		text.WriteString(t.Value)
	}
	return text.String()
}
