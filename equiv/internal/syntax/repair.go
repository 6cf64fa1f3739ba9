package syntax

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"modernc.org/cc/v4"
)

// repair learns from one parse what the next needs, and reports whether there is anything.
func (r *reader) repair(f *File, fault *Error) bool {
	if fault == nil {
		return r.lendMacros(f, func(name string) bool { return f.ast.Macros[name] == nil && !declares(f.ast.Scope, name) })
	}
	if header, ok := strings.CutPrefix(fault.Message, "include file not found: "); ok {
		header = strings.Trim(header, `"<>`)
		if slices.Contains(r.missing, header) {
			return false
		}
		r.missing = append(r.missing, header)
		return true
	}
	if strings.HasPrefix(fault.Message, "macro expansion limit") {
		size := 0
		for _, text := range f.headers.texts {
			size += len(text)
		}
		const growth = 8 // the rest has not been read, and each try starts anew
		grown := size > max(len(r.text), r.size/growth)
		r.size = growth * size
		return grown
	}
	if r.lendMacros(f, func(name string) bool { return strings.HasPrefix(name, "PRI") }) {
		return true
	}
	name, _ := f.suspect(fault)
	typedef := "typedef struct " + Undeclared + " " + name + ";\n"
	if len(r.missing) == 0 && fault.Pos.Filename == r.name || name == "" || strings.Contains(r.repairs, typedef) {
		return false
	}
	r.repairs += typedef
	return true
}

// lendMacros defines the standard macros that a file uses without their headers.
func (r *reader) lendMacros(f *File, lacks func(name string) bool) (lent bool) {
	definitions := map[string]string{"assert": builtin("assert.h")}
	for line := range strings.Lines(builtin("standard.h")) {
		if name, operands := directive(line); name == "define" {
			definitions[operands[0]] = line
		}
	}
	for line := range strings.Lines(code(f.headers.texts[r.name])) {
		if name, _ := directive(line); name != "" && name != "define" {
			continue
		}
		for _, word := range Words(line) {
			if definition := definitions[word]; definition != "" {
				if delete(definitions, word); lacks(word) && !strings.Contains(r.repairs, definition) {
					r.repairs, lent = r.repairs+definition, true
				}
			}
		}
	}
	return lent
}

func declares(scope *cc.Scope, name string) bool {
	return scope.Nodes[name] != nil || slices.ContainsFunc(scope.Children, func(inner *cc.Scope) bool { return declares(inner, name) })
}

// suspect returns the name at or before a syntax error that stands where a type would, if there is one.
func (f *File) suspect(fault *Error) (string, Position) {
	lines := strings.Split(code(f.headers.texts[fault.Pos.Filename]), "\n")
	pos := fault.Pos
	if !strings.HasPrefix(fault.Message, "unexpected") || pos.Line > len(lines) || pos.Line < 1 {
		return "", pos
	}
	const notTypes = `auto break case char const continue default do double else enum extern float for goto if inline int long
		register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while`
	line, name := lines[pos.Line-1], ""
	// A name before another, or before stars at the start of a declaration or a cast, or in a cast of a name.
	declaration := regexp.MustCompile(`^\w+\s+[A-Za-z_]|^\w+\s*\*[\s*]*[A-Za-z_,)(]|^\w+\s*\)\s*\w|^\w+\s*$`)
	previous := ""
	for _, span := range regexp.MustCompile(`\b[A-Za-z_]\w*`).FindAllStringIndex(line, -1) {
		word, before := line[span[0]:span[1]], strings.TrimRight(line[:span[0]], " \t")
		starts := before == "" || strings.ContainsAny(before[len(before)-1:], "(,;{}") ||
			strings.HasSuffix(before, previous) && slices.Contains([]string{"const", "static", "extern", "inline", "typedef", "volatile"}, previous)
		if previous = word; span[0] < fault.Pos.Column && starts && declaration.MatchString(line[span[0]:]) &&
			!slices.Contains(strings.Fields(notTypes), word) && !f.isType(word) {
			name, pos.Column = word, span[0]+1
		}
	}
	return name, pos
}

// isType reports whether a name is known as a type or a macro, as far as a failed parse tells.
func (f *File) isType(name string) bool {
	if f.ast == nil {
		return false
	}
	return f.ast.Macros[name] != nil || slices.ContainsFunc(f.ast.Scope.Nodes[name], func(n cc.Node) bool {
		d, ok := n.(*cc.Declarator)
		return ok && d.IsTypename()
	})
}

// A Doubt is a conditional directive that tests a macro which a missing header might define.
type Doubt struct {
	Pos   Position
	Last  int // the line of its #endif
	Macro string
}

func (f *File) doubts() (doubts []Doubt) {
	if len(f.Missing) == 0 {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(f.headers.texts)) {
		doubts = append(doubts, f.doubtsIn(name)...)
	}
	return doubts
}

func (f *File) doubtsIn(file string) (doubts []Doubt) {
	type section struct {
		first   int
		tested  []string
		matters bool // it holds more than the system's #includes
	}
	var open []section
	lines := strings.Split(code(f.headers.texts[file]), "\n")
	for i := 0; i < len(lines); i++ {
		line, first := lines[i], i+1
		for ; strings.HasSuffix(line, `\`) && i+1 < len(lines); i++ {
			line += lines[i+1]
		}
		name, operands := directive(line)
		top := len(open) - 1
		switch {
		case strings.HasPrefix(name, "if"):
			if next, defined := directive(lines[min(i+1, len(lines)-1)]); file != f.Name && top < 0 && next == "define" && slices.Equal(operands, defined) {
				operands = nil // an include guard
			}
			open = append(open, section{first: first, tested: operands})
		case top < 0:
		case strings.HasPrefix(name, "el"):
			open[top].tested = append(open[top].tested, operands...)
		case name == "endif":
			s := open[top]
			if open = open[:top]; top > 0 && s.matters {
				open[top-1].matters = true
			}
			if at := slices.IndexFunc(s.tested, func(macro string) bool { return f.isOpen(macro, file, s.first) }); at >= 0 && s.matters {
				doubts = append(doubts, Doubt{Position{Filename: file, Line: s.first, Column: 1}, first, s.tested[at]})
			}
		case strings.TrimSpace(line) != "" && (name != "include" || !strings.Contains(line, "<")):
			open[top].matters = true
		}
	}
	return doubts
}

// isOpen reports whether no file that was read defines a macro before a line.
// Names with two underscores are the compiler's to define.
func (f *File) isOpen(macro, file string, line int) bool {
	if macro == "defined" || macro[0] <= '9' || strings.HasPrefix(macro, "__") {
		return false
	}
	m := f.ast.Macros[macro]
	return m == nil || At(m).Filename == file && At(m).Line > line
}
