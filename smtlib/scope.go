package smtlib

import (
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// A scope says what names mean. Bindings lie on three stacks, each name points
// to its newest binding on each, and a binding to the one that it hides. So a
// lookup is two loads, and leaving a scope costs as much as entering it.
type scope struct {
	names        *scan.Names
	meanings     []meaning // by name; may be shorter than the names
	locals       []local
	globals      []global
	sorts        []namedSort
	instances    []instance
	opaques      []opaque
	opaquesNamed map[string][]opaque
	signedLabels []signedLabel
	// inherited is where the declarations end that outlived reset-assertions
	// only for z3's clients, and so may be made again.
	inherited mark
}

// A ref is a position on a stack of bindings, counted from 1; 0 is none.
type ref int32

type meaning struct{ local, global, sort ref }

type binding struct {
	name   scan.Name
	hidden ref
}

// A local is a variable of a let, or a parameter.
type local struct {
	binding
	term sooth.Term
}

// A global is a constant or an abbreviation, which has a term, or else a callee.
type global struct {
	binding
	term   sooth.Term
	callee *callee
	origin origin
	member *member // nil unless it belongs to a datatype
}

func (g *global) domain() []sooth.Sort {
	switch {
	case g.callee == nil:
		return nil
	case g.callee.parameters == nil:
		return g.callee.function.Domain()
	}
	return sortsOf(g.callee.parameters)
}

func (g *global) result() sooth.Sort {
	switch {
	case g.callee == nil:
		return g.term.Sort()
	case g.callee.parameters == nil:
		return g.callee.function.Range()
	}
	return g.callee.body.Sort()
}

func sortsOf(terms []sooth.Term) []sooth.Sort {
	sorts := make([]sooth.Sort, len(terms))
	for i, t := range terms {
		sorts[i] = t.Sort()
	}
	return sorts
}

type origin uint8

const (
	declared origin = iota
	defined
	labelled
	implied // a function whose meaning a datatype or a recursive definition gives
	refused
)

// A callee is a declared function, a macro, or why a declaration failed.
type callee struct {
	function   sooth.Func
	parameters []sooth.Term
	body       sooth.Term
	refusal    *Error
}

// A namedSort is a sort, a definition with parameters, or a constructor.
type namedSort struct {
	binding
	sort       sooth.Sort
	parameters []sooth.Sort
	arity      int
	datatype   *datatype
	refusal    *Error
}

// An instance is a declared sort constructor applied to arguments.
type instance struct {
	constructor ref
	args        []sooth.Sort
	sort        sooth.Sort
}

// A mark is a point in a scope's history.
type mark struct{ names, globals, sorts, instances, opaques, labels int }

func (s *scope) mark() mark {
	return mark{s.names.Len(), len(s.globals), len(s.sorts), len(s.instances), len(s.opaques), len(s.signedLabels)}
}

func (s *scope) forgetTo(m mark) {
	for _, g := range slices.Backward(s.globals[m.globals:]) {
		s.meanings[g.name].global = g.hidden
	}
	for _, sort := range slices.Backward(s.sorts[m.sorts:]) {
		s.meanings[sort.name].sort = sort.hidden
	}
	s.globals, s.sorts, s.instances = s.globals[:m.globals], s.sorts[:m.sorts], s.instances[:m.instances]
	s.forgetOpaquesTo(m.opaques)
	s.signedLabels = s.signedLabels[:m.labels]
	s.inherited = mark{globals: min(s.inherited.globals, m.globals), sorts: min(s.inherited.sorts, m.sorts)}
	s.names.Truncate(m.names)
}

func (s *scope) meaning(name scan.Name) *meaning {
	if int(name) >= len(s.meanings) {
		s.growMeanings()
	}
	return &s.meanings[name]
}

func (s *scope) growMeanings() {
	meanings := make([]meaning, 2*s.names.Len())
	copy(meanings, s.meanings)
	s.meanings = meanings
}

// unbound marks a local that is on the stack but not yet in scope.
const unbound ref = -1

func (s *scope) prepareLocal(name scan.Name, term sooth.Term) {
	s.locals = flat.Push(s.locals, local{binding{name, unbound}, term})
}

// bindFrom brings the prepared locals into scope all at once. It stops at a
// name that occurs twice among them.
func (s *scope) bindFrom(first int) (repeated scan.Name, ok bool) {
	for i := first; i < len(s.locals); i++ {
		l := &s.locals[i]
		m := s.meaning(l.name)
		if int(m.local) > first {
			return l.name, false
		}
		l.hidden, m.local = m.local, ref(i+1)
	}
	return 0, true
}

func (s *scope) unbindTo(count int) {
	for i := len(s.locals) - 1; i >= count; i-- {
		if l := &s.locals[i]; l.hidden != unbound {
			s.meanings[l.name].local = l.hidden
		}
	}
	s.locals = s.locals[:count]
}

func (s *scope) bindGlobal(name scan.Name, origin origin, term sooth.Term, callee *callee) {
	m := s.meaning(name)
	s.globals = flat.Push(s.globals, global{binding{name, m.global}, term, callee, origin, nil})
	m.global = ref(len(s.globals))
}

func (s *scope) bindSort(name scan.Name, sort namedSort) {
	m := s.meaning(name)
	sort.binding = binding{name, m.sort}
	s.sorts = append(s.sorts, sort)
	m.sort = ref(len(s.sorts))
}

// isDeclared reports whether a declaration stands in the way of another.
func (s *scope) isDeclared(name scan.Name) bool {
	g := s.meaning(name).global
	return int(g) > s.inherited.globals && s.globals[g-1].origin != refused
}

func (s *scope) isDeclaredSort(name scan.Name) bool {
	known := s.meaning(name).sort
	return int(known) > s.inherited.sorts && s.sorts[known-1].refusal == nil
}

// visible yields the globals of an origin that are in scope, oldest first.
func (s *scope) visible(origin origin) func(yield func(*global) bool) {
	return func(yield func(*global) bool) {
		for i := range s.globals {
			g := &s.globals[i]
			if g.origin == origin && s.meanings[g.name].global == ref(i+1) && !yield(g) {
				return
			}
		}
	}
}

// termNames yields all that a term may refer to, the user's names first.
func (s *scope) termNames(yield func(string) bool) {
	for name, m := range slices.Backward(s.meanings) {
		isBound := m.local != 0 || m.global != 0 && s.globals[m.global-1].origin != refused
		if (isBound || operatorOf(scan.Name(name)) != operator.Invalid) && !yield(s.names.Text(scan.Name(name))) {
			return
		}
	}
}

func (s *scope) sortNames(yield func(string) bool) {
	for name, m := range slices.Backward(s.meanings) {
		isBound := m.sort != 0 && s.sorts[m.sort-1].refusal == nil
		if (isBound || isBuiltinSort(scan.Name(name))) && !yield(s.names.Text(scan.Name(name))) {
			return
		}
	}
}

func isBuiltinSort(name scan.Name) bool { return nameBool <= name && name <= nameArray }
