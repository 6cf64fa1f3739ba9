package smtlib

import (
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

type command struct {
	name string
	run  func(*Interpreter)
}

// commands lists the frequent ones first. Each reads up to its closing parenthesis
// before it changes anything but the declarations, which a failure undoes.
var commands = [...]command{
	{"declare-fun", (*Interpreter).declareFun},
	{"assert", (*Interpreter).assert},
	{"define-fun", (*Interpreter).defineFun},
	{"declare-const", (*Interpreter).declareConst},
	{"check-sat", (*Interpreter).checkSat},
	{"push", (*Interpreter).push},
	{"pop", (*Interpreter).pop},
	{"get-value", (*Interpreter).getValue},
	{"assert-soft", (*Interpreter).assertSoft},
	{"check-sat-assuming", (*Interpreter).checkSatAssuming},
	{"check-sat-assuming-model", (*Interpreter).checkSatAssumingModel},
	{"check-sat-using", (*Interpreter).checkSatUsing},
	{"declare-datatype", (*Interpreter).declareDatatype},
	{"declare-datatypes", (*Interpreter).declareDatatypes},
	{"declare-sort", (*Interpreter).declareSort},
	{"define-const", (*Interpreter).defineConst},
	{"define-fun-rec", (*Interpreter).defineFunRec},
	{"define-funs-rec", (*Interpreter).defineFunsRec},
	{"define-sort", (*Interpreter).defineSort},
	{"echo", (*Interpreter).echo},
	{"eval", (*Interpreter).eval},
	{"exit", (*Interpreter).exit},
	{"get-assertions", (*Interpreter).getAssertions},
	{"get-assignment", (*Interpreter).getAssignment},
	{"get-info", (*Interpreter).getInfo},
	{"get-interpolant", (*Interpreter).getInterpolant},
	{"get-interpolants", (*Interpreter).getInterpolants},
	{"get-model", (*Interpreter).getModel},
	{"get-objectives", (*Interpreter).getObjectives},
	{"get-option", (*Interpreter).getOption},
	{"get-proof", (*Interpreter).getProof},
	{"get-unsat-assumptions", (*Interpreter).getUnsatAssumptions},
	{"get-unsat-core", (*Interpreter).getUnsatCore},
	{"get-unsat-model-interpolant", (*Interpreter).getUnsatModelInterpolant},
	{"labels", (*Interpreter).getLabels},
	{"maximize", (*Interpreter).maximize},
	{"minimize", (*Interpreter).minimize},
	{"reset", (*Interpreter).reset},
	{"reset-assertions", (*Interpreter).resetAssertions},
	{"set-info", (*Interpreter).setInfo},
	{"set-logic", (*Interpreter).setLogic},
	{"set-option", (*Interpreter).setOption},
	{"simplify", (*Interpreter).simplify},
}

func (in *Interpreter) dispatch(name string) {
	for i := range commands {
		if commands[i].name == name {
			if strings.HasPrefix(name, "check-sat") && name != "check-sat-assuming-model" { // as the proof checker counts
				in.checks++
			}
			if reason := in.exhausted.reason; reason != nil && isPassedOver(name) {
				in.passOver(name, reason)
			} else {
				commands[i].run(in)
			}
			return
		}
	}
	if name == "benchmark" {
		in.exited = true
		in.fail("this is an SMT-LIB 1 file, expected SMT-LIB 2")
	}
	in.unknownCommand(name)
}

func commandNames(yield func(string) bool) {
	for i := range commands {
		if !yield(commands[i].name) {
			return
		}
	}
}

func (in *Interpreter) echo() {
	in.expect(scan.String, "a string")
	text := in.scanner.Contents()
	in.close()
	in.reply(quoteString(text))
}

func (in *Interpreter) exit() {
	in.close()
	in.exited = true
}

func (in *Interpreter) reset() {
	in.close()
	if in.settings.printSuccess {
		in.reply("success") // the client that asked for it is waiting
	}
	in.start()
}
