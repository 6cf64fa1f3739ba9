package smtlib

import (
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/internal/smt/operator"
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
)

// A builtin may be declared anew, unless the logic has one of its theories.
type builtin struct {
	text string
	op   operator.Kind
	of   operator.Theories
}

// builtins is indexed by name.
var builtins = listBuiltins()

func listBuiltins() []builtin {
	list := append(make([]builtin, 0, 64), []builtin{
		nameLet: {text: "let"}, nameAnnotation: {text: "!"}, nameIndexed: {text: "_"}, nameAs: {text: "as"},
		nameForall: {text: "forall"}, nameExists: {text: "exists"}, nameLambda: {text: "lambda"}, nameMatch: {text: "match"},
		nameBool: {text: "Bool", of: operator.Core}, nameInt: {text: "Int", of: operator.Ints},
		nameReal: {text: "Real", of: operator.Reals}, nameArray: {text: "Array", of: operator.Arrays},
	}...)
	for kind := range operator.All {
		// Sub has the name of Neg, and covers it.
		if info := kind.Info(); isWritten(info) && info.Indices.Most == 0 && kind != operator.Neg {
			list = append(list, builtin{info.Name, kind, info.Theory})
		}
	}
	return append(list, builtin{text: "implies", op: operator.Implies}, builtin{text: "iff", op: operator.Eq}) // z3's
}

func isWritten(info *operator.Info) bool {
	return info.Form == operator.Plain || info.Form == operator.Derived
}

func newNames() *scan.Names {
	texts := make([]string, len(builtins))
	for i := range builtins {
		texts[i] = builtins[i].text
	}
	return scan.NewNames(texts...)
}

func operatorOf(name scan.Name) operator.Kind {
	if int(name) < len(builtins) {
		return builtins[name].op
	}
	return operator.Invalid
}

// indexedOperator returns the operator that is written (_ name ...).
func indexedOperator(name string) operator.Kind {
	for kind := range operator.All {
		if info := kind.Info(); isWritten(info) && info.Indices.Most > 0 && info.Name == name {
			return kind
		}
	}
	return operator.Invalid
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
