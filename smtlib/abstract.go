package smtlib

import (
	"strings"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/syntax/printer"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// remember lets get-value read back the abstract values within a value, such
// as @U_0, for as long as the model lasts.
func (in *Interpreter) remember(value sooth.Term) {
	if !mayHoldElements(value.Sort()) {
		return
	}
	seen := map[sooth.Term]bool{} // the rows of an array of arrays are shared
	for stack := []sooth.Term{value}; len(stack) > 0; {
		top := flat.Pop(&stack)
		if in.spend(1); seen[top] {
			continue
		}
		seen[top], stack = true, append(stack, top.Args()...)
		if top.Op() != sooth.OpElement {
			continue
		}
		if in.last.elements == nil {
			in.last.elements = map[string]sooth.Term{}
		}
		symbol := strings.TrimSuffix(strings.TrimPrefix(top.String(), "(as "), " "+top.Sort().String()+")")
		in.last.elements[symbol] = top
	}
}

// mayHoldElements is false for the common sorts whose values have no abstract parts.
func mayHoldElements(sort sooth.Sort) bool {
	_, isBitVec := sort.BitVec()
	return !isBitVec && sort != sooth.BoolSort() && !fits(sort, sooth.RealSort())
}

// rememberTable does so for the value of a function.
func (in *Interpreter) rememberTable(table sooth.Table) {
	in.remember(table.Default)
	for _, entry := range table.Entries {
		for _, arg := range entry.Args {
			in.remember(arg)
		}
		in.remember(entry.Value)
	}
}

func (p *parser) abstractValue(name scan.Name) (value sooth.Term, ok bool) {
	if len(p.elements) > 0 {
		value, ok = p.elements[printer.Symbol(p.solverName(name))]
	}
	return value, ok
}
