package smtlib

import (
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/printer"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// z3 lets a quoted symbol hold \| and \\, which the solver cannot print. So it knows
// such a name with two of Unicode's noncharacters in their place, and replies turn those back.
const (
	barStandIn       = '\uFDD0'
	backslashStandIn = '\uFDD1'
)

// solverName returns the name under which a sort or function is declared to the solver.
func (p *parser) solverName(name scan.Name) string {
	text := p.names.Text(name)
	if !p.scanner.Escaped {
		return text
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, `|`, string(barStandIn)), `\`, string(backslashStandIn))
}

func withEscapes(reply string) string {
	return strings.ReplaceAll(strings.ReplaceAll(reply, string(barStandIn), `\|`), string(backslashStandIn), `\\`)
}

// symbolText returns a name as the client spells it.
func (in *Interpreter) symbolText(name string) string {
	if in.escapes && strings.ContainsAny(name, `|\`) {
		return "|" + strings.NewReplacer(`|`, `\|`, `\`, `\\`).Replace(name) + "|"
	}
	return printer.Symbol(name)
}
