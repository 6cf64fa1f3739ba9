// Package printer writes sorts, terms, models and scripts in SMT-LIB syntax.
//
// The text is linear in the size of a term's DAG, and nothing recurses on its
// depth. Within one Printer, different symbols get different names.
package printer

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A Printer remembers the names that it has given.
type Printer struct {
	terms      *term.Table
	sortParams map[term.Sort][]term.Sort

	funcs map[term.Func]string
	uses  map[string]int

	sorts            map[term.Sort]string
	sortUses         map[string]int
	arities          map[string]int
	sortDeclarations []string

	datatypes []term.Sort // that have been named
	isScript  bool        // each instance of a parametric datatype is then a datatype of its own

	members   map[string]bool    // names that no variable may hide
	bound     map[term.ID]string // the shared subterms that have a name
	lets      int                // the names that those have taken
	variables map[int]string     // by number
}

// New returns a printer. sortParams holds the parameters of those
// uninterpreted sorts that have any.
func New(terms *term.Table, sortParams map[term.Sort][]term.Sort) *Printer {
	return &Printer{
		terms: terms, sortParams: sortParams,
		funcs: map[term.Func]string{}, uses: map[string]int{},
		sorts: map[term.Sort]string{}, sortUses: map[string]int{}, arities: map[string]int{},
		bound: map[term.ID]string{}, variables: map[int]string{}, members: map[string]bool{},
	}
}

// A shared subterm is repeated if it has at most so many nodes. Clients read
// values with parsers that know no let, so those are repeated while that is
// feasible.
const (
	repeatedTermSize  = 4
	repeatedValueSize = 1 << 16
)

// Term returns the text of x, with let for its shared subterms.
func (p *Printer) Term(x term.ID) string {
	var text strings.Builder
	if len(p.terms.Args(x.Positive())) == 0 { // most values of a model
		p.write(&text, x)
		return text.String()
	}
	_, shared := p.survey([]term.ID{x})
	p.lets = 0
	p.writeWithLets(&text, x, shared)
	return text.String()
}

func (p *Printer) writeWithLets(text *strings.Builder, x term.ID, shared []term.ID) {
	for _, id := range shared {
		name := p.letName()
		text.WriteString("(let ((" + name + " ")
		p.write(text, id)
		text.WriteString(")) ")
		p.bound[id] = name
	}
	p.write(text, x)
	text.WriteString(strings.Repeat(")", len(shared)))
	for _, id := range shared {
		delete(p.bound, id)
	}
}

func (p *Printer) letName() string {
	p.lets++
	return p.freshLocal("?t" + strconv.Itoa(p.lets-1))
}

// survey names the functions under the roots, and returns them with the
// subterms that deserve a name, each after its own subterms.
func (p *Printer) survey(roots []term.ID) (funcs []term.Func, shared []term.ID) {
	parents := map[term.ID]int{}
	limit, hasVariables := repeatedValueSize, false
	for stack := slices.Clone(roots); len(stack) > 0; {
		id := stack[len(stack)-1].Positive()
		stack = stack[:len(stack)-1]
		if parents[id]++; parents[id] > 1 {
			continue
		}
		stack = append(stack, p.terms.Args(id)...)
		kind := p.terms.Kind(id)
		if kind == term.App && p.terms.Signature(p.terms.Func(id)).Role == term.Uninterpreted {
			funcs = append(funcs, p.terms.Func(id))
		} else if kind == term.App || kind == term.Construct {
			p.reserveMember(p.terms.Func(id))
		}
		hasVariables = hasVariables || kind == term.Variable
		if !occursInValues(kind) {
			limit = repeatedTermSize
		}
	}
	slices.Sort(funcs)
	funcs = slices.Compact(funcs)
	for _, f := range funcs {
		p.function(f)
	}
	if hasVariables { // only what stands outside the quantifiers may have one
		outside := p.parentsInScope(roots)
		maps.DeleteFunc(parents, func(id term.ID, _ int) bool { return p.terms.HasVariable(id) })
		maps.Copy(parents, outside)
	}
	return funcs, p.worthNaming(parents, limit)
}

// worthNaming returns the terms with several parents that are larger than a limit.
func (p *Printer) worthNaming(parents map[term.ID]int, limit int) (shared []term.ID) {
	sizes := make(map[term.ID]int, len(parents))
	for _, id := range slices.Sorted(maps.Keys(parents)) {
		size := 1
		for _, arg := range p.terms.Args(id) {
			size += sizes[arg.Positive()]
		}
		if (size > limit || p.terms.Kind(id) == term.Forall) && parents[id] > 1 && !p.isTag(id) {
			shared, size = append(shared, id), 1
		}
		sizes[id] = size
	}
	return shared
}

func occursInValues(kind term.Kind) bool {
	return kind == term.KindTrue || kind == term.Number || kind == term.BitVec || kind == term.Element || kind == term.Store || kind == term.ConstArray ||
		kind == term.Construct
}

// A piece is some text, and then a term unless that is None.
type piece struct {
	text string
	id   term.ID
}

func (p *Printer) write(text *strings.Builder, root term.ID) {
	for stack := []piece{{"", root}}; len(stack) > 0; {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		text.WriteString(next.text)
		if next.id == term.None {
			continue
		}
		if atom := p.atom(next.id); atom != "" {
			text.WriteString(atom)
			continue
		}
		if p.terms.Kind(next.id) == term.Forall && p.bound[next.id.Positive()] == "" {
			p.writeQuantifier(text, next.id)
			continue
		}
		height := len(stack)
		stack = p.appendPieces(stack, next.id)
		slices.Reverse(stack[height:])
	}
}

// atom returns the text of a term that is written without its arguments.
func (p *Printer) atom(id term.ID) string {
	t := p.terms
	switch {
	case id == term.True || id == term.False:
		return strconv.FormatBool(id == term.True)
	case id.Negated():
		return ""
	case t.IsConstant(id):
		return p.function(t.Func(id))
	case t.Kind(id) == term.Variable:
		return p.variable(id)
	case t.Kind(id) == term.Construct && len(t.Args(id)) == 0:
		return p.member(t.Func(id))
	case t.Kind(id) == term.Number:
		return Number(t.Value(id), t.Sort(id))
	case t.Kind(id) == term.BitVec:
		return t.WordOf(id).String()
	case t.Kind(id) == term.Element:
		name := "@" + t.SortName(t.Sort(id)) + "_" + strconv.Itoa(t.ElementNumber(id))
		return "(as " + Symbol(name) + " " + p.Sort(t.Sort(id)) + ")"
	}
	return p.bound[id]
}

func (p *Printer) appendPieces(pieces []piece, id term.ID) []piece {
	t := p.terms
	if id.Negated() {
		return append(pieces, piece{"(not ", id.Not()}, piece{")", term.None})
	}
	if at := slices.IndexFunc(t.Args(id), p.isTag); at >= 0 {
		return append(pieces, p.test(t.Args(id)[at], t.Args(id)[1-at]), piece{")", term.None})
	}
	head := t.Kind(id).String()
	switch t.Kind(id) {
	case term.App, term.Construct:
		if division, isByZero := t.Func(id).Division(); isByZero {
			return append(pieces, piece{"(" + division.String() + " ", t.Args(id)[0]}, piece{" " + Number(num.Rat{}, t.Sort(id)) + ")", term.None})
		}
		if t.Signature(t.Func(id)).Role == term.Uninterpreted {
			head = p.function(t.Func(id))
		} else {
			head = p.member(t.Func(id))
		}
	case term.ConstArray:
		head = "(as const " + p.Sort(t.Sort(id)) + ")"
	case term.Linear:
		head += " " + Number(t.Value(id), t.Sort(id))
	default:
		if indices := t.Indices(id); len(indices) > 0 {
			head = indexedName(head, indices...)
		}
	}
	pieces = append(pieces, piece{"(" + head, term.None})
	for i, arg := range t.Args(id) {
		if t.Kind(id) == term.Linear {
			pieces = append(pieces, piece{" (* " + Number(t.Coefficients(id)[i], t.Sort(id)) + " ", arg}, piece{")", term.None})
		} else {
			pieces = append(pieces, piece{" ", arg})
		}
	}
	return append(pieces, piece{")", term.None})
}

// Number returns the text of a constant of sort Int or Real.
func Number(value num.Rat, sort term.Sort) string {
	switch {
	case value.Sign() < 0:
		return "(- " + Number(value.Neg(), sort) + ")"
	case !value.IsInt():
		return "(/ " + value.Num().String() + ".0 " + value.Den().String() + ".0)"
	case sort == term.Real:
		return value.String() + ".0"
	}
	return value.String()
}
