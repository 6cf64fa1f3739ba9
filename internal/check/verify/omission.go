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

// withhold keeps a proof from using the names that the command at hand would
// have declared. A built-in name must not keep a meaning that the script took
// from it. And if the command may be right, another reader has bound its names,
// so a later declaration of one would be an error there.
func (p *parser) withhold(mayBeRight bool) {
	for _, d := range p.declaring {
		if present := p.meaning(d.name).bound[d.space]; present != nil && present.state != failed {
			continue
		}
		if mayBeRight {
			p.bind(d, &definition{state: unread})
		} else if p.isBuiltin(d) {
			p.bind(d, &definition{state: failed})
		}
	}
}

// skipCommand reads to the end of the command, and notes the labels on the way.
func (p *parser) skipCommand() {
	for s := p.scanner; s.Depth > 0 && s.Kind != scan.End; {
		isLabel := p.isNamedAttribute()
		if s.Next() == scan.Symbol && isLabel {
			p.declaring = append(p.declaring, key{s.Name, functionSpace})
		}
	}
}

// noteDeclared notes the names that an unsupported command may declare: its
// first argument, or the heads of the lists in that, as in ((f ...) (g ...)).
// The older form of datatypes has those lists second.
func (p *parser) noteDeclared(command string) {
	s := p.scanner
	isDatatype := strings.Contains(command, "datatype")
	argument, opened, isLabel := 0, false, false
	for s.Depth > 0 && s.Next() != scan.End {
		if s.Depth == 1 && s.Kind != scan.Close || s.Depth == 2 && s.Kind == scan.Open {
			argument++
		}
		if s.Kind == scan.Symbol {
			isHead := s.Depth == 3 && opened && (argument == 1 || isDatatype)
			if argument == 1 && s.Depth == 1 || isHead {
				p.declaring = append(p.declaring, key{s.Name, sortSpace}, key{s.Name, functionSpace})
			} else if isDatatype || isLabel { // a constructor or a selector, perhaps
				p.declaring = append(p.declaring, key{s.Name, functionSpace})
			}
		}
		opened, isLabel = s.Kind == scan.Open, p.isNamedAttribute()
	}
}
