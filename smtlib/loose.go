package smtlib

import (
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/smt/operator"
)

// This file reads applications that are ill-sorted by the standard, but not for
// z3. An array with several indices is an array of arrays.

// applyLoosely is for an application that the solver has rejected.
func (p *parser) applyLoosely(op operator.Kind, args []sooth.Term) sooth.Term {
	s := p.solver
	switch {
	case op == operator.Select && len(args) > 2 && dimensions(args[0].Sort()) >= len(args)-1:
		array := args[0]
		for _, index := range args[1:] {
			array = s.Select(array, index)
		}
		return array
	case op == operator.Store && len(args) > 3 && dimensions(args[0].Sort()) >= len(args)-2:
		indices, element := args[1:len(args)-1], args[len(args)-1]
		rows := []sooth.Term{args[0]}
		for i, index := range indices[:len(indices)-1] {
			rows = append(rows, s.Select(rows[i], index))
		}
		for i, index := range slices.Backward(indices) {
			element = s.Store(rows[i], index, element)
		}
		return element
	}
	p.countBooleans(op, args)
	return s.Apply(sooth.Op(op), args...)
}

func dimensions(sort sooth.Sort) (count int) {
	for _, element, ok := sort.Array(); ok; _, element, ok = element.Array() {
		count++
	}
	return count
}

// filled returns the array that holds a value at all its indices.
func (p *parser) filled(sort sooth.Sort, value sooth.Term) sooth.Term {
	if _, row, ok := sort.Array(); ok && dimensions(row) > dimensions(value.Sort()) {
		value = p.filled(row, value)
	}
	return p.solver.ConstArray(sort, value)
}

// countBooleans replaces each Bool that stands among numbers by 1 or 0.
func (p *parser) countBooleans(op operator.Kind, args []sooth.Term) {
	switch domain := op.Info().Domain; {
	case takesNumbers(op):
	case domain == operator.AllAlike && slices.ContainsFunc(args, isNumeric):
	case domain == operator.Branches && len(args) > 0 && slices.ContainsFunc(args[1:], isNumeric):
		args = args[1:]
	default:
		return
	}
	for i, arg := range args {
		if arg.Sort() == sooth.BoolSort() {
			args[i] = p.solver.Ite(arg, p.solver.Int(1), p.solver.Int(0))
		}
	}
}

func isNumeric(t sooth.Term) bool { return fits(t.Sort(), sooth.RealSort()) }
