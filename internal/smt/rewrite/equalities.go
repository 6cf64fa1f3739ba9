package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	learningDepth  = 6
	learningBudget = 256 // subformulas of one assertion
)

// partition lists terms with a label each. Terms of one label are equal.
type partition []labelled

type labelled struct{ x, label term.ID }

func (p partition) labelOf(x term.ID) term.ID {
	for _, member := range p {
		if member.x == x {
			return member.label
		}
	}
	return term.None
}

func (p partition) joined(x, y term.ID) partition {
	for _, z := range [...]term.ID{x, y} {
		if p.labelOf(z) == term.None {
			p = append(p, labelled{z, z})
		}
	}
	from, to := p.labelOf(x), p.labelOf(y)
	for at := range p {
		if p[at].label == from {
			p[at].label = to
		}
	}
	return p
}

// meet keeps the equalities that hold in both partitions.
func (p partition) meet(q partition) (common partition) {
	for at, member := range p {
		label := q.labelOf(member.x)
		if label == term.None {
			continue
		}
		same := func(other labelled) bool { return other.label == member.label && q.labelOf(other.x) == label }
		if first := slices.IndexFunc(p[:at], same); first >= 0 {
			common = common.joined(member.x, p[first].x)
		}
	}
	return common
}

// LearnEqualities returns equalities that hold in every branch of an asserted
// disjunction (Bjørner, Dutertre and de Moura, "Accelerating Lemma Learning
// Using Joins"). Without such atoms a chain of diamonds takes exponential time.
func (b *Builder) LearnEqualities(conjuncts []term.ID) (learned []term.ID) {
	for _, formula := range conjuncts {
		for _, sides := range b.ImpliedEqualities(formula) {
			learned = append(learned, b.Eq(sides[0], sides[1]))
		}
	}
	return learned
}

// ImpliedEqualities returns the pairs of terms that are equal in every branch of a disjunction.
func (b *Builder) ImpliedEqualities(formula term.ID) (pairs [][2]term.ID) {
	if b.terms.Kind(formula) != term.Or {
		return nil
	}
	budget := learningBudget
	for _, member := range b.impliedEqualities(formula, nil, learningDepth, &budget) {
		if member.x != member.label {
			pairs = append(pairs, [2]term.ID{member.x, member.label})
		}
	}
	return pairs
}

// impliedEqualities adds to a partition the equalities that a formula implies.
func (b *Builder) impliedEqualities(formula term.ID, known partition, depth int, budget *int) partition {
	kind, args := b.terms.Kind(formula), b.terms.Args(formula)
	if *budget--; *budget < 0 || depth == 0 {
		return known
	}
	switch {
	case kind == term.Eq && !formula.Negated():
		return known.joined(args[0], args[1])
	case kind == term.Or && formula.Negated():
		for _, arg := range args[:min(len(args), learningBudget)] {
			known = b.impliedEqualities(arg.Not(), known, depth-1, budget)
		}
	case kind == term.Or && slices.ContainsFunc(args, b.isConjunction):
		common := b.impliedEqualities(args[0], nil, depth-1, budget)
		for at := 1; at < len(args) && len(common) > 0; at++ {
			common = common.meet(b.impliedEqualities(args[at], nil, depth-1, budget))
		}
		for _, member := range common {
			known = known.joined(member.x, member.label)
		}
	}
	return known
}

func (b *Builder) isConjunction(x term.ID) bool { return x.Negated() && b.terms.Kind(x) == term.Or }
