package syntax

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/acsl"
)

// AssumeFile is the name in the positions of [Config.Assume].
const AssumeFile = "<assumption>"

const clausePrefix = "__clause"

// A Clause is a requires or an assigns of a contract. It is parsed as the one statement of a
// function at the end of the file. The parser resolves no names, so those of parameters can wait.
type Clause struct {
	Pos     Position
	Text    string
	Assigns bool
	// First and Last are the lines of the head of the declaration that it belongs to.
	First, Last int
	// Expression is nil if there is a Fault, or if nothing is assigned.
	Expression cc.ExpressionNode
	Fault      *Error

	code string
}

// findClauses finds those of the user's files, and adds the assumptions.
func (r *reader) findClauses(f *File) (clauses []*Clause) {
	for _, name := range slices.Sorted(maps.Keys(f.headers.texts)) {
		clauses = append(clauses, clausesIn(name, f.headers.texts[name])...)
	}
	for _, text := range r.config.Assume {
		c := &Clause{Pos: Position{Filename: AssumeFile, Line: 1, Column: 1}, Text: text}
		c.translate(text, 0, len(text))
		clauses = append(clauses, c)
	}
	return clauses
}

func clausesIn(file, text string) (clauses []*Clause) {
	if !strings.Contains(text, "/*@") && !strings.Contains(text, "//@") {
		return nil
	}
	// What is left of the text is the annotations, in their places.
	plain, annotations := code(text), []byte(regexp.MustCompile(`[^\n]`).ReplaceAllStringFunc(text, func(s string) string { return strings.Repeat(" ", len(s)) }))
	for start, passage := range passages(text) {
		if strings.HasPrefix(passage[1:], "*@") || strings.HasPrefix(passage[1:], "/@") {
			inner := strings.TrimSuffix(passage[3:], "*/") + "\n"
			copy(annotations[start+3:], strings.ReplaceAll(withoutLineComments(inner)[:len(inner)-1], "@", " "))
		}
	}
	keywords := regexp.MustCompile(`\b(requires|assigns|behavior)\b\s*(?:\w+\s*:)?`)
	binder := regexp.MustCompile(`^[^;]*\\(forall|exists|let)\b[^;]*;`)
	behaviors := 0 // the clauses before this offset hold only for a behavior
	for _, match := range keywords.FindAllSubmatchIndex(annotations, -1) {
		start, keyword := match[1], string(annotations[match[2]:match[3]])
		head := len(plain) - len(strings.TrimLeft(plain[start:], " \t\n"))
		if keyword == "behavior" {
			behaviors = head
			continue
		}
		end := start
		for ; binder.Match(annotations[end:head]); end += len(binder.Find(annotations[end:head])) {
		}
		length := slices.Index(annotations[end:head], ';')
		if length < 0 {
			length = head - end
		}
		c := &Clause{Pos: positionIn(file, text, start), Assigns: keyword == "assigns", First: positionIn(file, text, head).Line}
		c.Last = c.First + strings.Count(plain[head:head+max(0, strings.IndexAny(plain[head:], ";{"))], "\n")
		c.Text = strings.Join(strings.Fields(string(annotations[start:end+length])), " ")
		if c.translate(string(annotations), start, end+length); start < behaviors {
			c.code, c.Fault = "", &Error{c.Pos, "a clause of a behavior is not supported", true}
		}
		clauses = append(clauses, c)
	}
	return clauses
}

func withoutLineComments(text string) string {
	return regexp.MustCompile(`//.*`).ReplaceAllStringFunc(text, func(s string) string { return strings.Repeat(" ", len(s)) })
}

func positionIn(file, text string, offset int) Position {
	return Position{Filename: file, Line: 1 + strings.Count(text[:offset], "\n"), Column: offset - strings.LastIndexByte(text[:offset], '\n')}
}

func (c *Clause) translate(text string, start, end int) {
	translate := acsl.Predicate
	if c.Assigns {
		translate = acsl.Locations
	}
	code, fault := translate(text[start:end])
	if c.code = code; fault != nil {
		c.code, c.Fault = "", &Error{positionIn(c.Pos.Filename, text, start+fault.Offset), fault.Message, true}
	}
}

// clauseSources gives each clause a source of its own, so that an error tells which it is in.
func (r *reader) clauseSources() (sources []cc.Source) {
	for i, c := range r.clauses {
		if c.code != "" {
			sources = append(sources, cc.Source{Name: fmt.Sprintf("<clause %d>", i), Value: fmt.Sprintf("void %s%d(void) { %s; }\n", clausePrefix, i, c.code)})
		}
	}
	return sources
}

// withClauses parses a file again, if it has any clauses.
func (r *reader) withClauses(f *File) *File {
	r.clauses = r.findClauses(f)
	for len(r.clauseSources()) > 0 {
		again, fault := r.parse(f.Bare != nil)
		if fault == nil {
			again.Doubts, f = f.Doubts, again
			break
		}
		culprit := 0
		if _, err := fmt.Sscanf(fault.Pos.Filename, "<clause %d>", &culprit); err != nil || r.clauses[culprit].code == "" {
			culprit = slices.IndexFunc(r.clauses, func(c *Clause) bool { return c.code != "" })
		}
		c := r.clauses[culprit]
		c.code, c.Fault = "", &Error{c.Pos, fault.Message, true}
	}
	f.Clauses = r.clauses
	return f
}

// takeClause reports whether a definition stands for a clause, and gives the clause its expression.
func (r *reader) takeClause(d *cc.FunctionDefinition) bool {
	i := 0
	if d == nil || !strings.HasPrefix(At(d.Declarator).Filename, "<clause") {
		return false
	}
	if _, err := fmt.Sscanf(d.Declarator.Name(), clausePrefix+"%d", &i); err != nil {
		return false
	}
	for list := d.CompoundStatement.BlockItemList; list != nil; list = list.BlockItemList {
		if s := list.BlockItem.Statement; s != nil && s.ExpressionStatement != nil {
			r.clauses[i].Expression = s.ExpressionStatement.ExpressionList
		}
	}
	return true
}
