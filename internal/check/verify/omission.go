package verify

import (
	"fmt"
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// An Omission is a command of the script that is wrong, or that the checker
// cannot interpret. No step of a proof may rest on it.
type Omission struct {
	Line, Column int
	Reason       string
}

func (o *Omission) String() string {
	return fmt.Sprintf("the command at its line %d was passed over: %s", o.Line, o.Reason)
}

// Omissions counts the commands that were passed over, and keeps the first few.
type Omissions struct {
	First []Omission
	Count int
}

const mostOmissionsKept = 100

func (list *Omissions) add(at scan.Position, reason string) *Omission {
	o := Omission{int(at.Line), int(at.Column), reason}
	if list.Count++; len(list.First) < mostOmissionsKept {
		list.First = append(list.First, o)
	}
	return &o
}

// A claim is a name that the command at hand may declare.
type claim struct {
	key
	isSure      bool // if the command is right, it does
	mayOverload bool // it may take calls from the present function of that name
}

// withhold keeps a proof from using the names that the command at hand claims.
// A built-in name must not keep a meaning that the script took from it. And if
// the command may be right, another reader has bound its names, so a later
// declaration of one would be an error there.
func (p *parser) withhold(mayBeRight bool) {
	for _, c := range p.claims {
		switch present := p.meaning(c.name).bound[c.space]; {
		case present != nil && present.state != failed && (!c.mayOverload || !mayBeRight):
		case c.isSure && mayBeRight:
			p.bind(c.key, &definition{state: unread})
		case p.isBuiltin(c.key):
			p.bind(c.key, &definition{state: failed})
		}
	}
}

// claimSymbol claims the symbol at hand.
func (p *parser) claimSymbol(space namespace, isSure bool) {
	p.claims = append(p.claims, claim{key: key{p.scanner.Name, space}, isSure: isSure})
}

// skipToken advances within a command that is not read, and claims any label.
func (p *parser) skipToken() (more bool) {
	isLabel := p.isNamedAttribute()
	if p.scanner.Depth == 0 || p.scanner.Kind == scan.End || p.scanner.Next() == scan.End {
		return false
	}
	if isLabel && p.scanner.Kind == scan.Symbol {
		p.claimSymbol(functionSpace, true)
	}
	return true
}

func (p *parser) skipCommand() {
	for p.skipToken() {
	}
}

// readOrClaim reads a command that declares several names. If it fails part of the
// way, it goes over the text again to claim them all.
func (p *parser) readOrClaim(command string, read func()) {
	script := p.scanner
	script.Keep()
	f := attempt(read)
	if f == nil {
		script.Release()
		return
	}
	p.skipCommand()
	p.scanner = scan.New(strings.NewReader("("+script.Kept()), p.names)
	p.scanner.Next()
	p.scanner.Next()
	p.claimDeclared(command)
	p.scanner = script
	refuse("%s", f.reason)
}

// claimDeclared claims the names that an unsupported command may declare. Most
// have a name first, or a list such as ((f ...) (g ...)).
func (p *parser) claimDeclared(command string) {
	if strings.Contains(command, "datatype") {
		p.claimDatatypes(strings.HasSuffix(command, "s"))
		return
	}
	s, isRecursive := p.scanner, command == "define-fun-rec" || command == "define-funs-rec"
	for opened := false; p.skipToken(); opened = s.Kind == scan.Open {
		if s.Kind == scan.Symbol && (s.Depth < 3 || s.Depth == 3 && opened) {
			p.claimSymbol(functionSpace, isRecursive)
			p.claimSymbol(sortSpace, command == "declare-sort-parameter")
		}
		if s.Depth == 1 {
			return
		}
	}
}

// claimDatatypes claims all symbols but those in the sorts of fields.
func (p *parser) claimDatatypes(areSeveral bool) {
	s, sortDepth, fieldDepth, parDepth := p.scanner, 1, 4, 0
	if areSeveral {
		sortDepth, fieldDepth = 3, 5
	}
	for opened := false; p.skipToken(); opened = s.Kind == scan.Open {
		depth := s.Depth
		if depth < parDepth {
			parDepth = 0
		} else if parDepth > 0 {
			depth-- // (par (parameters) constructors) is one list more
		}
		switch {
		case s.Kind != scan.Symbol:
		case opened && parDepth == 0 && p.names.Text(s.Name) == "par":
			parDepth = depth
		case depth < fieldDepth || depth == fieldDepth && opened:
			isSortName := depth == sortDepth && parDepth == 0 && opened == areSeveral
			p.claimSymbol(sortSpace, isSortName)
			p.claimSymbol(functionSpace, true) // a constructor needs no parentheses
		}
	}
}
