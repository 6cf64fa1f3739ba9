package verify

import (
	"slices"
	"strings"
)

// theories is a set of the standard's theories.
type theories uint8

const (
	core theories = 1 << iota
	ints
	reals
	intsAndReals
	arrays
	numbers = ints | reals
)

// A logic decides which built-in names cannot be declared, and the sort of numerals.
type logic struct {
	isSet        bool
	theories     theories
	realNumerals bool // until the script names the sort Int
}

// A logicPart is one of the words that the name of a logic is made of.
type logicPart struct {
	word string
	adds theories
}

var logicParts = []logicPart{
	{"QF_", 0}, {"UF", 0}, {"BV", 0}, {"FP", 0}, {"FD", 0}, {"DT", 0}, {"S", 0}, {"AX", arrays}, {"A", arrays},
	{"IDL", ints}, {"LIA", ints}, {"NIA", ints}, {"RDL", reals}, {"LRA", reals}, {"NRA", reals},
	{"LIRA", numbers | intsAndReals}, {"NIRA", numbers | intsAndReals},
}

func (p *parser) setLogic() {
	name := p.names.Text(p.symbol())
	p.close()
	require(!p.logic.isSet, "the logic is set already")
	var all theories
	if bare := strings.TrimPrefix(name, "QF_"); bare != "ALL" && bare != "ALL_SUPPORTED" {
		all = theoriesOf(name)
	}
	p.logic = logic{isSet: true, theories: all, realNumerals: all&numbers == reals}
}

func theoriesOf(name string) (all theories) {
	for {
		at := slices.IndexFunc(logicParts, func(part logicPart) bool { return strings.HasPrefix(name, part.word) })
		require(at >= 0, "the logic is unknown")
		if name, all = name[len(logicParts[at].word):], all|logicParts[at].adds; name == "" {
			return all
		}
	}
}
