package sooth

import (
	"fmt"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A Sort is the type of a term. Sorts are compared with ==. The zero Sort is
// invalid.
type Sort struct {
	region  *region
	id      term.Sort
	builtin bool
}

// maxSortSize bounds the names in a sort written out, so that sorts, unlike
// terms, may be walked by recursion.
const maxSortSize = 4096

func builtinSort(id term.Sort) Sort { return Sort{id: id, builtin: true} }

func invalidSort(err error) Sort { return Sort{region: &region{err: err}} }

// BoolSort returns the sort of formulas, which all solvers share.
func BoolSort() Sort { return builtinSort(term.Bool) }

// IntSort returns the sort of the integers, which all solvers share.
func IntSort() Sort { return builtinSort(term.Int) }

// RealSort returns the sort of the reals, which all solvers share.
func RealSort() Sort { return builtinSort(term.Real) }

// NewSort declares an uninterpreted sort, different from every other. The name
// and the parameters, as in (List Int), serve only to print it.
func (s *Solver) NewSort(name string, params ...Sort) Sort {
	return s.declareSort((*term.Table).NewSort, name, params)
}

func (s *Solver) declareSort(declare func(*term.Table, string) term.Sort, name string, params []Sort) Sort {
	ids, err := s.sortParts(params)
	if err != nil {
		return invalidSort(err)
	}
	id := declare(s.terms, name)
	if len(ids) > 0 {
		if s.sortParams == nil {
			s.sortParams = map[term.Sort][]term.Sort{}
		}
		s.sortParams[id] = ids
	}
	return s.sort(id)
}

// ArraySort returns the sort of arrays from index to element.
func (s *Solver) ArraySort(index, element Sort) Sort {
	ids, err := s.sortParts([]Sort{index, element})
	if err != nil {
		return invalidSort(err)
	}
	return s.sort(s.terms.ArraySort(ids[0], ids[1]))
}

// sortParts checks the sorts from which another is to be made.
func (s *Solver) sortParts(parts []Sort) ([]term.Sort, error) {
	ids, err := s.sortIDs(parts)
	if err == nil && s.sortSize(ids...) >= maxSortSize {
		err = unsupported(fmt.Sprintf("a sort made of more than %d sorts", maxSortSize))
	}
	return ids, err
}

func (s *Solver) sortSize(ids ...term.Sort) int {
	size := len(ids)
	for _, id := range ids {
		if s.terms.IsArray(id) {
			size += s.sortSize(s.terms.ArrayParts(id))
		} else {
			size += s.sortSize(s.sortParams[id]...)
		}
	}
	return size
}

func (s *Solver) sortIDs(sorts []Sort) ([]term.Sort, error) {
	ids := make([]term.Sort, len(sorts))
	for i, sort := range sorts {
		if err := s.acceptSort(sort); err != nil {
			return nil, err
		}
		ids[i] = sort.id
	}
	s.init()
	return ids, nil
}

func (s *Solver) acceptSort(sort Sort) error {
	if sort.builtin || s.owns(sort.region) {
		return nil
	}
	return disown(sort.region, "Sort")
}

// Err returns why the sort is invalid, or nil.
func (s Sort) Err() error {
	if s.builtin {
		return nil
	}
	return s.region.fault("Sort")
}

func (s Sort) isDeclared() bool { return !s.builtin && s.Err() == nil }

// IsUninterpreted reports whether s was made by [Solver.NewSort], and is no datatype.
func (s Sort) IsUninterpreted() bool {
	return s.isDeclared() && s.region.solver.terms.IsUninterpreted(s.id)
}

// Array returns the index and element sorts of an array sort, and whether s is one.
func (s Sort) Array() (index, element Sort, ok bool) {
	if !s.isDeclared() || !s.region.solver.terms.IsArray(s.id) {
		return Sort{}, Sort{}, false
	}
	solver := s.region.solver
	i, e := solver.terms.ArrayParts(s.id)
	return solver.sort(i), solver.sort(e), true
}

// String returns the sort in SMT-LIB syntax.
func (s Sort) String() string {
	if s.builtin {
		return [...]string{term.Bool: "Bool", term.Int: "Int", term.Real: "Real"}[s.id]
	}
	if err := s.Err(); err != nil {
		return invalidText(err)
	}
	return s.region.solver.printer().Sort(s.id)
}

func invalidText(err error) string { return "<invalid: " + err.Error() + ">" }
