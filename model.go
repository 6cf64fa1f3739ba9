package sooth

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/sooth-smt/sooth/internal/base/heap"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A Model gives a value to every term, such that the assertions are true. It
// also covers terms and symbols made after the check. Once the solver's stack
// changes or it checks again, the model's methods report [ErrStale].
type Model struct {
	*assignment
	ctx context.Context // nil unless queries can be cancelled
}

// An assignment is what the copies of a model share.
type assignment struct {
	solver    *Solver
	evaluator *model.Evaluator // made on first use
}

// A Table is the value of a function or an array: Default, but for the Entries.
type Table struct {
	Entries []Entry
	Default Term
}

// An Entry is the value of a function at some arguments, or of an array at an index.
type Entry struct {
	Args  []Term
	Value Term
}

// Model returns the model of the last check, if it answered Sat and the stack
// has not changed since.
func (s *Solver) Model() (*Model, error) {
	if s.model == nil {
		return nil, ErrNoModel
	}
	return s.model, nil
}

// Candidate returns the last assignment of a check that answered Unknown because
// it could neither refute that nor show it to be a model, as is usual with
// quantifiers. There a quantifier has the value that the search assumed. Verifiers
// show it as a likely counterexample; it need not satisfy the assertions.
func (s *Solver) Candidate() (*Model, error) {
	if s.candidate == nil {
		return nil, ErrNoModel
	}
	return s.candidate, nil
}

// WithContext returns the same model, with queries that fail once ctx has ended.
func (m *Model) WithContext(ctx context.Context) *Model {
	if m == nil {
		return nil
	}
	return &Model{m.assignment, ctx}
}

func (m *Model) isSameAs(other *Model) bool { return other != nil && other.assignment == m.assignment }

func (m *Model) fault() error {
	switch {
	case m == nil || m.assignment == nil:
		return ErrNoModel
	case !m.isSameAs(m.solver.model) && !m.isSameAs(m.solver.candidate):
		return fmt.Errorf("%w: the solver has changed since this model", ErrStale)
	}
	return nil
}

// consult runs a query of the evaluator about a handle into r. The query
// returns term.None if it was stopped, or has no answer.
func (m *Model) consult(r *region, what string, query func() term.ID) error {
	if err := m.fault(); err != nil {
		return err
	}
	s := m.solver
	if !s.owns(r) {
		return disown(r, what)
	}
	ctx, finish := heap.WatchCause(cmp.Or(m.ctx, context.Background()), s.Options.MemoryLimit, ErrMemoryLimit)
	defer finish()
	defer s.env.StopOn(ctx)()
	result := term.None
	s.drive(func() {
		if m.evaluator == nil {
			m.evaluator = model.NewEvaluator(s.terms, s.engine.Model(), s.env.Stopped)
		}
		if ctx.Err() == nil {
			result = query()
		}
	})
	if s.broken == nil && result == term.None {
		return cmp.Or(context.Cause(ctx), errUndecided)
	}
	return s.broken
}

var errUndecided = fmt.Errorf("%w: the value rests on a quantifier that could not be decided", ErrIncomplete)

// verify evaluates the assertions and the assumptions.
func (m *Model) verify(assumed []term.ID) error {
	s := m.solver
	for _, formulas := range [][]term.ID{s.assertions, assumed} {
		for _, id := range formulas {
			holds, err := m.Bool(s.term(id))
			if err != nil {
				return err
			}
			if !holds {
				return fmt.Errorf("%w: the model does not satisfy %.200s", ErrInternal, s.term(id))
			}
		}
	}
	return nil
}

// Eval returns the value of t: true, false, a number, a bit-vector, an element
// of an uninterpreted sort, stores into a constant array, or a constructor applied
// to values. Equal values of a sort are the same Term, and print as SMT-LIB values.
// An element means something only in its model, so it cannot be asserted.
func (m *Model) Eval(t Term) Term {
	var value term.ID
	if err := m.consult(t.region, "Term", func() term.ID {
		value = m.evaluator.Eval(t.id)
		return value
	}); err != nil {
		return invalid(err)
	}
	if m.solver.isOpaque(t.id) && m.isSameAs(m.solver.model) {
		return invalid(errOpaque)
	}
	return m.value(value)
}

// Justification returns subformulas of the assertions, each negated if it is false,
// that suffice to make them true. Of a true disjunction it has one true disjunct,
// if possible the one on which the search relied. In a verification condition it
// traces the path to a failing assertion.
func (m *Model) Justification() (formulas []Term, err error) {
	if err := m.fault(); err != nil {
		return nil, err
	}
	s := m.solver
	err = m.consult(s.regions[0], "Term", func() term.ID {
		formulas = s.termsOf(s.engine.Justify(s.assertions, func(x term.ID) bool { return m.evaluator.Eval(x) == term.True }))
		if s.env.Stopped() {
			return term.None
		}
		return term.True
	})
	return formulas, err
}

// value is the only way by which an Element reaches the user.
func (m *Model) value(id term.ID) Term {
	s := m.solver
	if first := m.evaluator.FirstElement(); first != 0 && (s.firstElement == 0 || first < s.firstElement) {
		s.firstElement = first
	}
	return s.term(id)
}

// evalTo evaluates a term whose sort has to fit.
func (m *Model) evalTo(t Term, want string, fits bool) (Term, error) {
	value := m.Eval(t)
	if value.Err() == nil && !fits {
		return Term{}, sortErrorf("the term is %v, expected %s", t.Sort(), want)
	}
	return value, value.Err()
}

// Bool returns the value of a formula.
func (m *Model) Bool(t Term) (bool, error) {
	value, err := m.evalTo(t, "Bool", t.Sort() == BoolSort())
	return err == nil && value.id == term.True, err
}

// Int returns the value of an Int term.
func (m *Model) Int(t Term) (*big.Int, error) {
	value, err := m.evalTo(t, "Int", t.Sort() == IntSort())
	if err != nil {
		return nil, err
	}
	return m.solver.terms.Value(value.id).BigNum(new(big.Int)), nil
}

// Rat returns the value of a Real or Int term.
func (m *Model) Rat(t Term) (*big.Rat, error) {
	value, err := m.evalTo(t, "Int or Real", t.Sort() == IntSort() || t.Sort() == RealSort())
	number, _ := value.Number()
	return number, err
}

// BitVec returns the value of a bit-vector term, without sign.
func (m *Model) BitVec(t Term) (*big.Int, error) {
	_, isBitVec := t.Sort().BitVec()
	value, err := m.evalTo(t, "a bit-vector", isBitVec)
	number, _ := value.BitVec()
	return number, err
}

// Uint64 returns the value of a bit-vector term of at most 64 bits.
func (m *Model) Uint64(t Term) (uint64, error) {
	width, isBitVec := t.Sort().BitVec()
	value, err := m.evalTo(t, "a bit-vector of at most 64 bits", isBitVec && width <= 64)
	if err != nil {
		return 0, err
	}
	number, _ := m.solver.terms.WordOf(value.id).Uint64()
	return number, nil
}

// Element returns which value of its uninterpreted sort t has. Two terms of
// the sort are equal in the model exactly when their numbers are.
func (m *Model) Element(t Term) (int, error) {
	value, err := m.evalTo(t, "an uninterpreted sort", t.Sort().IsUninterpreted())
	if err != nil {
		return 0, err
	}
	return m.solver.terms.ElementNumber(value.id), nil
}

// Array returns the value of an array term. Each entry has one argument.
func (m *Model) Array(t Term) (Table, error) {
	_, _, isArray := t.Sort().Array()
	value, err := m.evalTo(t, "an array", isArray)
	if err != nil {
		return Table{}, err
	}
	return m.table(model.ArrayPoints(m.solver.terms, value.id)), nil
}

// Func returns the value of a function. That of a constant has no entries. A
// function that a quantifier defines may have no table, but only a [Model.Definition].
func (m *Model) Func(f Func) (Table, error) {
	value, err := m.function(f)
	switch {
	case err != nil:
		return Table{}, err
	case value.Variables != nil:
		return Table{}, unsupported("a table for " + f.String() + ", which the model defines by a term")
	}
	return m.table(value.Points, value.Otherwise), nil
}

func (m *Model) function(f Func) (value model.Function, err error) {
	err = m.consult(f.region, "Func", func() term.ID {
		value = m.evaluator.Function(f.id)
		return value.Otherwise
	})
	if err == nil && m.isSameAs(m.solver.model) && m.solver.isOpaqueFunc(f.id) {
		err = errOpaque
	}
	if err == nil && m.solver.terms.Signature(f.id).Role != term.Uninterpreted {
		err = unsupported("the value of " + f.String() + ", which belongs to a datatype")
	}
	return value, err
}

func (m *Model) table(points []model.Point, otherwise term.ID) Table {
	table := Table{Default: m.value(otherwise)}
	for _, point := range points {
		table.Entries = append(table.Entries, Entry{m.solver.termsOf(point.Args), m.solver.term(point.Result)})
	}
	return table
}

// Definition returns the value of a function or constant as an SMT-LIB
// define-fun or define-fun-rec command, on one line.
func (m *Model) Definition(f Func) (string, error) {
	value, err := m.function(f)
	if err != nil {
		return "", err
	}
	return m.solver.printer().Definition(f.id, value), nil
}

// String returns the definitions of all the solver's functions and constants,
// one to a line.
func (m *Model) String() string {
	if err := m.fault(); err != nil {
		return invalidText(err)
	}
	var text strings.Builder
	p := m.solver.printer()
	for _, id := range m.solver.declared {
		if m.solver.isOpaqueFunc(id) {
			continue
		}
		value, err := m.function(m.solver.function(id))
		if err != nil {
			return invalidText(err)
		}
		text.WriteString(p.Definition(id, value) + "\n")
	}
	return text.String()
}
