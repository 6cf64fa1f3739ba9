package verify

import (
	"math/big"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// This file reads bit-vectors, and reduces their operators to those that have circuits.

// maxWidth is the solver's limit. The definitions of overflow go to twice that.
const maxWidth = 1 << 20

func requireWidth(width int) int {
	if require(width > 0, "a width is not positive"); width > maxWidth {
		refuse("a bit-vector is too wide")
	}
	return width
}

func (s *sortTable) ofWidth(width int) sortID {
	sort, isKnown := s.byWidth[width]
	if !isKnown {
		requireWidth(width - width/2)
		sort = s.apply(constructor(-width), nil)
		s.byWidth[width] = sort
	}
	return sort
}

// width is 0 for a term that is no bit-vector.
func (ts *terms) width(t term) int { return max(0, -int(ts.sorts.infos[ts.sort(t)].head)) }

func (ts *terms) wordSort(op operator, p payload, args []term) sortID {
	switch op {
	case opGate, opBit:
		return boolSort
	case opWord, opFromInt:
		ts.requireSort(intSort, args[0])
		return ts.sorts.ofWidth(int(p))
	}
	total := 0
	for _, arg := range args {
		require(ts.width(arg) > 0 && (op == opConcat || ts.sort(arg) == ts.sort(args[0])), wrongSort)
		total = min(total+ts.width(arg), 4*maxWidth)
	}
	switch op {
	case opConcat:
		return ts.sorts.ofWidth(total)
	case opExtract:
		require(p.low() > 0 && p.high()+p.low() <= total, "a term has no such bits")
		return ts.sorts.ofWidth(p.low())
	case opSignExtend:
		return ts.sorts.ofWidth(int(p))
	case opToInt:
		return intSort
	case opBelow, opLess:
		return boolSort
	}
	return ts.sort(args[0])
}

func powerOfTwo(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }

// word returns a value modulo 2^width.
func (ts *terms) word(width int, value *big.Int) term {
	ts.sorts.ofWidth(width)
	ts.spend(width / 64)
	return ts.intern(opWord, payload(width), []term{ts.number(new(big.Rat).SetInt(new(big.Int).Mod(value, powerOfTwo(width))))})
}

// wordValue returns that of a constant, which must not be changed, or nil.
func (ts *terms) wordValue(t term) *big.Int {
	if args := ts.argsOf(t, opWord); args != nil {
		return ts.value(args[0]).Num()
	}
	return nil
}

func (ts *terms) wordLike(t term, value int64) term { return ts.word(ts.width(t), big.NewInt(value)) }

func (ts *terms) extract(t term, from, width int) term {
	require(from >= 0 && width > 0, "a term has no such bits")
	return ts.intern(opExtract, pair(from, width), []term{t})
}

func (ts *terms) zeroExtend(t term, count int) term {
	if require(ts.width(t) > 0, wrongSort); count == 0 {
		return t
	}
	return ts.make(opConcat, ts.word(count, new(big.Int)), t)
}

func (ts *terms) signExtend(t term, count int) term {
	return ts.intern(opSignExtend, payload(ts.width(t)+count), []term{t})
}

func (ts *terms) isSet(t term, at int) term {
	return ts.equal(ts.extract(t, at, 1), ts.word(1, one.Num()))
}
func (ts *terms) sign(t term) term   { return ts.isSet(t, ts.width(t)-1) }
func (ts *terms) isZero(t term) term { return ts.equal(t, ts.wordLike(t, 0)) }
func (ts *terms) isLeast(t term) term {
	return ts.equal(t, ts.word(ts.width(t), powerOfTwo(max(0, ts.width(t)-1))))
}
func (ts *terms) wordNot(t term) term       { return ts.make(opWordNot, t) }
func (ts *terms) wordNegation(t term) term  { return ts.make(opWordMultiply, ts.wordLike(t, -1), t) }
func (ts *terms) subtract(a, b term) term   { return ts.make(opWordAdd, a, ts.wordNegation(b)) }
func (ts *terms) signsAgree(a, b term) term { return ts.equal(ts.sign(a), ts.sign(b)) }
func (ts *terms) both(p, q term) term       { return ts.and([]term{p, q}) }

// asBit returns 1 if a formula is true, and else 0.
func (ts *terms) asBit(formula term) term {
	return ts.make(opIte, formula, ts.word(1, one.Num()), ts.word(1, zero.Num()))
}

func (ts *terms) negatedIf(condition, t term) term {
	return ts.make(opIte, condition, ts.wordNegation(t), t)
}

func (ts *terms) ofMagnitudes(op operator, a, b term) term {
	return ts.make(op, ts.negatedIf(ts.sign(a), a), ts.negatedIf(ts.sign(b), b))
}

func (ts *terms) signedRemainder(a, b term) term {
	return ts.negatedIf(ts.sign(a), ts.ofMagnitudes(opWordRemainder, a, b))
}

func (ts *terms) signedModulus(a, b term) term {
	isOff := ts.both(ts.signsAgree(a, b).not(), ts.isZero(ts.ofMagnitudes(opWordRemainder, a, b)).not())
	return ts.make(opIte, isOff, ts.make(opWordAdd, ts.signedRemainder(a, b), b), ts.signedRemainder(a, b))
}

func (ts *terms) productOverflows(a, b term) term {
	width := ts.width(a)
	return ts.isZero(ts.extract(ts.make(opWordMultiply, ts.zeroExtend(a, width), ts.zeroExtend(b, width)), width, width)).not()
}

func (ts *terms) signedProductOverflows(a, b term) term {
	width := ts.width(a)
	exact := ts.make(opWordMultiply, ts.signExtend(a, width), ts.signExtend(b, width))
	return ts.equal(exact, ts.signExtend(ts.extract(exact, 0, width), width)).not()
}

// rotate shifts one way, and what falls out the other way.
func rotate(forth, back operator) func(ts *terms, t, distance term) term {
	return func(ts *terms, t, distance term) term {
		width := ts.wordLike(t, int64(ts.width(t)))
		distance = ts.make(opWordRemainder, distance, width)
		return ts.make(opWordOr, ts.make(forth, t, distance), ts.make(back, t, ts.subtract(width, distance)))
	}
}

func ofOne(build func(ts *terms, t term) term) builtin {
	return builtin{0, words, 1, 1, func(ts *terms, args []term) term { return build(ts, args[0]) }}
}

// ofTwo sees to it that the arguments are bit-vectors of one width.
func ofTwo(most int, nesting func(func(*terms, term, term) term) func(*terms, []term) term, build func(ts *terms, a, b term) term) builtin {
	return builtin{0, words, 2, most, nesting(func(ts *terms, a, b term) term {
		require(ts.width(a) > 0 && ts.sort(a) == ts.sort(b), wrongSort)
		return build(ts, a, b)
	})}
}

func ofPair(build func(ts *terms, a, b term) term) builtin { return ofTwo(2, leftAssociative, build) }

func ofMany(op operator) builtin {
	return builtin{0, words, 1, many, func(ts *terms, args []term) term {
		if t := ts.make(op, args...); len(args) > 1 {
			return t
		}
		return args[0]
	}}
}

func ofOrder(op operator, isSwapped, isNegated bool) builtin {
	return ofTwo(many, chainable, func(ts *terms, a, b term) term {
		if isSwapped {
			a, b = b, a
		}
		if isNegated {
			return ts.make(op, a, b).not()
		}
		return ts.make(op, a, b)
	})
}

func inverted(op operator) func(ts *terms, a, b term) term {
	return func(ts *terms, a, b term) term { return ts.wordNot(ts.make(op, a, b)) }
}

var toInt = builtin{0, words, 1, 1, plain(opToInt)}

var wordBuiltins = map[string]builtin{
	"concat": ofMany(opConcat), "bvand": ofMany(opWordAnd), "bvor": ofMany(opWordOr), "bvxor": ofMany(opWordXor),
	"bvadd": ofMany(opWordAdd), "bvmul": ofMany(opWordMultiply), "bvsub": ofTwo(many, leftAssociative, (*terms).subtract),
	"bvnot": ofOne((*terms).wordNot), "bvneg": ofOne((*terms).wordNegation),
	"bvnand": ofPair(inverted(opWordAnd)), "bvnor": ofPair(inverted(opWordOr)), "bvxnor": ofTwo(many, leftAssociative, inverted(opWordXor)),
	"bvshl": ofPair(binary(opShiftLeft)), "bvlshr": ofPair(binary(opShiftRight)), "bvashr": ofPair(binary(opShiftSigned)),
	"bvudiv": ofPair(binary(opWordQuotient)), "bvurem": ofPair(binary(opWordRemainder)),
	"bvsrem": ofPair((*terms).signedRemainder), "bvsmod": ofPair((*terms).signedModulus),
	"bvsdiv": ofPair(func(ts *terms, a, b term) term {
		return ts.negatedIf(ts.signsAgree(a, b).not(), ts.ofMagnitudes(opWordQuotient, a, b))
	}),

	"bvult": ofOrder(opBelow, false, false), "bvugt": ofOrder(opBelow, true, false),
	"bvuge": ofOrder(opBelow, false, true), "bvule": ofOrder(opBelow, true, true),
	"bvslt": ofOrder(opLess, false, false), "bvsgt": ofOrder(opLess, true, false),
	"bvsge": ofOrder(opLess, false, true), "bvsle": ofOrder(opLess, true, true),

	"bvnego": ofOne((*terms).isLeast), "bvusubo": ofPair(binary(opBelow)),
	"bvumulo": ofPair((*terms).productOverflows), "bvsmulo": ofPair((*terms).signedProductOverflows),
	"bvuaddo": ofPair(func(ts *terms, a, b term) term { return ts.make(opBelow, ts.wordNot(a), b) }),
	"bvsdivo": ofPair(func(ts *terms, a, b term) term { return ts.both(ts.isLeast(a), ts.equal(b, ts.wordLike(b, -1))) }),
	"bvsaddo": ofPair(func(ts *terms, a, b term) term {
		return ts.both(ts.signsAgree(a, b), ts.signsAgree(a, ts.make(opWordAdd, a, b)).not())
	}),
	"bvssubo": ofPair(func(ts *terms, a, b term) term {
		return ts.both(ts.signsAgree(a, b).not(), ts.signsAgree(a, ts.subtract(a, b)).not())
	}),

	"ubv_to_int": toInt, "bv2nat": toInt, "bv2int": toInt,
	"sbv_to_int": ofOne(func(ts *terms, t term) term {
		weight := ts.number(negation(new(big.Rat).SetInt(powerOfTwo(ts.width(t)))))
		return ts.make(opAdd, ts.make(opToInt, t), ts.weighed(ts.sign(t), weight))
	}),

	"bvcomp":           ofPair(func(ts *terms, a, b term) term { return ts.asBit(ts.equal(a, b)) }),
	"bvultbv":          ofPair(func(ts *terms, a, b term) term { return ts.asBit(ts.make(opBelow, a, b)) }),
	"bvsltbv":          ofPair(func(ts *terms, a, b term) term { return ts.asBit(ts.make(opLess, a, b)) }),
	"bvredor":          ofOne(func(ts *terms, t term) term { return ts.asBit(ts.isZero(t).not()) }),
	"bvredand":         ofOne(func(ts *terms, t term) term { return ts.asBit(ts.isZero(ts.wordNot(t))) }),
	"ext_rotate_left":  ofPair(rotate(opShiftLeft, opShiftRight)),
	"ext_rotate_right": ofPair(rotate(opShiftRight, opShiftLeft)),
	"bvumul_noovfl":    ofPair(func(ts *terms, a, b term) term { return ts.productOverflows(a, b).not() }),
	"bvsmul_noovfl": ofPair(func(ts *terms, a, b term) term {
		return ts.implies([]term{ts.signedProductOverflows(a, b), ts.signsAgree(a, b).not()})
	}),
	"bvsmul_noudfl": ofPair(func(ts *terms, a, b term) term {
		return ts.implies([]term{ts.signedProductOverflows(a, b), ts.signsAgree(a, b)})
	}),
	"bvite": {0, words, 3, 3, func(ts *terms, args []term) term {
		require(ts.width(args[1]) > 0, wrongSort)
		return ts.make(opIte, ts.equal(args[0], ts.word(1, one.Num())), args[1], args[2])
	}},
	"mkbv": {0, words, 1, many, func(ts *terms, args []term) term {
		for at, formula := range args {
			args[at] = ts.asBit(formula)
		}
		slices.Reverse(args)
		return ofMany(opConcat).build(ts, args)
	}},
}

// An indexedOperator takes so many numerals, and one term.
type indexedOperator struct {
	indices int
	build   func(ts *terms, indices []*big.Int, t term) term
}

// small returns an index, or a number beyond any width.
func small(index *big.Int) int {
	if index.BitLen() > 24 {
		return 1 << 24
	}
	return int(index.Int64())
}

func counted(build func(ts *terms, t term, count int) term) indexedOperator {
	return indexedOperator{1, func(ts *terms, indices []*big.Int, t term) term { return build(ts, t, small(indices[0])) }}
}

func rotation(sign int64) indexedOperator {
	return indexedOperator{1, func(ts *terms, indices []*big.Int, t term) term {
		width, distance := ts.width(t), new(big.Int).Mul(indices[0], big.NewInt(sign))
		require(width > 0, wrongSort)
		right := small(distance.Mod(distance, big.NewInt(int64(width))))
		if right == 0 {
			return t
		}
		return ts.make(opConcat, ts.extract(t, 0, right), ts.extract(t, right, width-right))
	}}
}

var fromInt = counted(func(ts *terms, t term, width int) term { return ts.intern(opFromInt, payload(width), []term{t}) })

var indexedWordOperators = map[string]indexedOperator{
	"zero_extend": counted((*terms).zeroExtend), "sign_extend": counted((*terms).signExtend), "bit2bool": counted((*terms).isSet),
	"rotate_left": rotation(-1), "rotate_right": rotation(1), "int_to_bv": fromInt, "int2bv": fromInt, "nat2bv": fromInt,
	"extract": {2, func(ts *terms, indices []*big.Int, t term) term {
		return ts.extract(t, small(indices[1]), small(indices[0])-small(indices[1])+1)
	}},
	"repeat": counted(func(ts *terms, t term, count int) term {
		if requireWidth(count * ts.width(t)); ts.width(t) == 1 {
			return ts.signExtend(t, count-1)
		}
		return ofMany(opConcat).build(ts, slices.Repeat([]term{t}, count))
	}),
}

// isDecimalWord recognises the name in (_ bv13 8).
func isDecimalWord(name string) bool {
	digits, isWord := strings.CutPrefix(name, "bv")
	return isWord && digits != "" && len(digits) <= scan.MaxNumeral && strings.Trim(digits, "0123456789") == ""
}

func (p *parser) applyIndexedToWord(f indexedName, args []operand) operand {
	indices := make([]*big.Int, len(f.indices))
	for at, index := range f.indices {
		indices[at] = p.terms.value(p.convert(index, intSort).term).Num()
		require(indices[at].Sign() >= 0, "an index is negative")
	}
	op, isOperator := indexedWordOperators[f.name]
	if !isOperator {
		require(len(indices) == 1 && len(args) == 0, "expected one width")
		return p.wordOperand(requireWidth(small(indices[0])), parseInteger(new(big.Int), []byte(f.name[len("bv"):])))
	}
	require(len(indices) == op.indices && len(args) == 1, "an operator has the wrong number of indices or arguments")
	p.countBooleans(numeric, args) // for int_to_bv
	require(args[0].sort != realSort, wrongSort)
	t := op.build(p.terms, indices, args[0].term)
	requireWidth(max(1, p.terms.width(t)))
	return operand{t, p.terms.sort(t)}
}

// wordLiteral takes a text such as #b01 or #xff.
func (p *parser) wordLiteral(text string) operand {
	digits, bitsPerDigit := text[len("#x"):], 1
	if text[1] == 'x' {
		bitsPerDigit = 4
	}
	width := requireWidth(bitsPerDigit * len(digits))
	value, isNumber := new(big.Int).SetString(digits, 1<<bitsPerDigit)
	require(isNumber, "expected a bit-vector")
	return p.wordOperand(width, value)
}

func (p *parser) wordOperand(width int, value *big.Int) operand {
	return operand{p.terms.word(width, value), p.terms.sorts.ofWidth(width)}
}

// indexedSort reads the rest of (_ BitVec 8).
func (p *parser) indexedSort() sortID {
	name := p.names.Text(p.symbol())
	if name == "FloatingPoint" {
		return p.floatingPoint()
	}
	if name != "BitVec" || p.scanner.Next() != scan.Numeral || !p.scanner.Small {
		refuse("this indexed sort is not supported")
	}
	width := requireWidth(int(min(p.scanner.Digits, maxWidth+1)))
	p.close()
	return p.terms.sorts.ofWidth(width)
}
