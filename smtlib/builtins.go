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
	return append(list, // z3's
		builtin{text: "implies", op: operator.Implies}, builtin{text: "iff", op: operator.Eq}, builtin{text: "if", op: operator.Ite})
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

// takesNumbers reports whether all arguments of an operator are Int or Real.
func takesNumbers(op operator.Kind) bool {
	domain := op.Info().Domain
	return domain == operator.AllNumeric || domain == operator.AllInt || domain == operator.AllReal
}
