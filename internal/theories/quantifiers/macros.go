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

// A macro is a quantifier that equates a function, applied to all its variables, with a term.
type macro struct {
	formula    term.ID
	f          term.Func
	definition term.Quantifier
	callees    []term.Func
}

// findMacros has the model take the definitions that are sure to have a solution:
// those that do not lead back to their functions, or do so only at smaller arguments.
func (c *completion) findMacros() {
	var macros []macro
	byFunc := map[term.Func]macro{}
	for _, q := range c.active {
		if m, isMacro := c.asMacro(q); isMacro && byFunc[m.f].formula == term.True {
			macros, byFunc[m.f] = append(macros, m), m
		}
	}
	for _, m := range macros {
		if _, isKept := byFunc[m.f]; !isKept {
			continue
		}
		reached := reachedFrom(m.f, byFunc)
		cycle := slices.DeleteFunc(reached, func(g term.Func) bool { return !slices.Contains(reachedFrom(g, byFunc), m.f) })
		if len(cycle) > 0 && !c.terminates(cycle, byFunc) {
			delete(byFunc, m.f)
		}
	}
	for f, m := range byFunc {
		c.macros[f], c.defining[m.formula] = m.definition, true
	}
}

// reachedFrom lists the macros that the evaluation of one may call.
func reachedFrom(f term.Func, byFunc map[term.Func]macro) (reached []term.Func) {
	for queue := []term.Func{f}; len(queue) > 0; queue = queue[1:] {
		for _, g := range byFunc[queue[0]].callees {
			if _, isMacro := byFunc[g]; isMacro && !slices.Contains(reached, g) {
				reached, queue = append(reached, g), append(queue, g)
			}
		}
	}
	return reached
}

func (c *completion) asMacro(q *quantifier) (m macro, ok bool) {
	t := c.Terms
	head, body := c.asDefinition(q)
	if head == term.None || q.formula == term.True {
		return m, false
	}
	m = macro{formula: q.formula, f: t.Func(head)}
	for _, x := range c.walk.Order(t, func(term.ID) bool { return true }, body) {
		switch kind := t.Kind(x); kind {
		case term.Forall:
			return m, false
		case term.App:
			m.callees = append(m.callees, t.Func(x))
		case term.Div, term.IntDiv, term.Mod:
			m.callees = append(m.callees, term.ByZero(kind))
		default:
		}
	}
	constants := t.FreshConstants(q.Variables)
	parameters := t.Args(t.Instance(&c.walk, head, q.Variables, constants))
	m.definition = t.Quantifier(t.Bind(&c.walk, term.Quantifier{Variables: parameters, Body: c.callsLast(t.Instance(&c.walk, body, q.Variables, constants))}))
	return m, true
}

// callsLast reorders disjunctions, so that the guards of a call are evaluated before it.
func (c *completion) callsLast(body term.ID) term.ID {
	t := c.Terms
	calls := map[term.ID]int{}
	for _, x := range c.walk.Order(t, func(term.ID) bool { return true }, body) {
		args := c.walk.Images(t.Args(x))
		if t.Kind(x) == term.Or {
			slices.SortStableFunc(args, func(a, b term.ID) int { return calls[a.Positive()] - calls[b.Positive()] })
		}
		image := t.WithArgs(x, args)
		if c.walk.Set(x, image); t.Kind(x) == term.App && len(args) > 0 && t.Signature(t.Func(x)).Role == term.Uninterpreted {
			calls[image] = 1
		}
		for _, arg := range args {
			calls[image] = max(calls[image], calls[arg.Positive()])
		}
	}
	return c.walk.Image(body)
}

// asDefinition returns the two sides, or None. Of two possible heads it prefers a pattern.
func (s *solver) asDefinition(q *quantifier) (head, body term.ID) {
	t, x := s.Terms, q.Body
	isHead := func(x term.ID) bool {
		if t.Kind(x) != term.App || t.Signature(t.Func(x)).Role != term.Uninterpreted {
			return false
		}
		return slices.Equal(slices.Sorted(slices.Values(t.Args(x))), slices.Sorted(slices.Values(q.Variables)))
	}
	choose := func(among []term.ID) int {
		if at := slices.IndexFunc(among, func(x term.ID) bool { return len(q.Hints) > 0 && t.Args(q.Hints[0])[0] == x && isHead(x) }); at >= 0 {
			return at
		}
		return slices.IndexFunc(among, isHead)
	}
	switch kind, sides := t.Kind(x), t.Args(x); {
	case isHead(x):
		return x.Positive(), term.True.NotIf(x.Negated())
	case kind != term.Xor && (kind != term.Eq || x.Negated()):
	case choose(sides) >= 0:
		at := choose(sides)
		return sides[at], sides[1-at].NotIf(kind == term.Xor && !x.Negated())
	case t.Kind(sides[0]) == term.Linear && choose(t.Args(sides[0])) >= 0:
		at := choose(t.Args(sides[0]))
		if head = t.Args(sides[0])[at]; t.Sort(head) == t.Sort(sides[0]) && (t.Sort(head) == term.Real || t.Coefficients(sides[0])[at].IsUnit()) {
			return head, s.isolate(sides[0], head, sides[1])
		}
	}
	return term.None, term.None
}

// baseCases returns the guards under which a definition calls no function. The search
// tries them first, or it would unfold a recursive one without end.
func (s *solver) baseCases(q *quantifier) (guards []term.ID) {
	t := s.Terms
	_, body := s.asDefinition(q)
	if body == term.None {
		return nil
	}
	calls := map[term.ID]bool{}
	isCalling := func(x term.ID) bool { return calls[x.Positive()] }
	for _, x := range s.walk.Order(t, func(x term.ID) bool { return t.HasVariable(x) && t.Kind(x) != term.Forall }, body) {
		kind, args := t.Kind(x), t.Args(x)
		calls[x] = slices.ContainsFunc(args, isCalling) || kind == term.App && t.Signature(t.Func(x)).Role == term.Uninterpreted
		if kind == term.Ite && isCalling(args[1]) != isCalling(args[2]) {
			guards = append(guards, args[0].NotIf(isCalling(args[1])))
		} else if at := slices.IndexFunc(args, func(arg term.ID) bool { return !isCalling(arg) }); kind == term.Or && calls[x] && at >= 0 {
			guards = append(guards, args[at])
		}
	}
	return guards
}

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
		if t.Kind(x) == term.App && slices.Contains(cycle, t.Func(x)) {
			isSmaller := term.False
			if position < len(args) {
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
