package verify

import (
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// This file defines z3's extensions by the operators of SMT-LIB.

// countBooleans turns each formula that stands for a number into 1 or 0.
func (p *parser) countBooleans(t typing, args []operand) {
	if t == branches && len(args) > 0 {
		args = args[1:]
	}
	switch t {
	case logical, access, words:
		return
	case alike, branches:
		if !slices.ContainsFunc(args, func(arg operand) bool { return arg.sort.isNumeric() }) {
			return
		}
	case numeric, widest, alwaysReal, onlyInts, power:
	}
	for at, arg := range args {
		if arg.sort == boolSort {
			args[at] = operand{p.terms.weighed(arg.term, p.terms.integer(1)), intSort}
		}
	}
}

func (ts *terms) weighed(formula, weight term) term {
	return ts.make(opIte, formula, weight, ts.integer(0))
}

// rem has the sign of the divisor.
func (ts *terms) rem(args []term) term {
	modulus := ts.make(opRemainder, args...)
	return ts.make(opIte, ts.make(opAtMost, ts.integer(0), args[1]), modulus, ts.negative(modulus))
}

// The solver's limits on a power.
const (
	mostFactors   = 64
	mostPowerBits = 332_192 // scan.MaxNumeral digits
)

func (ts *terms) power(args []term) term {
	const unsupported = "such a power is not supported"
	ts.requireSort(realSort, args...)
	base, exponent := ts.value(args[0]), ts.value(args[1])
	if exponent == nil || !exponent.IsInt() {
		refuse(unsupported)
	}
	n := exponent.Num()
	if base == nil {
		if !ts.node(args[0]).isSymbolic || n.Sign() <= 0 || n.Cmp(big.NewInt(mostFactors)) > 0 {
			refuse(unsupported)
		}
		return associative(opMultiply, 1)(ts, slices.Repeat(args[:1], int(n.Int64())))
	}
	size := new(big.Int).Abs(n)
	bits := big.NewInt(int64(max(base.Num().BitLen(), base.Denom().BitLen()) - 1))
	if base.Sign() == 0 && n.Sign() <= 0 || bits.Mul(bits, size).Cmp(big.NewInt(mostPowerBits)) > 0 {
		refuse(unsupported)
	}
	value := new(big.Rat).SetFrac(new(big.Int).Exp(base.Num(), size, nil), new(big.Int).Exp(base.Denom(), size, nil))
	if n.Sign() < 0 {
		value.Inv(value)
	}
	return ts.number(value)
}

func (p *parser) sortOfPower(base, exponent operand) sortID {
	if base.sort == intSort && exponent.sort == intSort && p.terms.value(exponent.term).Sign() >= 0 {
		return intSort
	}
	if base.sort == intSort && p.terms.value(base.term) == nil {
		refuse("such a power is not supported") // its sort depends on whether the base works out to a number
	}
	return realSort
}

// An indexedName is such as (_ pble 3 2 1).
type indexedName struct {
	name    string
	indices []operand
	member  *member // of a tester or an update
}

// indexedName reads the rest of one.
func (p *parser) indexedName() (f indexedName) {
	name := p.symbol()
	switch f.name = p.names.Text(name); f.name {
	case "is", "update", "update-field":
		f.member = p.indexedMember(f.name == "is")
		return f
	case "divisible", "at-most", "at-least", "pble", "pbge", "pbeq":
	default:
		if _, isKnown := indexedWordOperators[f.name]; !isKnown && !isDecimalWord(f.name) {
			refuse("the indexed name %s is not supported", p.quoted(name))
		}
	}
	for s := p.scanner; p.more(); {
		text := string(s.Text())
		require(s.Kind == scan.Numeral || s.Kind == scan.Decimal || s.Kind == scan.Symbol && isNegativeNumber(text), "an index is no number")
		f.indices = append(f.indices, p.number(text, false))
	}
	return f
}

func (p *parser) applyIndexed(f indexedName, args []operand) operand {
	switch _, isOnWords := indexedWordOperators[f.name]; {
	case f.name == "is":
		return p.test(f.member, args)
	case f.member != nil:
		return p.update(f.member, args)
	case isOnWords || isDecimalWord(f.name):
		return p.applyIndexedToWord(f, args)
	}
	ts, wanted := p.terms, 1
	isWeighted := f.name == "pble" || f.name == "pbge" || f.name == "pbeq"
	if isWeighted {
		wanted += len(args)
	}
	require(len(f.indices) == wanted, "a name has the wrong number of indices")
	k := f.indices[0].term
	if f.name == "divisible" {
		require(f.indices[0].sort == intSort && ts.value(k).Sign() > 0, "a divisor is not a positive numeral")
		return operand{ts.make(opEqual, p.operate(new(builtins["mod"]), append(args, f.indices[0])).term, ts.integer(0)), boolSort}
	}
	summands := make([]term, len(args))
	for at, arg := range args {
		weight := ts.integer(1)
		if isWeighted {
			weight = f.indices[1+at].term
		}
		summands[at] = ts.weighed(arg.term, weight)
	}
	total := associative(opAdd, 0)(ts, summands)
	var bounds []term
	if f.name != "at-least" && f.name != "pbge" {
		bounds = append(bounds, ts.make(opAtMost, total, k))
	}
	if f.name != "at-most" && f.name != "pble" {
		bounds = append(bounds, ts.make(opAtMost, k, total))
	}
	return operand{ts.and(bounds), boolSort}
}

// An array with several indices is an array of arrays.
func (s *sortTable) arrayOf(parts []sortID) sortID {
	sort := parts[len(parts)-1]
	for _, index := range slices.Backward(parts[:len(parts)-1]) {
		sort = s.apply(arrayConstructor, []sortID{index, sort})
	}
	return sort
}

func (s *sortTable) dimensions(sort sortID) (count int) {
	for ; s.infos[sort].head == arrayConstructor; count++ {
		_, sort = s.arrayParts(sort)
	}
	return count
}

func (ts *terms) store(args []term) term {
	array, index, element := args[0], args[1], args[2]
	if len(args) > 3 {
		args[1] = ts.make(opSelect, array, index)
		element = ts.store(args[1:])
	}
	return ts.make(opStore, array, index, element)
}

// filled returns the array that holds a value at all its indices.
func (p *parser) filled(sort sortID, value operand) operand {
	sorts := &p.terms.sorts
	_, element := sorts.arrayParts(sort)
	if sorts.dimensions(element) > sorts.dimensions(value.sort) {
		value = p.filled(element, value)
	}
	return operand{p.terms.intern(opConstArray, payload(sort), []term{p.convert(value, element).term}), sort}
}
