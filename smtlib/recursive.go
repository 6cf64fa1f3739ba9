package smtlib

import (
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// An axiom is an assertion that belongs to a definition, and lasts as long as that does.
type axiom struct {
	formula sooth.Term
	level   int // the open levels when it was last asserted
}

// A recursiveFunc is declared, and waits for its body.
type recursiveFunc struct {
	name       scan.Name
	function   sooth.Func
	parameters []variable
}

func (in *Interpreter) defineFunRec() {
	definition := in.recursiveBody(in.recursiveHead())
	in.close()
	in.addAxioms(definition)
}

func (in *Interpreter) defineFunsRec() {
	var functions []recursiveFunc
	for in.expect(scan.Open, "a list of declarations"); in.more(); in.close() {
		if in.scanner.Kind != scan.Open {
			in.failExpecting("a declaration such as (f ((x Int)) Int)")
		}
		functions = append(functions, in.recursiveHead())
	}
	in.expect(scan.Open, "a list of bodies")
	definitions := make([]sooth.Term, len(functions))
	for i, f := range functions {
		definitions[i] = in.recursiveBody(f)
	}
	in.close()
	in.close()
	in.addAxioms(definitions...)
}

func (in *Interpreter) recursiveHead() recursiveFunc {
	name, clash := in.newSymbol()
	f := recursiveFunc{name: name, parameters: in.sortedVariables("parameter")}
	domain := make([]sooth.Sort, len(f.parameters))
	for i, parameter := range f.parameters {
		domain[i] = parameter.term.Sort()
	}
	result := in.nextSort()
	in.rejectClash(name, clash, domain, result)
	if f.function = in.solver.Func(in.solverName(name), domain, result); len(domain) == 0 {
		in.unprovable = "a recursive constant"
		in.bindGlobal(name, implied, f.function.Call(), nil)
	} else {
		in.bindGlobal(name, implied, sooth.Term{}, &callee{function: f.function})
	}
	return f
}

// recursiveBody returns the axiom that unfolds a function where it is applied.
func (in *Interpreter) recursiveBody(f recursiveFunc) sooth.Term {
	in.bindVariables(f.parameters, in.spell(f.name)+" has two parameters named")
	in.scanner.Next()
	at := in.scanner.Position()
	body, parameters := in.converted(in.term(), f.function.Range(), "the body", at), in.parameters
	in.unbindTo(0)
	in.parameters = nil
	call := f.function.Call(parameters...)
	hints := sooth.Hints{Name: in.names.Text(f.name), Patterns: [][]sooth.Term{{call}}}
	return in.valid(in.solver.Forall(parameters, in.solver.Eq(call, body), hints), at)
}

func (in *Interpreter) addAxioms(formulas ...sooth.Term) {
	in.last = outcome{}
	for _, formula := range formulas {
		if in.solver.Assert(formula) == nil { // else it counts as refused
			in.axioms = append(in.axioms, axiom{formula, len(in.levels)})
		}
	}
}

func (in *Interpreter) assertLambdas() {
	if len(in.lambdas) > 0 {
		in.addAxioms(in.lambdas...)
		in.lambdas = nil
	}
}

// restoreAxioms follows a pop, which global definitions outlive.
func (in *Interpreter) restoreAxioms() {
	first := len(in.axioms)
	for first > 0 && in.axioms[first-1].level > len(in.levels) {
		first--
	}
	popped := slices.Clone(in.axioms[first:])
	in.axioms = in.axioms[:first]
	for _, a := range popped {
		if in.settings.globalDeclarations && a.formula.Err() == nil {
			in.addAxioms(a.formula)
		}
	}
}
