package smtlib

import (
	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

func (in *Interpreter) declareFun() {
	name, clash := in.newSymbol()
	in.expect(scan.Open, "a list of sorts")
	domain := make([]sooth.Sort, 0, 8)
	for in.more() {
		domain = append(domain, in.sort())
	}
	in.declare(name, clash, domain)
}

func (in *Interpreter) declareConst() {
	name, clash := in.newSymbol()
	in.declare(name, clash, nil)
}

func (in *Interpreter) declare(name scan.Name, clash *Error, domain []sooth.Sort) {
	result := in.nextSort()
	in.rejectClash(name, clash, domain, result)
	in.close()
	in.spend(1)
	in.bindFunc(name, in.solver.Func(in.solverName(name), domain, result), len(domain))
}

// defineFun reads the body once, over constants that stand for the parameters.
func (in *Interpreter) defineFun() {
	name, clash := in.newSymbol()
	in.bindVariables(in.sortedVariables("parameter"), in.spell(name)+" has two parameters named")
	in.define(name, clash)
}

func (in *Interpreter) defineConst() { in.define(in.newSymbol()) }

func (in *Interpreter) define(name scan.Name, clash *Error) {
	result, earlier := in.nextSort(), in.meaning(name).global
	if clash != nil {
		in.rejectClash(name, clash, sortsOf(in.parameters), result)
	}
	in.scanner.Next()
	at := in.scanner.Position()
	body := in.converted(in.term(), result, "the body", at)
	in.close()
	if in.meaning(name).global != earlier {
		in.failAt(at, "%s is already a label in its own body", in.spell(name))
	}
	in.unbindTo(0)
	if len(in.parameters) == 0 {
		in.bindGlobal(name, defined, body, nil)
		return
	}
	in.bindGlobal(name, defined, sooth.Term{}, &callee{parameters: in.parameters, body: body})
	in.parameters = nil
}
