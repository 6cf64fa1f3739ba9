package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/flat"
	"github.com/sooth-smt/sooth/internal/num"
	"github.com/sooth-smt/sooth/internal/run"
	"github.com/sooth-smt/sooth/internal/term"
)

var (
	mostCases   = run.Knob("cases", 1024)
	liftAll     = run.Knob("liftall", 0)
	commonCases = run.Knob("common", 64)
)

// caseTable lists the values of an ite whose leaves are all numbers.
// Comparisons with such a term need no arithmetic (Kim, Somenzi and Jin,
// "Efficient Term-ITE Conversion for Satisfiability Modulo Theories").
type caseTable struct {
	least, greatest num.Rat
	cases           []term.ID // sorted; nil if there are too many
}

// comparison relates a term to a number.
type comparison struct {
	relation term.Kind
	x, limit term.ID
}

// comparisonKey packs a comparison into a word, which maps hash fastest.
type comparisonKey uint64

func (c comparison) key() comparisonKey {
	key := comparisonKey(c.x)<<32 | comparisonKey(c.limit)
	switch c.relation {
	case term.Le:
		return key | 1
	case term.Ge:
		return key | 1<<32
	default:
		return key
	}
}

func (b *Builder) tableOf(x term.ID) *caseTable {
	switch b.terms.Kind(x) {
	case term.Number:
		value := b.terms.Value(x)
		return &caseTable{value, value, []term.ID{x}}
	case term.Ite:
		return b.tables[x]
	default:
		return nil
	}
}

// Range returns the extremes of an ite whose leaves are all numbers.
func (b *Builder) Range(x term.ID) (least, greatest num.Rat, ok bool) {
	if table := b.tables[x]; table != nil {
		return table.least, table.greatest, true
	}
	return least, greatest, false
}

func (b *Builder) tabulate(x, then, otherwise term.ID) {
	first, second := b.tableOf(then), b.tableOf(otherwise)
	if first == nil || second == nil {
		delete(b.tables, x) // the handle may have named another term
		return
	}
	if b.tables == nil {
		b.tables = map[term.ID]*caseTable{}
	}
	if len(first.cases) < len(second.cases) {
		first, second = second, first
	}
	b.tables[x] = first.union(second)
}

// union returns t itself if the other adds nothing.
func (t *caseTable) union(other *caseTable) *caseTable {
	isNew := func(x term.ID) bool { return !t.mayBe(x) }
	if other.cases != nil && !slices.ContainsFunc(other.cases, isNew) {
		return t
	}
	joined := *t
	if other.least.Cmp(t.least) < 0 {
		joined.least = other.least
	}
	if other.greatest.Cmp(t.greatest) > 0 {
		joined.greatest = other.greatest
	}
	if joined.cases = nil; other.cases != nil && len(t.cases) < mostCases {
		joined.cases = slices.Concat(t.cases, other.cases)
		slices.Sort(joined.cases)
		joined.cases = slices.Compact(joined.cases)
	}
	return &joined
}

func (t *caseTable) mayBe(number term.ID) bool {
	_, found := slices.BinarySearch(t.cases, number)
	return found || t.cases == nil
}

// atom returns a comparison, pushed into the branches of an ite where that
// leaves no arithmetic.
func (b *Builder) atom(c comparison) term.ID {
	if result := b.settled(c); result != term.None {
		return result
	}
	if b.lifted == nil {
		b.lifted = map[comparisonKey]term.ID{}
	}
	for stack := []term.ID{c.x}; len(stack) > 0; {
		if b.env.Stopped() {
			return b.plainAtom(c)
		}
		x := stack[len(stack)-1]
		args := b.terms.Args(x)
		var branches [2]term.ID
		for at := range branches {
			if branches[at] = b.settled(comparison{c.relation, args[1+at], c.limit}); branches[at] == term.None {
				stack = append(stack, args[1+at])
				break
			}
		}
		if stack[len(stack)-1] == x {
			b.lifted[comparison{c.relation, flat.Pop(&stack), c.limit}.key()] = b.ite(args[0], branches[0], branches[1])
		}
	}
	return b.lifted[c.key()]
}

// settled returns a comparison if it need not be pushed further, or None.
func (b *Builder) settled(c comparison) term.ID {
	limit := b.terms.Value(c.limit)
	switch b.terms.Kind(c.x) {
	case term.Number:
		return term.True.NotIf(!holds(c.relation, b.terms.Value(c.x).Cmp(limit)))
	case term.Linear:
		if !b.terms.Value(c.x).IsZero() || liftAll > 0 && b.lifting(c.x) {
			return b.compare(c.relation, c.x, c.limit)
		}
		return b.plainAtom(c)
	case term.Ite:
	default:
		return b.plainAtom(c)
	}
	table := b.tables[c.x]
	if table == nil && !(liftAll == 2 || liftAll == 1 && c.relation == term.Eq) {
		return b.plainAtom(c)
	}
	if table != nil {
		low, high := holds(c.relation, table.least.Cmp(limit)), holds(c.relation, table.greatest.Cmp(limit))
		if c.relation == term.Eq && !table.mayBe(c.limit) || c.relation != term.Eq && low == high {
			return term.True.NotIf(!low)
		}
	}
	if result, known := b.lifted[c.key()]; known {
		return result
	}
	return term.None
}

func (b *Builder) lifting(x term.ID) bool {
	p := b.poly.reset().add(b.terms, num.One(), x)
	return !p.content().IsOne() || p.monomials[0].weight.Sign() < 0 || len(p.monomials) == 1
}

func (b *Builder) plainAtom(c comparison) term.ID {
	return b.terms.Make(c.relation, term.Bool, c.x, c.limit)
}

// equalLeaves returns x = y, by cases if both are tables with few values in common.
func (b *Builder) equalLeaves(x, y term.ID) term.ID {
	common, areFew := b.CommonValues(x, y)
	if !areFew {
		return b.terms.Make(term.Eq, term.Bool, x, y)
	}
	for at, value := range common {
		common[at] = b.and(b.atom(comparison{term.Eq, x, value}), b.atom(comparison{term.Eq, y, value}))
	}
	return b.Or(common...)
}

// CommonValues returns the values that two tables share, and whether they are few.
func (b *Builder) CommonValues(x, y term.ID) (common []term.ID, areFew bool) {
	first, second := b.tableOf(x), b.tableOf(y)
	if first == nil || second == nil || first.cases == nil || second.cases == nil {
		return nil, false
	}
	common = slices.DeleteFunc(slices.Clone(first.cases), func(value term.ID) bool { return !second.mayBe(value) })
	return common, len(common) <= commonCases
}
