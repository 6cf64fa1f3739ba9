package smtlib

import (
	"slices"
	"strings"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// The names that the parser knows by number. The reserved words come first.
const (
	nameLet scan.Name = iota
	nameAnnotation
	nameIndexed
	nameAs
	nameForall
	nameExists
	nameLambda
	nameMatch
	nameBool
	nameInt
	nameReal
	nameArray
	nameTrue
	nameFalse
)

// A builtin may be declared anew, unless the logic has one of its theories.
type builtin struct {
	text string
	op   sooth.Op
	of   theories
}

// builtins is indexed by name.
var builtins = [...]builtin{
	nameLet: {text: "let"}, nameAnnotation: {text: "!"}, nameIndexed: {text: "_"}, nameAs: {text: "as"},
	nameForall: {text: "forall"}, nameExists: {text: "exists"}, nameLambda: {text: "lambda"}, nameMatch: {text: "match"},
	nameBool: {text: "Bool", of: core}, nameInt: {text: "Int", of: ints},
	nameReal: {text: "Real", of: reals}, nameArray: {text: "Array", of: arrays},
	nameTrue: {"true", sooth.OpTrue, core}, nameFalse: {"false", sooth.OpFalse, core},
	{"not", sooth.OpNot, core}, {"and", sooth.OpAnd, core}, {"or", sooth.OpOr, core}, {"xor", sooth.OpXor, core},
	{"=>", sooth.OpImplies, core}, {"=", sooth.OpEq, core}, {"distinct", sooth.OpDistinct, core}, {"ite", sooth.OpIte, core},
	{"+", sooth.OpAdd, numbers}, {"-", sooth.OpSub, numbers}, {"*", sooth.OpMul, numbers},
	{"<=", sooth.OpLe, numbers}, {"<", sooth.OpLt, numbers}, {">=", sooth.OpGe, numbers}, {">", sooth.OpGt, numbers},
	{"/", sooth.OpDiv, reals}, {"div", sooth.OpIntDiv, ints}, {"mod", sooth.OpMod, ints}, {"abs", sooth.OpAbs, ints},
	{"to_real", sooth.OpToReal, mixed}, {"to_int", sooth.OpToInt, mixed}, {"is_int", sooth.OpIsInt, mixed},
	{"select", sooth.OpSelect, arrays}, {"store", sooth.OpStore, arrays},
	{text: "implies", op: sooth.OpImplies}, {text: "iff", op: sooth.OpEq}, // z3's
}

func newNames() *scan.Names {
	var texts [len(builtins)]string
	for i := range builtins {
		texts[i] = builtins[i].text
	}
	return scan.NewNames(texts[:]...)
}

func operatorOf(name scan.Name) sooth.Op {
	if int(name) < len(builtins) {
		return builtins[name].op
	}
	return sooth.OpInvalid
}

// foreignFeature names the theory that an undeclared symbol or sort is from,
// if it is one that the solver lacks.
func foreignFeature(name string) string {
	hasPrefix := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
	}
	switch name {
	case "BitVec", "concat", "extract", "repeat", "zero_extend", "sign_extend", "rotate_left", "rotate_right",
		"int2bv", "nat2bv", "int_to_bv", "ubv_to_int", "sbv_to_int":
		return "bit-vectors"
	case "String", "RegLan", "RegEx", "Seq", "Unicode", "char", "int.to.str":
		return "strings and sequences"
	case "FloatingPoint", "Float16", "Float32", "Float64", "Float128", "RoundingMode", "fp", "to_fp", "to_fp_unsigned",
		"RNE", "RNA", "RTP", "RTN", "RTZ", "NaN", "+oo", "-oo", "+zero", "-zero":
		return "floating point"
	case "is", "Tuple", "tuple", "List":
		return "datatypes"
	case "Set", "Bag":
		return "sets"
	case "^", "**", "rem", "exp", "sqrt", "sin", "cos", "tan", "pi", "real.pi":
		return "nonlinear arithmetic"
	}
	switch {
	case hasPrefix("bv") && len(name) > len("bv"):
		return "bit-vectors"
	case hasPrefix("str.", "re.", "seq."):
		return "strings and sequences"
	case hasPrefix("fp.", "roundNearest", "roundToward"):
		return "floating point"
	case hasPrefix("set.", "bag."):
		return "sets"
	}
	return ""
}
