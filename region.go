package sooth

import (
	"fmt"
	"sort"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A region is the stretch of a solver's term table from one Push to the next.
// Every handle points to the region that holds what it names, so equal terms
// have equal handles, and Discard makes handles stale by marking their regions.
// An invalid handle points to a region that holds nothing but its error.
type region struct {
	solver *Solver // nil exactly when err is set
	err    error
	start  term.Mark
}

// fault says why a handle into r cannot be used at all.
func (r *region) fault(what string) error {
	if r == nil {
		return fmt.Errorf("%w: zero %s", ErrForeign, what)
	}
	return r.err
}

func (s *Solver) owns(r *region) bool { return r != nil && r.solver == s }

// disown says why s cannot use a handle into a region that it does not own.
func disown(r *region, what string) error {
	if err := r.fault(what); err != nil {
		return err
	}
	return fmt.Errorf("%w: %s of another solver", ErrForeign, what)
}

// regionWhere returns the last region before the first that startsLater.
func (s *Solver) regionWhere(startsLater func(*term.Mark) bool) *region {
	return s.regions[sort.Search(len(s.regions), func(i int) bool { return startsLater(&s.regions[i].start) })-1]
}

func (s *Solver) term(id term.ID) Term {
	if last := s.regions[len(s.regions)-1]; last.start.Nodes <= id.Index() {
		return Term{last, id}
	}
	return Term{s.regionWhere(func(m *term.Mark) bool { return m.Nodes > id.Index() }), id}
}

func (s *Solver) termsOf(ids []term.ID) []Term {
	terms := make([]Term, len(ids))
	for i, id := range ids {
		terms[i] = s.term(id)
	}
	return terms
}

func (s *Solver) sort(id term.Sort) Sort {
	if id.IsBuiltin() {
		return builtinSort(id)
	}
	return Sort{region: s.regionWhere(func(m *term.Mark) bool { return m.Sorts > int(id) }), id: id}
}

func (s *Solver) function(id term.Func) Func {
	return Func{s.regionWhere(func(m *term.Mark) bool { return m.Funcs > int(id) }), id}
}

// release frees the regions from the given one on. Their terms before a mark
// are still in use, and pass to the region that is left.
func (s *Solver) release(first int, inUse term.Mark) {
	start := s.regions[first].start
	for _, r := range s.regions[first:] {
		r.solver, r.err = nil, errDiscarded
	}
	clear(s.regions[first:])
	s.regions = s.regions[:first]
	for id := start.Sorts; id < s.terms.NumSorts(); id++ {
		delete(s.sortParams, term.Sort(id))
	}
	for len(s.declared) > 0 && int(s.declared[len(s.declared)-1]) >= start.Funcs {
		s.declared = s.declared[:len(s.declared)-1]
	}
	if inUse.After(start) {
		start = inUse
	}
	if s.firstElement >= start.Nodes {
		s.firstElement = 0
	}
	s.terms.Truncate(start)
}

var errDiscarded = fmt.Errorf("%w: made in a discarded scope", ErrStale)
