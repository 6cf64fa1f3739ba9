package smtlib

import (
	"slices"
	"strings"
	"sync"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// This file reads floating point, strings, sequences and transcendental functions with
// no meaning but their sorts. A script may declare any of these names for itself.

// An opaque is a sort, or a function at one signature, that has been used.
type opaque struct {
	name     string
	args     []sooth.Sort
	sort     sooth.Sort // of a function, that of its result
	function sooth.Func
}

func opaqueArity(name string) (arity int, isOpaque bool) {
	switch name {
	case "RoundingMode", "Float16", "Float32", "Float64", "Float128", "String", "RegLan":
		return 0, true
	case "Seq":
		return 1, true
	}
	return 0, false
}

func (p *parser) opaqueOf(sort sooth.Sort) (found opaque, ok bool) {
	if i := slices.IndexFunc(p.opaques, func(o opaque) bool { return o.sort == sort && o.function == sooth.Func{} }); i >= 0 {
		return p.opaques[i], true
	}
	return found, false
}

// addOpaque files one under its name, since every string literal is one.
func (p *parser) addOpaque(o opaque) {
	if p.isLoneTerm {
		p.failUnsupported(o.name + " outside a script")
	}
	if p.opaquesNamed == nil {
		p.opaquesNamed = map[string][]opaque{}
	}
	p.opaques, p.opaquesNamed[o.name] = append(p.opaques, o), append(p.opaquesNamed[o.name], o)
}

func (s *scope) forgetOpaquesTo(count int) {
	for _, o := range s.opaques[count:] {
		if alike := s.opaquesNamed[o.name]; len(alike) > 1 {
			s.opaquesNamed[o.name] = alike[:len(alike)-1]
		} else {
			delete(s.opaquesNamed, o.name)
		}
	}
	s.opaques = s.opaques[:count]
}

func (p *parser) opaqueSort(name string, args ...sooth.Sort) sooth.Sort {
	p.spend(len(p.opaquesNamed[name]) / instancesPerStep)
	for _, o := range p.opaquesNamed[name] {
		if o.function == (sooth.Func{}) && slices.Equal(o.args, args) {
			return o.sort
		}
	}
	sort := p.solver.OpaqueSort(name, args...)
	p.addOpaque(opaque{name: name, args: args, sort: sort})
	return sort
}

func (p *parser) opaqueCall(name string, args []sooth.Term, result sooth.Sort, at scan.Position) sooth.Term {
	p.spend(len(p.opaquesNamed[name]) / instancesPerStep)
	domain := sortsOf(args)
	for _, o := range p.opaquesNamed[name] {
		if o.sort == result && o.function != (sooth.Func{}) && slices.Equal(o.args, domain) {
			return p.valid(o.function.Call(args...), at)
		}
	}
	function := p.solver.OpaqueFunc(name, domain, result)
	p.addOpaque(opaque{name, domain, result, function})
	return p.valid(function.Call(args...), at)
}

// opaqueIndices reads numerals up to a closing parenthesis.
func (p *parser) opaqueIndices() (indices []sooth.Term) {
	for p.more() {
		indices = append(indices, p.solver.Int(p.count("a numeral")))
	}
	return indices
}

// floatingPoint takes the widths of the exponent and the significand.
func (p *parser) floatingPoint(widths []sooth.Term) sooth.Sort {
	if len(widths) != 2 {
		p.failUnsupported("floating point without two widths")
	}
	switch name := "FloatingPoint_" + widths[0].String() + "_" + widths[1].String(); name {
	case "FloatingPoint_5_11":
		return p.opaqueSort("Float16")
	case "FloatingPoint_8_24":
		return p.opaqueSort("Float32")
	case "FloatingPoint_11_53":
		return p.opaqueSort("Float64")
	case "FloatingPoint_15_113":
		return p.opaqueSort("Float128")
	default:
		return p.opaqueSort(name)
	}
}

// An opaqueRange says what sort the result of a function has.
type opaqueRange uint8

const (
	noRange opaqueRange = iota
	boolRange
	intRange
	realRange
	stringRange
	regLanRange
	likeFirst
	likeLast
	floatOfIndices
	floatOfBits
	bitsOfIndex
	sequenceOfFirst
	ascribed
)

var opaqueFunctions = [...]string{
	boolRange: "fp.leq fp.lt fp.geq fp.gt fp.eq fp.isNormal fp.isSubnormal fp.isZero fp.isInfinite fp.isNaN fp.isNegative fp.isPositive " +
		"str.< str.<= str.prefixof str.suffixof str.contains str.in_re str.in.re str.is_digit seq.prefixof seq.suffixof seq.contains",
	intRange: "str.len str.indexof str.to_code str.to_int str.to.int seq.len seq.indexof int.pow2 int.log2",
	realRange: "fp.to_real exp log sqrt sin cos tan sec csc cot sinh cosh tanh asin acos atan atan2 asinh acosh atanh " +
		"arcsin arccos arctan arcsec arccsc arccot",
	stringRange: "str.++ str.at str.substr str.replace str.replace_all str.replace_re str.replace_re_all str.from_code str.from_int int.to.str",
	regLanRange: "str.to_re str.to.re re.++ re.union re.inter re.* re.+ re.opt re.range re.comp re.diff re.loop re.^",
	likeFirst:   "seq.++ seq.at seq.extract seq.replace",
	likeLast:    "fp.abs fp.neg fp.add fp.sub fp.mul fp.div fp.fma fp.sqrt fp.rem fp.roundToIntegral fp.min fp.max",

	floatOfIndices: "to_fp to_fp_unsigned", floatOfBits: "fp", bitsOfIndex: "fp.to_ubv fp.to_sbv",
	sequenceOfFirst: "seq.unit", ascribed: "seq.empty",
}

// opaqueRanges is made on first use, since most scripts never need it.
var opaqueRanges = sync.OnceValue(func() map[string]opaqueRange {
	ranges := map[string]opaqueRange{}
	for kind, names := range opaqueFunctions {
		for name := range strings.FieldsSeq(names) {
			ranges[name] = opaqueRange(kind)
		}
	}
	return ranges
})

func opaqueRangeOf(name string) opaqueRange { return opaqueRanges()[name] }

// approximate applies an opaque function to its indices and its arguments.
func (p *parser) approximate(f *frame, operands []sooth.Term) sooth.Term {
	name, indices, args := p.names.Text(scan.Name(f.callee)), operands[:f.indices], operands[f.indices:]
	var result sooth.Sort
	switch kind := opaqueRangeOf(name); {
	case len(args) == 0:
	case kind <= realRange:
		result = [...]sooth.Sort{boolRange: sooth.BoolSort(), intRange: sooth.IntSort(), realRange: sooth.RealSort()}[kind]
	case kind == stringRange:
		result = p.opaqueSort("String")
	case kind == regLanRange:
		result = p.opaqueSort("RegLan")
	case kind == likeFirst:
		result = args[0].Sort()
	case kind == likeLast:
		result = args[len(args)-1].Sort()
	case kind == floatOfIndices:
		result = p.floatingPoint(indices)
	case kind == floatOfBits && len(args) == 3:
		result = p.floatingPoint([]sooth.Term{p.solver.Int(int64(widthOf(args[1]))), p.solver.Int(int64(widthOf(args[2]) + 1))})
	case kind == bitsOfIndex && len(indices) == 1:
		width, _ := indices[0].Number()
		result = p.solver.BitVecSort(int(min(width.Num().Int64(), hugeIndex)))
	case kind == sequenceOfFirst:
		result = p.opaqueSort("Seq", args[0].Sort())
	}
	if result.Err() != nil {
		p.failUnsupported("this use of " + name)
	}
	return p.opaqueCall(name, operands, result, f.at)
}

func (p *parser) opaqueConstant(name string) (constant sooth.Term, ok bool) {
	modes := []string{
		"RNE", "roundNearestTiesToEven", "RNA", "roundNearestTiesToAway", "RTP", "roundTowardPositive",
		"RTN", "roundTowardNegative", "RTZ", "roundTowardZero",
	}
	if i := slices.Index(modes, name); i >= 0 {
		return p.opaqueCall(modes[i&^1], nil, p.opaqueSort("RoundingMode"), p.scanner.Position()), true
	}
	if name == "real.pi" {
		return p.opaqueCall(name, nil, sooth.RealSort(), p.scanner.Position()), true
	}
	if name == "re.none" || name == "re.all" || name == "re.allchar" {
		return p.opaqueCall(name, nil, p.opaqueSort("RegLan"), p.scanner.Position()), true
	}
	return constant, false
}

// indexedOpaqueConstant reads the rest of (_ NaN 8 24) and the like.
func (p *parser) indexedOpaqueConstant(name scan.Name) (constant sooth.Term, ok bool) {
	text := p.names.Text(name)
	if !slices.Contains([]string{"NaN", "+oo", "-oo", "+zero", "-zero"}, text) {
		return constant, false
	}
	return p.opaqueCall(text, nil, p.floatingPoint(p.opaqueIndices()), p.scanner.Position()), true
}
