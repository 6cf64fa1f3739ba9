package smtlib

import (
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
	text    string
	op      operator.Kind
	of      operator.Theories
	indexed operator.Kind // the operator that is written (_ text ...)
}

// builtins is indexed by name.
var builtins = listBuiltins()

func listBuiltins() []builtin {
	list := append(make([]builtin, 0, 128), []builtin{
		nameLet: {text: "let"}, nameAnnotation: {text: "!"}, nameIndexed: {text: "_"}, nameAs: {text: "as"},
		nameForall: {text: "forall"}, nameExists: {text: "exists"}, nameLambda: {text: "lambda"}, nameMatch: {text: "match"},
		nameBool: {text: "Bool", of: operator.Core}, nameInt: {text: "Int", of: operator.Ints},
		nameReal: {text: "Real", of: operator.Reals}, nameArray: {text: "Array", of: operator.Arrays},
	}...)
	for kind := range operator.All {
		switch info := kind.Info(); {
		case info.Indices.Most > 0:
			list = append(list, builtin{text: info.Name, indexed: kind})
		case kind == operator.Neg: // Sub has its name, and covers it
		case info.Form == operator.Plain || info.Form == operator.Derived:
			list = append(list, builtin{text: info.Name, op: kind, of: info.Theory})
		}
	}
	return append(list, // z3's and cvc5's
		builtin{text: "implies", op: operator.Implies}, builtin{text: "iff", op: operator.Eq}, builtin{text: "if", op: operator.Ite},
		builtin{text: "bv2nat", op: operator.UBVToInt}, builtin{text: "bv2int", op: operator.UBVToInt},
		builtin{text: "int2bv", indexed: operator.IntToBV}, builtin{text: "nat2bv", indexed: operator.IntToBV})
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
func indexedOperator(name scan.Name) operator.Kind {
	if int(name) < len(builtins) {
		return builtins[name].indexed
	}
	return operator.Invalid
}

// takesNumbers reports whether all arguments of an operator are Int or Real.
func takesNumbers(op operator.Kind) bool {
	domain := op.Info().Domain
	return domain == operator.AllNumeric || domain == operator.AllInt || domain == operator.AllReal
}
