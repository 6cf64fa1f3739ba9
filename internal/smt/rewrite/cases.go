package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	mostCases       = 1024
	mostCommonCases = 64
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
	if b.terms.Kind(x) == term.Number {
		value := b.terms.Value(x)
		return &caseTable{value, value, []term.ID{x}}
	}
	return b.iteTable(x)
}

func (b *Builder) iteTable(x term.ID) *caseTable {
	if b.terms.Kind(x) != term.Ite || x.Index() >= len(b.tableAt) || b.tableAt[x.Index()] == 0 {
		return nil
	}
	return b.tables[b.tableAt[x.Index()]-1]
}

// Range returns the extremes of an ite whose leaves are all numbers.
func (b *Builder) Range(x term.ID) (least, greatest num.Rat, ok bool) {
	if table := b.iteTable(x); table != nil {
		return table.least, table.greatest, true
	}
	return least, greatest, false
}

func (b *Builder) tabulate(x, then, otherwise term.ID) {
	first, second := b.tableOf(then), b.tableOf(otherwise)
	if first == nil || second == nil || b.iteTable(x) != nil {
		return
	}
	if len(first.cases) < len(second.cases) {
		first, second = second, first
	}
	b.tables, b.tabulated = append(b.tables, first.union(second)), append(b.tabulated, x)
	b.tableAt = flat.Extend(b.tableAt, x.Index()+1, 0)
	b.tableAt[x.Index()] = int32(len(b.tables))
}

// forgetFrom drops all but the oldest tables, since newer terms may be freed.
func (b *Builder) forgetFrom(tables int) {
	for _, x := range b.tabulated[tables:] {
		b.tableAt[x.Index()] = 0
	}
	b.tables, b.tabulated, b.lifted = b.tables[:tables], b.tabulated[:tables], nil
	b.stores = storeIndex{}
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
		top := c.about(stack[len(stack)-1])
		if result, missing := b.lift(top); result == term.None {
			stack = append(stack, missing)
		} else {
			b.lifted[top.key()] = result
			flat.Pop(&stack)
		}
	}
	return b.lifted[c.key()]
}

func (c comparison) about(x term.ID) comparison { return comparison{c.relation, x, c.limit} }

// lift pushes a comparison into an ite, or names a part that has to go first.
// A run of ites with only one possible branch each gives a single conjunction.
func (b *Builder) lift(c comparison) (result, missing term.ID) {
	if last := b.followRun(c); last != c.x {
		if result = b.settled(c.about(last)); result == term.None {
			return term.None, last
		}
		b.refuted = append(b.refuted, result.Not())
		return b.Or(b.refuted...).Not(), term.None
	}
	args := b.terms.Args(c.x)
	switch then, otherwise := b.settled(c.about(args[1])), b.settled(c.about(args[2])); {
	case then == term.None:
		return term.None, args[1]
	case otherwise == term.None:
		return term.None, args[2]
	default:
		return b.ite(args[0], then, otherwise), term.None
	}
}

// followRun returns the branch at which a run ends, and leaves in refuted the
// conditions that would lead off it. It ends early at a comparison that is known, so
// for a proof the length is kept: a pop forgets what was known.
func (b *Builder) followRun(c comparison) (last term.ID) {
	length, isKept := b.runLengths[c.key()]
	isFalse := func(branch term.ID) bool {
		if b.isProving {
			return b.byValues(c.about(branch)) == term.False
		}
		return b.settled(c.about(branch)) == term.False
	}
	goesOn := func(x term.ID) bool {
		if isKept {
			return len(b.refuted) < length && b.byValues(c.about(x)) == term.None
		}
		return x == c.x || b.settled(c.about(x)) == term.None
	}
	for last, b.refuted = c.x, b.refuted[:0]; goesOn(last); {
		if args := b.terms.Args(last); isFalse(args[1]) {
			b.refuted, last = append(b.refuted, args[0]), args[2]
		} else if isFalse(args[2]) {
			b.refuted, last = append(b.refuted, args[0].Not()), args[1]
		} else {
			break
		}
	}
	if b.isProving && len(b.refuted) > 0 {
		b.runLengths[c.key()] = len(b.refuted)
	}
	return last
}

// settled returns a comparison if it need not be pushed further, or None.
func (b *Builder) settled(c comparison) term.ID {
	result := b.byValues(c)
	if result == term.None {
		if lifted, isKnown := b.lifted[c.key()]; isKnown {
			return lifted
		}
	}
	return result
}

// byValues is settled, without regard to what has been pushed before.
func (b *Builder) byValues(c comparison) term.ID {
	if b.terms.Kind(c.x) == term.Number {
		return term.True.NotIf(!holds(c.relation, b.terms.Value(c.x).Cmp(b.terms.Value(c.limit))))
	}
	table := b.iteTable(c.x)
	switch {
	case table == nil:
		return b.plainAtom(c)
	case c.relation == term.Eq:
		if !table.mayBe(c.limit) {
			return term.False
		}
	default:
		limit := b.terms.Value(c.limit)
		if low := holds(c.relation, table.least.Cmp(limit)); low == holds(c.relation, table.greatest.Cmp(limit)) {
			return term.True.NotIf(!low)
		}
	}
	return term.None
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
	return common, len(common) <= mostCommonCases
}
