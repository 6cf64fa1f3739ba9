package quantifiers

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

const (
	largestRecursiveBody = 2000 // as a tree
	// A measure has to stay above the negation of this, and fall by a whole number.
	measureFloor = 1 << 16
)

// terminates looks for a position at which every call within a cycle has a smaller argument.
func (c *completion) terminates(cycle []term.Func, byFunc map[term.Func]macro) bool {
	for position := range byFunc[cycle[0]].definition.Variables {
		if !slices.ContainsFunc(cycle, func(f term.Func) bool { return !c.decreases(byFunc[f].definition, position, cycle) }) {
			return true
		}
	}
	return false
}

func (c *completion) decreases(definition term.Quantifier, position int, cycle []term.Func) bool {
	if position >= len(definition.Variables) {
		return false
	}
	t, opened := c.Terms, c.open(definition, nil)
	var failures []term.ID
	budget := largestRecursiveBody
	var visit func(x term.ID, guards []term.ID)
	visit = func(x term.ID, guards []term.ID) {
		args := t.Args(x)
		if budget--; budget < 0 {
			return
		}
		if f, ok := callee(t, x); ok && slices.Contains(cycle, f) {
			isSmaller := term.False
			if position < len(t.Signature(f).Domain) {
				isSmaller = c.isSmaller(args[position], opened.Variables[position])
			}
			failures = append(failures, t.And(append(slices.Clip(guards), isSmaller.Not())...))
		}
		for at, arg := range args {
			switch {
			case at > 0 && t.Kind(x) == term.Ite:
				visit(arg, append(slices.Clip(guards), args[0].NotIf(at == 2)))
			case at > 0 && t.Kind(x) == term.Or:
				visit(arg, append(slices.Clip(guards), t.Or(args[:at]...).Not()))
			default:
				visit(arg, guards)
			}
		}
	}
	if visit(opened.Body, nil); budget < 0 {
		return false
	}
	canFail, _ := c.Formulas.Decide(t.Or(failures...))
	return canFail == theory.False
}

// isSmaller returns a formula under which an argument is below a parameter, in a well-founded order.
func (c *completion) isSmaller(arg, parameter term.ID) term.ID {
	t := c.Terms
	if t.Sort(arg) == term.Int && t.Sort(parameter) == term.Int {
		return t.And(t.Le(parameter, arg).Not(), t.Le(t.Number(num.Int(-measureFloor), term.Int), parameter))
	}
	var tests []term.ID
	for ; t.Kind(arg) == term.App && t.Signature(t.Func(arg)).Role == term.Selects; arg = t.Args(arg)[0] {
		signature := t.Signature(t.Func(arg))
		tests = append(tests, t.Apply(t.Datatype(signature.Domain[0]).Constructors[signature.Constructor].Tester, t.Args(arg)[0]))
	}
	if arg != parameter || len(tests) == 0 {
		return term.False
	}
	return t.And(tests...)
}
