package smtlib

import (
	"strings"

	"github.com/sooth-smt/sooth/internal/smt/operator"
)

// A logic does not restrict what a script may use. It decides only the sort of
// numerals, and which symbols of theories are taken.
type logic struct {
	name         string
	theories     operator.Theories
	realNumerals bool
}

// logicParts are what the names of logics are made of, in order.
var logicParts = [...]struct {
	text string
	adds operator.Theories
}{
	{"QF_", 0}, {"AX", operator.Arrays}, {"A", operator.Arrays}, {"UF", 0}, {"BV", 0}, {"FP", 0}, {"DT", 0}, {"S", 0}, {"FD", 0},
	{"IDL", operator.Ints}, {"RDL", operator.Reals}, {"LIA", operator.Ints}, {"NIA", operator.Ints}, {"LRA", operator.Reals}, {"NRA", operator.Reals},
	{"LIRA", operator.Arithmetic}, {"NIRA", operator.Arithmetic},
}

func parseLogic(name string) (l logic, ok bool) {
	l.name = name
	if bare := strings.TrimPrefix(name, "QF_"); bare == "ALL" || bare == "ALL_SUPPORTED" {
		return l, true
	}
	rest := name
	for previous := ""; rest != previous; {
		previous = rest
		for _, part := range logicParts {
			if after, found := strings.CutPrefix(rest, part.text); found {
				rest, l.theories = after, l.theories|part.adds
			}
		}
	}
	l.realNumerals = l.theories&operator.Numbers == operator.Reals
	return l, rest == "" && name != ""
}

func (in *Interpreter) setLogic() {
	name := in.names.Text(in.symbol("the name of a logic"))
	in.close()
	if in.logic.name != "" {
		in.failAt(in.command, "the logic is already set to %s", in.logic.name)
	}
	if l, ok := parseLogic(name); ok {
		in.logic = l
	} else {
		in.isForeign = true
		in.reply(unsupportedReply)
	}
}
