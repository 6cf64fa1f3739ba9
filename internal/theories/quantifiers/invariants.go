package quantifiers

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// checkInstance panics unless a formula is the body of a quantifier with closed terms of the
// right sorts for its variables. It compares the two, and shares nothing with substitution.
func (s *solver) checkInstance(q *quantifier, binding []term.ID, instance term.ID) {
	t := s.Terms
	for at, x := range binding {
		if q.body.uses[at] && (t.Sort(x) != t.Sort(q.Variables[at]) || !s.isClosed(x, nil)) {
			panic("quantifiers: a variable is bound to an open term, or to one of another sort")
		}
	}
	isImage := map[[2]term.ID]bool{}
	var compare func(part, image term.ID, free []term.ID) bool
	compare = func(part, image term.ID, free []term.ID) bool {
		switch {
		case slices.Contains(free, part.Positive()):
			return image == binding[slices.Index(q.Variables, part.Positive())].NotIf(part.Negated())
		case !t.HasVariable(part) || t.Kind(part) == term.Variable:
			return image == part
		case isImage[[2]term.ID{part, image}]:
			return true
		case t.Kind(part) == term.Forall:
			free = slices.DeleteFunc(slices.Clone(free), func(x term.ID) bool { return slices.Contains(t.Quantifier(part).Variables, x) })
		}
		isImage[[2]term.ID{part, image}] = slices.EqualFunc(t.Args(part), t.Args(image), func(x, y term.ID) bool { return compare(x, y, free) }) &&
			t.WithArgs(part, t.Args(image)).NotIf(part.Negated()) == image
		return isImage[[2]term.ID{part, image}]
	}
	if !compare(q.Body, instance, q.Variables) {
		panic("quantifiers: a lemma is no instance of its quantifier")
	}
}

func (s *solver) isClosed(x term.ID, bound []term.ID) bool {
	t := s.Terms
	switch {
	case !t.HasVariable(x):
		return true
	case t.Kind(x) == term.Variable:
		return slices.Contains(bound, x.Positive())
	case t.Kind(x) == term.Forall:
		bound = slices.Concat(bound, t.Quantifier(x).Variables)
	}
	return !slices.ContainsFunc(t.Args(x), func(arg term.ID) bool { return !s.isClosed(arg, bound) })
}
