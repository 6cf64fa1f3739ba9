package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	smallestTable = 32      // entries
	mostLookups   = 1 << 17 // entries, over all reads
)

// An entry is the last value that was stored at a number.
type entry struct {
	place num.Rat
	value term.ID
}

// lookup returns a read from a long run of stores at numbers as a binary search
// on the index, or term.None. Lemmas on demand would try the places one by one.
func (b *Builder) lookup(array, index term.ID) term.ID {
	if b.isProving || b.terms.Sort(index) != term.Int || b.lookups > mostLookups {
		return term.None
	}
	var table []entry
	for ; b.terms.Kind(array) == term.Store; array = b.terms.Args(array)[0] {
		args := b.terms.Args(array)
		if b.terms.Kind(args[1]) != term.Number {
			break
		}
		table = append(table, entry{b.terms.Value(args[1]), args[2]})
	}
	if len(table) < smallestTable && (!run.SelfChecks || len(table)%2 == 0) { // so that small tests get here
		return term.None
	}
	b.lookups += len(table)
	slices.SortStableFunc(table, func(p, q entry) int { return p.place.Cmp(q.place) })
	table = slices.CompactFunc(table, func(p, q entry) bool { return p.place.Equal(q.place) })
	return b.search(table, 0, len(table), index, b.read(array, index))
}

// search returns the value at an index that is above the places before from, and
// at most the last place before to, unless that is the last of all.
func (b *Builder) search(table []entry, from, to int, index, otherwise term.ID) term.ID {
	place := func(at int) term.ID { return b.terms.Number(table[at].place, term.Int) }
	switch middle := (from + to) / 2; {
	case to-from > 1:
		isLow := b.compare(term.Le, index, place(middle-1))
		return b.ite(isLow, b.search(table, from, middle, index, otherwise), b.search(table, middle, to, index, otherwise))
	case from > 0 && to < len(table) && table[from].place.Sub(table[from-1].place).IsOne():
		return table[from].value
	}
	return b.ite(b.Eq(index, place(from)), table[from].value, otherwise)
}
