package verify

import (
	"context"
	"io"
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// An assertion is a formula that the script asserts, or assumes for one check.
type assertion struct {
	formula  term
	position int // on the stack
	popped   bool
}

// A level stands for all that one push opened.
type level struct {
	count                    int64
	assertions, declarations int
}

// script runs an SMT-LIB script from one check to the next. As the standard
// says, a command that fails has no effect.
type script struct {
	parser
	ctx        context.Context //nolint:containedctx // a script lasts for one call of Check
	stack      []*assertion
	asserted   map[term]*assertion // the outermost of each formula
	assumed    int                 // how many at the top of the stack are assumptions
	levels     []level
	depth      int64
	global     bool // declarations outlive their level
	checks     int
	ended      bool
	firstFault string // of the first command that failed
}

func newScript(ctx context.Context, text io.Reader, ts *terms) *script {
	names := scan.NewNames()
	return &script{
		parser: parser{terms: ts, names: names, scanner: scan.New(text, names)},
		ctx:    ctx, asserted: map[term]*assertion{},
	}
}

// advanceTo reads up to the end of a check, and reports whether the script has so many.
func (s *script) advanceTo(check int) bool {
	for s.checks < check && !s.ended && s.ctx.Err() == nil && s.scanner.Next() != scan.End {
		s.popAssertions(len(s.stack) - s.assumed)
		if s.assumed = 0; s.scanner.Kind != scan.Open {
			continue
		}
		declarations, line := len(s.declared), s.scanner.Position().Line
		s.declaring = noName
		if reason := attempt(s.command); reason != "" {
			s.abandon(declarations)
			if s.firstFault == "" {
				s.firstFault = faultAt(line, reason)
			}
		}
	}
	return s.checks == check
}

func (s *script) abandon(declarations int) {
	s.unbindLocals(0)
	s.forgetTo(declarations)
	s.operands, s.sortParameters, s.nesting = s.operands[:0], nil, 0
	s.scanner.SkipTo(0)
	// The name of an operator must not keep a meaning that the script took from it.
	if s.declaring != noName && s.meaning(s.declaring).builtin != nil {
		s.bind(s.declaring, &definition{unusable: true})
	}
}

func (s *script) command() {
	switch name := s.names.Text(s.symbol()); name {
	case "assert":
		formula := s.nextFormula()
		s.close()
		s.assert(formula)
	case "check-sat", "check-sat-assuming", "check-sat-using":
		s.checks++
		s.assume(name)
	case "push":
		s.push(s.levelCount())
	case "pop":
		s.pop(s.levelCount())
	case "reset", "reset-assertions":
		s.close()
		s.global = s.global && name != "reset"
		s.levels, s.depth = nil, 0
		s.restore(level{})
	case "set-option":
		s.setOption()
	case "exit":
		s.close()
		s.ended = true
	default:
		if strings.HasPrefix(name, "declare-") || strings.HasPrefix(name, "define-") {
			s.declaration(name)
		}
		s.scanner.SkipTo(0)
	}
}

func (s *script) setOption() {
	if s.scanner.Next() == scan.Keyword && s.names.Text(s.scanner.Name) == ":global-declarations" {
		value := s.names.Text(s.symbol())
		s.close()
		s.global = value == "true"
	}
	s.scanner.SkipTo(0)
}

func (s *script) assert(formula term) {
	a := &assertion{formula: formula, position: len(s.stack)}
	if s.stack = append(s.stack, a); s.asserted[formula] == nil {
		s.asserted[formula] = a
	}
}

func (s *script) assume(command string) {
	var assumptions []term
	if command == "check-sat-assuming" {
		s.expect(scan.Open)
	}
	for command != "check-sat-using" && s.more() {
		assumptions = append(assumptions, s.formula())
	}
	s.scanner.SkipTo(0)
	for _, formula := range assumptions {
		s.assert(formula)
	}
	s.assumed = len(assumptions)
}

func (s *script) popAssertions(length int) {
	for _, a := range s.stack[length:] {
		if a.popped = true; s.asserted[a.formula] == a {
			delete(s.asserted, a.formula)
		}
	}
	s.stack = s.stack[:length]
}

func (s *script) levelCount() int64 {
	if !s.more() {
		return 1
	}
	count := s.count()
	s.close()
	return count
}

func (s *script) push(count int64) {
	require(s.depth+count >= 0, "too many levels")
	if count > 0 {
		s.levels, s.depth = append(s.levels, level{count, len(s.stack), len(s.declared)}), s.depth+count
	}
}

func (s *script) pop(count int64) {
	require(count <= s.depth, "too few levels to pop")
	for s.depth -= count; count > 0; {
		top := &s.levels[len(s.levels)-1]
		s.restore(*top)
		taken := min(count, top.count)
		if count, top.count = count-taken, top.count-taken; top.count == 0 {
			s.levels = s.levels[:len(s.levels)-1]
		}
	}
}

func (s *script) restore(l level) {
	s.popAssertions(l.assertions)
	if !s.global {
		s.forgetTo(min(l.declarations, len(s.declared)))
	}
}
