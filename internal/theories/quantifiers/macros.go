package quantifiers

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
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
		if c.Env.Stopped() {
			return
		}
		if cycle := cycleThrough(m.f, byFunc); len(cycle) > 0 && !c.terminates(cycle, byFunc) {
			delete(byFunc, m.f)
		}
	}
	for f, m := range byFunc {
		c.macros[f], c.defining[m.formula] = m.definition, true
	}
}

// cycleThrough lists the macros that the evaluation of one may call, and that may call it again.
func cycleThrough(f term.Func, byFunc map[term.Func]macro) []term.Func {
	callers := map[term.Func][]term.Func{}
	reached := reachedFrom(f, func(g term.Func) []term.Func {
		for _, called := range byFunc[g].callees {
			callers[called] = append(callers[called], g)
		}
		return byFunc[g].callees
	})
	if !slices.Contains(reached, f) {
		return nil
	}
	return reachedFrom(f, func(g term.Func) []term.Func { return callers[g] })
}

// reachedFrom lists the functions that are one step or more from f.
func reachedFrom(f term.Func, next func(term.Func) []term.Func) (reached []term.Func) {
	isReached := map[term.Func]bool{}
	for queue := []term.Func{f}; len(queue) > 0; queue = queue[1:] {
		for _, g := range next(queue[0]) {
			if !isReached[g] {
				isReached[g], reached, queue = true, append(reached, g), append(queue, g)
			}
		}
	}
	return reached
}

// callee returns the function that the evaluation of a term's operator may call.
func callee(t *term.Table, x term.ID) (f term.Func, ok bool) {
	switch kind := t.Kind(x); kind {
	case term.App:
		return t.Func(x), true
	case term.Div, term.IntDiv, term.Mod:
		return term.ByZero(kind), true
	default:
		return f, false
	}
}

func (c *completion) asMacro(q *quantifier) (m macro, ok bool) {
	t := c.Terms
	head, body := c.asDefinition(q)
	if head == term.None || q.formula == term.True {
		return m, false
	}
	m = macro{formula: q.formula, f: t.Func(head)}
	for _, x := range c.walk.Order(t, func(term.ID) bool { return true }, body) {
		if t.Kind(x) == term.Forall {
			return m, false
		}
		if g, ok := callee(t, x); ok {
			m.callees = append(m.callees, g)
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

// examineDefinition finds the guards under which a definition calls no function. The
// search tries them first, or it would unfold a recursive one without end.
func (s *solver) examineDefinition(q *quantifier) {
	t := s.Terms
	head, body := s.asDefinition(q)
	if body == term.None {
		return
	}
	isOnDemand := len(q.Hints) == 1 && slices.Equal(t.Args(q.Hints[0]), []term.ID{head})
	calls := map[term.ID]bool{}
	isCalling := func(x term.ID) bool { return calls[x.Positive()] }
	for _, x := range s.walk.Order(t, func(x term.ID) bool { return t.HasVariable(x) && t.Kind(x) != term.Forall }, body) {
		kind, args := t.Kind(x), t.Args(x)
		calls[x] = slices.ContainsFunc(args, isCalling) || kind == term.App && t.Signature(t.Func(x)).Role == term.Uninterpreted
		q.isRecursive = q.isRecursive || isOnDemand && kind == term.App && t.Func(x) == t.Func(head)
		if kind == term.Ite && isCalling(args[1]) != isCalling(args[2]) {
			q.baseCases = append(q.baseCases, args[0].NotIf(isCalling(args[1])))
		} else if at := slices.IndexFunc(args, func(arg term.ID) bool { return !isCalling(arg) }); kind == term.Or && calls[x] && at >= 0 {
			q.baseCases = append(q.baseCases, args[at])
		}
	}
}
