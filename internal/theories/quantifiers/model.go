package quantifiers

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// A completion extends the values of the ground terms to total functions, over
// uninterpreted sorts that have no elements but the classes. It decides a
// quantifier by spelling out those functions in the body, and asking a nested
// solver for values at which that is false.
type completion struct {
	model.Source
	*solver
	macros   map[term.Func]term.Quantifier
	defining map[term.ID]bool // the quantifiers that the macros satisfy
	tables   map[term.Func][]model.Point
	sizes    map[term.Sort]int
	verdicts map[term.ID]verdict
}

type verdict struct {
	truth          theory.Truth
	counterexample []term.ID // values
}

func (s *solver) Complete(ground model.Source) model.Quantified {
	s.completion = &completion{
		Source: ground, solver: s, macros: map[term.Func]term.Quantifier{}, defining: map[term.ID]bool{},
		tables: map[term.Func][]model.Point{}, sizes: map[term.Sort]int{}, verdicts: map[term.ID]verdict{},
	}
	s.completion.findMacros()
	return s.completion
}

func (c *completion) Table(f term.Func) []model.Point {
	points, isKnown := c.tables[f]
	if !isKnown {
		if points = c.Source.Table(f); !c.Env.Stopped() {
			c.tables[f] = points
		}
	}
	return points
}

func (c *completion) Size(sort term.Sort) (size int, finite bool) {
	if c.sizes[sort] == 0 {
		c.sizes[sort], _ = c.Source.Size(sort)
	}
	return c.sizes[sort], c.sizes[sort] > 0
}

// Otherwise is the newest value, which is that of the last counterexample if there was one.
func (c *completion) Otherwise(f term.Func) term.ID {
	if points := c.Table(f); len(points) > 0 {
		return points[len(points)-1].Result
	}
	return term.None
}

func (c *completion) Macro(f term.Func) (definition term.Quantifier, ok bool) {
	definition, ok = c.macros[f]
	return definition, ok
}

func (c *completion) Spell(f term.Func, e *model.Evaluator) term.ID {
	spelling := speller{completion: c, evaluator: e, expanding: []term.Func{f}, keepsRecursion: true}
	return spelling.spell(c.macros[f].Body)
}

func (c *completion) Truth(forall term.ID, e *model.Evaluator) term.ID {
	if truth := c.decide(forall, e).truth; truth != theory.Unassigned {
		return term.True.NotIf(truth == theory.False)
	}
	return term.None
}

func (c *completion) decide(forall term.ID, e *model.Evaluator) verdict {
	v, isKnown := c.verdicts[forall]
	switch {
	case c.defining[forall]:
		v.truth = theory.True
	case !isKnown:
		if v = c.search(c.Terms.Quantifier(forall), e); !c.Env.Stopped() {
			c.verdicts[forall] = v
		}
	}
	return v
}

func (c *completion) search(q term.Quantifier, e *model.Evaluator) verdict {
	t := c.Terms
	spelling := speller{completion: c, evaluator: e, isExact: true}
	body := spelling.spell(q.Body)
	if body == term.None {
		return verdict{}
	}
	constants := t.FreshConstants(q.Variables)
	conditions := []term.ID{t.Instance(&c.walk, body, q.Variables, constants).Not()}
	for _, x := range slices.Concat(constants, t.FreshConstants(spelling.inner)) {
		conditions = append(conditions, c.isInUniverse(x))
	}
	isSatisfiable, source := c.Formulas.Decide(t.And(conditions...))
	if isSatisfiable == theory.False && spelling.isExact {
		return verdict{truth: theory.True}
	}
	if isSatisfiable != theory.True {
		return verdict{}
	}
	found, values := model.NewEvaluator(t, source, c.Env.Stopped), make([]term.ID, len(constants))
	for at, constant := range constants {
		if values[at] = found.Eval(constant); values[at] == term.None || !c.hasOwnElements(values[at]) {
			return verdict{}
		}
	}
	if e.Eval(t.Instance(&c.walk, q.Body, q.Variables, values)) != term.False {
		return verdict{counterexample: values}
	}
	return verdict{theory.False, values}
}

// isInUniverse returns the formula that x is an element, if its sort is a finite uninterpreted one.
func (c *completion) isInUniverse(x term.ID) term.ID {
	sort := c.Terms.Sort(x)
	if !c.Terms.IsUninterpreted(sort) {
		return term.True
	}
	size, isFinite := c.Size(sort)
	cases := []term.ID{term.True.NotIf(isFinite)}
	for n := range size {
		cases = append(cases, c.Terms.Eq(x, c.Terms.Element(n, sort)))
	}
	return c.Terms.Or(cases...)
}

func (c *completion) hasOwnElements(value term.ID) bool {
	return !slices.ContainsFunc(c.walk.Order(c.Terms, func(term.ID) bool { return true }, value), func(x term.ID) bool {
		if c.Terms.Kind(x) != term.Element {
			return false
		}
		size, isFinite := c.Size(c.Terms.Sort(x))
		return isFinite && c.Terms.ElementNumber(x) >= size
	})
}
