package quantifiers

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Triggers are inferred as in Simplify (Detlefs, Nelson and Saxe): the smallest
// applications that have all the variables, and else a few that have them together.
const (
	mostCandidates    = 200
	mostMultiPatterns = 3
	// loopPenalty is for a pattern of which the body has a larger instance.
	loopPenalty = 3
	// sparePenalty is for each multi-pattern after the first.
	sparePenalty = 1
)

// A variableSet has a bit for each of the first variables of a quantifier, and one for any other.
type variableSet uint64

const otherVariables variableSet = 1 << 63

// A purity ranks terms by how well E-matching can tell their instances.
type purity uint8

const (
	uninterpreted purity = iota
	withFormulas         // it has sums or other operators over variables
	nonlinear
)

// A candidate is a subterm of a body.
type candidate struct {
	x         term.ID
	variables variableSet
	purity    purity
	size      int
	isLooping bool
}

// userTriggers leaves out the patterns that rewriting or their author made unusable.
func (s *solver) userTriggers(q *quantifier) (triggers []*trigger) {
	for _, hint := range q.Hints {
		if s.Terms.Kind(hint) != term.Pattern {
			continue
		}
		if t := s.newTrigger(q, s.Terms.Args(hint), 0); t != nil {
			triggers = append(triggers, t)
		}
	}
	return triggers
}

// candidates lists the applications that may be patterns, each after those inside it.
func (s *solver) candidates(q *quantifier) (found []candidate) {
	t := s.Terms
	var barred []term.ID
	for _, hint := range q.Hints {
		if t.Kind(hint) == term.NoPattern {
			barred = append(barred, t.Args(hint)[0].Positive())
		}
	}
	known := map[term.ID]candidate{}
	for _, x := range s.walk.Order(t, s.entersFor(q.Quantifier), q.Body) {
		c := candidate{x: x, size: 1}
		switch at := slices.Index(q.Variables, x); {
		case at >= 0:
			c.variables = 1 << min(at, 63)
		case t.Kind(x) == term.Variable:
			c.variables = otherVariables
		case engine.SymbolOf(t, x).IsNonlinear():
			c.purity = nonlinear
		case !s.isMatchable(x):
			c.purity = withFormulas
		}
		for _, arg := range t.Args(x) {
			part := known[arg.Positive()]
			c.variables, c.purity, c.size = c.variables|part.variables, max(c.purity, part.purity), min(c.size+max(part.size, 1), 1<<20)
			if arg.Negated() && part.variables != 0 {
				c.purity = max(c.purity, withFormulas)
			}
		}
		isUsable := c.variables != 0 && c.variables&otherVariables == 0 && c.size <= mostAtoms && s.isMatchable(x)
		if known[x] = c; isUsable && len(found) < mostCandidates && !slices.Contains(barred, x) {
			found = append(found, c)
		}
	}
	for at, c := range found {
		found[at].isLooping = slices.ContainsFunc(found, func(other candidate) bool {
			return other.size > c.size && other.variables == c.variables && s.generalises(c.x, other.x, map[term.ID]term.ID{})
		})
	}
	return found
}

// generalises reports whether some images of the variables turn a pattern into a term.
func (s *solver) generalises(pattern, x term.ID, images map[term.ID]term.ID) bool {
	t := s.Terms
	switch image, isBound := images[pattern]; {
	case isBound:
		return image == x
	case t.Kind(pattern) == term.Variable:
		images[pattern] = x
		return true
	case !t.HasVariable(pattern) || !s.isMatchable(pattern) || engine.SymbolOf(t, pattern) != engine.SymbolOf(t, x):
		return pattern == x
	}
	return slices.EqualFunc(t.Args(pattern), t.Args(x), func(p, y term.ID) bool { return s.generalises(p, y, images) })
}

func (q *quantifier) usedVariables() (set variableSet) {
	for at, isUsed := range q.body.uses {
		if isUsed {
			set |= 1 << min(at, 63)
		}
	}
	return set
}

// isMinimal reports that no part of a candidate is another with the same variables that loops no more.
func (s *solver) isMinimal(c candidate, all []candidate) bool {
	s.walk.Order(s.Terms, s.Terms.HasVariable, s.Terms.Args(c.x)...)
	return !slices.ContainsFunc(all, func(part candidate) bool {
		return part.variables == c.variables && (!part.isLooping || c.isLooping) && s.walk.Has(part.x)
	})
}

func (s *solver) minimalCandidates(all []candidate, worst purity) (minimal []candidate) {
	for _, c := range all {
		if c.purity <= worst && s.isMinimal(c, all) {
			minimal = append(minimal, c)
		}
	}
	return minimal
}

func (s *solver) singleTriggers(q *quantifier, candidates []candidate) (triggers []*trigger) {
	for _, c := range candidates {
		var penalty int32
		if c.isLooping {
			penalty = loopPenalty
		}
		if c.variables != q.usedVariables() {
			continue
		}
		if t := s.newTrigger(q, []term.ID{c.x}, penalty); t != nil {
			triggers = append(triggers, t)
		}
	}
	return triggers
}

// multiTriggers covers the variables greedily, from each of the best candidates.
func (s *solver) multiTriggers(q *quantifier, candidates []candidate) (triggers []*trigger) {
	count := func(set variableSet) int { return bits.OnesCount64(uint64(set)) }
	rank := func(c candidate) int {
		if c.isLooping {
			return int(c.purity) + 1
		}
		return int(c.purity)
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(rank(a)-rank(b), count(b.variables)-count(a.variables), a.size-b.size)
	})
	var chosen [][]term.ID
	for _, first := range candidates {
		patterns, covered := []term.ID{first.x}, first.variables
		for covered != q.usedVariables() {
			best := slices.MaxFunc(candidates, func(a, b candidate) int { return count(a.variables&^covered) - count(b.variables&^covered) })
			if best.variables&^covered == 0 {
				return nil
			}
			patterns, covered = append(patterns, best.x), covered|best.variables
		}
		slices.Sort(patterns)
		if len(patterns) == 1 || slices.ContainsFunc(chosen, func(other []term.ID) bool { return slices.Equal(other, patterns) }) {
			continue
		}
		if t := s.newTrigger(q, patterns, int32(len(triggers))*sparePenalty); t != nil {
			chosen, triggers = append(chosen, patterns), append(triggers, t)
		}
		if len(triggers) == mostMultiPatterns {
			break
		}
	}
	return triggers
}
