package linearize

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	mostValues    = 256
	mostPairs     = 4096 // of values, in one operation
	mostEquations = 32   // followed for one factor
	mostRetried   = 64
	longestValue  = 1 << 16 // bits; nested squares double them
)

// A valueSet holds every value that a term can take. The zero set says that those are unknown.
type valueSet struct {
	numbers    []num.Rat // in order
	isAsserted bool      // it rests on an equation
}

func (s valueSet) isKnown() bool { return len(s.numbers) > 0 }

// cost ranks sets by the cases that they lead to. One that needs no premise wins a tie.
func (s valueSet) cost() int {
	switch {
	case !s.isKnown():
		return 2 * (mostValues + 1)
	case s.isAsserted:
		return 2*len(s.numbers) + 1
	}
	return 2 * len(s.numbers)
}

func setOf(numbers []num.Rat, isAsserted bool) valueSet {
	slices.SortFunc(numbers, num.Rat.Cmp)
	if numbers = slices.CompactFunc(numbers, num.Rat.Equal); len(numbers) > mostValues {
		return valueSet{}
	}
	return valueSet{numbers, isAsserted}
}

// A finder works out the values of terms, from their operands or else from
// what they are equated with.
type finder struct {
	terms     *term.Table
	equations *Equations
	sets      map[term.ID]valueSet // unknown while a term is being visited
}

// A visit is a term whose operands, and then equations, are being looked at.
type visit struct {
	x                 term.ID
	operand, equation int // the next of each
}

func (f *finder) valuesOf(root term.ID) valueSet {
	if f.sets == nil {
		f.sets = map[term.ID]valueSet{}
	}
	var stack []visit
	var failed []term.ID
	// need returns the values of x, unless x has to be visited first.
	need := func(x term.ID) (set valueSet, isDone bool) {
		if set, isDone = f.sets[x]; !isDone {
			f.sets[x], stack = valueSet{}, append(stack, visit{x: x})
		}
		return set, isDone
	}
	budget := mostEquations
	for need(root); len(stack) > 0; {
		v := &stack[len(stack)-1]
		operands, others := f.operands(v.x), f.equations.others[v.x]
		var found valueSet
		switch {
		case v.operand < len(operands):
			if set, isDone := need(operands[v.operand]); isDone && set.isKnown() {
				v.operand++
			} else if isDone {
				v.operand = len(operands) + 1
			}
		case v.operand == len(operands):
			v.operand++
			found = f.calculate(v.x, operands)
		case v.equation < min(len(others), mostEquations) && (budget > 0 || f.isAtHand(others[v.equation])):
			if set, isDone := need(others[v.equation]); isDone {
				v.equation++
				found = f.equated(v.x, set)
			} else {
				budget--
			}
		default:
			failed = append(failed, flat.Pop(&stack).x)
		}
		if found.isKnown() {
			f.sets[flat.Pop(&stack).x] = found
		}
	}
	set := f.sets[root]
	// A term may have failed only for a cycle through this root. Trying many
	// again would take quadratic time.
	if len(failed) <= mostRetried {
		for _, x := range failed {
			delete(f.sets, x)
		}
	}
	return set
}

// isAtHand reports whether the values of x are found without following an equation.
func (f *finder) isAtHand(x term.ID) bool {
	_, isVisited := f.sets[x]
	return isVisited || f.terms.Features(x)&term.HasSymbol == 0
}

// equated returns the values of x, which equals a term with others.
func (f *finder) equated(x term.ID, others valueSet) valueSet {
	numbers := slices.Clone(others.numbers)
	if f.terms.Sort(x) == term.Int {
		numbers = slices.DeleteFunc(numbers, func(a num.Rat) bool { return !a.IsInt() })
	}
	return valueSet{numbers, true}
}

// operands returns the arguments from whose values those of x follow.
func (f *finder) operands(x term.ID) []term.ID {
	switch kind, args := f.terms.Kind(x), f.terms.Args(x); {
	case kind == term.Ite:
		return args[1:]
	case kind.IsCalculation():
		return args
	}
	return nil
}

// calculate returns the values of x, given that those of its operands are known.
func (f *finder) calculate(x term.ID, operands []term.ID) valueSet {
	kind := f.terms.Kind(x)
	switch {
	case kind == term.Number:
		return valueSet{numbers: []num.Rat{f.terms.Value(x)}}
	case len(operands) == 0:
		return valueSet{}
	}
	set := f.sets[operands[0]]
	if len(operands) == 1 {
		return combine(kind, valueSet{numbers: []num.Rat{{}}}, set)
	}
	for _, operand := range operands[1:] {
		if other := f.sets[operand]; kind == term.Ite {
			set = setOf(slices.Concat(set.numbers, other.numbers), set.isAsserted || other.isAsserted)
		} else {
			set = combine(kind, set, other)
		}
	}
	return set
}

// combine applies an operator to every pair of values.
func combine(kind term.Kind, left, right valueSet) valueSet {
	if len(left.numbers)*len(right.numbers) > mostPairs {
		return valueSet{}
	}
	var numbers []num.Rat
	for _, a := range left.numbers {
		for _, b := range right.numbers {
			value, ok := apply(kind, a, b)
			if !ok {
				return valueSet{}
			}
			numbers = append(numbers, value)
		}
	}
	return setOf(numbers, left.isAsserted || right.isAsserted)
}

// apply returns a value of an operator, if it has a known one. A unary operator takes b, and a is 0.
func apply(kind term.Kind, a, b num.Rat) (value num.Rat, ok bool) {
	switch kind {
	case term.Add, term.ToReal:
		value = a.Add(b)
	case term.Sub, term.Neg:
		value = a.Sub(b)
	case term.Mul:
		value = a.Mul(b)
	case term.Abs:
		value = b.Abs()
	case term.ToInt:
		value = b.Floor()
	case term.Div, term.IntDiv, term.Mod:
		if b.IsZero() {
			return value, false
		}
		value = divide(kind, a, b)
	default:
		return value, false
	}
	return value, value.BitLen() <= longestValue
}

func divide(kind term.Kind, a, b num.Rat) num.Rat {
	switch kind {
	case term.IntDiv:
		return a.EuclideanDiv(b)
	case term.Mod:
		return a.EuclideanMod(b)
	}
	return a.Div(b)
}
