package interpolation

import (
	"cmp"
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/pipeline"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const longestCover = 200 // literals; a longer one would take much time, and be no easier to read

// A simplifier looks for a short interpolant among the atoms of a long one. What
// it finds need not be equivalent to that: it asks A and B whether it lies between them.
type simplifier struct {
	*speller
	atoms []term.ID
}

// simplify returns an interpolant, spelled for a reader.
func (p pair) simplify(ctx context.Context, env *run.Env, formula term.ID) term.ID {
	s := &simplifier{speller: newSpeller(p.terms)}
	if formula.Positive() == term.True {
		return formula
	}
	s.atoms = s.vocabulary(ctx, formula)
	if len(s.atoms) == 1 && s.atoms[0] == formula.Positive() {
		return s.spell(formula)
	}
	budget := newBudget(env)
	a, b := newSide(p.terms, p.A, s.atoms, budget), newSide(p.terms, p.B, s.atoms, budget)
	budget.renew()
	if literal := s.separatingLiteral(ctx, a, b); literal != term.None {
		return s.spell(literal)
	}
	best := formula
	offer := func(other term.ID) {
		if s.length(other) <= s.length(best) {
			best = other
		}
	}
	budget.renew()
	if cubes, ok := s.cover(ctx, a, b, formula); ok {
		offer(s.factored(cubes))
	}
	budget.renew()
	if cubes, ok := s.cover(ctx, b, a, formula.Not()); ok {
		offer(s.factored(cubes).Not())
	}
	return s.spell(best)
}

// separatingLiteral returns the shortest that is an interpolant, or None. Each model rules out many.
func (s *simplifier) separatingLiteral(ctx context.Context, a, b *side) term.ID {
	if a.sample(ctx) == pipeline.Unsat {
		return term.False
	}
	if b.sample(ctx) == pipeline.Unsat {
		return term.True
	}
	for _, atom := range s.atoms {
		for _, literal := range [...]term.ID{atom, atom.Not()} {
			if a.mayImply(literal) && b.mayImply(literal.Not()) &&
				a.sample(ctx, literal.Not()) == pipeline.Unsat && b.sample(ctx, literal) == pipeline.Unsat {
				return literal
			}
		}
	}
	return term.None
}

// A cube is a conjunction of literals.
type cube []term.ID

// cover returns cubes that each contradict one side, and of which the other side
// implies one. It takes them from the models of that side, which implies the formula.
func (s *simplifier) cover(ctx context.Context, from, against *side, formula term.ID) (cubes []cube, ok bool) {
	s.sampleWidely(ctx, from)
	var uncovered []term.ID
	for literals := 0; literals <= longestCover; {
		switch from.sample(ctx, uncovered...) {
		case pipeline.Unsat:
			return s.irredundant(ctx, from, cubes, uncovered), true
		case pipeline.Unknown:
			return nil, false
		case pipeline.Sat:
		}
		c, ok := s.generalize(ctx, against, s.describeSample(from, formula))
		if !ok {
			return nil, false
		}
		cubes, uncovered, literals = append(cubes, c), append(uncovered, s.And(c...).Not()), literals+len(c)
	}
	return nil, false
}

// sampleWidely looks for models until only the literals that a side implies have held in all of them.
func (s *simplifier) sampleWidely(ctx context.Context, from *side) {
	const mostSamples = 50
	for range mostSamples {
		var denials []term.ID
		for _, atom := range s.atoms {
			if from.mayImply(atom) || from.mayImply(atom.Not()) {
				denials = append(denials, atom.NotIf(from.mayImply(atom)))
			}
		}
		if from.sample(ctx, s.Or(denials...)) != pipeline.Sat {
			return
		}
	}
}

// describeSample returns literals that hold in the last sample and imply the
// formula. Those come first that have held most often, since they will cover most.
func (s *simplifier) describeSample(from *side, formula term.ID) cube {
	var literals cube
	for _, atom := range s.atoms {
		literals = append(literals, from.trueLiteral(atom))
	}
	slices.SortStableFunc(literals, func(x, y term.ID) int { return cmp.Compare(from.truths[y], from.truths[x]) })
	for _, literal := range s.implicant(from, formula) {
		if from.truths[literal] == 0 {
			literals = append(literals, literal)
		}
	}
	return literals
}

// generalize returns a few literals that a side still refutes. It does without the
// later ones if it can, and weakens the bounds that are left.
func (s *simplifier) generalize(ctx context.Context, against *side, literals cube) (needed cube, ok bool) {
	var core []int // with those needed, the literals at these positions are refuted
	refutes := func(count int) bool {
		if !against.refutes(ctx, slices.Concat(needed, literals[:count])...) {
			return false
		}
		core = core[:0]
		for _, position := range against.solver.Core() {
			if position >= len(needed) {
				core = append(core, position-len(needed))
			}
		}
		return true
	}
	if !refutes(len(literals)) {
		return nil, false
	}
	for len(core) > 0 {
		if last := core[len(core)-1]; !refutes(last) {
			needed, core = append(needed, literals[last]), core[:len(core)-1]
		}
	}
	for at, literal := range needed {
		weaker := append(s.weakerBounds(literal), literal)
		low, high := 0, len(weaker)-1
		for low < high {
			middle := (low + high) / 2
			if needed[at] = weaker[middle]; against.refutes(ctx, needed...) {
				high = middle
			} else {
				low = middle + 1
			}
		}
		needed[at] = weaker[high]
	}
	return needed, true
}

// irredundant drops the cubes that the others make up for.
func (s *simplifier) irredundant(ctx context.Context, from *side, cubes []cube, uncovered []term.ID) []cube {
	for at := 0; at < len(cubes) && len(cubes) > 1; {
		if others := slices.Concat(uncovered[:at], uncovered[at+1:]); from.refutes(ctx, others...) {
			cubes, uncovered = slices.Delete(cubes, at, at+1), others
		} else {
			at++
		}
	}
	return cubes
}

// factored returns the disjunction of cubes, with the commonest literals taken out.
func (s *simplifier) factored(cubes []cube) term.ID {
	counts, commonest := map[term.ID]int{}, term.None
	for _, c := range cubes {
		for _, literal := range c {
			if counts[literal]++; counts[literal] > max(1, counts[commonest]) {
				commonest = literal
			}
		}
	}
	var with, without []cube
	var disjuncts []term.ID
	for _, c := range cubes {
		if at := slices.Index(c, commonest); commonest == term.None {
			disjuncts = append(disjuncts, s.And(c...))
		} else if at >= 0 {
			with = append(with, slices.Concat(c[:at], c[at+1:]))
		} else {
			without = append(without, c)
		}
	}
	if commonest == term.None {
		return s.Or(disjuncts...)
	}
	return s.Or(s.And(commonest, s.factored(with)), s.factored(without))
}
