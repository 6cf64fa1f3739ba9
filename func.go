package sooth

import (
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/internal/syntax/printer"
)

// A Func is an uninterpreted function, a constant if it takes no arguments, or a
// member of a datatype. Funcs are compared with ==. The zero Func is invalid.
type Func struct {
	region *region
	id     term.Func
}

// Func declares a function, different from every other. The name serves only
// to print it: it may be any text, and need not be unique.
func (s *Solver) Func(name string, domain []Sort, result Sort) Func {
	ids, err := s.sortIDs(domain)
	if err == nil {
		err = s.acceptSort(result)
	}
	if err != nil {
		return Func{region: &region{err: err}}
	}
	id := s.terms.NewFunc(name, ids, result.id)
	s.declared = append(s.declared, id)
	return Func{s.regions[len(s.regions)-1], id}
}

// Const declares a constant, different from every other: an unknown for the
// solver to find. It is short for s.Func(name, nil, sort).Call().
func (s *Solver) Const(name string, sort Sort) Term { return s.Func(name, nil, sort).Call() }

// Call returns f applied to args.
func (f Func) Call(args ...Term) Term {
	if err := f.Err(); err != nil {
		return invalid(err)
	}
	s := f.region.solver
	ids, bad := s.operands(args)
	if ids == nil {
		return bad
	}
	signature := s.terms.Signature(f.id)
	if len(ids) != len(signature.Domain) {
		return invalid(arityError(f.String(), "", len(signature.Domain), len(ids)))
	}
	if i := s.convertEach(ids, signature.Domain...); i >= 0 {
		return invalid(s.argumentError(f.String(), ids, i, s.sort(signature.Domain[i]).String()))
	}
	return s.term(s.terms.Apply(f.id, ids...))
}

// Err returns why the function is invalid, or nil.
func (f Func) Err() error { return f.region.fault("Func") }

// Name returns the name that f was declared with.
func (f Func) Name() string {
	if f.Err() != nil {
		return ""
	}
	return f.region.solver.terms.Signature(f.id).Name
}

// Domain returns the sorts of f's arguments.
func (f Func) Domain() []Sort {
	if f.Err() != nil {
		return nil
	}
	s := f.region.solver
	var domain []Sort
	for _, id := range s.terms.Signature(f.id).Domain {
		domain = append(domain, s.sort(id))
	}
	return domain
}

// Range returns the sort of f's result.
func (f Func) Range() Sort {
	if err := f.Err(); err != nil {
		return invalidSort(err)
	}
	s := f.region.solver
	return s.sort(s.terms.Signature(f.id).Range)
}

// String returns f's name as an SMT-LIB symbol.
func (f Func) String() string {
	if err := f.Err(); err != nil {
		return invalidText(err)
	}
	return printer.Symbol(f.Name())
}
