package rewrite

import (
	"maps"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	fewestDifferent = 8       // arguments; fewer have few pairs
	mostValueAtoms  = 1 << 17 // for one distinct
	mostPairwise    = 16      // atoms of which at most one holds, before they are chained
)

// A valueRange has the bounds that conjuncts give to an Int.
type valueRange struct {
	low, high       int64
	hasLow, hasHigh bool
}

// EncodeAllDifferent replaces each distinct of integers with few values by the
// direct encoding: each takes some value, and no two take the same (Gent and
// Nightingale, "A New Encoding of AllDifferent into SAT"). Unit propagation
// then does what the arithmetic would find by trial.
func (b *Builder) EncodeAllDifferent(conjuncts []term.ID) []term.ID {
	var ranges map[term.ID]valueRange
	for at, formula := range conjuncts {
		args := b.terms.Args(formula)
		if formula.Negated() || b.terms.Kind(formula) != term.Distinct || b.terms.Sort(args[0]) != term.Int || len(args) < fewestDifferent && !run.SelfChecks {
			continue
		}
		if ranges == nil {
			ranges = b.valueRanges(conjuncts)
		}
		if clauses := b.directEncoding(slices.Clone(args), ranges); clauses != nil {
			conjuncts[at] = term.True
			conjuncts = append(conjuncts, clauses...)
		}
	}
	return conjuncts
}

// smallInteger returns a number's value if no sum of a few such can overflow.
func smallInteger(n num.Rat) (value int64, ok bool) {
	value, ok = n.Int64()
	return value, ok && n.BitLen() <= 32
}

func (b *Builder) valueRanges(conjuncts []term.ID) map[term.ID]valueRange {
	ranges := map[term.ID]valueRange{}
	for _, formula := range conjuncts {
		kind, sides := b.terms.Kind(formula), b.terms.Args(formula)
		if kind != term.Le && kind != term.Ge || b.terms.Sort(sides[0]) != term.Int || b.terms.Kind(sides[1]) != term.Number {
			continue
		}
		limit, ok := smallInteger(b.terms.Value(sides[1]))
		r, strictness := ranges[sides[0]], int64(formula&1)
		switch isUpper := (kind == term.Le) != formula.Negated(); {
		case !ok:
		case isUpper && (!r.hasHigh || limit-strictness < r.high):
			r.high, r.hasHigh = limit-strictness, true
		case !isUpper && (!r.hasLow || limit+strictness > r.low):
			r.low, r.hasLow = limit+strictness, true
		}
		ranges[sides[0]] = r
	}
	return ranges
}

// rangeOf knows numbers, and bounded leaves with an offset.
func (b *Builder) rangeOf(x term.ID, ranges map[term.ID]valueRange) (low, high int64, ok bool) {
	offset, r := int64(0), ranges[x]
	switch kind, args := b.terms.Kind(x), b.terms.Args(x); {
	case kind == term.Number:
		offset, ok = smallInteger(b.terms.Value(x))
		return offset, offset, ok
	case kind == term.Linear && len(args) == 1 && b.terms.Coefficients(x)[0].IsOne():
		if offset, ok = smallInteger(b.terms.Value(x)); !ok {
			return 0, 0, false
		}
		r = ranges[args[0]]
	}
	return r.low + offset, r.high + offset, r.hasLow && r.hasHigh && r.low <= r.high
}

// directEncoding returns nil unless each argument has about as few values as there are arguments.
func (b *Builder) directEncoding(args []term.ID, ranges map[term.ID]valueRange) (clauses []term.ID) {
	var atoms int64
	for _, x := range args {
		low, high, ok := b.rangeOf(x, ranges)
		if atoms += high - low + 1; !ok || high-low >= 2*int64(len(args)) || atoms > mostValueAtoms {
			return nil
		}
	}
	takers := map[int64][]term.ID{}
	for _, x := range args {
		var choices []term.ID
		for value, high, _ := b.rangeOf(x, ranges); value <= high; value++ {
			takes := b.Eq(x, b.terms.Number(num.Int(value), term.Int))
			choices, takers[value] = append(choices, takes), append(takers[value], takes)
		}
		clauses = append(clauses, b.Or(choices...))
	}
	if len(takers) < len(args) {
		return []term.ID{term.False}
	}
	for _, value := range slices.Sorted(maps.Keys(takers)) {
		if clauses = b.appendAtMostOne(clauses, takers[value]); len(takers) == len(args) {
			clauses = append(clauses, b.Or(takers[value]...))
		}
	}
	return clauses
}

func (b *Builder) appendAtMostOne(clauses, formulas []term.ID) []term.ID {
	earlier := term.False
	for at, formula := range formulas {
		if len(formulas) > mostPairwise {
			clauses, earlier = append(clauses, b.Or(earlier.Not(), formula.Not())), b.Or(earlier, formula)
			continue
		}
		for _, other := range formulas[:at] {
			clauses = append(clauses, b.Or(other.Not(), formula.Not()))
		}
	}
	return clauses
}
